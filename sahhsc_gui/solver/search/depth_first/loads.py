"""Narrows a subproblem by pricing the room of both levels. `central_loads` derives the shares."""

import math

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.kernels.marks import first
from sahhsc_gui.solver.search.depth_first.layout import (
    CENTRAL,
    CENTRALS,
    HUBS,
    OPEN,
    REGIONS,
    Data,
    Scratch,
)
from sahhsc_gui.solver.search.depth_first.sets import (
    CHANGED,
    EMPTY,
    NOISE,
    SAME,
    is_single,
    sum_of,
    sum_of_largest,
)

_HIGHEST_PRICE = 100.0
"""For room that is used up. A higher one would only magnify the rounding."""
_PRICING_ROUNDS = 20
"""At most. Good prices save far more subproblems than they cost, and most often the nodes fit at once."""
_SOFTNESS = 0.16
"""For the prices' next step, a node is spread over the options within about this share of its cheapest."""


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
        s.unlinked |= (is_single(hubs) and not is_single(regions)) << node
        group = s.sure if is_single(regions) else s.unsure
        while regions:
            group[first(regions)] |= 1 << node
            regions &= regions - 1
        if not is_single(hubs):
            s.suitors[size] |= (hubs & ~open_hubs != 0) << node
            hubs &= open_hubs
            while hubs:
                s.suitors[first(hubs)] |= 1 << node
                hubs &= hubs - 1
    all_room, cost, count = -sum_of(d.weights, (1 << size) - 1), 0.0, 0
    while centrals:
        central = first(centrals)
        centrals &= centrals - 1
        sure, new_hubs = s.sure[central], s.roles[central] & ~open_hubs
        weight, held = sum_of(d.weights, sure), sum_of(d.capacity, s.roles[central] & open_hubs) + NOISE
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
            mates = s.members[first(sets[HUBS, node])] if is_single(sets[HUBS, node]) else 0
            load += d.volumes[node] - sum_of(d.exchange[node], sure) - sum_of(d.exchange[node], mates & sure)
        s.room[CENTRAL + central] = d.central_capacity[central] + NOISE - load
    return all_room >= -NOISE and cost < s.budget and count <= s.affordable


@inner
def _list_options(d: Data, s: Scratch, sets: Ints) -> bool:
    """For each untied node its open hubs, and a new hub in each region, with its least share of the load."""
    size, open_hubs, count = d.nodes, s.open_hubs, 0
    for node in range(size):
        s.first_option[node], weight = count, d.weights[node]
        regions = sets[REGIONS, node] if (s.untied | s.unlinked) >> node & 1 else 0
        sure = is_single(regions)
        while regions:
            central, start, share = first(regions), count, 0.0
            regions &= regions - 1
            if not sure:
                room = s.region_room[central] - weight
                if room < 0:
                    continue
                share = d.volumes[node] - sum_of(d.exchange[node], s.sure[central])
                share -= _most_exchanged(d, node, s.unsure[central], room) / 2
            hubs, least = s.choices[node, central], math.inf if sure else 0.0
            while hubs:
                if hubs & open_hubs:
                    hub = first(hubs & open_hubs)
                    hubs &= ~(1 << hub)
                    room, others = s.room[hub], s.suitors[hub]
                else:
                    hub, room, hubs = size, sum_of_largest(d.capacity, d.by_capacity, hubs, 1) + NOISE, 0
                    others = s.suitors[size] & (s.sure[central] | s.unsure[central])
                saved = sum_of(d.exchange[node], s.members[hub])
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
        total, scale = 0.0, 1 / (4 * _SOFTNESS * d.weights[node] + NOISE)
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
    return slack + NOISE * _HIGHEST_PRICE


@inner
def _reprice(d: Data, s: Scratch, prices: Floats) -> bool:
    """Raise the price of the room that is fuller than the rest. False if the nodes fit, in fractions."""
    worth, used, fits = NOISE, NOISE, True
    for item in range(s.resources):
        price = prices[s.resource[item]]
        room, use = s.room[s.resource[item]], s.use[s.resource[item]]
        worth, used, fits = worth + price * room, used + price * use, fits & (use <= room)
    fullness, worth = used / worth, NOISE
    for item in range(s.resources):
        resource = s.resource[item]
        fair, use = fullness * s.room[resource], s.use[resource]
        step = 2 * _SOFTNESS * (use - fair) / (use + fair + NOISE)
        prices[resource] = max(prices[resource] + step, NOISE)
        worth += prices[resource] * s.room[resource]
    # Only the ratios of the prices count. At this scale a unit of weight costs about 1.
    scale = sum_of(d.weights, s.untied | s.unlinked) / worth
    for item in range(s.resources):
        prices[s.resource[item]] = min(prices[s.resource[item]] * scale, _HIGHEST_PRICE)
    return not fits


@inner
def narrow_loads(d: Data, s: Scratch, sets: Ints, prices: Floats) -> int:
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
            if (is_single(hubs) and hubs != sets[HUBS, node]) or (
                is_single(regions) and regions != sets[REGIONS, node]
            ):
                outcome = CHANGED
            sets[HUBS, node], sets[REGIONS, node] = hubs, regions
    return outcome
