"""Positions for nodes without coordinates."""

import numpy as np

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.distances import straight_distances

_LANDMARKS = 300
_ROUNDS = 30


def layout(lengths: Floats) -> Floats:
    """Points on a plane that lie about as far apart as the times or distances say."""
    size = len(lengths)
    apart = (lengths + lengths.T) / 2
    np.fill_diagonal(apart, 0)
    # A huge value that stands for "no link" would squeeze all other nodes into one point.
    apart = np.minimum(apart, 10 * np.median(apart[apart > 0]) if apart.any() else 0)
    scale = apart.max() or 1.0
    apart /= scale
    # Classical scaling against some landmarks, so that the work grows with the cells and no faster.
    squares = apart[:, np.linspace(0, size - 1, min(size, _LANDMARKS)).astype(int)] ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    axes, weights, _ = np.linalg.svd(centred, full_matrices=False)
    turns = 2 * np.pi * np.arange(size) / size
    points = 1e-3 * np.column_stack([np.cos(turns), np.sin(turns)])
    main = axes[:, :2] * np.sqrt(weights[:2])
    points[:, : main.shape[1]] += main * np.where(
        main[np.abs(main).argmax(axis=0), range(main.shape[1])] < 0, -1, 1
    )
    if not apart.any():
        return points * 1e3
    # Stress majorization then mends what a projection cannot.
    for _ in range(_ROUNDS if size <= _LANDMARKS else 3):
        pull = apart / np.maximum(straight_distances(points), 1e-9)
        points = (pull.sum(axis=1, keepdims=True) * points - pull @ points) / size
    return points.round(6) * scale
