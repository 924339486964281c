"""The records of the depth-first search.

Nodes are numbered heaviest first, and a set of nodes is the bits of one integer. A record of fixed size is
one pointer to compiled code, which compiles and runs faster than a tuple of many arrays.
"""

from typing import Any, TypeAlias

import numpy as np

from sahhsc_gui.model.arrays import Flags, Ints, allowed
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.instance import Instance

MOST_NODES = 62
"""The bits of an integer, less its sign and one that stands for all hubs that are yet to open."""
_N = 64
_OPTIONS = 2 * _N * _N
CENTRAL = _N
"""A *resource* is a hub's capacity, at the hub's number, or a central capacity, at this much more."""

# The rows of `sets`, with a column for each node: the hubs that it may use, the regions that it may be in,
# and the central hubs that it may link to as a hub.
HUBS, REGIONS, LINKS, CENTRALS = range(4)
# The columns of CENTRALS. NEEDED is 1 if at least one more central hub must open.
OPEN, MAY, NEEDED = range(3)
# The rows of `low`: the time rules' measures for each central candidate.
COLLECT, DISTRIBUTE, CENTRAL_RADIUS, OTHER_RADII = range(4)

Stack: TypeAlias = Any
SUBPROBLEM = np.dtype([("sets", "i8", (4, _N)), ("low", "f8", (4, _N)), ("prices", "f8", 2 * _N)], align=True)


def _fields(kind: str, shape: int | tuple[int, ...], *names: str) -> list[tuple[str, str, Any]]:
    return [(name, kind, shape) for name in names]


Data: TypeAlias = Any
_DATA = np.dtype(
    _fields("i8", (), "nodes", "fewest_hubs", "most_hubs", "fewest_centrals", "most_centrals")
    # The central candidates that the radius rule counts; none under the arrival rule.
    + _fields("i8", (), "radius_candidates")
    + _fields("f8", (), "deadline")
    + _fields("f8", _N, "weights", "volumes", "capacity", "central_capacity", "region_limits")
    + _fields("i8", _N, "by_capacity", "by_limit")
    + _fields("f8", (_N, _N), "exchange", "role_costs", "backbone_costs")
    # For each node the others, by what they exchange with it for their weight.
    + _fields("i8", (_N, _N), "partners")
    # Times, with ready times and time factors. The row is the lower level.
    + _fields("f8", (_N, _N), "inward", "outward", "spokes", "upward", "downward", "links", "backbone"),
    align=True,
)

Scratch: TypeAlias = Any
_SCRATCH = np.dtype(
    # Sets of nodes; how many more hubs can open, and for how much; and the count of effort.
    _fields("i8", (), "open_hubs", "new_hubs", "untied", "unlinked", "affordable", "steps")
    + _fields("f8", (), "budget")
    # The most that each measure can be. In place of OTHER_RADII, each hub's own radius.
    + _fields("f8", (4, _N), "limits")
    # For each central hub: the hubs that may link to it, and the nodes that are or may be in its region.
    + _fields("i8", _N, "roles", "sure", "unsure")
    + _fields("f8", _N, "region_room")
    # For each hub: the nodes that are tied to it, and those that may yet be.
    + _fields("i8", _N, "members", "suitors")
    # For each node and central hub, the hubs that may serve the node there.
    + _fields("i8", (_N, _N), "choices")
    # How many resources are in play, which, and what each has left and is asked for.
    + _fields("i8", (), "resources")
    + _fields("i8", 2 * _N, "resource")
    + _fields("f8", 2 * _N, "room", "use")
    # The untied nodes' options, node after node, and each node's cheapest.
    + _fields("i8", _N, "first_option", "favourite")
    + _fields("i8", _OPTIONS, "option_hub", "option_central")
    + _fields("f8", _OPTIONS, "option_share", "option_price", "option_part"),
    align=True,
)


def _heaviest_first(instance: Instance) -> Ints:
    return np.argsort(-(instance.weights + instance.volumes), kind="stable")


def _bits(flags: Flags) -> Ints:
    return (flags * (1 << np.arange(flags.shape[-1], dtype=np.int64))).sum(axis=-1)


def deepest(size: int) -> int:
    """The most subproblems on a stack: one for each central hub, each need of one, hub, link and tie."""
    return 5 * size + 2


def new_scratch() -> Scratch:
    return np.zeros(1, _SCRATCH)


def data_of(instance: Instance) -> Data:
    problem, parameters, order = instance.problem, instance.problem.parameters, _heaviest_first(instance)
    pairs = np.ix_(order, order)
    weights, exchange, times = instance.weights[order], instance.exchange[pairs], problem.times[pairs]
    ready, longer = problem.ready_time[order, None], np.maximum(times, times.T)
    values: dict[str, Any] = {
        "nodes": instance.size,
        "fewest_hubs": instance.fewest_hubs,
        "most_hubs": instance.most_hubs,
        "fewest_centrals": instance.fewest_centrals,
        "most_centrals": instance.most_centrals,
        "radius_candidates": _bits(problem.may_be_central[order]) if instance.timing.radius else 0,
        # A little more than the evaluator allows, as the sums are rounded in another order.
        "deadline": allowed(parameters.deadline) * (1 + 1e-14),
        "weights": weights,
        "volumes": instance.volumes[order],
        "capacity": instance.capacity[order],
        "central_capacity": instance.central_capacity[order],
        "region_limits": instance.region_limits[order],
        "by_capacity": np.argsort(-instance.capacity[order], kind="stable"),
        "by_limit": np.argsort(-instance.region_limits[order], kind="stable"),
        "exchange": exchange,
        "role_costs": instance.role_costs[pairs],
        "backbone_costs": instance.backbone_costs[pairs],
        "partners": np.argsort(-exchange / (weights + 1e-300), axis=1, kind="stable"),
        "inward": ready + times,
        "outward": times.T,
        "spokes": ready + longer,
        "upward": parameters.alpha_hub * times,
        "downward": parameters.alpha_hub * times.T,
        "links": parameters.alpha_hub * longer,
        "backbone": parameters.alpha_central * times,
    }
    data = np.zeros(1, _DATA)
    for name, value in values.items():
        corner: tuple[Any, ...] = (0, *map(slice, np.shape(value)))
        data[name][corner] = value
    return data


def root(instance: Instance) -> Stack:
    """The one subproblem that holds every network."""
    order, size = _heaviest_first(instance), instance.size
    stack, itself = np.zeros(1, SUBPROBLEM), np.eye(size, dtype=bool)
    must, may = instance.central_must[order], instance.central_may[order]
    ties = instance.fits[np.ix_(order, order)] & instance.hub_may[order]
    sets = stack["sets"][0]
    sets[HUBS, :size] = _bits(ties & (itself | ~instance.problem.must_be_hub[order, None]))
    sets[REGIONS, :size] = _bits(may)
    sets[LINKS, :size] = _bits(may & itself if instance.two_levels else may)
    sets[CENTRALS, :3] = _bits(must), _bits(may), not must.any()
    stack["prices"] = 1
    return stack


def network_of(instance: Instance, subproblem: Stack) -> Network:
    """Of a subproblem in which all is decided."""
    order = _heaviest_first(instance)
    hub_of, central_of = (
        tuple(order[int(nodes).bit_length() - 1] for nodes in subproblem["sets"][row, np.argsort(order)])
        for row in (HUBS, REGIONS)
    )
    return Network(hub_of, central_of)
