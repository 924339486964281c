"""Which ties a box allows, and what follows from that for the box itself."""

from functools import cached_property

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.instance import Instance
from sahhsc_gui.solver.search.bounding.remote import RemoteNodes
from sahhsc_gui.solver.search.timing import RegionMeasure

_ROUNDS = 6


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
    def remote(self) -> RemoteNodes:
        return RemoteNodes(self)

    def lengths(self, kind: RegionMeasure, central: int) -> tuple[Floats, Flags]:
        """For each role under an open central hub and each node: the kind, and whether it is allowed."""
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


def propagated(instance: Instance, box: Box, links: Ints | None = None) -> Reach | None:
    """Narrow the box in place without losing a network; None if it holds none."""
    for remaining in reversed(range(_ROUNDS)):
        instance.spend(0.15, 0)
        if not _apply_rules(instance, box):
            return None
        reach = Reach(instance, box, links)
        if not reach.serves.any(axis=0).all():
            return None
        if not remaining:
            break
        before = box.copy()
        if not _apply_reach(reach):
            return None
        if _same(before, box):
            break
    return reach


def _same(before: Box, box: Box) -> bool:
    return before.low.tobytes() == box.low.tobytes() and before.high.tobytes() == box.high.tobytes()


def _apply_rules(instance: Instance, box: Box) -> bool:
    box.central_may &= box.hub_may
    if (box.central_open & ~box.central_may).any() or not box.central_may.any():
        return False
    timing = instance.timing
    for rule in timing.rules:
        rule.tighten(box)
    empty = box.low > box.high
    for kind in timing.region_measures:
        box.central_may &= ~empty[kind.first : kind.first + instance.size]
    return not (
        (timing.radius and empty[timing.radius.largest : timing.radius.end].any())
        or (box.central_open & ~box.central_may).any()
        or (box.hub_open & ~box.hub_may).any()
        or (box.needs_central and not box.undecided.any())
        or instance.region_limits[box.central_may].sum() < instance.weights.sum() - 1e-12
    )


def _apply_reach(reach: Reach) -> bool:
    instance, box = reach.instance, reach.box
    box.hub_may[reach.hubs] = reach.linked.any(axis=1)
    if (box.hub_open & ~box.hub_may).any():
        return False

    # A node that only one open central hub can take sets a floor under that hub's measures.
    elsewhere = reach.serves[~box.central_open[reach.role_central] | (reach.role_central < 0)].any(axis=0)
    choices = np.sum([elsewhere, *reach.regions.values()], axis=0)
    for central, region in reach.regions.items():
        captive = region & (choices == 1)
        if instance.weights[captive].sum() > instance.region_limits[central]:
            return False
        for kind in instance.timing.region_measures:
            lengths, allowed = reach.lengths(kind, central)
            floor = lengths.min(axis=0, where=allowed, initial=np.inf)[captive].max(initial=0)
            box.low[kind.first + central] = max(box.low[kind.first + central], floor)

    if radius := instance.timing.radius:
        usable = box.hub_may[reach.hubs]
        is_widest = reach.hubs == box.widest
        ordinary = usable & ~is_widest
        nearest = radius.spokes.T[reach.hubs[ordinary]].min(
            axis=0, where=reach.ties[ordinary], initial=np.inf
        )
        floor = nearest[~reach.ties[is_widest].any(axis=0)].max(initial=0)
        box.low[radius.ordinary(box)] = max(box.low[radius.ordinary(box)], floor)
        if box.widest >= 0:
            floor = radius.spokes[np.isinf(nearest), box.widest].max(initial=0)
            box.low[radius.largest] = max(box.low[radius.largest], floor)
    for rule in instance.timing.rules if len(reach.centrals) > 1 else ():
        reach.remote.tighten(rule)
    return True
