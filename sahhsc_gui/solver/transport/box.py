"""A box: a set of networks, with the prices and linear costs that bound it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.flat_problem import FlatProblem

# The measures of the time rules, as rows of `Box.low` and `Box.high`. The last two are the radius rule's R of
# a central hub, and the largest radius of the hubs other than it.
COLLECT, DISTRIBUTE, CENTRAL_RADIUS, OTHER_RADIUS = range(4)


@dataclass(frozen=True)
class Duals:
    """Any values give a true bound for the box that they were made for, and for every part of it."""

    nodes: Floats
    count: float
    """The price of a central hub, for their number."""
    capacities: Floats
    fees: Floats
    """[node, central]: what the node pays the central hub for being open."""
    constant: float
    backbone: Floats
    """[node, central]. With the constant, these never sum to more than a network's cost on the backbone."""
    inside_hubs: Floats
    """[hub, node]. Over a hub's nodes, these sum to no less than the flow inside it."""
    inside_regions: Floats
    """[node, central], likewise."""

    def narrowed(self, rows: Flags, columns: Flags) -> Self:
        return replace(
            self,
            capacities=self.capacities[columns],
            fees=self.fees.compress(columns, axis=1),
            backbone=self.backbone.compress(columns, axis=1),
            inside_hubs=self.inside_hubs[rows],
            inside_regions=self.inside_regions.compress(columns, axis=1),
        )


@dataclass(frozen=True)
class Mix:
    """A fractional network, laid out like its box: the average of what the hubs chose."""

    ties: Floats
    roles: Floats
    regions: Floats


@dataclass
class Box:
    """Its rows are the sites that may still be hubs, and its columns those that may be central hubs."""

    hubs: Ints
    centrals: Ints
    ties: Flags
    """[hub, node]: which may be used. So are the next two."""
    roles: Flags
    """[hub, central]"""
    regions: Flags
    """[node, central]"""
    is_hub: Flags
    """Which rows are known to be open."""
    is_central: Flags
    hub_count: tuple[int, int]
    central_count: tuple[int, int]
    low: Floats
    """[measure, node]: the budget of time that a candidate for central hub has lies from `low` to `high`."""
    high: Floats
    duals: Duals
    bound: float = 0.0
    depth: int = 0
    mix: Mix | None = None
    bounds: tuple[float, ...] = ()
    """What each round of bounding gave."""

    @staticmethod
    def whole(problem: FlatProblem) -> "Box":
        size = len(problem.traffic)
        hubs, centrals = np.flatnonzero(problem.may_be_hub), np.flatnonzero(problem.may_be_central)
        by_region = np.zeros((size, len(centrals)))
        exchanged = problem.flows.sum(axis=0) + problem.flows.sum(axis=1)
        return Box(
            hubs=hubs,
            centrals=centrals,
            ties=problem.traffic[hubs, None] + problem.traffic * (hubs[:, None] != np.arange(size))
            <= problem.hub_capacity[hubs, None],
            roles=(hubs[:, None] == centrals) | (not problem.two_levels),
            regions=np.ones(by_region.shape, dtype=bool),
            is_hub=problem.must_be_hub[hubs],
            is_central=problem.must_be_central[centrals],
            hub_count=(problem.least_hubs, problem.most_hubs),
            central_count=(problem.least_centrals, problem.most_centrals),
            low=np.zeros((4, size)),
            high=np.full((4, size), problem.deadline),
            duals=Duals(
                nodes=np.zeros(size),
                count=0.0,
                capacities=np.zeros(len(centrals)),
                fees=by_region,
                constant=0.0,
                backbone=by_region,
                inside_hubs=np.tile(exchanged / 2, (len(hubs), 1)),
                inside_regions=by_region + exchanged[:, None] / 2,
            ),
        )

    def part(self) -> "Box":
        """A copy to restrict. The duals are never changed in place, and stay shared."""
        names = ("ties", "roles", "regions", "is_hub", "is_central", "low", "high")
        copies = {name: getattr(self, name).copy() for name in names}
        return replace(self, depth=self.depth + 1, mix=None, bounds=(), **copies)

    @property
    def rows_of_centrals(self) -> Ints:
        return self.hubs.searchsorted(self.centrals)

    def keep(self, rows: Flags, columns: Flags) -> None:
        self.hubs, self.centrals = self.hubs[rows], self.centrals[columns]
        self.ties, self.regions = self.ties[rows], self.regions.compress(columns, axis=1)
        self.roles = self.roles[rows].compress(columns, axis=1)
        self.is_hub, self.is_central = self.is_hub[rows], self.is_central[columns]
        self.duals = self.duals.narrowed(rows, columns)

    @property
    def freedom(self) -> int:
        """It falls with each restriction."""
        allowed = sum(map(np.count_nonzero, (self.ties, self.roles, self.regions)))
        return int(allowed - np.count_nonzero(self.is_hub) - np.count_nonzero(self.is_central))

    @property
    def nbytes(self) -> int:
        return 2000 + 9 * self.ties.size + 25 * self.regions.size + 2 * self.low.nbytes
