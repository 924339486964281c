"""Plans the runs of the annealer.

Left to itself, it meets an overload by opening another central hub, and seldom closes that again. So most
runs are held to as many central hubs as the best network has, or to one fewer.
"""

from operator import itemgetter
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
_NEAR_MISSES = 10


class Annealing(NamedTuple):
    start: Network | None
    most_centrals: int
    heat: float
    work: float


class Annealings:
    def __init__(self, size: int) -> None:
        self._size, self._runs, self._length = size, 0, _SHORTEST
        # Both by the number of central hubs, with their costs.
        self._best: dict[int, tuple[float, Network]] = {}
        self._near_misses: dict[int, list[tuple[float, Network]]] = {}

    def note(self, network: Network, cost: float) -> None:
        count = len(network.central_hubs)
        if count not in self._best or cost < self._best[count][0]:
            self._best[count] = cost, network

    def note_near_miss(self, network: Network, estimate: float) -> None:
        """One that overloads a central hub, and what it may cost once that is mended."""
        kept = self._near_misses.setdefault(len(network.central_hubs), [])
        if all(network.hubs != other.hubs for _, other in kept):
            kept[:] = sorted([*kept, (estimate, network)], key=itemgetter(0))[:_NEAR_MISSES]

    def _near_miss(self, most_centrals: int) -> Network | None:
        """The most promising, among those with the most central hubs allowed. The last one stays."""
        if not (counts := [count for count in self._near_misses if count <= most_centrals]):
            return None
        kept = self._near_misses[max(counts)]
        return (kept.pop(0) if len(kept) > 1 else kept[0])[1]

    def next(self, best: Network | None) -> Annealing:
        origin, more, heat = _TURNS[self._runs % len(_TURNS)]
        most = len(best.central_hubs) + more if best else self._size
        start = None
        if origin == "best" and most in self._best:
            start = self._best[most][1]
        elif origin != "random":
            start = self._near_miss(most)
        work = self._length * self._size
        self._runs, self._length = self._runs + 1, min(self._length * _GROWTH, _LONGEST)
        return Annealing(start, most, heat if start else 1.0, work)
