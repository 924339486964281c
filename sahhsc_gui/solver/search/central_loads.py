"""Lower bounds on central loads.

Let e(u, S) be the flow between node u and the nodes S, in both directions, and v(u) all of u's such flow.
A pair inside a region is counted from both its ends, and a pair inside a hub not at all. So

    central load = sum over the region's nodes u of  v(u) - e(u, region) / 2 - e(u, u's hub) / 2.

A fractional knapsack of u's best partners overestimates e(u, S) for every S of a given weight.
"""

from itertools import pairwise

import numpy as np

from sahhsc_gui.model.arrays import Floats

STEPS = 256
"""Weights are tabulated in this many steps. A region's limit is up to one step too large."""
SIZES = np.linspace(0, 1, STEPS + 1)
_NOISE = 1e-12


def most_value(values: Floats, weights: Floats, budgets: Floats) -> Floats:
    """For each budget, at least the most value that items of that total weight can have."""
    weightless = weights == 0
    free, values, weights = values[weightless].sum(), values[~weightless], weights[~weightless]
    order = np.argsort(-values / weights)
    return free + np.interp(budgets, np.r_[0, weights[order].cumsum()], np.r_[0, values[order].cumsum()])


class CentralLoads:
    def __init__(self, exchange: Floats, weights: Floats) -> None:
        self.weights, self.volumes = weights, exchange.sum(axis=1)
        others = 1 - np.eye(len(weights))
        self._partners = np.array(
            [
                most_value(row, weights * mask, SIZES - own)
                for row, mask, own in zip(exchange, others, weights, strict=True)
            ]
        ).T.copy()

    def partners(self, sizes: Floats | float) -> Floats:
        """For each size and node: at least what the node exchanges within a group of that weight."""
        return self._partners[np.minimum(np.ceil(np.multiply(sizes, STEPS)).astype(int), STEPS)]

    def shares(self, region: Floats | float, hub: Floats | float) -> Floats:
        """The least that each node adds to a central load, in a region and a hub of at most these weights."""
        return self.volumes - (self.partners(region) + self.partners(np.minimum(hub, region))) / 2

    def region_limits(self, largest_hub: float, capacities: Floats) -> Floats:
        """For each central capacity, the most that its region can weigh."""
        weights, total = self.weights, self.weights.sum()
        least = np.zeros(STEPS)
        for step, (low, high) in enumerate(pairwise(SIZES)):
            # A region of a weight between these carries all the shares but those of the nodes outside.
            shares = self.shares(high, largest_hub)
            by_shares = shares.sum() - most_value(shares, weights, total - low)
            # It also carries all flow but that among the nodes outside and that inside its hubs.
            outside = most_value(self.partners(total - low), weights, total - low)
            in_hubs = most_value(self.partners(min(high, largest_hub)), weights, high)
            least[step] = max(by_shares, (self.volumes.sum() - outside - in_hubs) / 2)
        return np.where(least <= capacities[:, None] + _NOISE, SIZES[1:], 0).max(axis=1) + _NOISE
