"""Flows from a gravity model."""

import numpy as np

from sahhsc_gui.model.arrays import Floats


def gravity_flows(weights: Floats, distances: Floats, *, total: float, decay: float = 1.0) -> Floats:
    """Flows that sum to `total`, in proportion to weight × weight / distance ** decay."""
    # Nodes on the same spot count as the closest pair, not as infinitely attractive.
    shortest = distances[distances > 0].min(initial=np.inf)
    spread = np.maximum(distances / shortest, 1.0)
    flows = np.outer(weights, weights) / spread**decay
    np.fill_diagonal(flows, 0)
    return flows * (total / flows.sum()) if flows.any() else flows
