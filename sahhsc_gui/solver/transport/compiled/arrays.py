"""What the Lagrangian works on. Hubs are rows, and central hubs columns."""

from typing import NamedTuple

from sahhsc_gui.model.arrays import Flags, Floats, Ints

CORE = 12
"""How many of the most doubtful nodes a full hub tries in every combination."""

# What `Ascent.figures` holds.
BOUND, STEP, ENTRY = range(3)


class Relaxation(NamedTuple):
    """A box with linear costs. What it forbids costs infinity."""

    constant: float
    spokes: Floats
    """[hub, node]"""
    inside: Floats
    """[hub, node]: the node's share of the flow that stays inside the hub, and uses no link."""
    backbone: Floats
    """[node, central]"""
    touching: Floats
    """[node, central]: the node's share of the flow that touches the region."""
    fixed: Floats
    """[hub, central], as are the next four."""
    up: Floats
    down: Floats
    time_in: Floats
    """What the central hub's budget leaves for the way from a node to this hub."""
    time_out: Floats
    inbound: Floats
    """[hub, node], as is the next."""
    outbound: Floats
    sent: Floats
    received: Floats
    traffic: Floats
    capacity: Floats
    central_capacity: Floats
    site: Ints
    column: Ints
    """Of each hub as a central hub; -1 if it cannot be one."""
    first: Ints
    """Each hub's roles lie in the columns from `first` up to `last`."""
    last: Ints
    is_open: Flags
    only_hub: Ints
    """The row of each node's only hub; -1 if it has several."""
    least_hubs: int
    most_hubs: int
    least_centrals: int
    most_centrals: int
    central_limits: bool
    undecided_centrals: bool
    """Whether some hub may link to a central hub that need not be open."""


class Ascent(NamedTuple):
    """Prices lie in one vector: for nodes, the number of central hubs, central capacities, and regions."""

    prices: Floats
    """The best so far."""
    trial: Floats
    slope: Floats
    direction: Floats
    scale: Floats
    figures: Floats
    ties: Floats
    """[hub, node]: how much each tie was used, summed over the steps. So are the next two."""
    roles: Floats
    regions: Floats
    region_cost: Floats
    """[node, central], at the trial prices."""
    bonus: Floats
    """What each central hub earns from the prices."""
    floor: Floats
    """[hub, node]: the tie's lowest cost under any central hub, before prices."""
    value: Floats
    """Each hub's lowest cost, with the role and the shares of nodes below."""
    role: Ints
    taken: Floats
    rent: Floats
    """The price of each hub's capacity in its last knapsack."""
    chosen: Flags
    estimates: Floats
    solved: Flags
    keen: Ints
    """The nodes that the present hub may gain from."""
    cost: Floats
    """Of each keen node, in the present role."""
    core: Ints
    knapsack: Floats
    """The last knapsack's rent, its value in fractions, and what whole nodes add to that."""


class Penalties(NamedTuple):
    """How much the bound would rise at least."""

    roles: Floats
    ties: Floats
    regions: Floats
    closing: Floats
    detours: Floats
    """[node, central]: the node's own cost in that region. No bound, but a guide."""
