"""Simulated annealing over networks, in which each outage is met greedily and what fails has a price.

A *state* is four rows: each node's hub, each hub's central hub, and the backups that they prefer on these
two levels. A *breach* is how far limits are broken, in shares of the whole traffic and of the deadline.
"""

from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.kernels import inner, kernel
from sahhsc_gui.solver.references import referenced
from sahhsc_gui.solver.survival.compiled.arrays import Costs, Day, Sites

_SITE_MOVES = 0.3
"""The share of the moves that change a site. The others retie or swap nodes."""
_BACKUP_MOVES = 0.2
"""While limits are broken, the share of those others that change a preferred backup instead."""
_STEP = 0.002
"""Added to any breach, so that a tiny one is not nearly free."""
_PREFERENCE, _ROOMINESS, _NEARNESS = 1e-3, 1e-4, 1e-6
"""What decides a greedy choice among equal breaches: the preference, a region with room, a short way."""


class Schedule(NamedTuple):
    seed: int
    steps: int
    heat: float
    cooling: float
    """Multiplies the heat in each step."""
    price: float
    """Of a breach of 1, at the start."""
    price_factor: float
    """In each step the price rises by this while limits are broken, and else falls."""
    highest_price: float
    """If even this mends nothing, the price starts anew, which lets the walk out."""
    carrying_weight: float
    """Of the carrying cost in the walk."""
    merit_weight: float
    """Of the carrying cost in the choice of the best state."""
    kept_cost: float
    """If not negative, only networks of this fixed cost are visited."""


class Tally(NamedTuple):
    """Sums over a state, by hub, and room to work in."""

    hubs: Ints
    centrals: Ints
    counts: Ints
    """Of those two lists."""
    load: Floats
    first: Floats
    """When the last of a hub's nodes has reached it."""
    last: Floats
    last_in: Floats
    """When all that is placed so far can be at a central hub."""
    last_out: Floats
    """The longest way from a central hub to all that is placed so far."""
    day_load: Floats
    region_load: Floats
    """All that a region's nodes exchange, which is at least its central load."""
    radius: Floats
    central_radius: Floats

    @staticmethod
    def empty(size: int) -> "Tally":
        return Tally(*np.zeros((3, size), dtype=np.intp), *np.zeros((9, size)))


@inner
def _pick(count: int) -> int:
    return int(np.random.random() * count)


@inner
def _copy(source: Ints, target: Ints) -> None:
    for node in range(source.shape[1]):
        target[0, node], target[1, node] = source[0, node], source[1, node]
        target[2, node], target[3, node] = source[2, node], source[3, node]


@inner
def _count(day: Day, state: Ints, tally: Tally) -> None:
    hubs = centrals = 0
    for node in range(state.shape[1]):
        if state[0, node] == node:
            tally.hubs[hubs] = node
            hubs += 1
            tally.load[node] = tally.first[node] = tally.last[node] = 0.0
            if state[1, node] == node:
                tally.centrals[centrals] = node
                centrals += 1
    tally.counts[0], tally.counts[1] = hubs, centrals
    for node in range(state.shape[1]):
        hub = state[0, node]
        tally.load[hub] += day.traffic[node]
        tally.first[hub] = max(tally.first[hub], day.spoke_in[node, hub])
        tally.last[hub] = max(tally.last[hub], day.spoke_out[node, hub])


@inner
def _lateness(day: Day, tally: Tally, central: int, inbound: float, outbound: float) -> float:
    span = max(inbound + tally.last_out[central], max(inbound, tally.last_in[central]) + outbound)
    return min(span / (day.deadline + 1e-300) - 1, 1.0) + _STEP if span > day.deadline else 0.0


@inner
def _place(day: Day, tally: Tally, central: int, inbound: float, outbound: float) -> None:
    for place in range(tally.counts[1]):
        other = tally.centrals[place]
        tally.last_in[other] = max(tally.last_in[other], inbound + day.trunk[central, other])
        tally.last_out[other] = max(tally.last_out[other], day.trunk[other, central] + outbound)


@inner
def _excess(load: float, room: float, day: Day) -> float:
    return (load - room) / day.total + _STEP if load > room else 0.0


@inner
def _central_breach(day: Day, state: Ints, tally: Tally) -> float:
    breach, size = 0.0, state.shape[1]
    for place in range(tally.counts[1]):
        tally.region_load[tally.centrals[place]] = 0.0
    for node in range(size):
        tally.region_load[state[1, state[0, node]]] += day.exchanged[node]
    for place in range(tally.counts[1]):
        central, load = tally.centrals[place], 0.0
        if tally.region_load[central] <= day.central_room[central]:
            continue
        for node in range(size):
            hub = state[0, node]
            if state[1, hub] == central:
                for other in range(size):
                    share = 0.5 if state[1, state[0, other]] == central else 1.0
                    load += share * day.exchange[node, other] * (state[0, other] != hub)
        breach += _excess(load, day.central_room[central], day)
    return breach


@inner
def _radius_breach(day: Day, sites: Sites, state: Ints, tally: Tally) -> float:
    size, widest, second = state.shape[1], tally.hubs[0], 0.0
    for node in range(size):
        tally.radius[node] = tally.central_radius[node] = 0.0
    for node in range(size):
        hub = state[0, node]
        reach = max(day.spoke_in[node, hub], day.spoke_in[node, node] + day.spoke_out[node, hub])
        tally.radius[hub] = max(tally.radius[hub], reach)
    for place in range(tally.counts[0]):
        hub = tally.hubs[place]
        central = state[1, hub]
        link = max(day.link_in[hub, central], day.link_out[hub, central])
        tally.central_radius[central] = max(tally.central_radius[central], link)
        if hub != widest:
            second = max(second, min(tally.radius[hub], tally.radius[widest]))
            widest = hub if tally.radius[hub] > tally.radius[widest] else widest
    largest, span, breach = tally.radius[widest], 0.0, 0.0
    for place in range(tally.counts[1]):
        central, onward = tally.centrals[place], 0.0
        for other in range(size):
            if sites.may_be_central[other]:
                extent = tally.central_radius[other] + (second if other == widest else largest)
                onward = max(onward, day.trunk[central, other] + extent)
        span = max(span, tally.central_radius[central] + (second if central == widest else largest) + onward)
    # There are two candidates at least, so one of them counts the widest hub at both ends.
    span = max(span, 2 * largest)
    if span > day.deadline:
        fitting = largest - (span - day.deadline) / 2
        for node in range(size):
            hub = state[0, node]
            reach = max(day.spoke_in[node, hub], day.spoke_in[node, node] + day.spoke_out[node, hub])
            breach += max(0.0, reach - fitting)
        breach = min(2 * breach / (day.deadline + 1e-300), size) + _STEP
    return breach


@inner
def _normal_breach(day: Day, sites: Sites, state: Ints, tally: Tally) -> float:
    hubs, centrals = tally.counts[0], tally.counts[1]
    breach = float(max(0, sites.least_hubs - hubs, hubs - sites.most_hubs))
    breach += max(0, sites.least_centrals - centrals, centrals - sites.most_centrals)
    for place in range(centrals):
        tally.last_in[tally.centrals[place]] = tally.last_out[tally.centrals[place]] = 0.0
    for place in range(hubs):
        hub = tally.hubs[place]
        central = state[1, hub]
        breach += _excess(tally.load[hub], day.hub_room[hub], day)
        inbound = tally.first[hub] + day.link_in[hub, central]
        _place(day, tally, central, inbound, tally.last[hub] + day.link_out[hub, central])
    if day.deadline < np.inf:
        for node in range(state.shape[1]):
            hub = state[0, node]
            central = state[1, hub]
            inbound = day.spoke_in[node, hub] + day.link_in[hub, central]
            outbound = day.spoke_out[node, hub] + day.link_out[hub, central]
            breach += 0.5 * _lateness(day, tally, central, inbound, outbound)
    if sites.radius_rule:
        breach += _radius_breach(day, sites, state, tally)
    return breach + (_central_breach(day, state, tally) if day.limits_centrals else 0.0)


@inner
def _rehome(day: Day, order: Ints, state: Ints, tally: Tally, lost: int, after: Ints) -> float:
    """Write the state without a hub into `after`, heavy nodes choosing first. Returns its breach."""
    hubs, centrals, breach, nearness = tally.counts[0], tally.counts[1], 0.0, _NEARNESS / day.usual_time
    _copy(state, after)
    for place in range(centrals):
        central = tally.centrals[place]
        tally.last_in[central] = tally.last_out[central] = tally.region_load[central] = 0.0
    # First the hubs that keep their link, then those that need another.
    for step in range(2 * hubs):
        hub = tally.hubs[step % hubs]
        if hub == lost or (state[1, hub] == lost) != (step >= hubs):
            continue
        least = np.inf
        for place in range(centrals if step >= hubs else 0):
            central = tally.centrals[place]
            inbound = tally.first[hub] + day.link_in[hub, central]
            outbound = tally.last[hub] + day.link_out[hub, central]
            score = _lateness(day, tally, central, inbound, outbound) + nearness * (inbound + outbound)
            score += _ROOMINESS * (tally.region_load[central] + tally.load[hub] > day.central_room[central])
            score -= _PREFERENCE * (central == state[3, hub])
            if central != lost and score < least:
                least, after[1, hub] = score, central
        central = after[1, hub]
        inbound, outbound = (
            tally.first[hub] + day.link_in[hub, central],
            tally.last[hub] + day.link_out[hub, central],
        )
        breach += _lateness(day, tally, central, inbound, outbound)
        breach += _excess(tally.load[hub], day.hub_room[hub], day)
        _place(day, tally, central, inbound, outbound)
        tally.day_load[hub] = tally.load[hub]
        tally.region_load[central] += tally.load[hub]
    for rank in range(len(order)):
        node = order[rank]
        if state[0, node] != lost:
            continue
        least, least_breach, traffic = np.inf, 0.0, day.traffic[node]
        for place in range(hubs):
            hub = tally.hubs[place]
            if hub == lost:
                continue
            central, load, room = after[1, hub], tally.day_load[hub], day.hub_room[hub]
            inbound = day.spoke_in[node, hub] + day.link_in[hub, central]
            outbound = day.spoke_out[node, hub] + day.link_out[hub, central]
            added = _lateness(day, tally, central, inbound, outbound) + _excess(
                load + traffic, max(load, room), day
            )
            score = added + nearness * (inbound + day.spoke_out[node, hub])
            score += _ROOMINESS * (tally.region_load[central] + traffic > day.central_room[central])
            score -= _PREFERENCE * (hub == state[2, node])
            if score < least:
                least, least_breach, after[0, node] = score, added, hub
        hub = after[0, node]
        central = after[1, hub]
        inbound = day.spoke_in[node, hub] + day.link_in[hub, central]
        _place(day, tally, central, inbound, day.spoke_out[node, hub] + day.link_out[hub, central])
        tally.day_load[hub] += traffic
        tally.region_load[central] += traffic
        breach += least_breach
    return breach + (_central_breach(day, after, tally) if day.limits_centrals else 0.0)


@inner
def _fixed_cost(costs: Costs, state: Ints, tally: Tally) -> float:
    cost = 0.0
    for place in range(tally.counts[0]):
        cost += costs.role[tally.hubs[place], state[1, tally.hubs[place]]]
    for place in range(tally.counts[1]):
        for other in range(place):
            cost += costs.backbone[tally.centrals[place], tally.centrals[other]]
    return cost


@inner
def _carried(costs: Costs, state: Ints, changed: Ints) -> float:
    """The carrying cost of all flow that touches a changed node."""
    cost, size = 0.0, state.shape[1]
    for node in range(size):
        if not changed[node]:
            continue
        hub = state[0, node]
        central = state[1, hub]
        cost += costs.spoke[node, hub]
        for other in range(size):
            far_hub = state[0, other]
            if far_hub != hub and not (changed[other] and other < node):
                far = state[1, far_hub]
                there = (
                    costs.link_leg[hub, central]
                    + costs.backbone_leg[central, far]
                    + costs.link_leg[far, far_hub]
                )
                back = (
                    costs.link_leg[far_hub, far]
                    + costs.backbone_leg[far, central]
                    + costs.link_leg[central, hub]
                )
                cost += costs.flows[node, other] * there + costs.flows[other, node] * back
    return cost


@inner
def _near(day: Day, node: int, options: Ints, count: int, draws: int) -> int:
    """The nearest of a few of the options."""
    best = options[_pick(count)]
    for _ in range(draws - 1):
        other = options[_pick(count)]
        best = other if day.spoke_in[node, other] < day.spoke_in[node, best] else best
    return best


@inner
def _relink(day: Day, state: Ints, hub: int) -> None:
    least = np.inf
    for central in range(state.shape[1]):
        if central != hub and state[0, central] == central and state[1, central] == central:
            time = day.link_in[hub, central] + day.link_out[hub, central]
            if time < least:
                least, state[1, hub] = time, central


@inner
def _promote(day: Day, state: Ints, central: int) -> None:
    state[1, central] = central
    for hub in range(state.shape[1]):
        if state[0, hub] == hub and day.link_in[hub, central] < day.link_in[hub, state[1, hub]]:
            state[1, hub] = central


@inner
def _open(day: Day, state: Ints, hub: int, order: Ints) -> None:
    state[1, hub], state[0, hub] = state[1, state[0, hub]], hub
    _relink(day, state, hub)
    room = day.hub_room[hub] - day.traffic[hub]
    for rank in range(len(order)):
        node = order[len(order) - 1 - rank]
        nearer = day.spoke_in[node, hub] < day.spoke_in[node, state[0, node]]
        if nearer and day.traffic[node] <= room:
            state[0, node] = hub
            room -= day.traffic[node]


@inner
def _move_node(day: Day, state: Ints, tally: Tally, order: Ints) -> bool:
    node = _pick(len(order))
    home = state[0, node]
    hub = _near(day, node, tally.hubs, tally.counts[0], 1 + _pick(1 + tally.counts[0] // 2))
    if home in (node, hub):
        return False
    if tally.load[hub] + day.traffic[node] > day.hub_room[hub] or np.random.random() < 0.2:
        for _ in range(tally.counts[0]):
            other = _pick(len(order))
            if state[0, other] == hub and other != hub:
                state[0, other] = home if _pick(2) else _near(day, other, tally.hubs, tally.counts[0], 3)
                break
    state[0, node] = hub
    return True


@inner
def _move_backup(day: Day, state: Ints, tally: Tally) -> None:
    if _pick(3):
        node = _pick(state.shape[1])
        state[2, node] = _near(day, node, tally.hubs, tally.counts[0], 2) if _pick(3) else -1
    else:
        hub = tally.hubs[_pick(tally.counts[0])]
        state[3, hub] = tally.centrals[_pick(tally.counts[1])] if _pick(2) else -1


@inner
def _move_site(day: Day, sites: Sites, state: Ints, tally: Tally, order: Ints, candidates: Ints) -> int:
    """Change a site or a link. Returns a hub that is still to be closed; else -1, or -2 for no change."""
    size, kind, hub = len(order), _pick(8), tally.hubs[_pick(tally.counts[0])]
    other = _near(
        day, hub, candidates, len(candidates), 1 if kind == 0 else 1 + _pick(len(candidates) // 2 + 1)
    )
    is_central, is_open = state[1, hub] == hub, state[0, other] == other
    if kind == 0 and not is_open:
        _open(day, state, other, order)
        if sites.two_levels or (sites.may_be_central[other] and not _pick(4)):
            _promote(day, state, other)
        return -1
    if kind == 1 and not is_central:
        state[1, hub] = tally.centrals[_pick(tally.counts[1])]
        return -1
    if kind == 2 and not is_central and sites.may_be_central[hub]:
        _promote(day, state, hub)
        return -1
    if sites.must_be_central[hub] or kind < 2:
        return -2
    closes = (kind > 3 or sites.two_levels) and not sites.must_be_hub[hub]
    if kind == 2 or kind == 4:
        if is_central and tally.counts[1] <= 2:
            return -2
    else:
        # Another site takes its place.
        if other == hub or (is_central and not sites.may_be_central[other]):
            return -2
        if not is_open and kind == 5 and closes:
            state[1, other] = state[1, hub]
            for node in range(size):
                state[0, node] = other if state[0, node] == hub or node == other else state[0, node]
                state[1, node] = other if state[1, node] == hub else state[1, node]
            return -1
        if not is_open:
            _open(day, state, other, order)
        if is_central:
            _promote(day, state, other)
    if closes:
        return hub
    if not is_central or sites.two_levels:
        return -2
    _relink(day, state, hub)
    for node in range(size):
        if state[0, node] == node and state[1, node] == hub:
            _relink(day, state, node)
    return -1


@kernel
def anneal(
    normal: Day,
    outage: Day,
    sites: Sites,
    costs: Costs,
    order: Ints,
    candidates: Ints,
    states: Ints,
    tallies: tuple[Tally, Tally],
    recoveries: Ints,
    schedule: Schedule,
) -> float:
    """Walk from the first of `states`, and leave the best in the second with its `recoveries`, hub by hub.

    Returns its merit, which is infinite if no state survived.
    """
    np.random.seed(schedule.seed)
    state, best, trial, spare, changed = states[0], states[1], states[2], states[3], states[4, 0]
    normal, outage = referenced(normal), referenced(outage)
    sites, costs = referenced(sites), referenced(costs)
    tally, trial_tally = referenced(tallies[0]), referenced(tallies[1])
    price, heat, best_merit = schedule.price, schedule.heat, np.inf
    cost = breach = carried = 0.0
    for step in range(schedule.steps):
        heat *= schedule.cooling
        price = price * schedule.price_factor if breach else price / schedule.price_factor
        if price > schedule.highest_price:
            price = schedule.price
        _copy(state, trial)
        if step == 0:
            pass
        elif np.random.random() < _SITE_MOVES:
            closed = _move_site(normal, sites, trial, tally, order, candidates)
            if closed == -2:
                continue
            if closed >= 0:
                _count(normal, trial, trial_tally)
                _rehome(normal, order, trial, trial_tally, closed, spare)
                _copy(spare, trial)
        elif breach and np.random.random() < _BACKUP_MOVES:
            _move_backup(outage, trial, tally)
        elif not _move_node(normal, trial, tally, order):
            continue
        _count(normal, trial, trial_tally)
        limit = cost + price * breach - heat * np.log(np.random.random() + 1e-300) if step else np.inf
        fixed = _fixed_cost(costs, trial, trial_tally)
        if schedule.kept_cost >= 0 and abs(fixed - schedule.kept_cost) > 1e-13 * schedule.kept_cost:
            continue
        new_breach = _normal_breach(normal, sites, trial, trial_tally)
        if trial_tally.counts[1] < 2 or fixed + price * new_breach > limit:
            continue
        for node in range(len(order)):
            hub = state[0, node]
            changed[node] = step == 0 or hub != trial[0, node] or state[1, hub] != trial[1, hub]
        new_carried = _carried(costs, trial, changed) + (
            carried - _carried(costs, state, changed) if step else 0
        )
        new_cost = fixed + schedule.carrying_weight * new_carried
        for place in range(trial_tally.counts[0]):
            if new_cost + price * new_breach <= limit:
                new_breach += _rehome(outage, order, trial, trial_tally, trial_tally.hubs[place], spare)
        if new_cost + price * new_breach > limit:
            continue
        _copy(trial, state)
        tally, trial_tally = trial_tally, tally
        cost, breach, carried = new_cost, new_breach, new_carried
        merit = fixed + schedule.merit_weight * carried
        if breach == 0 and merit < best_merit:
            best_merit = merit
            _copy(state, best)
    if best_merit < np.inf:
        _count(normal, best, tally)
        for place in range(tally.counts[0]):
            _rehome(outage, order, best, tally, tally.hubs[place], recoveries[tally.hubs[place]])
    return best_merit
