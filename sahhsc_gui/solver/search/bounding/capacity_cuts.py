"""Finds capacity cuts: sets of nodes that weigh more than the hubs within their reach can hold."""

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.search.bounding.reach import Reach

_ROUNDS = 20
"""Of scaling. Only the order of the hubs by fullness matters, and that settles early."""
_LARGEST_STEP = 4
"""A hub's share grows by at most this factor in a round, or an idle hub would swamp the others."""
_LIGHT = 0.01
"""Added to a set's weight when its shortage is judged, so that a set of nearly no weight does not win."""
_NOISE = 1e-15


def even_shares(serves: Floats, weights: Floats, capacity: Floats) -> Floats:
    """If each node splits among its hubs in these proportions, the hubs fill about evenly."""
    capacity = capacity + _NOISE
    share = capacity.copy()
    for _ in range(_ROUNDS):
        loads = share * (serves @ (weights / (share @ serves + 1e-300)))
        share *= np.minimum(capacity / (loads + _NOISE), _LARGEST_STEP)
        share /= share.max()
    return share


def capacity_cut(reach: Reach, roles: Ints, shares: Floats, margin: float) -> Flags | None:
    """A set of nodes for which these shares of these roles lack at least the share `margin`, if one shows."""
    instance, hub, serves = reach.instance, reach.role_hub[roles], reach.serves[roles]
    weights, capacity = instance.weights, instance.capacity[hub]
    if ((serves @ weights) <= capacity).all():
        return None
    instance.spend(0.4, _ROUNDS * serves.size)
    room = shares * np.maximum(capacity - weights[hub], 0)
    free = weights * np.maximum(1 - np.bincount(hub, shares, instance.size), 0)
    ease = even_shares(serves.astype(float), free, room) / (room + _NOISE) * (room > 0)
    order = np.argsort((serves * ease[:, None]).max(axis=0), kind="stable")
    # The row of `Cover.demand`, for each head of that order.
    outside = np.argsort(order)[hub, None] > instance.nodes
    held = np.minimum(
        capacity[:, None] - outside * weights[hub, None], (serves * weights)[:, order].cumsum(axis=1)
    )
    demand = weights[order].cumsum()
    shortage = (demand - shares @ held) / (demand + _LIGHT)
    last = int(shortage.argmax())
    return np.isin(instance.nodes, order[: last + 1]) if shortage[last] > margin else None
