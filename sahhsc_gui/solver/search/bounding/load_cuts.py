"""Load cuts: the central capacities together must hold all the flow that the regions and hubs leave.

By `central_loads`, all loads together are a constant, less slope / 2 times the sum of the squared weights of
the hubs, and the same for the regions. The weights sum to 1, so for any threshold t the squares sum to
t + the sum of y (y - t). A group of at most the weight s adds at most s (s - t) to that, or else 0.
"""

import numpy as np

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.solver.search.bounding.reach import Reach
from sahhsc_gui.solver.search.box import LoadCut
from sahhsc_gui.solver.search.central_loads import fullest


def _sizes(reach: Reach) -> tuple[Floats, Floats]:
    """For each role the most that its hub can weigh, and its region; 0 if it is no central hub."""
    instance, hub = reach.instance, reach.role_hub
    limits = np.minimum(instance.region_limits, 1)
    for central, nodes in reach.regions.items():
        limits[central] = min(limits[central], instance.weights @ nodes)
    hubs = np.minimum(instance.capacity[hub], reach.serves @ instance.weights)
    hubs = np.minimum(hubs, np.where(reach.role_central < 0, 1, limits[reach.role_central]))
    return hubs, np.where(hub == reach.role_central, limits[hub], 0)


def load_row(reach: Reach, cut: LoadCut) -> tuple[Floats, float]:
    """A factor for each role, and what the roles of every network reach together."""
    instance, hub, (hubs, regions) = reach.instance, reach.role_hub, _sizes(reach)
    row = np.where(hub == reach.role_central, instance.central_capacity[hub], 0)
    need = instance.volumes.sum() - 1e-12
    for sizes, threshold in ((hubs, cut.hubs), (regions, cut.regions)):
        if sizes is regions and not reach.box.undecided.any():
            # The regions are known, and so is the largest sum of squares.
            threshold, sizes = float(np.square(fullest(sizes, 1)).sum()), np.zeros_like(sizes)
        base, slope = instance.central_loads.line(threshold)
        row = row + slope / 2 * sizes * np.maximum(sizes - threshold, 0)
        need -= (base.sum() + slope * threshold) / 2
    instance.spend(0.15, reach.serves.size)
    return row, float(need)


def _threshold(sizes: Floats, shares: Floats) -> float:
    """The size of the last group that is needed, if the largest are filled first."""
    order = np.argsort(-sizes * (shares > 1e-6), kind="stable")
    filled = (sizes * shares)[order].cumsum()
    return float(sizes[order[np.searchsorted(filled, min(1, filled[-1]) - 1e-6)]])


def load_cut(reach: Reach, shares: Floats, margin: float) -> LoadCut | None:
    """A cut that these shares of all roles miss by at least `margin`, if one shows."""
    if not reach.instance.centrals_overflow:
        return None
    cut = LoadCut(*(_threshold(sizes, shares) for sizes in _sizes(reach)))
    row, need = load_row(reach, cut)
    return cut if row @ shares < need - margin else None
