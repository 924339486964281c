"""How much traffic a region can have before its central hub must overflow.

A central hub carries every flow that touches its region, less the flows inside single hubs. Both
the flow inside a region and the flow inside its hubs are bounded by fractional knapsacks.
"""

import numpy as np

from sahhsc_gui.model.arrays import Floats

_STEPS = 256


def _knapsack(values: Floats, weights: Floats, budgets: Floats) -> Floats:
    """For each budget, at least the most value that items of that total weight can have."""
    order = np.argsort(-values / weights)
    return np.interp(budgets, np.r_[0, weights[order].cumsum()], np.r_[0, values[order].cumsum()])


def region_limits(exchange: Floats, largest_hub: float, capacities: Floats) -> Floats:
    """`exchange` is the flow between two nodes in both directions, as a share of the total traffic."""
    active = exchange.any(axis=1)
    if not active.any():
        return np.full(len(capacities), 2.0)
    exchange = exchange[np.ix_(active, active)]
    weights = exchange.sum(axis=1)
    sizes = np.linspace(0, 1, _STEPS + 1)
    # What each node can exchange with the rest of a group of each size, and with the rest of a hub.
    budgets = np.r_[sizes, largest_hub]
    partners = np.array(
        [_knapsack(row, weights, budgets - own) for row, own in zip(exchange, weights, strict=True)]
    )
    inside = np.array([_knapsack(partners[:, step], weights, sizes[step]) for step in range(len(sizes))]) / 2
    in_hubs = np.minimum(inside, _knapsack(partners[:, -1], weights, sizes) / 2)
    # For a region between two sizes: its traffic less its inner flow, or all flow less the outside's.
    touching = np.maximum(sizes[:-1] - inside[1:], 0.5 - inside[::-1][:-1])
    possible = touching - in_hubs[1:] <= capacities[:, None] + 1e-12
    return np.where(possible, sizes[1:], 0).max(axis=1) + 1e-12
