"""A problem, prepared for the search once in each child process."""

from functools import lru_cache

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints, allowed
from sahhsc_gui.solver.search.box import NOBODY, UNDECIDED, Box
from sahhsc_gui.solver.search.region_limits import region_limits
from sahhsc_gui.solver.search.timing import DEADLINE, Timing
from sahhsc_gui.solver.worker import Context
from sahhsc_gui.solver.workers import SolverError


def _far_apart(distances: Floats) -> Ints:
    """All nodes: the most remote first, then each time the one farthest from those before it."""
    order = [int(distances.max(axis=1).argmax())]
    nearest = np.full(len(distances), np.inf)
    for _ in range(len(distances) - 1):
        np.minimum(nearest, distances[order[-1]], out=nearest)
        nearest[order[-1]] = -1
        order.append(int(nearest.argmax()))
    return np.array(order)


class Instance:
    """Flows are shares of the total traffic, which is 1. Capacities include the tolerance."""

    def __init__(self, context: Context) -> None:
        self.problem = problem = context.problem
        self.options, self._abandoned = context.options, context.abandoned
        self.size = size = problem.size
        self.nodes = np.arange(size)
        self.timing = Timing(problem)
        self.work = 0.0
        """A count of effort, in place of a clock, which would make runs differ. Roughly milliseconds."""

        total = problem.traffic.sum() or 1.0
        self.weights: Floats = problem.traffic / total
        self.exchange: Floats = (problem.flows + problem.flows.T) / total
        self.capacity: Floats = np.minimum(allowed(problem.hub_capacity) / total * (1 + 1e-13), 2)
        self.central_capacity: Floats = np.minimum(allowed(problem.central_capacity) / total * (1 + 1e-13), 2)
        self.fits = self.weights[:, None] + self.weights <= self.capacity
        np.fill_diagonal(self.fits, self.weights <= self.capacity)
        self.hub_may = problem.may_be_hub & self.fits.diagonal()
        self.central_may = problem.may_be_central & self.hub_may
        self.central_binds = bool((self.central_capacity[self.central_may] < 0.5).any())
        self.capacity_first = self.central_binds and size <= 8
        """Central loads come before dividing by time: with so few nodes they close whole boxes."""
        self.region_limits = np.full(size, 2.0)
        """The most traffic that each central hub's region can have."""
        if self.central_binds:
            largest_hub = self.capacity[self.hub_may].max()
            self.region_limits = region_limits(self.exchange, largest_hub, self.central_capacity)

        self.role_costs: Floats = problem.hub_cost[:, None] + problem.link_costs
        """Of hub j under central hub k; on the diagonal, of a central hub."""
        np.fill_diagonal(self.role_costs, problem.central_cost)
        upper = np.triu(problem.central_link_costs, 1)
        self.backbone_costs: Floats = upper + upper.T
        self.remote_first = _far_apart(problem.times + problem.times.T)

    def spend(self, fixed: float, cells: float) -> None:
        if self._abandoned.is_set():
            raise SolverError("The solve was abandoned.")
        self.work += fixed + cells / 1e6

    def root(self, widest: int = NOBODY, *, central: bool = False) -> Box:
        low = np.zeros(self.timing.measures)
        for kind in self.timing.region_measures:
            if kind.spokes is not None:
                low[kind.first : kind.first + self.size] = kind.spokes.diagonal()
        box = Box(
            central_open=self.problem.must_be_central.copy(),
            central_may=self.central_may.copy(),
            hub_open=self.problem.must_be_hub.copy(),
            hub_may=self.hub_may.copy(),
            low=low,
            high=np.full(len(low), DEADLINE),
            widest=widest,
        )
        if widest >= 0:
            box.hub_open[widest] = True
            box.central_open[widest] |= central
            box.central_may[widest] &= central
        box.needs_central = not box.central_open.any()
        return box

    def roots(self) -> list[Box]:
        """Boxes that together hold every network."""
        if not (radius := self.timing.radius):
            return [self.root()]
        is_farthest, pinned = np.flatnonzero(radius.is_farthest), self.problem.must_be_central
        boxes = [self.root(node) for node in is_farthest.tolist()]
        boxes += [self.root(node, central=True) for node in np.flatnonzero(radius.is_farthest | pinned).tolist()]
        return [*boxes, self.root(UNDECIDED)]


@lru_cache(maxsize=1)
def instance_of(context: Context) -> Instance:
    return Instance(context)
