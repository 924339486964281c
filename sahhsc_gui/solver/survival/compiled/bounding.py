"""A lower bound on the fixed cost of the networks in a narrowed box."""

from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.survival.compiled.arrays import Costs, Day, Sites
from sahhsc_gui.solver.survival.compiled.narrowing import View


class Prices(NamedTuple):
    site: Floats
    """A hub's cheapest role."""
    unpaid: Floats
    """What the nodes' prices leave of that, for a hub that need not open."""
    rows: Floats

    @staticmethod
    def empty(size: int) -> "Prices":
        return Prices(np.zeros(size), np.zeros(size), np.zeros((3, size)))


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
    for is_outage in range(1 + sites.survives):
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
    """Dual ascent: each node, those with few options first, pays as much as all of its hubs still cost."""
    total, fewest = 0.0, 1
    while fewest <= view.counts[0]:
        for node in range(len(prices.site)):
            count, price = view.option_counts[0, node], np.inf
            if fewest <= count < 2 * fewest:
                for place in range(count):
                    price = min(price, prices.unpaid[view.options[0, node, place]])
                for place in range(count):
                    prices.unpaid[view.options[0, node, place]] -= price
                total += price
        fewest *= 2
    return total


@inner
def fixed_bound(
    normal: Day,
    outage: Day,
    sites: Sites,
    costs: Costs,
    box: Flags,
    view: View,
    prices: Prices,
    cutoff: float,
) -> tuple[float, bool]:
    """The bound, and whether roles were removed because they would lift it to `cutoff`."""
    opened, narrowed = 0.0, False
    for place in range(view.counts[0]):
        hub, least = view.hubs[place], np.inf
        for link in range(view.option_counts[1, hub]):
            least = min(least, _role_cost(costs, view, hub, view.options[1, hub, link]))
        prices.site[hub] = least
        prices.unpaid[hub] = 0.0 if view.parent[0, hub] == hub else least
        opened += least if view.parent[0, hub] == hub else 0.0
    paid = opened + _price_nodes(view, prices)
    centrals = _more_centrals(costs, sites, view, prices)
    hubs = max(
        opened + _more_hubs(normal, outage, sites, view, prices, prices.site),
        paid + _more_hubs(normal, outage, sites, view, prices, prices.unpaid),
    )
    for place in range(view.counts[0]):
        hub = view.hubs[place]
        for link in range(view.option_counts[1, hub]):
            central = view.options[1, hub, link]
            extra = _role_cost(costs, view, hub, central) - prices.site[hub]
            # What a central hub costs extra may be among `centrals` already.
            extra = max(extra, centrals) if central == hub else extra + centrals
            if max(paid + prices.unpaid[hub], hubs) + extra >= cutoff:
                box[1, hub, central], narrowed = False, True
    return hubs + centrals, narrowed
