"""Ties the nodes to each of some choices of roles in every way, heaviest node first, many ways at once."""

import numpy as np

from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.bounding.reach import Reach


def try_all(reach: Reach, hubs: Ints, choices: Ints, width: int) -> tuple[Network | None, bool]:
    """A network within both capacities, from the first choice that has one, and whether all ways were tried.

    `choices` is laid out like `RoleSets.roles`. Past `width` ways, only those with the most room go on.
    """
    instance, count = reach.instance, len(hubs)
    weights, is_open = instance.weights, choices >= 0
    centrals = np.flatnonzero(reach.box.central_open)
    regions = np.searchsorted(centrals, reach.role_central[choices]) * is_open
    limits = instance.central_capacity[centrals] + 1e-300
    own_place = np.full(instance.size, -1)
    own_place[hubs] = np.arange(count)
    always_hub = np.isin(instance.nodes, hubs[is_open.all(axis=0)])
    tied = always_hub | (reach.serves[np.unique(choices[is_open])].sum(axis=0) == 1)
    order = np.lexsort((-weights, ~tied))

    choice, places = np.arange(len(choices)), np.zeros((len(choices), 0), dtype=np.int16)
    room = np.where(is_open, instance.capacity[hubs] - weights[hubs], -1)
    central_room, complete = np.tile(limits, (len(choices), 1)), True
    for step, node in enumerate(order.tolist()):
        allowed = reach.serves[choices, node][choice] & (room >= weights[node])
        is_hub = is_open[choice, own_place[node]] & (own_place[node] >= 0)
        allowed[is_hub] = np.arange(count) == own_place[node]
        ways, targets = np.nonzero(allowed)
        new, room, central_room = np.arange(len(ways)), room[ways], central_room[ways]
        room[new, targets] -= weights[node] * ~is_hub[ways]
        choice, places = choice[ways], np.column_stack([places[ways], targets.astype(np.int16)])
        if instance.central_binds:
            # The flows between this node and those before it, which no later tie can take back.
            flows = instance.exchange[node, order[: step + 1]] * (places != targets[:, None])
            cells = regions[choice[:, None], places] + len(centrals) * new[:, None]
            added = np.bincount(cells.ravel(), flows.ravel(), central_room.size).reshape(central_room.shape)
            added = added.astype(float)
            added[new, regions[choice, targets]] = flows.sum(axis=1)
            central_room -= added
        instance.spend(0.1, 50 * len(ways) * (step * instance.central_binds + count + 5))
        kept = np.flatnonzero((central_room >= 0).all(axis=1))
        if len(kept) > width:
            tight = np.square(np.maximum(room[kept], 0)).sum(axis=1)
            merit = (central_room[kept] / limits).min(axis=1) - 1e-3 * tight
            kept, complete = np.sort(kept[np.argpartition(-merit, width)[:width]]), False
        if not len(kept):
            return None, complete
        choice, places, room, central_room = choice[kept], places[kept], room[kept], central_room[kept]
    roles = choices[choice[0], places[0][np.argsort(order)]]
    return Network(tuple(reach.role_hub[roles].tolist()), tuple(reach.role_central[roles].tolist())), complete
