"""The greedy recovery of a state from the loss of one hub."""

import numpy as np

from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.survival.compiled.arrays import Day
from sahhsc_gui.solver.survival.compiled.figures import central_breach, dispatch, excess, lateness
from sahhsc_gui.solver.survival.compiled.state import Tally, copy_state

_PREFERENCE, _ROOMINESS, _NEARNESS = 1e-3, 1e-4, 1e-6
"""What decides a greedy choice among equal breaches: the preference, a region with room, a short way."""


@inner
def rehome(day: Day, order: Ints, state: Ints, tally: Tally, lost: int, after: Ints) -> float:
    """Write the state without a hub into `after`, heavy nodes choosing first. Returns its breach."""
    hubs, centrals, breach, nearness = tally.counts[0], tally.counts[1], 0.0, _NEARNESS / day.usual_time
    copy_state(state, after)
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
            score = lateness(day, tally, central, inbound, outbound) + nearness * (inbound + outbound)
            score += _ROOMINESS * (tally.region_load[central] + tally.load[hub] > day.central_room[central])
            score -= _PREFERENCE * (central == state[3, hub])
            if central != lost and score < least:
                least, after[1, hub] = score, central
        central = after[1, hub]
        inbound, outbound = (
            tally.first[hub] + day.link_in[hub, central],
            tally.last[hub] + day.link_out[hub, central],
        )
        breach += lateness(day, tally, central, inbound, outbound)
        breach += excess(tally.load[hub], day.hub_room[hub], day)
        dispatch(day, tally, central, inbound, outbound)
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
            added = lateness(day, tally, central, inbound, outbound) + excess(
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
        dispatch(day, tally, central, inbound, day.spoke_out[node, hub] + day.link_out[hub, central])
        tally.day_load[hub] += traffic
        tally.region_load[central] += traffic
        breach += least_breach
    return breach + (central_breach(day, after, tally) if day.limits_centrals else 0.0)
