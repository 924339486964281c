"""The compiled depth-first search: narrow a subproblem, then divide it in two.

It is one file, since Numba's cache sees changes only in that. `layout` explains the arrays.
"""

import math

from numba.cpython.unsafe.numbers import trailing_zeros as first

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.kernels import inner, kernel
from sahhsc_gui.solver.search.depth_first.layout import (
    CENTRAL,
    CENTRAL_RADIUS,
    CENTRALS,
    COLLECT,
    DISTRIBUTE,
    HUBS,
    LINKS,
    MAY,
    NEEDED,
    OPEN,
    OTHER_RADII,
    REGIONS,
    Data,
    Scratch,
    Stack,
)

# What a step of narrowing reports.
EMPTY, SAME, CHANGED = range(3)

_NOISE = 1e-13
"""Loads are shares, and their sums are off by less than this."""
_HIGHEST_PRICE = 100.0
"""For room that is used up. A higher one would only magnify the rounding."""
_PRICING_ROUNDS = 20
"""At most. Good prices save far more subproblems than they cost, and most often the nodes fit at once."""
_SOFTNESS = 0.16
"""For the prices' next step, a node is spread over the options within about this share of its cheapest."""


@inner
def _single(nodes: int) -> bool:
    return nodes & (nodes - 1) == 0


@inner
def _count(nodes: int) -> int:
    count = 0
    while nodes:
        nodes &= nodes - 1
        count += 1
    return count


@inner
def _total(values: Floats, nodes: int) -> float:
    total = 0.0
    while nodes:
        total += values[first(nodes)]
        nodes &= nodes - 1
    return total


@inner
def _largest(values: Floats, order: Ints, nodes: int, count: int) -> float:
    """The sum of the largest values of so many of these nodes."""
    total = 0.0
    for node in order:
        if count <= 0 or not nodes:
            break
        if nodes >> node & 1:
            total, nodes, count = total + values[node], nodes & ~(1 << node), count - 1
    return total


@inner
def _how_many(budget: float, price: float, most: int) -> int:
    return most if price * most < budget else int(budget / price)


# Time


@inner
def _radius_limit(d: Data, low: Floats, opened: int, hub: int) -> tuple[float, int, int]:
    """The widest that the hub can be, and the pair of candidates that decides it. -1 is any other hub."""
    least, start, end = math.inf, -1, -1
    if d.radius_candidates & ~(1 << hub if hub >= 0 else 0):
        least = d.deadline / 2
        start = end = first(d.radius_candidates & ~(1 << hub if hub >= 0 else 0))
    while opened:
        k, others = first(opened), d.radius_candidates
        opened &= opened - 1
        while others:
            m = first(others)
            others &= others - 1
            room = d.deadline - d.backbone[k, m] - low[CENTRAL_RADIUS, k] - low[CENTRAL_RADIUS, m]
            own, far = low[OTHER_RADII, k], low[OTHER_RADII, m]
            if own + far > room:
                return -1.0, -1, -1
            # The hub's radius counts at each end of the pair but its own.
            if k != hub and m != hub:
                limit = min(room / 2, room - max(own, far))
            else:
                limit = math.inf if k == m else room - (own if k == hub else far)
            if limit < least:
                least, start, end = limit, k, m
    return least, start, end


@inner
def _limit_times(d: Data, s: Scratch, low: Floats, opened: int, centrals: int) -> None:
    """Solve the time rules for each measure, with the others at their lower bounds."""
    while centrals:
        k, others = first(centrals), opened
        centrals &= centrals - 1
        before = after = extent = 0.0
        while others:
            m = first(others)
            others &= others - 1
            after = max(after, d.backbone[k, m] + low[DISTRIBUTE, m])
            before = max(before, d.backbone[m, k] + low[COLLECT, m])
            extent = max(extent, d.backbone[m, k] + low[CENTRAL_RADIUS, m] + low[OTHER_RADII, m])
        others = d.radius_candidates
        while others:
            m = first(others)
            others &= others - 1
            extent = max(extent, d.backbone[k, m] + low[CENTRAL_RADIUS, m] + low[OTHER_RADII, m])
        s.limits[COLLECT, k], s.limits[DISTRIBUTE, k] = d.deadline - after, d.deadline - before
        room = min(d.deadline / 2, d.deadline - extent) - low[OTHER_RADII, k]
        s.limits[CENTRAL_RADIUS, k] = room if d.radius_candidates else math.inf
    limit, start, end = _radius_limit(d, low, opened if d.radius_candidates else 0, -1)
    for hub in range(d.nodes):
        s.limits[OTHER_RADII, hub] = _radius_limit(d, low, opened, hub)[0] if hub in (start, end) else limit


@inner
def _in_time(d: Data, limits: Floats, node: int, hub: int, central: int) -> bool:
    collect = d.inward[node, hub] + d.upward[hub, central]
    distribute = d.outward[node, hub] + d.downward[hub, central]
    return (
        (collect <= limits[COLLECT, central])
        & (distribute <= limits[DISTRIBUTE, central])
        & (collect + distribute <= d.deadline)
        & (d.spokes[node, hub] <= limits[OTHER_RADII, hub])
        & (d.links[hub, central] <= limits[CENTRAL_RADIUS, central])
    )


@inner
def _raise_measures(d: Data, low: Floats, node: int, hubs: int, regions: int) -> bool:
    """Each measure is at least what the node asks of it at its best hub. Tells if any rose."""
    central, unused = first(regions), d.radius_candidates & ~hubs
    collect = distribute = link = spoke = math.inf
    while hubs:
        hub = first(hubs)
        hubs &= hubs - 1
        collect = min(collect, d.inward[node, hub] + d.upward[hub, central])
        distribute = min(distribute, d.outward[node, hub] + d.downward[hub, central])
        link, spoke = min(link, d.links[hub, central]), min(spoke, d.spokes[node, hub])
    rose = False
    if _single(regions):
        for measure, value in ((COLLECT, collect), (DISTRIBUTE, distribute), (CENTRAL_RADIUS, link)):
            rose |= value > low[measure, central]
            low[measure, central] = max(low[measure, central], value)
    while unused:
        other = first(unused)
        unused &= unused - 1
        rose |= spoke > low[OTHER_RADII, other]
        low[OTHER_RADII, other] = max(low[OTHER_RADII, other], spoke)
    return rose


# Sites


@inner
def _backbone_cost(d: Data, opened: int) -> float:
    cost = 0.0
    while opened:
        central = first(opened)
        opened &= opened - 1
        cost += _total(d.backbone_costs[central], opened)
    return cost


@inner
def _narrow_centrals(d: Data, s: Scratch, sets: Ints, low: Floats, limit: float) -> int:
    """For undecided central hubs. Returns the candidate to open next; -1 if there is no network."""
    opened, size = sets[CENTRALS, OPEN], d.nodes
    budget, count = limit - _backbone_cost(d, opened), _count(opened)
    for node in range(size):
        if opened >> node & 1:
            budget -= d.role_costs[node, node]
    _limit_times(d, s, low, opened, sets[CENTRALS, MAY])
    best, best_yield, cheapest = -1, -1.0, math.inf
    for node in range(size):
        if (sets[CENTRALS, MAY] & ~opened) >> node & 1:
            cost = d.role_costs[node, node] + _total(d.backbone_costs[node], opened)
            if cost >= budget or not _in_time(d, s.limits, node, node, node):
                sets[CENTRALS, MAY] &= ~(1 << node)
                continue
            cheapest = min(cheapest, cost)
            if d.region_limits[node] / (cost + 1e-300) > best_yield:
                best, best_yield = node, d.region_limits[node] / (cost + 1e-300)
    undecided = sets[CENTRALS, MAY] & ~opened
    s.steps += size * (2 + count)
    if best < 0:
        return -1
    more = _how_many(budget, cheapest, min(d.most_centrals - count, _count(undecided)))
    room = min(_largest(d.region_limits, d.by_limit, undecided, more), budget * best_yield)
    missing = _total(d.weights, (1 << size) - 1) - _total(d.region_limits, opened)
    return best if more >= max(1, d.fewest_centrals - count) and room >= missing - _NOISE else -1


@inner
def _settle_centrals(d: Data, sets: Ints) -> None:
    opened = sets[CENTRALS, OPEN]
    for node in range(d.nodes):
        regions = 1 << node if opened >> node & 1 else opened
        sets[REGIONS, node] &= regions
        sets[LINKS, node] &= regions
        if opened >> node & 1:
            sets[HUBS, node] &= 1 << node


@inner
def _follow_ties(d: Data, s: Scratch, sets: Ints) -> bool:
    """A node that has one hub left opens it, and shares its region. False if that cannot be."""
    size, untied, open_hubs = d.nodes, 0, 0
    for hub in range(size):
        s.members[hub], s.room[hub] = 0, d.capacity[hub] + _NOISE
    for node in range(size):
        hubs = sets[HUBS, node]
        if hubs and _single(hubs):
            hub = first(hubs)
            sets[HUBS, hub] &= hubs
            sets[LINKS, hub] &= sets[REGIONS, node] & sets[REGIONS, hub]
            open_hubs |= hubs
    for node in range(size):
        hubs = sets[HUBS, node]
        if not hubs:
            return False
        if not _single(hubs):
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
def _narrow_roles(d: Data, s: Scratch, sets: Ints, limit: float) -> bool:
    """Drop the roles that are too dear or too late, and work out the room that new hubs can add."""
    size, opened, open_hubs = d.nodes, sets[CENTRALS, OPEN], s.open_hubs
    budget, count = limit - _backbone_cost(d, opened), _count(open_hubs)
    for hub in range(size):
        s.roles[hub] = 0
        if open_hubs >> hub & 1:
            budget -= _cheapest_role(d, sets, hub)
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
            if (is_open or cost < budget) and _in_time(d, s.limits, hub, hub, central):
                sets[LINKS, hub] |= 1 << central
                s.roles[central] |= 1 << hub
                if not is_open:
                    new_hubs |= 1 << hub
                    cheapest, best_yield = (
                        min(cheapest, cost),
                        max(best_yield, d.capacity[hub] / (cost + 1e-300)),
                    )
    more = _how_many(budget, cheapest, min(d.most_hubs - count, _count(new_hubs))) if new_hubs else 0
    s.room[size] = _NOISE
    if more:
        s.room[size] += min(_largest(d.capacity, d.by_capacity, new_hubs, more), budget * best_yield)
    s.new_hubs, s.affordable, s.budget = new_hubs, more, budget
    room = s.room[size] + _total(s.room, open_hubs)
    return count + more >= d.fewest_hubs and room >= _total(d.weights, s.untied)


@inner
def _cheapest_role(d: Data, sets: Ints, hub: int) -> float:
    cost, links = math.inf, sets[LINKS, hub]
    while links:
        cost = min(cost, d.role_costs[hub, first(links)])
        links &= links - 1
    return cost


# Ties


@inner
def _narrow_ties(d: Data, s: Scratch, sets: Ints, low: Floats) -> int:
    """Drop the ties that are too late or too heavy."""
    outcome, steps = SAME, 0
    for node in range(d.nodes):
        tied, all_hubs, all_regions, regions = _single(sets[HUBS, node]), 0, 0, sets[REGIONS, node]
        while regions:
            central = first(regions)
            regions &= regions - 1
            kept, hubs = 0, sets[HUBS, node] & s.roles[central]
            while hubs:
                hub = first(hubs)
                hubs &= hubs - 1
                fits = tied | (hub == node) | (d.weights[node] <= s.room[hub])
                kept |= (fits & _in_time(d, s.limits, node, hub, central)) << hub
                steps += 1
            s.choices[node, central] = kept
            all_hubs |= kept
            all_regions |= (kept != 0) << central
        if not all_hubs:
            return EMPTY
        if (_single(all_hubs) and not tied) or (tied and all_regions != sets[REGIONS, node]):
            outcome = CHANGED
        sets[HUBS, node], sets[REGIONS, node] = all_hubs, all_regions
        if d.deadline < math.inf and _raise_measures(d, low, node, all_hubs, all_regions):
            outcome = CHANGED
    s.steps += steps + 8 * d.nodes
    return outcome


@inner
def _hubs_to_come(d: Data, s: Scratch, sets: Ints) -> bool:
    """Nodes that no open hub can take, and that share no possible hub, each need a new one."""
    taken, cost, count = s.open_hubs, 0.0, 0
    for node in range(d.nodes):
        hubs, cheapest = sets[HUBS, node], math.inf
        if not hubs & taken:
            taken |= hubs
            while hubs:
                cheapest = min(cheapest, _cheapest_role(d, sets, first(hubs)))
                hubs &= hubs - 1
            cost, count = cost + cheapest, count + 1
    return cost < s.budget and count <= s.affordable


# Loads


@inner
def _most_exchanged(d: Data, node: int, others: int, room: float) -> float:
    """At least what the node exchanges with any of these others that weigh `room` together."""
    total, left = 0.0, room
    others &= ~(1 << node)
    for place in range(d.nodes):
        other = d.partners[node, place]
        if others >> other & 1 and d.weights[other] <= room:
            if d.weights[other] > left:
                return total + d.exchange[node, other] * left / d.weights[other]
            total, left = total + d.exchange[node, other], left - d.weights[other]
    return total


@inner
def _region_rooms(d: Data, s: Scratch, sets: Ints) -> bool:
    """What each region can still take, in weight and in central load. False if one is over its weight."""
    size, open_hubs, centrals = d.nodes, s.open_hubs, sets[CENTRALS, OPEN]
    for site in range(size + 1):
        s.sure[site] = s.unsure[site] = s.suitors[site] = 0
    s.unlinked = 0
    for node in range(size):
        regions, hubs = sets[REGIONS, node], sets[HUBS, node]
        s.unlinked |= (_single(hubs) and not _single(regions)) << node
        group = s.sure if _single(regions) else s.unsure
        while regions:
            group[first(regions)] |= 1 << node
            regions &= regions - 1
        if not _single(hubs):
            s.suitors[size] |= (hubs & ~open_hubs != 0) << node
            hubs &= open_hubs
            while hubs:
                s.suitors[first(hubs)] |= 1 << node
                hubs &= hubs - 1
    all_room, cost, count = -_total(d.weights, (1 << size) - 1), 0.0, 0
    while centrals:
        central = first(centrals)
        centrals &= centrals - 1
        sure, new_hubs = s.sure[central], s.roles[central] & ~open_hubs
        weight, held = _total(d.weights, sure), _total(d.capacity, s.roles[central] & open_hubs) + _NOISE
        if weight > held:
            cheapest = math.inf
            for hub in range(size):
                if new_hubs >> hub & 1:
                    cheapest = min(cheapest, d.role_costs[hub, central])
            cost, count = cost + cheapest, count + 1
        most = min(d.region_limits[central], held + (s.room[size] if new_hubs else 0))
        if weight > most:
            return False
        s.region_room[central], load = most - weight, 0.0
        all_room += most
        while sure:
            node = first(sure)
            sure &= sure - 1
            mates = s.members[first(sets[HUBS, node])] if _single(sets[HUBS, node]) else 0
            load += d.volumes[node] - _total(d.exchange[node], sure) - _total(d.exchange[node], mates & sure)
        s.room[CENTRAL + central] = d.central_capacity[central] + _NOISE - load
    return all_room >= -_NOISE and cost < s.budget and count <= s.affordable


@inner
def _list_options(d: Data, s: Scratch, sets: Ints) -> bool:
    """For each untied node its open hubs, and a new hub in each region, with its least share of the load."""
    size, open_hubs, count = d.nodes, s.open_hubs, 0
    for node in range(size):
        s.first_option[node], weight = count, d.weights[node]
        regions = sets[REGIONS, node] if (s.untied | s.unlinked) >> node & 1 else 0
        sure = _single(regions)
        while regions:
            central, start, share = first(regions), count, 0.0
            regions &= regions - 1
            if not sure:
                room = s.region_room[central] - weight
                if room < 0:
                    continue
                share = d.volumes[node] - _total(d.exchange[node], s.sure[central])
                share -= _most_exchanged(d, node, s.unsure[central], room) / 2
            hubs, least = s.choices[node, central], math.inf if sure else 0.0
            while hubs:
                if hubs & open_hubs:
                    hub = first(hubs & open_hubs)
                    hubs &= ~(1 << hub)
                    room, others = s.room[hub], s.suitors[hub]
                else:
                    hub, room, hubs = size, _largest(d.capacity, d.by_capacity, hubs, 1) + _NOISE, 0
                    others = s.suitors[size] & (s.sure[central] | s.unsure[central])
                saved = _total(d.exchange[node], s.members[hub])
                if s.unlinked >> node & 1:
                    saved /= 2
                else:
                    saved += _most_exchanged(d, node, others, room - weight) / 2
                s.option_hub[count], s.option_central[count], s.option_share[count] = (
                    hub,
                    central,
                    share - saved,
                )
                least, count = min(least, share - saved), count + 1
            # What the node adds in any case, or saves at best, is counted now. So no share is negative.
            s.room[CENTRAL + central] -= least
            for option in range(start, count):
                s.option_share[option] -= least
    s.first_option[size] = count
    s.steps += count * size
    for central in range(size):
        if sets[CENTRALS, OPEN] >> central & 1 and s.room[CENTRAL + central] < 0:
            return False
    return True


@inner
def _price_options(d: Data, s: Scratch, prices: Floats) -> float:
    """What the room is worth, less each node's cheapest option. Also spreads the nodes, for `_reprice`."""
    size, slack = d.nodes, 0.0
    for item in range(s.resources):
        slack += prices[s.resource[item]] * s.room[s.resource[item]]
        s.use[s.resource[item]] = 0
    for node in range(size):
        if not (s.untied | s.unlinked) >> node & 1:
            continue
        weight, least = d.weights[node] * (s.untied >> node & 1), math.inf
        for option in range(s.first_option[node], s.first_option[node + 1]):
            central, share = s.option_central[option], s.option_share[option]
            price = prices[s.option_hub[option]] * weight + prices[CENTRAL + central] * share
            s.option_price[option] = price if share <= s.room[CENTRAL + central] else math.inf
            if s.option_price[option] < least:
                least, s.favourite[node] = price, option
        if least == math.inf:
            return -math.inf
        slack -= least
        total, scale = 0.0, 1 / (4 * _SOFTNESS * d.weights[node] + _NOISE)
        for option in range(s.first_option[node], s.first_option[node + 1]):
            s.option_price[option] -= least
            # Close to exp(-price / softness), and much faster.
            part = 1 / (1 + s.option_price[option] * scale)
            s.option_part[option] = part * part * part * part
            total += s.option_part[option]
        for option in range(s.first_option[node], s.first_option[node + 1]):
            part = s.option_part[option] / total
            s.use[s.option_hub[option]] += part * weight
            s.use[CENTRAL + s.option_central[option]] += part * s.option_share[option]
    s.steps += 3 * s.first_option[size] + size
    return slack + _NOISE * _HIGHEST_PRICE


@inner
def _reprice(d: Data, s: Scratch, prices: Floats) -> bool:
    """Raise the price of the room that is fuller than the rest. False if the nodes fit, in fractions."""
    worth, used, fits = _NOISE, _NOISE, True
    for item in range(s.resources):
        price = prices[s.resource[item]]
        room, use = s.room[s.resource[item]], s.use[s.resource[item]]
        worth, used, fits = worth + price * room, used + price * use, fits & (use <= room)
    fullness, worth = used / worth, _NOISE
    for item in range(s.resources):
        resource = s.resource[item]
        fair, use = fullness * s.room[resource], s.use[resource]
        step = 2 * _SOFTNESS * (use - fair) / (use + fair + _NOISE)
        prices[resource] = max(prices[resource] + step, _NOISE)
        worth += prices[resource] * s.room[resource]
    # Only the ratios of the prices count. At this scale a unit of weight costs about 1.
    scale = _total(d.weights, s.untied | s.unlinked) / worth
    for item in range(s.resources):
        prices[s.resource[item]] = min(prices[s.resource[item]] * scale, _HIGHEST_PRICE)
    return not fits


@inner
def _narrow_loads(d: Data, s: Scratch, sets: Ints, prices: Floats) -> int:
    """Whatever the prices, the nodes' options cannot cost more together than all the room is worth."""
    size, open_hubs, centrals, outcome = d.nodes, s.open_hubs, sets[CENTRALS, OPEN], SAME
    if not (_region_rooms(d, s, sets) and _list_options(d, s, sets)):
        return EMPTY
    slack, s.resources = 0.0, 0
    for site in range(size + 1):
        for resource, sites in ((site, open_hubs | 1 << size), (CENTRAL + site, centrals)):
            if sites >> site & 1:
                s.resource[s.resources] = resource
                s.resources += 1
    for _ in range(_PRICING_ROUNDS):
        slack = _price_options(d, s, prices)
        if slack < 0:
            return EMPTY
        if not _reprice(d, s, prices):
            break
    for node in range(size):
        if (s.untied | s.unlinked) >> node & 1:
            hubs = regions = 0
            for option in range(s.first_option[node], s.first_option[node + 1]):
                if s.option_price[option] <= slack:
                    hub, central = s.option_hub[option], s.option_central[option]
                    hubs |= 1 << hub if hub < size else s.choices[node, central] & ~open_hubs
                    regions |= 1 << central
            if (_single(hubs) and hubs != sets[HUBS, node]) or (
                _single(regions) and regions != sets[REGIONS, node]
            ):
                outcome = CHANGED
            sets[HUBS, node], sets[REGIONS, node] = hubs, regions
    return outcome


# The search


@inner
def _narrow(d: Data, s: Scratch, sets: Ints, low: Floats, prices: Floats, limit: float) -> bool:
    """For decided central hubs. False if there is no network below the limit."""
    opened = sets[CENTRALS, OPEN]
    if _count(opened) < d.fewest_centrals or _count(opened) > d.most_centrals:
        return False
    _settle_centrals(d, sets)
    outcome = CHANGED
    while outcome == CHANGED:
        if not _follow_ties(d, s, sets):
            return False
        _limit_times(d, s, low, opened, opened)
        if not _narrow_roles(d, s, sets, limit):
            return False
        outcome = _narrow_ties(d, s, sets, low)
        if outcome == SAME and not _hubs_to_come(d, s, sets):
            return False
        if outcome == SAME:
            outcome = _narrow_loads(d, s, sets, prices)
    return outcome == SAME


@inner
def _next_role(d: Data, s: Scratch, sets: Ints) -> tuple[int, int]:
    """The new hub and its central hub with the most room for their cost; first for a node that needs one."""
    hubs = s.new_hubs
    for node in range(d.nodes):
        if not sets[HUBS, node] & s.open_hubs and _count(sets[HUBS, node]) < _count(hubs):
            hubs = sets[HUBS, node]
    best, role = -1.0, (-1, -1)
    while hubs:
        hub = first(hubs)
        hubs &= hubs - 1
        links = sets[LINKS, hub]
        while links:
            central = first(links)
            links &= links - 1
            worth = d.capacity[hub] / (d.role_costs[hub, central] + 1e-300)
            if worth > best:
                best, role = worth, (hub, central)
    return role


@inner
def _divide(d: Data, s: Scratch, taken: Ints, rest: Ints) -> None:
    """Make a decision in `taken` and its opposite in `rest`: on a link, or else a hub, or else a tie."""
    if s.unlinked:
        node = first(s.unlinked)
        taken[REGIONS, node] = 1 << s.option_central[s.favourite[node]]
        rest[REGIONS, node] &= ~taken[REGIONS, node]
    elif s.new_hubs:
        hub, central = _next_role(d, s, taken)
        taken[HUBS, hub], taken[LINKS, hub] = 1 << hub, 1 << central
        rest[LINKS, hub] &= ~(1 << central)
    else:
        node = first(s.untied)
        taken[HUBS, node] = 1 << s.option_hub[s.favourite[node]]
        rest[HUBS, node] &= ~taken[HUBS, node]


@inner
def _duplicate(d: Data, stack: Stack, row: int) -> None:
    old, new = stack[row], stack[row + 1]
    for node in range(max(d.nodes + 1, 3)):
        for kind in range(4):
            new.sets[kind, node], new.low[kind, node] = old.sets[kind, node], old.low[kind, node]
        new.prices[node], new.prices[CENTRAL + node] = old.prices[node], old.prices[CENTRAL + node]


@kernel
def descend(
    data: Data, scratch: Scratch, stack: Stack, height: int, limit: float, steps: int
) -> tuple[int, bool]:
    """Work the stack off, for about so many steps or until a network costs less than the limit.

    Returns the stack's height, and whether the row just above it is such a network.
    """
    d, s = data[0], scratch[0]
    s.steps = 0
    while height and s.steps < steps:
        row = height - 1
        sets, low, prices, above = stack[row].sets, stack[row].low, stack[row].prices, stack[row + 1].sets
        s.steps += 10 * d.nodes
        if sets[CENTRALS, NEEDED]:
            central = _narrow_centrals(d, s, sets, low, limit)
            if central < 0:
                height -= 1
                continue
            _duplicate(d, stack, row)
            above[CENTRALS, OPEN], above[CENTRALS, NEEDED] = sets[CENTRALS, OPEN] | 1 << central, 0
            sets[CENTRALS, MAY] &= ~(1 << central)
        elif sets[CENTRALS, MAY] & ~sets[CENTRALS, OPEN]:
            _duplicate(d, stack, row)
            above[CENTRALS, MAY], sets[CENTRALS, NEEDED] = sets[CENTRALS, OPEN], 1
        elif not _narrow(d, s, sets, low, prices, limit):
            height -= 1
            continue
        elif not s.untied | s.unlinked:
            return row, True
        else:
            _duplicate(d, stack, row)
            _divide(d, s, above, sets)
        height += 1
    return height, False
