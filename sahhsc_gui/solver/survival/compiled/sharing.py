"""A bound with transport: each pair of nodes shares the cost that their two choices cause.

A node's *choice* is the hub that it uses or, as a hub, its central hub. Whatever the shares, as long as no
two add up to more than their pair's cost, each network costs at least every node's cheapest choice.
"""

from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.survival.compiled.arrays import Costs
from sahhsc_gui.solver.survival.compiled.narrowing import View

_MOST_SWEEPS, _OUTLOOK = 12, 4
"""Sweeps over all pairs go on while this many more, as good as the last, would close the box."""


class Shares(NamedTuple):
    """By node and choice. A *gate* is where a choice's flow enters: a central hub, or past those, a hub."""

    counts: Ints
    hub: Ints
    gate: Ints
    up: Floats
    """The cost of a unit of flow from the hub to the gate."""
    down: Floats
    cost: Floats
    """The choice's own cost and its shares."""
    parts: Floats
    """By node, other node and choice."""
    between: Floats
    """The least cost of a unit of flow from gate to gate."""
    rows: Floats
    pair: Floats

    @staticmethod
    def empty(size: int) -> "Shares":
        most = 2 * size
        hub, gate = np.zeros((2, size, most), dtype=np.intp)
        up, down, cost = np.zeros((3, size, most))
        between, pair = np.zeros((2, most, most))
        counts, parts = np.zeros(size, dtype=np.intp), np.zeros((size, size, most))
        return Shares(counts, hub, gate, up, down, cost, parts, between, np.zeros((2, most)), pair)


@inner
def _between_gates(costs: Costs, view: View, between: Floats) -> None:
    size, hubs, centrals = len(costs.flows), view.counts[0], view.counts[1]
    for region in range(centrals):
        far = view.centrals[region]
        for place in range(centrals):
            between[view.centrals[place], far] = costs.backbone_leg[view.centrals[place], far]
        for place in range(hubs):
            hub, there, back = view.hubs[place], np.inf, np.inf
            for link in range(view.option_counts[1, hub]):
                central = view.options[1, hub, link]
                there = min(there, costs.link_leg[hub, central] + costs.backbone_leg[central, far])
                back = min(back, costs.backbone_leg[far, central] + costs.link_leg[central, hub])
            between[size + hub, far], between[far, size + hub] = there, back
    for place in range(hubs):
        gate = size + view.hubs[place]
        for end in range(hubs):
            hub, least = view.hubs[end], np.inf
            for link in range(view.option_counts[1, hub]):
                far = view.options[1, hub, link]
                least = min(least, between[gate, far] + costs.link_leg[far, hub])
            between[gate, size + hub] = least


@inner
def _list_choices(costs: Costs, view: View, shares: Shares, node: int) -> None:
    count = 0
    for place in range(view.option_counts[0, node]):
        hub = view.options[0, node, place]
        for link in range(view.option_counts[1, hub] if hub == node else 1):
            shares.hub[node, count], shares.cost[node, count] = hub, costs.spoke[node, hub]
            shares.gate[node, count] = len(costs.flows) + hub
            shares.up[node, count] = shares.down[node, count] = 0.0
            if hub == node:
                shares.gate[node, count] = central = view.options[1, hub, link]
                shares.up[node, count] = costs.link_leg[hub, central]
                shares.down[node, count] = costs.link_leg[central, hub]
                shares.cost[node, count] += costs.role[hub, central]
            count += 1
    shares.counts[node] = count


@inner
def _pair_costs(costs: Costs, shares: Shares, node: int, other: int, cutoff: float) -> None:
    """Their flow, and their backbone link. To use a site that the other does not open costs `cutoff`."""
    sent, received = costs.flows[node, other], costs.flows[other, node]
    for own in range(shares.counts[node]):
        hub, gate = shares.hub[node, own], shares.gate[node, own]
        legs = sent * shares.up[node, own] + received * shares.down[node, own]
        for its in range(shares.counts[other]):
            far_hub, far = shares.hub[other, its], shares.gate[other, its]
            cost = legs + sent * (shares.between[gate, far] + shares.down[other, its])
            cost += received * (shares.up[other, its] + shares.between[far, gate])
            if hub == far_hub:
                cost = 0.0
            elif hub == other or far_hub == node:
                cost = cutoff
            if gate == node and far == other:
                cost += costs.backbone[node, other]
            elif gate != far and (gate == other or far == node):
                cost = cutoff
            shares.pair[own, its] = min(cost, cutoff)


@inner
def _share_anew(shares: Shares, node: int, other: int) -> None:
    """Each choice of the node takes half of the least that the pair then costs, and the other's the rest."""
    theirs, rests = shares.rows[0], shares.rows[1]
    for its in range(shares.counts[other]):
        theirs[its], rests[its] = shares.cost[other, its] - shares.parts[other, node, its], np.inf
    for own in range(shares.counts[node]):
        ours, least = shares.cost[node, own] - shares.parts[node, other, own], np.inf
        for its in range(shares.counts[other]):
            least = min(least, theirs[its] + shares.pair[own, its])
        half = (ours + least) / 2
        shares.cost[node, own], shares.parts[node, other, own] = half, half - ours
        for its in range(shares.counts[other]):
            rests[its] = min(rests[its], shares.pair[own, its] + ours - half)
    for its in range(shares.counts[other]):
        shares.cost[other, its], shares.parts[other, node, its] = theirs[its] + rests[its], rests[its]


@inner
def _cheapest(shares: Shares, node: int) -> float:
    least = np.inf
    for own in range(shares.counts[node]):
        least = min(least, shares.cost[node, own])
    return least


@inner
def shared_bound(
    costs: Costs, box: Flags, view: View, shares: Shares, cutoff: float
) -> tuple[float, bool, int]:
    """The bound, whether choices were removed because they would lift it to `cutoff`, and the work done.

    All costs are capped at `cutoff`, so that a prohibitive one swallows no digits.
    """
    size, narrowed, work = box.shape[1], False, 0
    _between_gates(costs, view, shares.between)
    for node in range(size):
        _list_choices(costs, view, shares, node)
        for own in range(shares.counts[node]):
            shares.cost[node, own] = min(shares.cost[node, own], cutoff)
    # A node that has a choice bears all the cost of its pairs with those that have none.
    for node in range(size):
        for other in range(size):
            if shares.counts[other] > 1:
                for own in range(shares.counts[node]):
                    shares.parts[node, other, own] = 0.0
            elif shares.counts[node] > 1 or other < node:
                _pair_costs(costs, shares, node, other, cutoff)
                for own in range(shares.counts[node]):
                    shares.cost[node, own] += shares.pair[own, 0]
    before, bound = -np.inf, 0.0
    for sweep in range(_MOST_SWEEPS + 1):
        for node in range(size if sweep else 0):
            for other in range(node if shares.counts[node] > 1 else 0):
                if shares.counts[other] > 1:
                    _pair_costs(costs, shares, node, other, cutoff)
                    _share_anew(shares, node, other)
                    work += shares.counts[node] * shares.counts[other]
        before, bound = bound, 0.0
        for node in range(size):
            bound += _cheapest(shares, node)
        if bound >= cutoff or (sweep and bound + _OUTLOOK * (bound - before) < cutoff):
            break
    for node in range(size):
        limit = cutoff - bound + _cheapest(shares, node)
        for own in range(shares.counts[node]):
            if shares.cost[node, own] >= limit:
                level = int(shares.hub[node, own] == node)
                box[level, node, shares.gate[node, own] % size], narrowed = False, True
    return bound, narrowed, work
