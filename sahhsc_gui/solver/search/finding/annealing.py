"""The annealer as one of the search's heuristics: the only one that sees central loads in every move."""

from functools import lru_cache

from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.annealing.annealer import Annealer
from sahhsc_gui.solver.flat_problem import FlatProblem, flattened
from sahhsc_gui.solver.search.finding.annealings import Annealing
from sahhsc_gui.solver.search.instance import Instance

_MOVE_NANOSECONDS, _NODE_NANOSECONDS = 250, 8
"""What a move takes: this much, and this much for each node."""
_THINNING_SHARE, _THINNING_ROOM = 0.15, 1.5
"""Of a run's moves, and the factor on the central capacities meanwhile."""


@lru_cache(maxsize=1)
def _flat(instance: Instance) -> FlatProblem:
    return flattened(instance.problem)


def _thinned(flat: FlatProblem, start: Network, moves: int, seed: int) -> Network | None:
    """With more room at the central hubs, the chain closes one by itself, and keeps the deadline."""
    roomy = flat._replace(
        central_capacity=flat.central_capacity * _THINNING_ROOM,
        least_centrals=flat.most_centrals,
        most_centrals=len(start.central_hubs),
        most_hubs=max(flat.most_hubs, len(start.hubs)),
    )
    return Annealer(roomy).run(start, moves, seed, holds_deadline=True)


def annealed(instance: Instance, plan: Annealing, seed: int) -> Network | None:
    flat = _flat(instance)
    most = min(max(plan.most_centrals, flat.least_centrals, instance.fewest_centrals), flat.most_centrals)
    flat = flat._replace(most_centrals=most, most_hubs=most if flat.two_levels else flat.most_hubs)
    instance.spend(plan.work, 0)
    moves = int(plan.work * 1e6 / (_MOVE_NANOSECONDS + _NODE_NANOSECONDS * instance.size))
    start = plan.start
    if start and len(start.central_hubs) > most:
        thinning = int(_THINNING_SHARE * moves)
        start, moves = _thinned(flat, start, thinning, seed), moves - thinning
    return Annealer(flat).run(start, moves, seed, plan.heat, holds_deadline=plan.holds_deadline)
