"""The tasks of the child processes. Only they load the engine and Numba."""

from functools import lru_cache

from sahhsc_gui.model.network import Network
from sahhsc_gui.model.outages import outage_problem
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.survival.choices import Choices
from sahhsc_gui.solver.survival.reports import Verdict
from sahhsc_gui.solver.worker import Context


@lru_cache(maxsize=1)
def _day(context: Context) -> Problem:
    return outage_problem(context.problem)


def recover(context: Context, network: Network, hub: int, nodes: int, *, explained: bool) -> Verdict:
    from sahhsc_gui.solver.survival.recovery import RecoverySearch

    search = RecoverySearch(Choices(_day(context), network, hub), context.options, nodes)
    return search.verdict(explained=explained)
