"""Lower bounds on central loads.

Let e(u, S) be the flow between node u and the nodes S, in both directions, and v(u) all of u's such flow.
A pair inside a region is counted from both its ends, and a pair inside a hub not at all. So

    central load = sum over the region's nodes u of  v(u) - e(u, region) / 2 - e(u, u's hub) / 2.

A fractional knapsack of u's best partners overestimates e(u, S) for every S of a given weight y. That is
concave in y, and so lies below a line: e(u, S) <= base[u] + slope * weight[u] * y. Summed over S,

    e(S, S) <= sum of base[u] over S + slope * y * y.

So groups keep the most flow inside if a few are as large as they can be.
"""

from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.solver.search.inner_flow import Certificate, certificate

_STEPS = 1024
"""Weights are tabulated in this many steps, and each bound loses about one step's worth of flow."""
_SIZES = np.linspace(0, 1, _STEPS + 1)
_COARSE = 4
"""Region limits take so many steps at a time, which is as exact as their bounds are."""
_BALANCING_ROUNDS = 12
"""The bounds gain next to nothing from more."""
_CERTIFIED_SIZES = np.array([0.06, 0.11, 0.18, 0.26, 0.36, 0.5, 0.7])
"""A line is close for groups near its own size, and one from `inner_flow` is too slow to have for each."""
MOST_CERTIFIED = 320
"""Nodes. Such a line takes about a second there, and the time grows with the cube."""
_NOISE, _TINY = 1e-12, 1e-200


class Line(NamedTuple):
    base: Floats
    slope: float


def _most_value(values: Floats, weights: Floats, budgets: Floats) -> Floats:
    """For each budget, at least the most value that items of at most that total weight can have."""
    weightless = weights == 0
    free, values, weights = values[weightless].sum(), values[~weightless], weights[~weightless]
    order = np.argsort(-values / weights)
    loads, gains = (np.concatenate([[0], items[order].cumsum()]) for items in (weights, values))
    return free + np.interp(budgets, loads, gains)


def _least_values(values: Floats, weights: Floats, lows: Floats, highs: Floats) -> Floats:
    """For each row, at most the value of any items whose total weight lies between its low and high."""
    budgets, weights = np.clip((values < 0) @ weights, lows, highs), weights + _TINY
    order = np.argsort(values / weights, axis=1)
    values, weights = np.take_along_axis(values, order, axis=1), weights[order]
    taken = np.clip((budgets[:, None] - weights.cumsum(axis=1)) / weights + 1, 0, 1)
    return (values * np.where(weights > _TINY, taken, values < 0)).sum(axis=1)


def fullest(sizes: Floats, total: Floats | float) -> Floats:
    """The weights of groups of at most these sizes that share the total as unevenly as they can."""
    sizes = np.sort(sizes)[::-1]
    return np.clip(total - sizes.cumsum() + sizes, 0, sizes)


def balanced(exchange: Floats, weights: Floats) -> Floats:
    """The same flow between each two nodes, shared between its ends so that the knapsacks come out lower.

    All nodes want the same few partners, who have room for only some of them. So each node is given a price
    for its room, which its suitors pay to it. The payments within any group cancel.
    """
    prices, nodes = np.zeros(len(weights)), np.arange(len(weights))
    for _ in range(_BALANCING_ROUNDS):
        ratios = (exchange + np.outer(prices, weights) - np.outer(weights, prices)) / (weights + _TINY)
        order = np.argsort(-ratios, axis=1)
        # The price is half of what the last partner brings who fits into a group of half the weight.
        last = order[nodes, (weights[order].cumsum(axis=1) < 0.5 - weights[:, None]).sum(axis=1)]
        prices += (np.clip(ratios[nodes, last], 0, 1) / 2 - prices) / 2
    return np.maximum(exchange + np.outer(prices, weights) - np.outer(weights, prices), 0)


def _step(size: float) -> int:
    return int(min(max(np.ceil(size * _STEPS), 1), _STEPS))


class CentralLoads:
    """For weights that sum to 1."""

    def __init__(self, exchange: Floats, weights: Floats, *, thorough: bool) -> None:
        """`thorough` bounds take a while."""
        self.exchange, self.weights, self.volumes = exchange, weights, exchange.sum(axis=1)
        self.certifies = thorough and len(weights) <= MOST_CERTIFIED
        self._certificates: dict[float, Certificate] = {}
        exchange = balanced(exchange, weights) if thorough else exchange
        others = 1 - np.eye(len(weights))
        rows = zip(exchange, others, weights, strict=True)
        self._partners = np.column_stack(
            [_most_value(row, weights * mask, _SIZES - own) for row, mask, own in rows]
        )
        self._lines: dict[int, Line] = {}

    def partners(self, size: float) -> Floats:
        """For each node, at least what it exchanges within a group of at most this weight."""
        return self._partners[_step(size)]

    def certified(self, size: float) -> Certificate:
        nearest = float(_CERTIFIED_SIZES[np.abs(np.sqrt(_CERTIFIED_SIZES) - np.sqrt(size)).argmin()])
        if nearest not in self._certificates:
            self._certificates[nearest] = certificate(self.exchange, self.weights, nearest)
        return self._certificates[nearest]

    def line(self, size: float) -> Line:
        """It holds for groups of any weight, and is closest for this one."""
        lines = [self._knapsack_line(size), *([Line(*self.certified(size)[:2])] if self.certifies else [])]
        return min(lines, key=lambda line: line.base.sum() + line.slope * size)

    def _knapsack_line(self, size: float) -> Line:
        if (step := _step(size)) not in self._lines:
            slope = float((self._partners[step] - self._partners[step - 1]).sum() * _STEPS)
            # No node is in a group that weighs less than itself.
            lightest = np.maximum(_SIZES[:-1, None], self.weights)
            self._lines[step] = Line(
                (self._partners[1:] - slope * self.weights * lightest).max(axis=0), slope
            )
        return self._lines[step]

    def least_in_all(self, regions: Floats, hubs: Floats) -> float:
        """The least sum of all central loads, with regions and hubs of at most these weights."""
        inside = 0.0
        for sizes in (regions, hubs):
            squares = float(np.square(fullest(sizes, 1)).sum())
            base, slope = self.line(squares)
            inside += base.sum() + slope * squares
        return float(self.volumes.sum() - inside / 2 - _NOISE)

    def region_limits(self, hubs: Floats, capacities: Floats) -> Floats:
        """For each central capacity, the most that its region can weigh, with hubs of these capacities."""
        steps = np.arange(0, _STEPS, _COARSE)
        lows, highs = _SIZES[steps], _SIZES[steps + _COARSE]
        # Each hub keeps at most what the largest would, and the last one to be filled keeps less.
        largest = min(hubs.max(), 1)
        base, slope = self.line(largest)
        in_hubs = (
            (0.0, self._partners[np.minimum(steps + _COARSE, _step(largest))]),
            (slope * np.square(fullest(hubs, highs[:, None])).sum(axis=1), base),
        )
        loads = np.zeros(len(steps))

        def limits(inside: Floats, outside: Floats) -> Floats:
            """From each node's bound on what it exchanges inside the region, or outside it, at each step."""
            # A region carries its nodes' flow less that inside it, or else all flow less that outside it.
            own, rest = self.volumes - inside / 2, self.volumes.sum() / 2 - outside.sum(axis=1) / 2
            for part in (0, 0.5, 1):
                shares = part * own + (1 - part) * outside / 2
                for kept, in_hub in in_hubs:
                    least = _least_values(shares - in_hub / 2, self.weights, lows, highs)
                    np.maximum(loads, (1 - part) * rest - kept / 2 + least, out=loads)
            return np.where(loads <= capacities[:, None] + _NOISE, highs, 0).max(axis=1) + _NOISE

        found = limits(self._partners[steps + _COARSE], self._partners[_STEPS - steps])
        if self.certifies:
            for size in (min(found.max(), 0.5), 0.5):
                line = self.certified(size)
                found = limits(
                    *(line.base + line.slope * np.outer(y, self.weights) for y in (highs, 1 - lows))
                )
        return found
