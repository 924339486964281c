"""The transport search's tasks. The parent imports this module, so only a running task loads the kernels."""

from functools import lru_cache
from typing import TYPE_CHECKING

from sahhsc_gui.solver.flat_problem import flattened
from sahhsc_gui.solver.transport.box import Box
from sahhsc_gui.solver.transport.stint import Orders, Stint
from sahhsc_gui.solver.worker import Context

if TYPE_CHECKING:
    from sahhsc_gui.solver.transport.exploring import Explorer


@lru_cache(maxsize=1)
def _explorer(context: Context) -> "Explorer":
    from sahhsc_gui.solver.transport.exploring import Explorer

    return Explorer(context.problem)


def explore(context: Context, boxes: list[Box] | None, orders: Orders) -> Stint:
    return _explorer(context).explore(boxes, orders)


def bound_coarsely(context: Context, cutoff: float) -> float:
    from sahhsc_gui.solver.transport.coarse import coarse_bound

    return coarse_bound(flattened(context.problem), cutoff)
