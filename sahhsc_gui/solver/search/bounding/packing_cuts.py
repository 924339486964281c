"""Finds packing cuts: a few nodes that fit their hubs in fractions, but not whole."""

from collections.abc import Iterator

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.search.bounding.capacity_cuts import even_shares
from sahhsc_gui.solver.search.bounding.reach import Reach
from sahhsc_gui.solver.search.box import PackingCut
from sahhsc_gui.solver.search.instance import Instance

_TIGHT = 0.85
"""Only nodes that fill their hubs to this share are tried as a group."""
_HEAVIEST = 10
"""So many of the heaviest nodes are tried too: few enough to try every way."""


def packing_cut(reach: Reach, roles: Ints, width: int) -> PackingCut | None:
    """Some nodes that these roles cannot hold. `width` limits the ways that are tried at a time."""
    instance, hubs = reach.instance, reach.role_hub[roles]
    weights = np.where(np.isin(instance.nodes, hubs), 0, instance.weights)
    serves, room = reach.serves[roles] & (weights > 0), instance.capacity[hubs] - instance.weights[hubs]
    for nodes in _suspects(serves, weights, room):
        if _overflows(instance, serves[:, nodes], weights[nodes], room, width):
            # With fewer nodes the cut rules out more.
            while len(nodes) > 2 and _overflows(
                instance, serves[:, fewer := nodes[: len(nodes) * 2 // 3]], weights[fewer], room, width
            ):
                nodes = fewer
            return PackingCut(nodes, hubs, serves[:, nodes])
    return None


def _suspects(serves: Flags, weights: Floats, room: Floats) -> Iterator[Ints]:
    """Nodes, heaviest first, that depend on a connected set of nearly full hubs. Then the heaviest of all."""
    by_weight = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]
    ease = even_shares(serves.astype(float), weights, room) / (room + 1e-15)
    taken = np.zeros(len(room), dtype=bool)
    for hub in np.argsort(ease, kind="stable").tolist():
        taken[hub] = True
        captive = serves & ~serves[~taken].any(axis=0)
        group = np.arange(len(room)) == hub
        while (grown := captive[:, captive[group].any(axis=0)].any(axis=1) | group).sum() > group.sum():
            group = grown
        nodes = by_weight[captive[group].any(axis=0)[by_weight]]
        if group.sum() > 1 and weights[nodes].sum() > _TIGHT * room[group].sum():
            yield nodes
    yield by_weight[:_HEAVIEST]


def _overflows(instance: Instance, serves: Flags, weights: Floats, room: Floats, width: int) -> bool:
    """True only if every way to tie the nodes was tried, and none fits."""
    used = serves.any(axis=1)
    serves, rooms = serves[used], room[None, used]
    order = np.argsort(serves.sum(axis=0) > 1, kind="stable")
    serves, weights = serves[:, order], weights[order]
    for step, weight in enumerate(weights.tolist()):
        # What a hub can still take in: nothing once even the lightest node left is too heavy for it.
        rest = serves[:, step:] * weights[step:]
        lightest = np.where(serves[:, step:], rest, np.inf).min(axis=1)
        usable = np.where(rooms >= lightest, np.minimum(rooms, rest.sum(axis=1)), 0).sum(axis=1)
        hopeful = usable >= weights[step:].sum() - 1e-12
        ways, hubs = np.nonzero(serves[:, step] & (rooms >= weight) & hopeful[:, None])
        instance.spend(0.05, 40 * rooms.size)
        if not 0 < len(ways) <= width:
            return not len(ways)
        rooms = rooms[ways]
        rooms[np.arange(len(ways)), hubs] -= weight
    return False
