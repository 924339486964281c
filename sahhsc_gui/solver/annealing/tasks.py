"""Annealing as a task for the solver's processes."""

from functools import lru_cache
from typing import TYPE_CHECKING

from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.flat_problem import flattened
from sahhsc_gui.solver.worker import Context

if TYPE_CHECKING:
    from sahhsc_gui.solver.annealing.annealer import Annealer


@lru_cache(maxsize=1)
def annealer_of(context: Context) -> "Annealer":
    from sahhsc_gui.solver.annealing.annealer import Annealer

    return Annealer(flattened(context.problem))


def anneal(
    context: Context, start: Network | None, moves: int, turn: int, heat: float = 1.0
) -> Network | None:
    """See `Annealer.run`. Each `turn` takes another path. It knows nothing of outages."""
    return annealer_of(context).run(start, moves, context.seed(turn), heat)
