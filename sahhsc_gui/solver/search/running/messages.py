"""What travels between the coordinator and the search's tasks."""

import math
import pickle
import zlib
from dataclasses import dataclass, field
from typing import NamedTuple

from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.depth_first.layout import Stack

_CLEAR_GAIN = 0.99


class PackedBox(NamedTuple):
    """A box, packed small: the coordinator holds very many and looks only at these figures."""

    bound: float
    retries: int
    estimate: float
    data: bytes

    @staticmethod
    def of(box: Box) -> "PackedBox":
        return PackedBox(box.bound, box.retries, box.estimate, zlib.compress(pickle.dumps(box), 1))

    def box(self) -> Box:
        box: Box = pickle.loads(zlib.decompress(self.data))
        return box


class Walk(NamedTuple):
    """Where a local search stands."""

    network: Network | None = None
    cost: float = math.inf
    record: float = math.inf
    """Its cost at its last clear gain, and the tasks since."""
    idle: int = 0

    def then(self, network: Network | None, cost: float) -> "Walk":
        if cost < self.record * _CLEAR_GAIN:
            return Walk(network, cost, cost, 0)
        return Walk(network, cost, self.record, self.idle + 1)


class Dive(NamedTuple):
    """Where a dive stands. Its boxes are copies, and bound nothing."""

    stack: list[PackedBox]
    work: float = 0.0


@dataclass
class Report:
    network: Network | None = None
    """The task's best, if it is better than the cutoff that the task was given."""
    cost: float = math.inf
    boxes: list[PackedBox] = field(default_factory=list)
    work: float = 0.0
    walk: Walk | None = None
    dive: Dive | None = None
    stack: Stack = None
    """What a depth-first search has left."""
    doubt: float = math.inf
    """The lowest cost of a network that it could neither accept nor rule out."""
    central_overloads: int = 0
    """How often the nodes fitted the hubs, and only central capacities stood in the way."""
    centrals_overflow: bool = False
    """No central hub can serve all nodes."""
    annealed: tuple[int, Network | None, float] | None = None
    """The way of an annealing, its network if valid and not the start, and the cost, whatever the cutoff."""
    near_miss: tuple[Network, float] | None = None
    """One that overloads a central hub, and a guess at its cost once it is mended."""
