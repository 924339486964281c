"""The Lagrangian: at given prices, each hub chooses its own role and nodes.

Priced, and so left out, are: each node has one hub; a node uses only an open central hub; the central
capacities; and the number of central hubs. Any prices give a true bound.
"""

import math

from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.transport.compiled.arrays import (
    ENTRY,
    Ascent,
    Relaxation,
)
from sahhsc_gui.solver.transport.compiled.knapsack import (
    is_tied,
    role_cost,
    solve_role,
)


@inner
def list_keen(r: Relaxation, a: Ascent, hub: int, highest_relief: float) -> int:
    count, floor, taken = 0, a.floor[hub], a.taken[hub]
    for node in range(len(floor)):
        taken[node] = 0.0
        a.keen[count] = node
        relief = highest_relief * (r.sent[node] + r.received[node])
        count += floor[node] - relief < a.trial[node] or is_tied(r, hub, node)
    return count


@inner
def _estimate_roles(r: Relaxation, a: Ascent, hub: int, count: int) -> None:
    """A bound on each role, with the capacity priced at the hub's last rent."""
    rent, first, last = a.rent[hub], r.first[hub], r.last[hub]
    estimates, up, down = a.estimates[first:last], r.up[hub, first:last], r.down[hub, first:last]
    time_in, time_out = r.time_in[hub, first:last], r.time_out[hub, first:last]
    relief = a.trial[len(r.sent) + 1 + first : len(r.sent) + 1 + last]
    for column in range(first, last):
        a.estimates[column] = role_cost(r, a, hub, column) - (rent * r.capacity[hub] if rent > 0 else 0.0)
        a.solved[column] = False
    for place in range(count if last - first > 1 else 0):
        node = a.keen[place]
        base, inside = r.spokes[hub, node] - a.trial[node] + rent * r.traffic[node], r.inside[hub, node]
        sent, received, region = (
            r.sent[node] - inside,
            r.received[node] - inside,
            a.region_cost[node, first:last],
        )
        inbound, outbound = r.inbound[hub, node], r.outbound[hub, node]
        ceiling = math.inf if is_tied(r, hub, node) else 0.0
        for k in range(len(estimates)):
            cost = base + sent * up[k] + received * down[k] + region[k] - relief[k] * inside
            in_time = (inbound <= time_in[k]) & (outbound <= time_out[k])
            estimates[k] += cost if in_time & (cost < ceiling) else ceiling


@inner
def _solve_hub(r: Relaxation, a: Ascent, hub: int, highest_relief: float) -> None:
    """Solve the most promising role, until that is one that has been solved."""
    count, latest = list_keen(r, a, hub, highest_relief), -1
    _estimate_roles(r, a, hub, count)
    whole_below = math.inf if r.is_open[hub] else a.figures[ENTRY]
    while True:
        best = r.first[hub]
        for column in range(best + 1, r.last[hub]):
            if a.estimates[column] < a.estimates[best]:
                best = column
        if best == latest:
            break
        known = a.solved[best]
        a.estimates[best], a.solved[best] = solve_role(r, a, hub, best, count, whole_below), True
        latest, a.rent[hub] = best, a.knapsack[0]
        if known:
            break
    a.value[hub], a.role[hub] = a.estimates[best], best


@inner
def price_regions(r: Relaxation, a: Ascent) -> float:
    """Fill `region_cost` and `bonus`. Returns the highest price of a central capacity."""
    size, width = r.backbone.shape
    reliefs, highest = a.trial[size + 1 : size + 1 + width], 0.0
    for column in range(width):
        highest = max(highest, reliefs[column])
        earned = reliefs[column] * r.central_capacity[column] if reliefs[column] > 0 else 0.0
        a.bonus[column] = earned - a.trial[size]
    for node in range(size):
        cost, backbone, touching, bonus = a.region_cost[node], r.backbone[node], r.touching[node], a.bonus
        for column in range(width):
            cost[column] = backbone[column] + reliefs[column] * touching[column]
        if r.undecided_centrals:
            fees = a.trial[size + 1 + width * (node + 1) :]
            for column in range(width):
                cost[column] += fees[column]
                bonus[column] += fees[column]
    return highest


@inner
def _next_best(a: Ascent) -> int:
    best = -1
    for hub in range(len(a.value)):
        if not a.chosen[hub] and (best < 0 or a.value[hub] < a.value[best]):
            best = hub
    return best


@inner
def evaluate_prices(r: Relaxation, a: Ascent, renew: bool) -> float:
    """The bound at the trial prices."""
    size, count, highest_relief = len(r.sent), 0, 0.0
    if renew or r.undecided_centrals or r.central_limits:
        highest_relief = price_regions(r, a)
    bound = r.constant - a.trial[size] * (r.most_centrals if a.trial[size] > 0 else r.least_centrals)
    for node in range(size):
        bound += a.trial[node]
    for hub in range(len(a.value)):
        _solve_hub(r, a, hub, highest_relief)
        a.chosen[hub] = r.is_open[hub]
        if r.is_open[hub]:
            bound += a.value[hub]
            count += 1
    best = _next_best(a)
    while best >= 0 and count < (r.most_hubs if a.value[best] < 0 else r.least_hubs):
        a.chosen[best] = True
        bound += a.value[best]
        count += 1
        best = _next_best(a)
    a.figures[ENTRY] = a.value[best] if best >= 0 else math.inf
    return bound
