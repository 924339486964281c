"""Which ties a box allows."""

from functools import cached_property

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.instance import Instance
from sahhsc_gui.solver.search.timing import RegionMeasure

_MOST_REGIONS = 7
"""Up to this number, every set of them is looked at."""


class Reach:
    """A role is a hub under one central hub, or under any of the undecided candidates (-1)."""

    def __init__(self, instance: Instance, box: Box, links: Ints | None = None) -> None:
        """`links`, if given, fixes each hub's central hub."""
        self.instance, self.box = instance, box
        self.hubs = hubs = np.flatnonzero(box.hub_may)
        self.centrals = centrals = np.flatnonzero(box.central_may)
        itself = hubs[:, None] == centrals
        is_open = box.central_open[centrals]

        # Arrays from here on have a row for each hub, which keeps each role's nodes contiguous.
        self.ties = instance.fits.T[hubs] & ~box.hub_open
        self.ties[np.arange(len(hubs)), hubs] = True
        if radius := instance.timing.radius:
            self.ties &= radius.spokes.T[hubs] <= radius.hub_limits(box)[hubs, None]
        self.linked = (itself | ~box.central_open[hubs, None]) & self.ties[np.arange(len(hubs)), hubs, None]
        if instance.two_levels:
            self.linked &= itself
        if links is not None:
            self.linked &= links[hubs, None] == centrals
        self.slacks: list[tuple[Floats, Floats]] = []
        for kind in instance.timing.region_measures:
            slack = box.high[kind.first + centrals] - kind.links[hubs[:, None], centrals]
            if kind.spokes is None:
                self.linked &= slack >= 0
            else:
                self.linked &= slack >= kind.spokes[hubs, hubs, None]
                self.slacks.append((kind.spokes.T[hubs], slack))

        rows, columns = np.nonzero(self.linked & (is_open | itself))
        self.loose = self.linked & ~is_open & ~itself
        loose_rows = np.flatnonzero(self.loose.any(axis=1))
        self.role_rows = np.concatenate([rows, loose_rows])
        self.role_hub = hubs[self.role_rows]
        self.role_central = np.concatenate([centrals[columns], np.full(len(loose_rows), -1)])
        self.serves: Flags = self.ties[self.role_rows]
        """For each role, the nodes that it can serve."""
        for spokes, slack in self.slacks:
            loosest = np.where(self.loose, slack, -1).max(axis=1, initial=-1)[loose_rows]
            self.serves &= spokes[self.role_rows] <= np.concatenate([slack[rows, columns], loosest])[:, None]
        instance.spend(0.4, 2 * self.serves.size + 4 * self.linked.size)

    @cached_property
    def regions(self) -> dict[int, Flags]:
        """For each open central hub, the nodes that its region can hold."""
        opened = np.flatnonzero(self.box.central_open).tolist()
        return {central: self.serves[self.role_central == central].any(axis=0) for central in opened}

    @cached_property
    def overflow(self) -> float:
        """At least this weight finds no room in the regions of the open central hubs.

        Any set of regions must hold the nodes that no other can take.
        """
        limits, weights = self.instance.region_limits[list(self.regions)], self.instance.weights
        if not self.instance.central_binds or not 0 < len(limits) <= _MOST_REGIONS:
            return float(weights.sum() - limits.sum())
        sets = np.arange(2 ** len(limits))[:, None] >> np.arange(len(limits)) & 1
        confined = (1 - sets) @ np.array(list(self.regions.values())) == 0
        return float((confined @ weights - sets @ limits).max())

    def lengths(self, kind: RegionMeasure, central: int) -> tuple[Floats, Flags]:
        """For each role under an open central hub and each node: the length, and whether it is allowed."""
        roles = self.role_central == central
        hubs, serves = self.role_hub[roles], self.serves[roles]
        lengths = kind.links[hubs, central, None]
        if kind.spokes is not None:
            lengths = lengths + kind.spokes.T[hubs]
        return np.broadcast_to(lengths, serves.shape), serves

    def values(self, measure: int) -> Floats:
        """Every value that a measure of an open central hub, or a hub radius, can take in the box."""
        box, radius = self.box, self.instance.timing.radius
        if radius and measure in (radius.largest, radius.second):
            rows = (self.hubs != box.widest) == (measure == radius.ordinary(box))
            values = np.append(radius.spokes.T[self.hubs[rows]][self.ties[rows]], 0)
        else:
            kind = next(s for s in reversed(self.instance.timing.region_measures) if s.first <= measure)
            lengths, allowed = self.lengths(kind, measure - kind.first)
            values = lengths[allowed]
        return values[(values >= box.low[measure]) & (values <= box.high[measure])]
