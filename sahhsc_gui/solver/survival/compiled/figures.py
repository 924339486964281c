"""What a state costs, and its *breach*: how far it breaks limits, in shares of traffic and deadline."""

import numpy as np

from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.survival.compiled.arrays import Costs, Day, Sites
from sahhsc_gui.solver.survival.compiled.state import Tally

_STEP = 0.002
"""Added to any breach, so that a tiny one is not nearly free."""


@inner
def lateness(day: Day, tally: Tally, central: int, inbound: float, outbound: float) -> float:
    span = max(inbound + tally.last_out[central], max(inbound, tally.last_in[central]) + outbound)
    return min(span / (day.deadline + 1e-300) - 1, 1.0) + _STEP if span > day.deadline else 0.0


@inner
def dispatch(day: Day, tally: Tally, central: int, inbound: float, outbound: float) -> None:
    for place in range(tally.counts[1]):
        other = tally.centrals[place]
        tally.last_in[other] = max(tally.last_in[other], inbound + day.trunk[central, other])
        tally.last_out[other] = max(tally.last_out[other], day.trunk[other, central] + outbound)


@inner
def excess(load: float, room: float, day: Day) -> float:
    return (load - room) / day.total + _STEP if load > room else 0.0


@inner
def central_breach(day: Day, state: Ints, tally: Tally) -> float:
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
        breach += excess(load, day.central_room[central], day)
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
def normal_breach(day: Day, sites: Sites, state: Ints, tally: Tally) -> float:
    hubs, centrals = tally.counts[0], tally.counts[1]
    breach = float(max(0, sites.least_hubs - hubs, hubs - sites.most_hubs))
    breach += max(0, sites.least_centrals - centrals, centrals - sites.most_centrals)
    for place in range(centrals):
        tally.last_in[tally.centrals[place]] = tally.last_out[tally.centrals[place]] = 0.0
    for place in range(hubs):
        hub = tally.hubs[place]
        central = state[1, hub]
        breach += excess(tally.load[hub], day.hub_room[hub], day)
        inbound = tally.first[hub] + day.link_in[hub, central]
        dispatch(day, tally, central, inbound, tally.last[hub] + day.link_out[hub, central])
    if day.deadline < np.inf:
        for node in range(state.shape[1]):
            hub = state[0, node]
            central = state[1, hub]
            inbound = day.spoke_in[node, hub] + day.link_in[hub, central]
            outbound = day.spoke_out[node, hub] + day.link_out[hub, central]
            breach += 0.5 * lateness(day, tally, central, inbound, outbound)
    if sites.radius_rule:
        breach += _radius_breach(day, sites, state, tally)
    return breach + (central_breach(day, state, tally) if day.limits_centrals else 0.0)


@inner
def fixed_cost(costs: Costs, state: Ints, tally: Tally) -> float:
    cost = 0.0
    for place in range(tally.counts[0]):
        cost += costs.role[tally.hubs[place], state[1, tally.hubs[place]]]
    for place in range(tally.counts[1]):
        for other in range(place):
            cost += costs.backbone[tally.centrals[place], tally.centrals[other]]
    return cost


@inner
def carrying_cost(costs: Costs, state: Ints, changed: Ints) -> float:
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
