"""A semidefinite bound on the flow inside any group of nodes.

Let x mark the group, E be the exchange and w the weights. If a positive semidefinite Z is at most
slope * w w' - E off its diagonal, then x'Zx >= 0 gives

    x'Ex <= sum of base[u] over the group + slope * (w'x)^2,    with base = diag(Z) - slope * w^2.

Unlike a knapsack for each node, it sees that a group has a rim, whose nodes lose their neighbours. Z is the
dual of the relaxed problem of keeping the most flow inside groups, which is solved roughly by the alternating
direction method of multipliers. Z is then repaired, so the bound holds however rough that was.
"""

from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Floats

_ROUNDS = 40
"""They come within about 1% of the relaxation's own bound."""
_STIFFNESS, _OVERSHOOT = 3.0, 1.6
"""The method's penalty, in norms of the objective, and its over-relaxation."""
_ROUNDING = 1e-11
"""Far above the error of an eigenvalue, in norms of its matrix."""


class Certificate(NamedTuple):
    base: Floats
    slope: float
    curvature: Floats
    """Z."""


def _negative_part(matrix: Floats) -> Floats:
    values, vectors = np.linalg.eigh(matrix)
    return (vectors * np.minimum(values, 0)) @ vectors.T


def certificate(exchange: Floats, weights: Floats, size: float) -> Certificate:
    """Closest for groups of this weight. The weights sum to 1, and some flow is exchanged."""
    # The method converges far sooner if each node's row and column are scaled by its size.
    scales = np.sqrt((weights + exchange.sum(axis=1)) / 2 + 1e-3 / len(weights))
    both = np.outer(scales, scales)
    gains, squares = exchange / both, np.outer(weights, weights) / both
    stiffness, step = _STIFFNESS * np.linalg.norm(gains), 1 / np.square(squares).sum()
    together, dual, price = both * size, np.zeros_like(both), 0.0
    for _ in range(_ROUNDS):
        shifted = together - dual
        aim = _OVERSHOOT * (shifted - _negative_part(shifted)) + (1 - _OVERSHOOT) * together + dual
        for _ in range(3):
            together = np.maximum(aim + gains / stiffness - price * squares, 0)
            np.fill_diagonal(together, both.diagonal())
            price = max(price + step * (np.vdot(squares, together) - size), 0.0)
        dual = aim - together

    slope, curvature = float(price * stiffness), stiffness * (dual + dual.T) / 2
    curvature -= _negative_part(curvature)
    # Taking an excess off a pair, and adding it to the diagonal at both ends, keeps Z semidefinite.
    excess = np.maximum(curvature - (slope * squares - gains), 0)
    np.fill_diagonal(excess, 0)
    curvature += np.diag(excess @ scales / scales) - excess
    margin = _ROUNDING * (np.linalg.norm(curvature) + stiffness) - np.linalg.eigvalsh(curvature)[0]
    curvature = (curvature + margin * np.eye(len(weights))) * both
    return Certificate(curvature.diagonal() - slope * weights**2, slope, curvature)
