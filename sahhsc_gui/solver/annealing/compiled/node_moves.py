"""Moves that give a node another hub, or swap two nodes."""

import math

from sahhsc_gui.solver.annealing.compiled.figures import (
    measure_lateness,
)
from sahhsc_gui.solver.annealing.compiled.state import (
    CENTRAL_EXCESS,
    COLLECT,
    COST,
    DISTRIBUTE,
    HUB_EXCESS,
    HUB_RADIUS,
    LATENESS,
    LOGGED,
    TOP,
    State,
    above,
)
from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.kernels.chance import uniform


@inner
def shift_node(p: FlatProblem, s: State, node: int, new: int) -> None:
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
def tie_node(p: FlatProblem, s: State, node: int, new: int) -> None:
    """A shift that can be undone."""
    if new != s.slot_of[node]:
        s.log[s.counts[LOGGED], 0], s.log[s.counts[LOGGED], 1] = node, s.slot_of[node]
        s.counts[LOGGED] += 1
        shift_node(p, s, node, new)


@inner
def carriage_cost(p: FlatProblem, s: State, node: int, slot: int) -> float:
    """What the node's flows would cost with this hub."""
    cost = p.spokes[s.site[slot], node]
    if p.priced:
        for other in range(s.counts[TOP]):
            cost += (
                s.sends[other, node] * s.route[slot, other] + s.receives[other, node] * s.route[other, slot]
            )
    return cost


@inner
def central_share(s: State, node: int, slot: int) -> float:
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
def growth(load: float, change: float, limit: float) -> float:
    return above(load + change, limit) - above(load, limit)


@inner
def _try_nodes(p: FlatProblem, s: State, node: int, new: int, partner: int, allowance: float) -> bool:
    """Move a node, or swap it with `partner`, unless that costs more than the allowance."""
    old, figures, prices = s.slot_of[node], s.figures, s.prices
    cost, traffic = carriage_cost(p, s, node, new) - carriage_cost(p, s, node, old), p.traffic[node]
    mutual = 0.0
    if partner >= 0:
        mutual = p.flows[node, partner] + p.flows[partner, node]
        cost += carriage_cost(p, s, partner, old) - carriage_cost(p, s, partner, new)
        cost += mutual * (s.route[old, new] + s.route[new, old])
        traffic -= p.traffic[partner]
    hub_excess = growth(s.load[old], -traffic, p.hub_capacity[s.site[old]])
    hub_excess += growth(s.load[new], traffic, p.hub_capacity[s.site[new]])
    allowance += prices[LATENESS] * figures[LATENESS] - cost - prices[HUB_EXCESS] * hub_excess
    if allowance + prices[CENTRAL_EXCESS] * figures[CENTRAL_EXCESS] < 0:
        return False

    left, joined, lost, gained, central_excess = s.parent[old], s.parent[new], 0.0, 0.0, 0.0
    if p.central_limits:
        lost, gained = -central_share(s, node, old), central_share(s, node, new)
        if partner >= 0:
            # Each share took the two for neighbours, but they stay apart.
            apart = mutual if left == joined else 2 * mutual
            lost += central_share(s, partner, old) + apart
            gained += apart - central_share(s, partner, new)
        if left == joined:
            lost, gained = 0.0, lost + gained
        central_excess = growth(s.central_load[left], lost, p.central_capacity[s.site[left]])
        central_excess += growth(s.central_load[joined], gained, p.central_capacity[s.site[joined]])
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
        lateness = measure_lateness(p, s)
        s.slot_of[other], s.slot_of[node] = new, old
        if allowance < prices[LATENESS] * lateness:
            # These peaks are of a network that was refused, so no short cut may trust them.
            for slot in range(s.counts[TOP]):
                s.peaks[COLLECT, slot] = -1.0
            return False
        figures[LATENESS] = lateness

    shift_node(p, s, node, new)
    if partner >= 0:
        shift_node(p, s, partner, old)
    s.central_load[left] += lost
    s.central_load[joined] += gained
    figures[COST] += cost
    figures[HUB_EXCESS] += hub_excess
    figures[CENTRAL_EXCESS] += central_excess
    return True


@inner
def nearby(s: State, node: int) -> int:
    """Any node, but mostly one close to this."""
    return int(s.near[node, int(len(s.slot_of) ** uniform(s.random))])


@inner
def node_move(p: FlatProblem, s: State, allowance: float) -> bool:
    size = len(s.slot_of)
    node = int(size * uniform(s.random))
    draw = uniform(s.random)
    partner = int(size * uniform(s.random)) if draw < 0.5 or not p.priced else nearby(s, node)
    old, new = s.slot_of[node], s.slot_of[partner]
    if old == new or s.site[old] == node:
        return False
    if s.site[new] == partner or uniform(s.random) < 0.6:
        partner = -1
    return _try_nodes(p, s, node, new, partner, allowance)
