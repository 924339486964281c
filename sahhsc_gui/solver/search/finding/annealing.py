"""The annealer as one of the search's heuristics: the only one that sees central loads in every move."""

from functools import lru_cache

from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.annealing.annealer import Annealer
from sahhsc_gui.solver.flat_problem import FlatProblem, flattened
from sahhsc_gui.solver.search.finding.annealings import Annealing
from sahhsc_gui.solver.search.instance import Instance

_MOVE_NANOSECONDS, _NODE_NANOSECONDS = 250, 8
"""What a move takes: this much, and this much for each node."""


@lru_cache(maxsize=1)
def _flat(instance: Instance) -> FlatProblem:
    return flattened(instance.problem)


def annealed(instance: Instance, plan: Annealing, seed: int) -> Network | None:
    flat = _flat(instance)
    most = min(max(plan.most_centrals, flat.least_centrals, instance.fewest_centrals), flat.most_centrals)
    flat = flat._replace(most_centrals=most, most_hubs=most if flat.two_levels else flat.most_hubs)
    instance.spend(plan.work, 0)
    moves = int(plan.work * 1e6 / (_MOVE_NANOSECONDS + _NODE_NANOSECONDS * instance.size))
    return Annealer(flat).run(plan.start, moves, seed, plan.heat, holds_deadline=plan.holds_deadline)
