"""The tasks of the child processes. Only they load the engine and the kernels."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network, Recovery
from sahhsc_gui.model.outages import outage_problem
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.survival.choices import Choices
from sahhsc_gui.solver.survival.compiled.arrays import Arrays, arrays_of
from sahhsc_gui.solver.survival.reinforcing import reinforced
from sahhsc_gui.solver.survival.reports import Box, Report, Verdict
from sahhsc_gui.solver.worker import Context, SolverError

if TYPE_CHECKING:
    from sahhsc_gui.solver.survival.trees import Trees

ANY_NODES = 10**8
"""As a limit on the engine's nodes: it searches until it has decided."""
_QUICK_NODES = 200
_ADDITIONS = 6
_POLISH_PARTS = 3
_UNTANGLING_STEPS = 600
"""For each node."""


@lru_cache(maxsize=1)
def _day(context: Context) -> Problem:
    return outage_problem(context.problem)


@lru_cache(maxsize=1)
def _arrays(context: Context) -> Arrays:
    return arrays_of(context.problem, _day(context))


def recover(context: Context, network: Network, hub: int, nodes: int, *, explained: bool) -> Verdict:
    from sahhsc_gui.solver.survival.recovery import RecoverySearch

    search = RecoverySearch(Choices(_day(context), network, hub), context.options, nodes)
    return search.verdict(explained=explained)


def _recovery(context: Context, nodes: int, network: Network, hub: int) -> Network | None:
    verdict = recover(context, network, hub, nodes, explained=False)
    if verdict.recovers is None and nodes == ANY_NODES:
        raise SolverError("The engine gave up on the loss of a hub without deciding it.")
    return verdict.network


def _completed(context: Context, network: Network) -> Network | None:
    if not context.problem.parameters.survive:
        return None
    return reinforced(context.problem, network, partial(_recovery, context, ANY_NODES), additions=0)


def _finished(context: Context, network: Network | None, cost: float) -> Network | None:
    """If it is cheaper than `cost`: with short ties where they are free, and with cheap recoveries."""
    from sahhsc_gui.solver.survival.walks import untangled

    problem = context.problem
    if not network or evaluate(problem, network).cost.total >= cost:
        return None
    if not problem.parameters.prices_flow:
        network = untangled(problem, _arrays(context), network, _UNTANGLING_STEPS * min(problem.size, 100))
    recoveries = [
        Recovery(old.hub, Choices(_day(context), network, old.hub).cheapened_network(old.network))
        for old in network.recoveries
    ]
    return replace(network, recoveries=tuple(recoveries))


def reinforce(context: Context, network: Network) -> Report:
    """The network as it is if it survives, or else with a few sites more."""
    return Report(reinforced(context.problem, network, partial(_recovery, context, _QUICK_NODES), _ADDITIONS))


def walk(context: Context, start: Network | None, cost: float, steps: int, turn: int) -> Report:
    from sahhsc_gui.solver.survival import walks

    found = walks.walk(context.problem, _arrays(context), start, context.seed(turn), steps)
    return Report(_finished(context, found, cost))


def _trees(context: Context) -> "Trees":
    from sahhsc_gui.solver.survival.trees import Trees

    return Trees(context.problem, _arrays(context), partial(_completed, context))


def explore(
    context: Context, boxes: Sequence[Box] | None, cost: float, work: int, liked: Network | None = None
) -> Report:
    report = _trees(context).explore(boxes, liked, cost, work)
    return replace(report, network=_finished(context, report.network, cost))


def polish(context: Context, network: Network, cost: float, work: int, turn: int) -> Report:
    """Search near a network that need not survive. Several small searches do more than one large one."""
    trees, best, lowest = _trees(context), None, cost
    for part in range(_POLISH_PARTS):
        seed = context.seed(turn * _POLISH_PARTS + part)
        if found := trees.polish(best or network, lowest, work // _POLISH_PARTS, seed):
            best, lowest = found, evaluate(context.problem, found).cost.total
    return Report(_finished(context, best, cost))
