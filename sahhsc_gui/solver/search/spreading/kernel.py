"""Spreads the nodes over the roles in fractions, one node at a time, while prices follow the overloads."""

import math
from typing import NamedTuple

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.kernels import inner, kernel
from sahhsc_gui.solver.kernels.marks import referenced

_HUB_PACE, _REGION_PACE = 4.0, 6.0
"""How far a price moves for a unit of overload. Half or twice these take about as many sweeps."""
_LOWEST_PRICE = 0.01
_ROUNDING = 1e-10
"""Far above the error of the sums, as loads are shares and prices are about 1."""


class Spread(NamedTuple):
    """Matrices have a row for each role or region, and a column for each node.

    A region's *excess* is at most its central load less its capacity. It is its `constant`, plus the
    shares times `linear`, plus half of x'Zx for its own shares x and for those of each of its hubs.
    """

    weights: Floats
    region_of: Ints
    room: Floats
    linear: Floats
    """Infinite where the role cannot serve the node."""
    constant: Floats
    hub_curvature: Floats
    region_curvature: Floats
    shares: Floats
    hub_slopes: Floats
    region_slopes: Floats
    """Both are Zx."""
    load: Floats
    hub_prices: Floats
    region_prices: Floats
    excess: Floats


@inner
def _share_price(s: Spread, role: int, node: int) -> float:
    region = s.region_of[role]
    if s.linear[role, node] == math.inf:
        return math.inf
    slope = s.linear[role, node] + s.hub_slopes[role, node] + s.region_slopes[region, node]
    return float(s.region_prices[region] * slope)


@inner
def _hub_price(s: Spread, role: int) -> float:
    return float(max(s.hub_prices[role] + _HUB_PACE * (s.load[role] - s.room[role]), 0.0))


@inner
def _add(target: Floats, row: Floats, factor: float) -> None:
    for place in range(len(row)):
        target[place] += factor * row[place]


@inner
def _move(s: Spread, node: int) -> None:
    """From the node's dearest role to its cheapest, as far as that pays."""
    old, new, highest, lowest, weight = -1, -1, -math.inf, math.inf, s.weights[node]
    for role in range(len(s.room)):
        price = _share_price(s, role, node) + weight * _hub_price(s, role)
        if price < lowest:
            new, lowest = role, price
        if price > highest and s.shares[role, node] > 0:
            old, highest = role, price
    if highest <= lowest:
        return
    apart = s.region_of[old] != s.region_of[new]
    curvature = s.hub_curvature[node, node] + apart * s.region_curvature[node, node]
    curvature *= s.region_prices[s.region_of[old]] + s.region_prices[s.region_of[new]]
    share = min(s.shares[old, node], (highest - lowest) / (curvature + 2 * _HUB_PACE * weight**2 + 1e-300))
    for role, change in ((old, -share), (new, share)):
        s.shares[role, node] += change
        s.load[role] += change * weight
        _add(s.hub_slopes[role], s.hub_curvature[node], change)
        if apart:
            _add(s.region_slopes[s.region_of[role]], s.region_curvature[node], change)


@inner
def _least_excess(s: Spread) -> float:
    """A bound on the priced excess of any spread, from the tangent at this one. Renews `excess` as well."""
    bound = 0.0
    for region in range(len(s.excess)):
        s.excess[region] = s.constant[region]
        bound += s.region_prices[region] * s.constant[region]
    for role in range(len(s.room)):
        bound -= s.hub_prices[role] * s.room[role]
    for node in range(len(s.weights)):
        lowest = math.inf
        for role in range(len(s.room)):
            lowest = min(lowest, _share_price(s, role, node) + s.weights[node] * s.hub_prices[role])
            own, share = s.region_of[role], s.shares[role, node]
            if share > 0:
                curved = share * (s.hub_slopes[role, node] + s.region_slopes[own, node]) / 2
                s.excess[own] += share * s.linear[role, node] + curved
                bound -= s.region_prices[own] * curved
        bound += lowest
    return bound


@inner
def _reprice_regions(s: Spread) -> None:
    """Only the ratios of the prices count, so they keep a mean of 1."""
    regions, mean, total = len(s.excess), 0.0, 0.0
    for region in range(regions):
        mean += s.region_prices[region] * s.excess[region] / regions
    for region in range(regions):
        step = _REGION_PACE * (s.excess[region] - mean)
        s.region_prices[region] = max(s.region_prices[region] + step, _LOWEST_PRICE)
        total += s.region_prices[region]
    for region in range(regions):
        s.region_prices[region] *= regions / total


@kernel
def overloads(spread: Spread, sweeps: int) -> tuple[bool, int]:
    """Sweep over the nodes until a tangent shows an excess, or they fit. Returns which, and the sweeps."""
    s = referenced(spread)
    for sweep in range(1, sweeps + 1):
        for node in range(len(s.weights)):
            _move(s, node)
        overfull, worst = 0.0, -math.inf
        for role in range(len(s.room)):
            s.hub_prices[role] = _hub_price(s, role)
            overfull += s.hub_prices[role] * max(s.load[role] - s.room[role], 0.0)
        shown = _least_excess(s) > _ROUNDING
        for excess in s.excess:
            worst = max(worst, excess)
        if shown or worst + overfull < 0:
            return shown, sweep
        _reprice_regions(s)
    return False, sweeps
