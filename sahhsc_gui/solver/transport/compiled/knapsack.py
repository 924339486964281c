"""The best nodes for one hub in one role, at given prices."""

import math

from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.transport.compiled.arrays import (
    CORE,
    Ascent,
    Relaxation,
)


@inner
def tie_cost(r: Relaxation, a: Ascent, hub: int, column: int, node: int) -> float:
    if r.inbound[hub, node] > r.time_in[hub, column] or r.outbound[hub, node] > r.time_out[hub, column]:
        return math.inf
    up, down, inside = r.up[hub, column], r.down[hub, column], r.inside[hub, node]
    links = (r.sent[node] - inside) * up + (r.received[node] - inside) * down
    relief = a.trial[len(r.sent) + 1 + column] * inside
    return float(r.spokes[hub, node] + links + a.region_cost[node, column] - relief - a.trial[node])


@inner
def is_tied(r: Relaxation, hub: int, node: int) -> bool:
    return bool(node == r.site[hub] or r.only_hub[node] == hub)


@inner
def role_cost(r: Relaxation, a: Ascent, hub: int, column: int) -> float:
    return float(r.fixed[hub, column] - (a.bonus[column] if column == r.column[hub] else 0.0))


@inner
def _rent(r: Relaxation, a: Ascent, count: int, room: float) -> float:
    """The lowest price of capacity at which the nodes that still gain fit."""
    low, high = 0.0, math.inf
    for place in range(count):
        weight = r.traffic[a.keen[place]]
        if weight > 0 and low < -a.cost[place] / weight < high:
            pivot, load = -a.cost[place] / weight, 0.0
            for other in range(count):
                weight = r.traffic[a.keen[other]]
                load += weight if other != place and a.cost[other] + pivot * weight < 0 else 0.0
            if load > room:
                low = pivot
            else:
                high = pivot
    return high if high < math.inf else low


@inner
def _whole_nodes(r: Relaxation, a: Ascent, hub: int, count: int, rent: float, room: float) -> float:
    """What it costs at least to take only whole nodes. `room` is what the nodes that gain at the rent leave.

    Deciding a node against its reduced cost loses that cost, and room that stays empty loses its rent.
    """
    core, size, beyond = a.core, 0, math.inf
    for place in range(count):
        if a.cost[place] < 0 and r.traffic[a.keen[place]] > 0:
            a.cost[place] += rent * r.traffic[a.keen[place]]
            at = size
            while at > 0 and abs(a.cost[core[at - 1]]) > abs(a.cost[place]):
                core[at] = core[at - 1]
                at -= 1
            core[at] = place
            if size == CORE:
                beyond = min(beyond, abs(a.cost[core[CORE]]))
            else:
                size += 1
    best, best_flips, flips, at, loss = (
        min(beyond, rent * room),
        0 if rent * room <= beyond else -1,
        0,
        0,
        0.0,
    )
    while at < size or flips:
        if at < size and loss + abs(a.cost[core[at]]) < best:
            sign = 1
        elif flips:
            at, sign = int(math.log2(flips)), -1
        else:
            break
        node = a.keen[core[at]]
        flips += sign * (1 << at)
        loss += sign * abs(a.cost[core[at]])
        room += sign * r.traffic[node] * (1 if a.taken[hub, node] == 1 else -1)
        if sign > 0 and room >= 0 and loss + rent * room < best:
            best, best_flips = loss + rent * room, flips
        at += 1
    for at in range(size * (best_flips >= 0)):
        node = a.keen[core[at]]
        a.taken[hub, node] = (a.taken[hub, node] == 1) != bool(best_flips >> at & 1)
    return best


@inner
def solve_role(r: Relaxation, a: Ascent, hub: int, column: int, count: int, whole_below: float) -> float:
    """The role's lowest cost. Nodes are taken in fractions, unless that costs less than `whole_below`."""
    value, room, load = role_cost(r, a, hub, column), r.capacity[hub], 0.0
    for place in range(count):
        node = a.keen[place]
        cost = tie_cost(r, a, hub, column, node)
        a.taken[hub, node] = tied = is_tied(r, hub, node)
        if tied:
            value += cost
            room -= r.traffic[node]
        a.cost[place] = 0.0 if tied else min(cost, 0.0)
        load += r.traffic[node] if a.cost[place] < 0 else 0.0
    if room < 0 or value == math.inf:
        return math.inf
    rent, split = _rent(r, a, count, room) if load > room else 0.0, -1
    value -= rent * room if rent > 0 else 0.0
    for place in range(count):
        node = a.keen[place]
        if a.cost[place] < 0:
            gain = a.cost[place] + rent * r.traffic[node]
            value += min(gain, 0.0)
            if gain < 1e-12 * a.cost[place]:
                a.taken[hub, node] = 1.0
                room -= r.traffic[node]
            elif gain < -1e-12 * a.cost[place]:
                split = node
    if split >= 0:
        a.taken[hub, split] = min(max(room / r.traffic[split], 0.0), 0.999999)
    extra = (
        _whole_nodes(r, a, hub, count, rent, room) if rent > 0 and room >= 0 and value < whole_below else 0.0
    )
    a.knapsack[0], a.knapsack[1], a.knapsack[2] = rent, value, extra
    return value + extra
