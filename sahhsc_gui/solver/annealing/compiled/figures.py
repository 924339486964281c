"""The cost of the present network, and by how much it breaks each limit."""

import math

from sahhsc_gui.solver.annealing.compiled.state import (
    CENTRAL_EXCESS,
    CENTRAL_RADIUS,
    COLLECT,
    COST,
    DISTRIBUTE,
    HUB_EXCESS,
    HUB_RADIUS,
    LAST_IN,
    LAST_OUT,
    TOP,
    State,
    above,
)
from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.kernels import inner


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
        total += above(
            p.ready[node] + times[node, hub] + p.alpha_hub * times[hub, central], peaks[LAST_IN, k]
        )
        total += above(p.alpha_hub * times[central, hub] + times[hub, node], peaks[LAST_OUT, k])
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
        total += above(reach, first - (span - p.deadline) / 2)
    return span - p.deadline + 4 * total / size


@inner
def measure_lateness(p: FlatProblem, s: State) -> float:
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
def measure_routes(p: FlatProblem, s: State) -> None:
    for a in range(s.counts[TOP]):
        for b in range(s.counts[TOP]):
            s.route[a, b] = 0.0
            if a != b and s.site[a] >= 0 and s.site[b] >= 0:
                first, second = s.site[s.parent[a]], s.site[s.parent[b]]
                legs = p.hub_legs[s.site[a], first] + p.hub_legs[second, s.site[b]]
                s.route[a, b] = legs + p.backbone[first, second]


@inner
def measure(p: FlatProblem, s: State) -> None:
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
        hub_excess += above(s.load[a], p.hub_capacity[hub])
        for b in range(top):
            if b != a and s.site[b] >= 0:
                cost += s.between[a, b] * s.route[a, b]
                if k == a and s.parent[b] == b:
                    cost += p.central_links[hub, s.site[b]] / 2
                s.central_load[k] += s.between[a, b] + (s.between[b, a] if s.parent[b] != k else 0.0)
    for a in range(top):
        if s.parent[a] == a:
            central_excess += above(s.central_load[a], p.central_capacity[s.site[a]])
    s.figures[COST], s.figures[HUB_EXCESS], s.figures[CENTRAL_EXCESS] = cost, hub_excess, central_excess


@inner
def priced_excess(s: State) -> float:
    """The price of the capacities that are broken."""
    return s.prices[HUB_EXCESS] * s.figures[HUB_EXCESS] + s.prices[CENTRAL_EXCESS] * s.figures[CENTRAL_EXCESS]
