"""Narrows the ties of a subproblem by time and weight."""

import math

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.kernels.marks import first
from sahhsc_gui.solver.search.depth_first.layout import (
    HUBS,
    REGIONS,
    Data,
    Scratch,
)
from sahhsc_gui.solver.search.depth_first.sets import CHANGED, EMPTY, SAME, is_single
from sahhsc_gui.solver.search.depth_first.sites import cheapest_role
from sahhsc_gui.solver.search.depth_first.times import in_time, raise_measures


@inner
def narrow_ties(d: Data, s: Scratch, sets: Ints, low: Floats) -> int:
    """Drop the ties that are too late or too heavy."""
    outcome, steps = SAME, 0
    for node in range(d.nodes):
        tied, all_hubs, all_regions, regions = is_single(sets[HUBS, node]), 0, 0, sets[REGIONS, node]
        while regions:
            central = first(regions)
            regions &= regions - 1
            kept, hubs = 0, sets[HUBS, node] & s.roles[central]
            while hubs:
                hub = first(hubs)
                hubs &= hubs - 1
                fits = tied | (hub == node) | (d.weights[node] <= s.room[hub])
                kept |= (fits & in_time(d, s.limits, node, hub, central)) << hub
                steps += 1
            s.choices[node, central] = kept
            all_hubs |= kept
            all_regions |= (kept != 0) << central
        if not all_hubs:
            return EMPTY
        if (is_single(all_hubs) and not tied) or (tied and all_regions != sets[REGIONS, node]):
            outcome = CHANGED
        sets[HUBS, node], sets[REGIONS, node] = all_hubs, all_regions
        if d.deadline < math.inf and raise_measures(d, low, node, all_hubs, all_regions):
            outcome = CHANGED
    s.steps += steps + 8 * d.nodes
    return outcome


@inner
def hubs_to_come(d: Data, s: Scratch, sets: Ints) -> bool:
    """Nodes that no open hub can take, and that share no possible hub, each need a new one."""
    taken, cost, count = s.open_hubs, 0.0, 0
    for node in range(d.nodes):
        hubs, cheapest = sets[HUBS, node], math.inf
        if not hubs & taken:
            taken |= hubs
            while hubs:
                cheapest = min(cheapest, cheapest_role(d, sets, first(hubs)))
                hubs &= hubs - 1
            cost, count = cost + cheapest, count + 1
    return cost < s.budget and count <= s.affordable
