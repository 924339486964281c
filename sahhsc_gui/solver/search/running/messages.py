"""What travels between the coordinator and the search's tasks."""

import math
import pickle
import zlib
from dataclasses import dataclass, field
from typing import NamedTuple

from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.depth_first.layout import Stack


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


@dataclass
class Report:
    network: Network | None = None
    """The task's best, if it is better than the cutoff that the task was given."""
    cost: float = math.inf
    boxes: list[PackedBox] = field(default_factory=list)
    work: float = 0.0
    walker: Network | None = None
    """Where a local search stands, to go on from there."""
    stack: Stack = None
    """What a depth-first search has left."""
    doubt: float = math.inf
    """The lowest cost of a network that it could neither accept nor rule out."""
    central_overloads: int = 0
    """How often the nodes fitted the hubs, and only central capacities stood in the way."""
    centrals_overflow: bool = False
    """No central hub can serve all nodes."""
    lead: tuple[Network, float] | None = None
    """A valid network that the annealer may start from, and its cost."""
    near_miss: tuple[Network, float] | None = None
    """One that overloads a central hub, and a guess at its cost once it is mended."""
