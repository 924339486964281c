"""Narrows a box by what its time rule, its site counts and its allowed ties imply."""

import numpy as np

from sahhsc_gui.model.arrays import Flags, Ints
from sahhsc_gui.solver.search.bounding.reach import Reach
from sahhsc_gui.solver.search.bounding.remote import remote_nodes
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.instance import Instance

_ROUNDS = 6
"""Bounds on measures can creep toward each other for long, and the late rounds forbid few ties."""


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


def _apply_count(opened: Flags, may: Flags, fewest: int, most: int) -> bool:
    count = int(np.count_nonzero(opened))
    if count == most:
        may &= opened
    return count <= most and fewest <= min(most, int(np.count_nonzero(may)))


def _apply_rules(instance: Instance, box: Box) -> bool:
    if not _apply_count(box.hub_open, box.hub_may, instance.fewest_hubs, instance.most_hubs):
        return False
    box.central_may &= box.hub_may
    if not _apply_count(box.central_open, box.central_may, instance.fewest_centrals, instance.most_centrals):
        return False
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

    if instance.central_binds and not box.undecided.any() and reach.overflow > 1e-12:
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
    if len(reach.centrals) > 1:
        for rule in instance.timing.rules:
            remote_nodes(reach).tighten(rule)
    return True
