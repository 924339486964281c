"""A problem, prepared for the search once in each child process."""

from functools import cached_property, lru_cache

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints, allowed
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.box import NOBODY, UNDECIDED, Box
from sahhsc_gui.solver.search.central_loads import CentralLoads, fullest
from sahhsc_gui.solver.search.timing import DEADLINE, Timing
from sahhsc_gui.solver.worker import Context, SolverError

UNLIMITED = 2.0
"""A capacity that no load reaches, since loads are shares."""
_ALL_FLOW = 0.5
"""The largest central load: `exchange` holds each flow twice."""
_CAPACITY_FIRST_NODES = 8
"""Up to this size, trying every packing closes a box sooner than dividing it by time does."""


def _far_apart(distances: Floats) -> Ints:
    """All nodes: the most remote first, then each time the one farthest from those before it."""
    order = [int(distances.max(axis=1).argmax())]
    nearest = np.full(len(distances), np.inf)
    for _ in range(len(distances) - 1):
        np.minimum(nearest, distances[order[-1]], out=nearest)
        nearest[order[-1]] = -1
        order.append(int(nearest.argmax()))
    return np.array(order)


def _as_share(capacity: Floats, total: float) -> Floats:
    """With the evaluator's tolerance, and a little more for the rounding of the shares."""
    return np.minimum(allowed(capacity) / total * (1 + 1e-13), UNLIMITED)


class Instance:
    """The loads of each level are scaled, so that `weights` and `exchange` each sum to 1."""

    def __init__(self, context: Context) -> None:
        self.problem = problem = context.problem
        self.options, self._abandoned = context.options, context.abandoned
        self.size = problem.size
        self.nodes = np.arange(self.size)
        self.timing = Timing(problem)
        self.remote_first = _far_apart(problem.times + problem.times.T)
        self.work = 0.0
        """A count of effort, in place of a clock, which would make runs differ. Roughly milliseconds."""
        self.in_child = True
        self.near_misses: list[Network] = []
        """The present task's packings that failed for central capacity alone."""

        total = problem.traffic.sum() or 1.0
        self.weights: Floats = problem.traffic / total
        """What each node adds to its hub's load."""
        self.capacity = _as_share(problem.hub_capacity, total)
        self.fits = self.weights[:, None] + self.weights <= self.capacity
        np.fill_diagonal(self.fits, self.weights <= self.capacity)
        self._read_sites()
        self._read_central_loads()

        self.role_costs: Floats = problem.hub_cost[:, None] + problem.link_costs
        """Of hub j under central hub k; on the diagonal, of a central hub."""
        np.fill_diagonal(self.role_costs, problem.central_cost)
        upper = np.triu(problem.central_link_costs, 1)
        self.backbone_costs: Floats = upper + upper.T

    def _read_sites(self) -> None:
        problem, parameters = self.problem, self.problem.parameters
        self.two_levels = parameters.levels == 2
        self.hub_may = problem.may_be_hub & self.fits.diagonal()
        self.central_may = problem.may_be_central & self.hub_may
        self.central_must = problem.must_be_central
        hubs, centrals = parameters.hub_count, parameters.central_count
        self.fewest_hubs, self.most_hubs = max(hubs.least, centrals.least), hubs.most or self.size
        self.fewest_centrals, self.most_centrals = (
            centrals.least,
            min(centrals.most or self.size, self.most_hubs),
        )
        if self.two_levels:
            self.hub_may, self.central_must = self.central_may, problem.must_be_hub
            self.fewest_centrals, self.most_hubs = self.fewest_hubs, self.most_centrals

    def _read_central_loads(self) -> None:
        exchange = self.problem.flows + self.problem.flows.T
        np.fill_diagonal(exchange, 0)
        total = exchange.sum() or 1.0
        self.exchange: Floats = exchange / total
        """The flow between two nodes, in both directions."""
        self.volumes: Floats = self.exchange.sum(axis=1)
        self.central_capacity = _as_share(self.problem.central_capacity, total)
        self.central_binds = bool(
            exchange.any() and (self.central_capacity[self.central_may] < _ALL_FLOW).any()
        )
        self.capacity_first = self.central_binds and self.size <= _CAPACITY_FIRST_NODES
        self.region_limits = np.full(self.size, UNLIMITED)
        """The most that each central hub's region can weigh."""
        if self.central_binds:
            hubs = self.capacity[self.hub_may]
            self.region_limits = self.central_loads.region_limits(hubs, self.central_capacity)
        self.centrals_overflow = bool(self.central_binds and self.region_limits[self.central_may].max() < 1)
        """No central hub can serve all nodes, so central loads shape every network."""
        if self.central_binds and self.two_levels:
            self.region_limits = np.minimum(self.region_limits, self.capacity)
        if self.centrals_overflow:
            self._count_sites()

    def _count_sites(self) -> None:
        """Raise the fewest sites to what the capacities ask for, which a relaxation would not round up."""
        hubs = self.capacity[self.hub_may]
        limits, capacities = (
            np.sort(of[self.central_may])[::-1] for of in (self.region_limits, self.central_capacity)
        )
        while self.fewest_centrals <= len(limits) and (
            limits[: self.fewest_centrals].sum() < 1
            or capacities[: self.fewest_centrals].sum()
            < self.central_loads.least_in_all(limits[: self.fewest_centrals], hubs)
        ):
            self.fewest_centrals += 1
        self.fewest_hubs = max(
            self.fewest_hubs, self.fewest_centrals, int(np.count_nonzero(fullest(hubs, 1 - 1e-12)))
        )

    @cached_property
    def central_loads(self) -> CentralLoads:
        # Thorough bounds pay only if no central hub can carry all flow.
        tight = self.central_capacity[self.central_may].max() < _ALL_FLOW
        return CentralLoads(self.exchange, self.weights, thorough=bool(tight))

    def spend(self, fixed: float, cells: float) -> None:
        """Count a step's work. The callers' figures are its measured milliseconds and nanoseconds."""
        if self._abandoned.is_set():
            raise SolverError("The solve was abandoned.")
        self.work += fixed + cells / 1e6

    def need_child(self) -> None:
        if not self.in_child:
            raise SolverError("Only a child process may load an engine or a kernel.")

    def root(self, widest: int = NOBODY, *, central: bool = False) -> Box:
        low = np.zeros(self.timing.measures)
        for kind in self.timing.region_measures:
            if kind.spokes is not None:
                low[kind.first : kind.first + self.size] = kind.spokes.diagonal()
        box = Box(
            central_open=self.central_must.copy(),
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
        as_plain, as_central = radius.is_farthest, radius.is_farthest | self.central_must
        boxes = [self.root(node) for node in np.flatnonzero(as_plain).tolist()]
        boxes += [self.root(node, central=True) for node in np.flatnonzero(as_central).tolist()]
        return [*boxes, self.root(UNDECIDED)]


@lru_cache(maxsize=1)
def instance_of(context: Context) -> Instance:
    return Instance(context)
