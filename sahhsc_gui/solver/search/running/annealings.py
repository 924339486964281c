"""Plans the runs of the annealer.

Left to itself, it meets an overload by opening another central hub, and seldom closes that again. So most
runs are held to as many central hubs as the best network has, or to one fewer.
"""

import math
from typing import Literal, NamedTuple

from sahhsc_gui.model.network import Network

_Origin = Literal["random", "near miss", "best"]

_TURNS: tuple[tuple[_Origin, int, float], ...] = (
    ("near miss", -1, 0.3),
    ("random", 1, 1.0),
    ("best", 0, 0.3),
    ("near miss", 0, 0.3),
    ("random", -1, 1.0),
    ("best", -1, 0.3),
    ("best", 0, 1.0),
    ("best", 0, 0.1),
)
"""The start, the central hubs beyond the best network's, and the heat. No one of them suits all problems."""
_SHORTEST, _LONGEST, _GROWTH = 1.5, 8.0, 1.1
"""The work of a run for each node, and its factor from run to run. Many short runs beat a few long ones."""


class Annealing(NamedTuple):
    start: Network | None
    most_centrals: int
    heat: float
    work: float


class Annealings:
    def __init__(self, size: int) -> None:
        self._size, self._runs, self._length = size, 0, _SHORTEST
        # Both by the number of central hubs.
        self._best: dict[int, tuple[float, Network]] = {}
        self._near_misses: dict[int, Network] = {}

    def note(self, network: Network, cost: float) -> None:
        """A valid network, or at an infinite cost one that overloads only central hubs."""
        count = len(network.central_hubs)
        if cost == math.inf:
            self._near_misses[count] = network
        elif count not in self._best or cost < self._best[count][0]:
            self._best[count] = cost, network

    def next(self, best: Network | None) -> Annealing:
        origin, more, heat = _TURNS[self._runs % len(_TURNS)]
        most = len(best.central_hubs) + more if best else self._size
        start = None
        if origin == "best" and most in self._best:
            start = self._best[most][1]
        elif origin != "random" and (counts := [count for count in self._near_misses if count <= most]):
            start = self._near_misses[max(counts)]
        work = self._length * self._size
        self._runs, self._length = self._runs + 1, min(self._length * _GROWTH, _LONGEST)
        return Annealing(start, most, heat if start else 1.0, work)
