"""What the chain works on. Hubs live in *slots*, so that one can move with its nodes and flows untouched."""

from typing import NamedTuple

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.kernels.chance import Chance

# What `State.figures` holds. The first three are the limits, each with a price in `State.prices`.
HUB_EXCESS, CENTRAL_EXCESS, LATENESS, COST, BEST_COST = range(5)
# What `State.counts` holds: the slots in use lie below TOP, and LOGGED moves can be undone.
TOP, LOGGED = range(2)
# The rows of `State.peaks`.
COLLECT, DISTRIBUTE, HUB_RADIUS, CENTRAL_RADIUS, LAST_IN, LAST_OUT = range(6)


class State(NamedTuple):
    slot_of: Ints
    site: Ints
    """Of each slot; -1 if it is free."""
    parent: Ints
    """The slot of each slot's central hub."""
    sends: Floats
    """To each slot (row), from each node."""
    receives: Floats
    between: Floats
    """The flow from slot to slot."""
    route: Floats
    """The cost of a unit of flow from slot to slot."""
    load: Floats
    central_load: Floats
    peaks: Floats
    """Never below the true times, and within the deadline whenever LATENESS is 0."""
    figures: Floats
    prices: Floats
    counts: Ints
    log: Ints
    """Rows of a node and the slot that it left."""
    kept: Ints
    """`site` and `parent` before the present move."""
    best: Ints
    """Each node's hub and central hub in the cheapest valid network so far."""
    incoming: Floats
    """The flows transposed."""
    near: Ints
    """For each node, all nodes from the nearest on."""
    random: Chance


@inner
def above(value: float, limit: float) -> float:
    return value - limit if value > limit else 0.0
