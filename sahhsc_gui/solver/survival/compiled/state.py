"""What the annealing works on.

A *state* is four rows: each node's hub, each hub's central hub, and the backups that they prefer on these
two levels.
"""

from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.survival.compiled.arrays import Day


class Tally(NamedTuple):
    """Sums over a state, by hub, and room to work in."""

    hubs: Ints
    centrals: Ints
    counts: Ints
    """Of those two lists."""
    load: Floats
    first: Floats
    """When the last of a hub's nodes has reached it."""
    last: Floats
    last_in: Floats
    """When all that is placed so far can be at a central hub."""
    last_out: Floats
    """The longest way from a central hub to all that is placed so far."""
    day_load: Floats
    region_load: Floats
    """All that a region's nodes exchange, which is at least its central load."""
    radius: Floats
    central_radius: Floats

    @staticmethod
    def empty(size: int) -> "Tally":
        return Tally(*np.zeros((3, size), dtype=np.intp), *np.zeros((9, size)))


@inner
def copy_state(source: Ints, target: Ints) -> None:
    for node in range(source.shape[1]):
        target[0, node], target[1, node] = source[0, node], source[1, node]
        target[2, node], target[3, node] = source[2, node], source[3, node]


@inner
def recount(day: Day, state: Ints, tally: Tally) -> None:
    hubs = centrals = 0
    for node in range(state.shape[1]):
        if state[0, node] == node:
            tally.hubs[hubs] = node
            hubs += 1
            tally.load[node] = tally.first[node] = tally.last[node] = 0.0
            if state[1, node] == node:
                tally.centrals[centrals] = node
                centrals += 1
    tally.counts[0], tally.counts[1] = hubs, centrals
    for node in range(state.shape[1]):
        hub = state[0, node]
        tally.load[hub] += day.traffic[node]
        tally.first[hub] = max(tally.first[hub], day.spoke_in[node, hub])
        tally.last[hub] = max(tally.last[hub], day.spoke_out[node, hub])
