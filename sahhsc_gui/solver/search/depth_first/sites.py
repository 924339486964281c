"""Narrows the central hubs, hubs and links of a subproblem by cost, time and room."""

import math

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.kernels.marks import first
from sahhsc_gui.solver.search.depth_first.layout import (
    CENTRALS,
    HUBS,
    LINKS,
    MAY,
    OPEN,
    REGIONS,
    Data,
    Scratch,
)
from sahhsc_gui.solver.search.depth_first.sets import (
    NOISE,
    count_of,
    how_many,
    is_single,
    sum_of,
    sum_of_largest,
)
from sahhsc_gui.solver.search.depth_first.times import in_time, limit_times


@inner
def _backbone_cost(d: Data, opened: int) -> float:
    cost = 0.0
    while opened:
        central = first(opened)
        opened &= opened - 1
        cost += sum_of(d.backbone_costs[central], opened)
    return cost


@inner
def narrow_centrals(d: Data, s: Scratch, sets: Ints, low: Floats, limit: float) -> int:
    """For undecided central hubs. Returns the candidate to open next; -1 if there is no network."""
    opened, size = sets[CENTRALS, OPEN], d.nodes
    budget, count = limit - _backbone_cost(d, opened), count_of(opened)
    for node in range(size):
        if opened >> node & 1:
            budget -= d.role_costs[node, node]
    limit_times(d, s, low, opened, sets[CENTRALS, MAY])
    best, best_yield, cheapest = -1, -1.0, math.inf
    for node in range(size):
        if (sets[CENTRALS, MAY] & ~opened) >> node & 1:
            cost = d.role_costs[node, node] + sum_of(d.backbone_costs[node], opened)
            if cost >= budget or not in_time(d, s.limits, node, node, node):
                sets[CENTRALS, MAY] &= ~(1 << node)
                continue
            cheapest = min(cheapest, cost)
            if d.region_limits[node] / (cost + 1e-300) > best_yield:
                best, best_yield = node, d.region_limits[node] / (cost + 1e-300)
    undecided = sets[CENTRALS, MAY] & ~opened
    s.steps += size * (2 + count)
    if best < 0:
        return -1
    more = how_many(budget, cheapest, min(d.most_centrals - count, count_of(undecided)))
    room = min(sum_of_largest(d.region_limits, d.by_limit, undecided, more), budget * best_yield)
    missing = sum_of(d.weights, (1 << size) - 1) - sum_of(d.region_limits, opened)
    return best if more >= max(1, d.fewest_centrals - count) and room >= missing - NOISE else -1


@inner
def settle_centrals(d: Data, sets: Ints) -> None:
    opened = sets[CENTRALS, OPEN]
    for node in range(d.nodes):
        regions = 1 << node if opened >> node & 1 else opened
        sets[REGIONS, node] &= regions
        sets[LINKS, node] &= regions
        if opened >> node & 1:
            sets[HUBS, node] &= 1 << node


@inner
def follow_ties(d: Data, s: Scratch, sets: Ints) -> bool:
    """A node that has one hub left opens it, and shares its region. False if that cannot be."""
    size, untied, open_hubs = d.nodes, 0, 0
    for hub in range(size):
        s.members[hub], s.room[hub] = 0, d.capacity[hub] + NOISE
    for node in range(size):
        hubs = sets[HUBS, node]
        if hubs and is_single(hubs):
            hub = first(hubs)
            sets[HUBS, hub] &= hubs
            sets[LINKS, hub] &= sets[REGIONS, node] & sets[REGIONS, hub]
            open_hubs |= hubs
    for node in range(size):
        hubs = sets[HUBS, node]
        if not hubs:
            return False
        if not is_single(hubs):
            untied |= 1 << node
            s.room[node] -= d.weights[node]
            continue
        hub = first(hubs)
        s.members[hub] |= 1 << node
        s.room[hub] -= d.weights[node]
        if s.room[hub] < 0:
            return False
    s.open_hubs, s.untied = open_hubs, untied
    return True


@inner
def narrow_roles(d: Data, s: Scratch, sets: Ints, limit: float) -> bool:
    """Drop the roles that are too dear or too late, and work out the room that new hubs can add."""
    size, opened, open_hubs = d.nodes, sets[CENTRALS, OPEN], s.open_hubs
    budget, count = limit - _backbone_cost(d, opened), count_of(open_hubs)
    for hub in range(size):
        s.roles[hub] = 0
        if open_hubs >> hub & 1:
            budget -= cheapest_role(d, sets, hub)
    if not budget > 0 or count > d.most_hubs:
        return False
    new_hubs, cheapest, best_yield = 0, math.inf, 0.0
    for hub in range(size):
        is_open = open_hubs >> hub & 1
        may = sets[HUBS, hub] >> hub & 1 and (is_open or count < d.most_hubs)
        links, sets[LINKS, hub] = sets[LINKS, hub] & sets[REGIONS, hub] if may else 0, 0
        while links:
            central = first(links)
            links &= links - 1
            cost = d.role_costs[hub, central]
            if (is_open or cost < budget) and in_time(d, s.limits, hub, hub, central):
                sets[LINKS, hub] |= 1 << central
                s.roles[central] |= 1 << hub
                if not is_open:
                    new_hubs |= 1 << hub
                    cheapest, best_yield = (
                        min(cheapest, cost),
                        max(best_yield, d.capacity[hub] / (cost + 1e-300)),
                    )
    more = how_many(budget, cheapest, min(d.most_hubs - count, count_of(new_hubs))) if new_hubs else 0
    s.room[size] = NOISE
    if more:
        s.room[size] += min(sum_of_largest(d.capacity, d.by_capacity, new_hubs, more), budget * best_yield)
    s.new_hubs, s.affordable, s.budget = new_hubs, more, budget
    room = s.room[size] + sum_of(s.room, open_hubs)
    return count + more >= d.fewest_hubs and room >= sum_of(d.weights, s.untied)


@inner
def cheapest_role(d: Data, sets: Ints, hub: int) -> float:
    cost, links = math.inf, sets[LINKS, hub]
    while links:
        cost = min(cost, d.role_costs[hub, first(links)])
        links &= links - 1
    return cost
