"""The compiled chain of moves. Broken limits are priced, and the prices follow how often they break.

Hubs live in *slots*, so that a hub can move to another site with its nodes and flows untouched.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.kernels import inner, kernel

# What `State.figures` holds. The first three are the limits, each with a price in `State.prices`.
HUB_EXCESS, CENTRAL_EXCESS, LATENESS, COST, BEST_COST = range(5)
# What `State.counts` holds: the slots in use lie below TOP, and LOGGED moves can be undone.
TOP, LOGGED = range(2)
# The rows of `State.peaks`.
COLLECT, DISTRIBUTE, HUB_RADIUS, CENTRAL_RADIUS, LAST_IN, LAST_OUT = range(6)

_EPOCHS = 400
"""How often in a run the temperature falls and the prices adapt."""
_PRICE_STEP = 1.08
_LOWEST_PRICE = 0.01
"""As a share of the first. A limit that was idle for long must bite again soon."""
_LEAST_SHARE_KEPT = 0.15
"""A limit that holds for less of an epoch gets dearer, any other cheaper. The best lie at the edge."""


class State(NamedTuple):
    slot_of: Ints
    site: Ints
    """Of each slot; -1 if it is free."""
    parent: Ints
    """The slot of each slot's central hub."""
    sends: Floats
    """To each slot (row), from each node."""
    receives: Floats
    between: Floats
    """The flow from slot to slot."""
    route: Floats
    """The cost of a unit of flow from slot to slot."""
    load: Floats
    central_load: Floats
    peaks: Floats
    """Never below the true times, and within the deadline whenever LATENESS is 0."""
    figures: Floats
    prices: Floats
    counts: Ints
    log: Ints
    """Rows of a node and the slot that it left."""
    kept: Ints
    """`site` and `parent` before the present move."""
    best: Ints
    """Each node's hub and central hub in the cheapest valid network so far."""
    incoming: Floats
    """The flows transposed."""
    near: Ints
    """For each node, all nodes from the nearest on."""
    random: NDArray[np.uint64]


@inner
def _uniform(random: NDArray[np.uint64]) -> float:
    """Marsaglia's xorshift."""
    x = random[0]
    x ^= x << np.uint64(13)
    x ^= x >> np.uint64(7)
    x ^= x << np.uint64(17)
    random[0] = x
    return float(x >> np.uint64(11)) * 2.0**-53


@inner
def _above(value: float, limit: float) -> float:
    return value - limit if value > limit else 0.0


# The figures of the present network


@inner
def _arrival_lateness(p: FlatProblem, s: State) -> float:
    peaks, top, times = s.peaks, s.counts[TOP], p.times
    worst = 0.0
    for k in range(top):
        peaks[LAST_IN, k] = peaks[LAST_OUT, k] = p.deadline
    for k in range(top):
        if s.parent[k] == k:
            for other in range(top):
                if s.parent[other] == other:
                    left = p.deadline - p.alpha_central * times[s.site[k], s.site[other]]
                    peaks[LAST_IN, k] = min(peaks[LAST_IN, k], left - peaks[DISTRIBUTE, other])
                    peaks[LAST_OUT, other] = min(peaks[LAST_OUT, other], left - peaks[COLLECT, k])
            worst = max(worst, peaks[COLLECT, k] - peaks[LAST_IN, k])
    if worst == 0:
        return 0.0
    # The worst route alone would not tell that a move has helped one of several late nodes.
    total = 0.0
    for node in range(len(s.slot_of)):
        k = s.parent[s.slot_of[node]]
        hub, central = s.site[s.slot_of[node]], s.site[k]
        total += _above(
            p.ready[node] + times[node, hub] + p.alpha_hub * times[hub, central], peaks[LAST_IN, k]
        )
        total += _above(p.alpha_hub * times[central, hub] + times[hub, node], peaks[LAST_OUT, k])
    return worst + total / len(s.slot_of)


@inner
def _radius_lateness(p: FlatProblem, s: State) -> float:
    peaks, size = s.peaks, len(s.slot_of)
    widest, first, second = -1, 0.0, 0.0
    for slot in range(s.counts[TOP]):
        if peaks[HUB_RADIUS, slot] > first:
            widest, first, second = s.site[slot], peaks[HUB_RADIUS, slot], first
        else:
            second = max(second, peaks[HUB_RADIUS, slot])
    span = 0.0
    for node in range(size):
        if p.may_be_central[node]:
            slot = s.slot_of[node]
            extent = second if node == widest else first
            extent += peaks[CENTRAL_RADIUS, slot] if s.site[slot] == node else 0.0
            span = max(span, 2 * extent)
            for k in range(s.counts[TOP]):
                if s.parent[k] == k:
                    own = peaks[CENTRAL_RADIUS, k] + (second if s.site[k] == widest else first)
                    span = max(span, own + p.alpha_central * p.times[s.site[k], node] + extent)
    if span <= p.deadline:
        return 0.0
    total = 0.0
    for node in range(size):
        hub = s.site[s.slot_of[node]]
        reach = p.ready[node] + max(p.times[node, hub], p.times[hub, node])
        total += _above(reach, first - (span - p.deadline) / 2)
    return span - p.deadline + 4 * total / size


@inner
def _lateness(p: FlatProblem, s: State) -> float:
    """0 just if the deadline is met. Renews the peaks."""
    if math.isinf(p.deadline):
        return 0.0
    peaks, times = s.peaks, p.times
    for row in range(LAST_IN):
        for slot in range(s.counts[TOP]):
            peaks[row, slot] = 0.0
    for node in range(len(s.slot_of)):
        slot = s.slot_of[node]
        k = s.parent[slot]
        hub, central = s.site[slot], s.site[k]
        there, back = times[node, hub], times[hub, node]
        up, down = p.alpha_hub * times[hub, central], p.alpha_hub * times[central, hub]
        peaks[COLLECT, k] = max(peaks[COLLECT, k], p.ready[node] + there + up)
        peaks[DISTRIBUTE, k] = max(peaks[DISTRIBUTE, k], down + back)
        if p.radius_rule:
            peaks[HUB_RADIUS, slot] = max(peaks[HUB_RADIUS, slot], p.ready[node] + max(there, back))
            peaks[CENTRAL_RADIUS, k] = max(peaks[CENTRAL_RADIUS, k], max(up, down))
    return _arrival_lateness(p, s) + (_radius_lateness(p, s) if p.radius_rule else 0.0)


@inner
def _measure_routes(p: FlatProblem, s: State) -> None:
    for a in range(s.counts[TOP]):
        for b in range(s.counts[TOP]):
            s.route[a, b] = 0.0
            if a != b and s.site[a] >= 0 and s.site[b] >= 0:
                first, second = s.site[s.parent[a]], s.site[s.parent[b]]
                legs = p.hub_legs[s.site[a], first] + p.hub_legs[second, s.site[b]]
                s.route[a, b] = legs + p.backbone[first, second]


@inner
def _measure(p: FlatProblem, s: State) -> None:
    """All figures but the lateness."""
    top, cost, hub_excess, central_excess = s.counts[TOP], 0.0, 0.0, 0.0
    for node in range(len(s.slot_of)):
        cost += p.spokes[s.site[s.slot_of[node]], node]
    for a in range(top):
        s.central_load[a] = 0.0
    for a in range(top):
        hub, k = s.site[a], s.parent[a]
        if hub < 0:
            continue
        cost += p.central_cost[hub] if k == a else p.hub_cost[hub] + p.link_costs[hub, s.site[k]]
        hub_excess += _above(s.load[a], p.hub_capacity[hub])
        for b in range(top):
            if b != a and s.site[b] >= 0:
                cost += s.between[a, b] * s.route[a, b]
                if k == a and s.parent[b] == b:
                    cost += p.central_links[hub, s.site[b]] / 2
                s.central_load[k] += s.between[a, b] + (s.between[b, a] if s.parent[b] != k else 0.0)
    for a in range(top):
        if s.parent[a] == a:
            central_excess += _above(s.central_load[a], p.central_capacity[s.site[a]])
    s.figures[COST], s.figures[HUB_EXCESS], s.figures[CENTRAL_EXCESS] = cost, hub_excess, central_excess


@inner
def _excess(s: State) -> float:
    """The price of the capacities that are broken."""
    return s.prices[HUB_EXCESS] * s.figures[HUB_EXCESS] + s.prices[CENTRAL_EXCESS] * s.figures[CENTRAL_EXCESS]


# Moving nodes


@inner
def _shift(p: FlatProblem, s: State, node: int, new: int) -> None:
    """Move a node, with its flows and hub load."""
    old = s.slot_of[node]
    for slot in range(s.counts[TOP]):
        sent, received = s.sends[slot, node], s.receives[slot, node]
        s.between[old, slot] -= sent
        s.between[new, slot] += sent
        s.between[slot, old] -= received
        s.between[slot, new] += received
    for slot, sign in ((old, -1.0), (new, 1.0)):
        sends, receives, incoming, outgoing = s.sends[slot], s.receives[slot], s.incoming[node], p.flows[node]
        for other in range(len(sends)):
            sends[other] += sign * incoming[other]
        for other in range(len(sends)):
            receives[other] += sign * outgoing[other]
        s.load[slot] += sign * p.traffic[node]
    s.slot_of[node] = new


@inner
def _tie(p: FlatProblem, s: State, node: int, new: int) -> None:
    """A shift that can be undone."""
    if new != s.slot_of[node]:
        s.log[s.counts[LOGGED], 0], s.log[s.counts[LOGGED], 1] = node, s.slot_of[node]
        s.counts[LOGGED] += 1
        _shift(p, s, node, new)


@inner
def _carriage(p: FlatProblem, s: State, node: int, slot: int) -> float:
    """What the node's flows would cost with this hub."""
    cost = p.spokes[s.site[slot], node]
    if p.priced:
        for other in range(s.counts[TOP]):
            cost += (
                s.sends[other, node] * s.route[slot, other] + s.receives[other, node] * s.route[other, slot]
            )
    return cost


@inner
def _central_share(s: State, node: int, slot: int) -> float:
    """What the node would add to the central load, with this hub."""
    share = 0.0
    for other in range(s.counts[TOP]):
        if other == slot:
            share -= s.sends[other, node] + s.receives[other, node]
        elif s.parent[other] != s.parent[slot]:
            share += s.sends[other, node] + s.receives[other, node]
    return share


@inner
def _within_peaks(p: FlatProblem, s: State, node: int, slot: int) -> bool:
    k = s.parent[slot]
    hub, central, times = s.site[slot], s.site[k], p.times
    reach = p.ready[node] + max(times[node, hub], times[hub, node])
    return bool(
        p.ready[node] + times[node, hub] + p.alpha_hub * times[hub, central] <= s.peaks[COLLECT, k]
        and p.alpha_hub * times[central, hub] + times[hub, node] <= s.peaks[DISTRIBUTE, k]
        and (not p.radius_rule or reach <= s.peaks[HUB_RADIUS, slot])
    )


@inner
def _growth(load: float, change: float, limit: float) -> float:
    return _above(load + change, limit) - _above(load, limit)


@inner
def _try_nodes(p: FlatProblem, s: State, node: int, new: int, partner: int, allowance: float) -> bool:
    """Move a node, or swap it with `partner`, unless that costs more than the allowance."""
    old, figures, prices = s.slot_of[node], s.figures, s.prices
    cost, traffic = _carriage(p, s, node, new) - _carriage(p, s, node, old), p.traffic[node]
    mutual = 0.0
    if partner >= 0:
        mutual = p.flows[node, partner] + p.flows[partner, node]
        cost += _carriage(p, s, partner, old) - _carriage(p, s, partner, new)
        cost += mutual * (s.route[old, new] + s.route[new, old])
        traffic -= p.traffic[partner]
    hub_excess = _growth(s.load[old], -traffic, p.hub_capacity[s.site[old]])
    hub_excess += _growth(s.load[new], traffic, p.hub_capacity[s.site[new]])
    allowance += prices[LATENESS] * figures[LATENESS] - cost - prices[HUB_EXCESS] * hub_excess
    if allowance + prices[CENTRAL_EXCESS] * figures[CENTRAL_EXCESS] < 0:
        return False

    left, joined, lost, gained, central_excess = s.parent[old], s.parent[new], 0.0, 0.0, 0.0
    if p.central_limits:
        lost, gained = -_central_share(s, node, old), _central_share(s, node, new)
        if partner >= 0:
            # Each share took the two for neighbours, but they stay apart.
            apart = mutual if left == joined else 2 * mutual
            lost += _central_share(s, partner, old) + apart
            gained += apart - _central_share(s, partner, new)
        if left == joined:
            lost, gained = 0.0, lost + gained
        central_excess = _growth(s.central_load[left], lost, p.central_capacity[s.site[left]])
        central_excess += _growth(s.central_load[joined], gained, p.central_capacity[s.site[joined]])
    allowance -= prices[CENTRAL_EXCESS] * central_excess
    if allowance < 0:
        return False

    if p.deadline < math.inf and not (
        figures[LATENESS] == 0
        and _within_peaks(p, s, node, new)
        and (partner < 0 or _within_peaks(p, s, partner, old))
    ):
        other = partner if partner >= 0 else node
        s.slot_of[other], s.slot_of[node] = old, new
        lateness = _lateness(p, s)
        s.slot_of[other], s.slot_of[node] = new, old
        if allowance < prices[LATENESS] * lateness:
            # These peaks are of a network that was refused, so no short cut may trust them.
            for slot in range(s.counts[TOP]):
                s.peaks[COLLECT, slot] = -1.0
            return False
        figures[LATENESS] = lateness

    _shift(p, s, node, new)
    if partner >= 0:
        _shift(p, s, partner, old)
    s.central_load[left] += lost
    s.central_load[joined] += gained
    figures[COST] += cost
    figures[HUB_EXCESS] += hub_excess
    figures[CENTRAL_EXCESS] += central_excess
    return True


@inner
def _nearby(s: State, node: int) -> int:
    """Any node, but mostly one close to this."""
    return int(s.near[node, int(len(s.slot_of) ** _uniform(s.random))])


@inner
def _node_move(p: FlatProblem, s: State, allowance: float) -> bool:
    size = len(s.slot_of)
    node = int(size * _uniform(s.random))
    draw = _uniform(s.random)
    partner = int(size * _uniform(s.random)) if draw < 0.5 or not p.priced else _nearby(s, node)
    old, new = s.slot_of[node], s.slot_of[partner]
    if old == new or s.site[old] == node:
        return False
    if s.site[new] == partner or _uniform(s.random) < 0.6:
        partner = -1
    return _try_nodes(p, s, node, new, partner, allowance)


# Moving sites


@inner
def _appeal(p: FlatProblem, s: State, node: int, slot: int) -> float:
    """A quick guess at what this tie costs, with the limits that it strains. Lower is better."""
    hub, central = s.site[slot], s.site[s.parent[slot]]
    others = s.load[slot] - (p.traffic[node] if s.slot_of[node] == slot else 0.0)
    cost = _carriage(p, s, node, slot)
    cost += s.prices[HUB_EXCESS] * _growth(others, p.traffic[node], p.hub_capacity[hub])
    if not p.priced:
        if p.deadline < math.inf:
            way = p.times[node, hub] + p.alpha_hub * p.times[hub, central] * (not p.radius_rule)
            cost += s.prices[LATENESS] * way / len(s.slot_of)
        if p.central_limits:
            cost += s.prices[CENTRAL_EXCESS] * _central_share(s, node, slot) / 2
    return cost


@inner
def _settle(p: FlatProblem, s: State, node: int, barred: int) -> None:
    """Tie the node to the hub that appeals most."""
    best, lowest = -1, math.inf
    for slot in range(s.counts[TOP]):
        if s.site[slot] >= 0 and slot != barred:
            appeal = _appeal(p, s, node, slot)
            if best < 0 or appeal < lowest:
                best, lowest = slot, appeal
    _tie(p, s, node, best)


@inner
def _gather(p: FlatProblem, s: State, slot: int) -> None:
    """The hub takes the nodes that prefer it, the nearest first, and lets go those that do not."""
    hub = s.site[slot]
    for node in s.near[hub]:
        own = s.slot_of[node]
        if s.site[own] == node:
            continue
        if own == slot:
            _settle(p, s, node, -1)
        elif p.spokes[hub, node] <= 2 * p.spokes[s.site[own], node] and (
            _appeal(p, s, node, slot) < _appeal(p, s, node, own)
        ):
            _tie(p, s, node, slot)


@inner
def _link(p: FlatProblem, s: State, slot: int, barred: int, scatter: float) -> bool:
    """Link a hub to the nearest central hub, as seen with some scatter. False if there is none."""
    best, lowest = -1, math.inf
    for k in range(s.counts[TOP]):
        if s.parent[k] == k and k != barred:
            time = p.times[s.site[slot], s.site[k]] * (1 + scatter * _uniform(s.random))
            if time + scatter * 1e-9 * _uniform(s.random) < lowest:
                best, lowest = k, time
    if best >= 0:
        s.parent[slot] = best
    return best >= 0


@inner
def _demote(p: FlatProblem, s: State, slot: int) -> bool:
    for other in range(s.counts[TOP]):
        if s.parent[other] == slot and not _link(p, s, other, slot, 0.5):
            return False
    return True


@inner
def _promote(p: FlatProblem, s: State, slot: int) -> None:
    s.parent[slot] = slot
    for other in range(s.counts[TOP]):
        if s.parent[other] >= 0 and s.parent[other] != other:
            hub = s.site[other]
            if p.times[hub, s.site[slot]] < p.times[hub, s.site[s.parent[other]]] * 2 * _uniform(s.random):
                s.parent[other] = slot


@inner
def _open(p: FlatProblem, s: State, node: int, central: bool) -> int:
    slot = 0
    while s.site[slot] >= 0:
        slot += 1
    s.counts[TOP] = max(s.counts[TOP], slot + 1)
    s.site[slot] = node
    if central:
        _promote(p, s, slot)
    else:
        _link(p, s, slot, slot, 1.0)
    _tie(p, s, node, slot)
    return slot


@inner
def _keeps_site_rules(p: FlatProblem, s: State, closing: int) -> bool:
    """Whether the sites, less the one that is closing, are allowed and as many as they should be."""
    hubs, centrals = 0, 0
    for slot in range(s.counts[TOP]):
        before, hub = s.kept[0, slot], s.site[slot]
        if before >= 0 and (before != hub or slot == closing) and p.must_be_hub[before]:
            return False
        if hub >= 0 and slot != closing:
            central = s.parent[slot] == slot
            if not (p.may_be_central[hub] if central else p.may_be_hub[hub]):
                return False
            if not central and (p.two_levels or p.must_be_central[hub]):
                return False
            hubs += 1
            centrals += central
    return p.least_hubs <= hubs <= p.most_hubs and p.least_centrals <= centrals <= p.most_centrals


@inner
def _change_sites(p: FlatProblem, s: State) -> bool:
    """Make one random change of sites or links. False if it came to nothing that is allowed."""
    size = len(s.slot_of)
    slot = int(s.counts[TOP] * _uniform(s.random))
    if s.site[slot] < 0:
        return False
    draw, central, changed, closing = _uniform(s.random), s.parent[slot] == slot, -1, -1
    node = _nearby(s, s.site[slot]) if draw < 0.35 and p.priced else int(size * _uniform(s.random))
    home = s.slot_of[node]
    if draw < 0.7 and s.site[home] == node:
        if home == slot or p.priced:
            return False
        # Two hubs trade their nodes and places in the hierarchy.
        s.site[home], s.site[slot] = s.site[slot], node
        _tie(p, s, node, slot)
        _tie(p, s, s.site[home], home)
    elif draw < 0.5:
        before, s.site[slot] = s.site[slot], node
        _tie(p, s, node, slot)
        if _uniform(s.random) < 0.5:
            _tie(p, s, before, home)
        changed = slot if _uniform(s.random) < (0.8 if p.priced else 0.2) else -1
    elif draw < 0.7:
        changed = _open(p, s, node, p.two_levels or _uniform(s.random) < (0.7 if central else 0.2))
        closing = slot if draw < 0.6 else -1
    elif draw < 0.78:
        closing = slot
    elif p.two_levels:
        return False
    elif central:
        if not _demote(p, s, slot):
            return False
    elif draw < 0.88:
        _link(p, s, slot, s.parent[slot], 3.0)
    else:
        former = s.parent[slot]
        _promote(p, s, slot)
        if draw < 0.95:
            _demote(p, s, former)
    if closing >= 0 and central and not _demote(p, s, closing):
        return False
    if not _keeps_site_rules(p, s, closing):
        return False
    _measure_routes(p, s)
    if closing >= 0:
        for place in range(size - 1, -1, -1):
            member = s.near[s.site[closing], place]
            if s.slot_of[member] == closing:
                _settle(p, s, member, closing)
        s.site[closing] = s.parent[closing] = -1
    if changed >= 0:
        _gather(p, s, changed)
    return True


@inner
def _site_move(p: FlatProblem, s: State, allowance: float) -> bool:
    top, figures = s.counts[TOP], s.figures
    for slot in range(top + 1):
        s.kept[0, slot], s.kept[1, slot] = s.site[slot], s.parent[slot]
    s.counts[LOGGED] = 0
    allowance += figures[COST] + _excess(s) + s.prices[LATENESS] * figures[LATENESS]
    made = _change_sites(p, s)
    if made:
        _measure(p, s)
        allowance -= figures[COST] + _excess(s)
        if allowance >= 0:
            lateness = _lateness(p, s)
            if allowance >= s.prices[LATENESS] * lateness:
                figures[LATENESS] = lateness
                while s.site[s.counts[TOP] - 1] < 0:
                    s.counts[TOP] -= 1
                return True
    for entry in range(s.counts[LOGGED] - 1, -1, -1):
        _shift(p, s, s.log[entry, 0], s.log[entry, 1])
    for slot in range(top + 1):
        s.site[slot], s.parent[slot], s.peaks[COLLECT, slot] = s.kept[0, slot], s.kept[1, slot], -1.0
    s.counts[TOP] = top
    if made:
        _measure_routes(p, s)
        _measure(p, s)
    return False


# The run


@inner
def _remember(p: FlatProblem, s: State, noise: float) -> None:
    figures = s.figures
    if figures[LATENESS] > 0 or figures[HUB_EXCESS] + figures[CENTRAL_EXCESS] > noise:
        return
    if figures[COST] < figures[BEST_COST] * (1 - 1e-12):
        _measure(p, s)
        if figures[HUB_EXCESS] + figures[CENTRAL_EXCESS] == 0:
            figures[BEST_COST] = figures[COST]
            for node in range(len(s.slot_of)):
                s.best[0, node] = s.site[s.slot_of[node]]
                s.best[1, node] = s.site[s.parent[s.slot_of[node]]]


@kernel
def run_chain(p: FlatProblem, s: State, moves: int, site_share: float, hot: float, cold: float) -> None:
    """Try so many moves while the temperature falls from `hot` to `cold`, both shares of the cost."""
    noise = 0.0
    for node in range(len(s.slot_of)):
        noise += 1e-11 * p.traffic[node]
    floors = s.prices[0] * _LOWEST_PRICE, s.prices[1] * _LOWEST_PRICE, s.prices[2] * _LOWEST_PRICE
    length = moves // _EPOCHS + 1
    _measure_routes(p, s)
    for epoch in range(_EPOCHS):
        _measure(p, s)
        s.figures[LATENESS] = _lateness(p, s)
        _remember(p, s, noise)
        temperature = min(s.figures[COST], s.figures[BEST_COST]) * hot * (cold / hot) ** (epoch / _EPOCHS)
        hubs_kept, centrals_kept, deadline_kept = 0, 0, 0
        for _ in range(length):
            allowance = -temperature * math.log(1 - _uniform(s.random))
            if (
                _site_move(p, s, allowance)
                if _uniform(s.random) < site_share
                else _node_move(p, s, allowance)
            ):
                _remember(p, s, noise)
            hubs_kept += s.figures[HUB_EXCESS] <= noise
            centrals_kept += s.figures[CENTRAL_EXCESS] <= noise
            deadline_kept += s.figures[LATENESS] == 0
        for limit, kept in (
            (HUB_EXCESS, hubs_kept),
            (CENTRAL_EXCESS, centrals_kept),
            (LATENESS, deadline_kept),
        ):
            if kept < _LEAST_SHARE_KEPT * length:
                s.prices[limit] *= _PRICE_STEP
            else:
                s.prices[limit] = max(s.prices[limit] / _PRICE_STEP, floors[limit])
