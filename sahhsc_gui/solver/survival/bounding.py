"""A lower bound on the cost of the networks in a narrowed box."""

from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.survival.arrays import Costs, Day, Sites
from sahhsc_gui.solver.survival.narrowing import View

_MOST_SWEEPS, _OUTLOOK = 10, 3
"""Sweeps over all pairs of nodes go on while this many more, as good as the last, would close the box."""


class Prices(NamedTuple):
    tie: Floats
    """A network's carrying cost is at least the sum of these over its nodes and their hubs."""
    shares: Floats
    """`[i, m, j]` is the part of the cost between i and m that i bears at hub j."""
    between: Floats
    """The least cost of a unit of flow from hub to hub."""
    site: Floats
    """A hub's cheapest role."""
    unpaid: Floats
    """What the nodes' prices leave of that, for a hub that need not open."""
    node: Floats
    rows: Floats
    pair: Floats

    @staticmethod
    def empty(size: int, *, with_shares: bool) -> "Prices":
        shares = np.zeros((size, size, size) if with_shares else (0, 0, 0))
        square, row = (size, size), size
        return Prices(np.zeros(square), shares, *map(np.zeros, (square, row, row, row, (4, size), square)))


@inner
def _hub_to_hub(costs: Costs, view: View, prices: Prices) -> None:
    reached = prices.rows[0]
    for place in range(view.counts[0]):
        hub = view.hubs[place]
        for region in range(view.counts[1]):
            far, least = view.centrals[region], np.inf
            for link in range(view.option_counts[1, hub]):
                central = view.options[1, hub, link]
                least = min(least, costs.link_leg[hub, central] + costs.backbone_leg[central, far])
            reached[far] = least
        for end in range(view.counts[0]):
            other, least = view.hubs[end], np.inf
            for link in range(view.option_counts[1, other]):
                far = view.options[1, other, link]
                least = min(least, reached[far] + costs.link_leg[far, other])
            prices.between[hub, other] = 0.0 if other == hub else least


@inner
def _share_pair(costs: Costs, view: View, prices: Prices, node: int, other: int, cutoff: float) -> None:
    """Divide the cost of two nodes' choices anew, so that no two parts add up to more than the whole."""
    there, back, whole = costs.flows[node, other], costs.flows[other, node], prices.pair
    own, others, parts = prices.rows[0], prices.rows[1], prices.rows[2]
    for end in range(view.option_counts[0, other]):
        far = view.options[0, other, end]
        others[end], parts[end] = prices.tie[other, far] - prices.shares[other, node, far], np.inf
    for place in range(view.option_counts[0, node]):
        hub, least = view.options[0, node, place], np.inf
        own[place] = prices.tie[node, hub] - prices.shares[node, other, hub]
        for end in range(view.option_counts[0, other]):
            far = view.options[0, other, end]
            carried = min(there * prices.between[hub, far] + back * prices.between[far, hub], cutoff)
            whole[place, end] = own[place] + others[end] + carried
            least = min(least, whole[place, end])
        prices.tie[node, hub], prices.shares[node, other, hub] = least / 2, least / 2 - own[place]
        for end in range(view.option_counts[0, other]):
            parts[end] = min(parts[end], whole[place, end] - least / 2)
    for end in range(view.option_counts[0, other]):
        far = view.options[0, other, end]
        prices.tie[other, far], prices.shares[other, node, far] = parts[end], parts[end] - others[end]


@inner
def _least_ties(view: View, prices: Prices) -> float:
    total = 0.0
    for node in range(len(prices.node)):
        least = np.inf
        for place in range(view.option_counts[0, node]):
            least = min(least, prices.tie[node, view.options[0, node, place]])
        total += least
    return total


@inner
def _price_ties(costs: Costs, view: View, prices: Prices, cutoff: float) -> float:
    """A bound on carrying. Costs are capped at `cutoff`, so that a prohibitive one swallows no digits."""
    size = len(costs.flows)
    _hub_to_hub(costs, view, prices)
    for node in range(size):
        is_placed = view.parent[0, node] >= 0
        for place in range(view.option_counts[0, node]):
            hub = view.options[0, node, place]
            cost = costs.spoke[node, hub]
            for other in range(size):
                far = view.parent[0, other]
                if far >= 0:
                    cost += costs.flows[node, other] * prices.between[hub, far]
                    cost += 0.0 if is_placed else costs.flows[other, node] * prices.between[far, hub]
                elif not is_placed:
                    prices.shares[node, other, hub] = 0.0
            prices.tie[node, hub] = min(cost, cutoff)
    before, bound = -np.inf, _least_ties(view, prices)
    for _ in range(_MOST_SWEEPS):
        if bound >= cutoff or bound + _OUTLOOK * (bound - before) < cutoff:
            break
        for node in range(size):
            for other in range(node if view.parent[0, node] < 0 else 0):
                if view.parent[0, other] < 0:
                    _share_pair(costs, view, prices, node, other, cutoff)
        before, bound = bound, _least_ties(view, prices)
    return bound


@inner
def _role_cost(costs: Costs, view: View, hub: int, central: int) -> float:
    """A central hub pays its links to the open ones; two open ones pay half each."""
    cost = costs.role[hub, central]
    if hub == central:
        share = 0.5 if view.parent[0, hub] == hub and view.parent[1, hub] == hub else 1.0
        for place in range(view.counts[2]):
            cost += share * costs.backbone[hub, view.open_centrals[place]]
    return cost


@inner
def _cheapest_cover(costs: Floats, sizes: Floats, count: int, needed: float) -> float:
    """The least cost of fractions of the first `count` items that add up to `needed`. Uses up `sizes`."""
    total = 0.0
    while needed > 0:
        best = -1
        for item in range(count):
            if sizes[item] > 0 and (best < 0 or costs[item] * sizes[best] < costs[best] * sizes[item]):
                best = item
        if best < 0:
            return np.inf
        total += costs[best] * min(1.0, needed / sizes[best])
        needed, sizes[best] = needed - sizes[best], 0.0
    return total


@inner
def _more_hubs(normal: Day, outage: Day, sites: Sites, view: View, prices: Prices, site: Floats) -> float:
    """The least cost of further hubs for their number, and for room with and without the largest open one."""
    costs, sizes, rooms, bound, missing = prices.rows[0], prices.rows[1], prices.rows[2], 0.0, 0
    total, count = 0.0, 0
    for node in range(len(site)):
        total += normal.traffic[node]
    for is_outage in range(2):
        needed, largest, count = total * (1 - 1e-12), 0.0, 0
        for place in range(view.counts[0]):
            hub = view.hubs[place]
            room = min(outage.hub_room[hub], total) if is_outage else min(normal.hub_room[hub], total)
            if not is_outage and view.offered[hub] < view.room[hub] < np.inf:
                room = min(
                    room,
                    normal.hub_room[hub] - view.room[hub] + view.offered[hub] + 1e-12 * normal.hub_room[hub],
                )
            if view.parent[0, hub] == hub:
                needed, largest = needed - room, max(largest, room)
            else:
                costs[count], sizes[count], rooms[count] = site[hub], room, room
                count += 1
        needed += largest * is_outage
        bound = max(bound, _cheapest_cover(costs, sizes, count, needed))
        # With every cost at 1, the same cover counts the hubs that it takes.
        for item in range(count):
            sizes[item] = 1.0
        if bound < np.inf:
            missing = max(missing, int(np.ceil(_cheapest_cover(sizes, rooms, count, needed) - 1e-9)))
    missing = max(missing, sites.least_hubs - (view.counts[0] - count))
    if view.counts[0] - count + missing > sites.most_hubs:
        return np.inf
    return max(bound, _cheapest_cover(costs, sizes, count, float(missing)))


@inner
def _more_centrals(costs: Costs, sites: Sites, view: View, prices: Prices) -> float:
    extras, ones, count = prices.rows[0], prices.rows[1], 0
    for place in range(view.counts[1]):
        hub = view.centrals[place]
        if view.parent[0, hub] != hub or view.parent[1, hub] != hub:
            extras[count], ones[count] = _role_cost(costs, view, hub, hub) - prices.site[hub], 1.0
            count += 1
    return _cheapest_cover(extras, ones, count, float(sites.least_centrals - view.counts[2]))


@inner
def _price_nodes(view: View, prices: Prices) -> float:
    """Dual ascent: each node, those with few options first, pays for its tie and the rest of its hub."""
    total, fewest = 0.0, 1
    while fewest <= view.counts[0]:
        for node in range(len(prices.node)):
            count, price = view.option_counts[0, node], np.inf
            if fewest <= count < 2 * fewest:
                for place in range(count):
                    hub = view.options[0, node, place]
                    price = min(price, prices.tie[node, hub] + prices.unpaid[hub])
                for place in range(count):
                    hub = view.options[0, node, place]
                    prices.unpaid[hub] = max(
                        0.0, prices.unpaid[hub] - max(0.0, price - prices.tie[node, hub])
                    )
                prices.node[node] = price
                total += price
        fewest *= 2
    return total


@inner
def bound_box(
    normal: Day,
    outage: Day,
    sites: Sites,
    costs: Costs,
    box: Flags,
    view: View,
    prices: Prices,
    cutoff: float,
) -> tuple[float, bool]:
    """The bound, and whether ties or links were removed because they would lift it to `cutoff`."""
    size, opened, ties, narrowed = box.shape[1], 0.0, 0.0, False
    for place in range(view.counts[0]):
        hub, least = view.hubs[place], np.inf
        for link in range(view.option_counts[1, hub]):
            least = min(least, _role_cost(costs, view, hub, view.options[1, hub, link]))
        prices.site[hub] = least
        prices.unpaid[hub] = 0.0 if view.parent[0, hub] == hub else least
        opened += least if view.parent[0, hub] == hub else 0.0
    centrals = _more_centrals(costs, sites, view, prices)
    bound = opened + centrals + _more_hubs(normal, outage, sites, view, prices, prices.site)
    if bound >= cutoff or cutoff == np.inf:
        return bound, False
    if costs.prices_flow:
        ties = _price_ties(costs, view, prices, (cutoff - bound) * (1 + 1e-9))
    dual = opened + _price_nodes(view, prices)
    bound = max(
        bound + ties, dual + centrals + _more_hubs(normal, outage, sites, view, prices, prices.unpaid)
    )
    for node in range(size):
        for place in range(view.option_counts[0, node]):
            hub = view.options[0, node, place]
            if (
                dual + centrals + prices.unpaid[hub] + max(0.0, prices.tie[node, hub] - prices.node[node])
                >= cutoff
            ):
                box[0, node, hub], narrowed = False, True
        for place in range(view.option_counts[1, node] if box[0, node, node] else 0):
            central = view.options[1, node, place]
            extra = _role_cost(costs, view, node, central) - prices.site[node]
            if max(dual + prices.unpaid[node], bound - centrals) + extra >= cutoff:
                box[1, node, central], narrowed = False, True
    return bound, narrowed
