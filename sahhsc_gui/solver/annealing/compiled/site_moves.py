"""Moves that open, close, shift, link, promote or demote a hub."""

import math

from sahhsc_gui.solver.annealing.compiled.figures import (
    measure,
    measure_lateness,
    measure_routes,
    priced_excess,
)
from sahhsc_gui.solver.annealing.compiled.node_moves import (
    carriage_cost,
    central_share,
    growth,
    nearby,
    shift_node,
    tie_node,
)
from sahhsc_gui.solver.annealing.compiled.state import (
    CENTRAL_EXCESS,
    COLLECT,
    COST,
    HUB_EXCESS,
    LATENESS,
    LOGGED,
    TOP,
    State,
)
from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.kernels.chance import uniform

_DRAWS = 8
"""The most draws for a node that may have a role. The last one stands, allowed or not."""


@inner
def _appeal(p: FlatProblem, s: State, node: int, slot: int) -> float:
    """A quick guess at what this tie costs, with the limits that it strains. Lower is better."""
    hub, central = s.site[slot], s.site[s.parent[slot]]
    others = s.load[slot] - (p.traffic[node] if s.slot_of[node] == slot else 0.0)
    cost = carriage_cost(p, s, node, slot)
    cost += s.prices[HUB_EXCESS] * growth(others, p.traffic[node], p.hub_capacity[hub])
    if not p.priced:
        if p.deadline < math.inf:
            way = p.times[node, hub] + p.alpha_hub * p.times[hub, central] * (not p.radius_rule)
            cost += s.prices[LATENESS] * way / len(s.slot_of)
        if p.central_limits:
            cost += s.prices[CENTRAL_EXCESS] * central_share(s, node, slot) / 2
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
    tie_node(p, s, node, best)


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
            tie_node(p, s, node, slot)


@inner
def _link(p: FlatProblem, s: State, slot: int, barred: int, scatter: float) -> bool:
    """Link a hub to the nearest central hub, as seen with some scatter. False if there is none."""
    best, lowest = -1, math.inf
    for k in range(s.counts[TOP]):
        if s.parent[k] == k and k != barred:
            time = p.times[s.site[slot], s.site[k]] * (1 + scatter * uniform(s.random))
            if time + scatter * 1e-9 * uniform(s.random) < lowest:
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
            if p.times[hub, s.site[slot]] < p.times[hub, s.site[s.parent[other]]] * 2 * uniform(s.random):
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
    tie_node(p, s, node, slot)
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
def _candidate(p: FlatProblem, s: State, near: int, central: bool) -> int:
    """A node, most likely one that may have the role. `near` is a node to stay close to, or -1."""
    node = 0
    for _ in range(_DRAWS):
        node = nearby(s, near) if near >= 0 else int(len(s.slot_of) * uniform(s.random))
        if p.may_be_central[node] if central else p.may_be_hub[node]:
            break
    return node


@inner
def _change_sites(p: FlatProblem, s: State) -> bool:
    """Make one random change of sites or links. False if it came to nothing that is allowed."""
    size = len(s.slot_of)
    slot = int(s.counts[TOP] * uniform(s.random))
    if s.site[slot] < 0:
        return False
    draw, central, changed, closing = uniform(s.random), s.parent[slot] == slot, -1, -1
    node = _candidate(p, s, s.site[slot] if draw < 0.35 and p.priced else -1, central and draw < 0.5)
    home = s.slot_of[node]
    if draw < 0.7 and s.site[home] == node:
        if home == slot or p.priced:
            return False
        # Two hubs trade their nodes and places in the hierarchy.
        s.site[home], s.site[slot] = s.site[slot], node
        tie_node(p, s, node, slot)
        tie_node(p, s, s.site[home], home)
    elif draw < 0.5:
        before, s.site[slot] = s.site[slot], node
        tie_node(p, s, node, slot)
        if uniform(s.random) < 0.5:
            tie_node(p, s, before, home)
        changed = slot if uniform(s.random) < (0.8 if p.priced else 0.2) else -1
    elif draw < 0.7:
        changed = _open(p, s, node, p.two_levels or uniform(s.random) < (0.7 if central else 0.2))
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
    measure_routes(p, s)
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
def site_move(p: FlatProblem, s: State, allowance: float) -> bool:
    top, figures = s.counts[TOP], s.figures
    for slot in range(top + 1):
        s.kept[0, slot], s.kept[1, slot] = s.site[slot], s.parent[slot]
    s.counts[LOGGED] = 0
    allowance += figures[COST] + priced_excess(s) + s.prices[LATENESS] * figures[LATENESS]
    made = _change_sites(p, s)
    if made:
        measure(p, s)
        allowance -= figures[COST] + priced_excess(s)
        if allowance >= 0:
            lateness = measure_lateness(p, s)
            if allowance >= s.prices[LATENESS] * lateness:
                figures[LATENESS] = lateness
                while s.site[s.counts[TOP] - 1] < 0:
                    s.counts[TOP] -= 1
                return True
    for entry in range(s.counts[LOGGED] - 1, -1, -1):
        shift_node(p, s, s.log[entry, 0], s.log[entry, 1])
    for slot in range(top + 1):
        s.site[slot], s.parent[slot], s.peaks[COLLECT, slot] = s.kept[0, slot], s.kept[1, slot], -1.0
    s.counts[TOP] = top
    if made:
        measure_routes(p, s)
        measure(p, s)
    return False
