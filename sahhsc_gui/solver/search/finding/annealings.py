"""Plans the runs of the annealer.

Left to itself, it meets an overload by opening another central hub, and seldom closes that again. So most
runs are held to as many central hubs as the best network has, or to one fewer.
"""

from operator import itemgetter
from typing import Literal, NamedTuple

from sahhsc_gui.model.network import Network

_Origin = Literal["random", "near miss", "best", "thinned"]
"""A thinned start is the best network less a central hub. Unlike a random one, it meets a tight deadline."""


class _Way(NamedTuple):
    origin: _Origin
    more_centrals: int
    """Beyond the best network's."""
    heat: float
    holds_deadline: bool


_WAYS = (
    _Way("near miss", -1, 0.3, True),
    _Way("random", 1, 1.0, False),
    _Way("best", 0, 0.3, False),
    _Way("thinned", -1, 1.0, True),
    _Way("near miss", 0, 0.3, True),
    _Way("random", -1, 1.0, False),
    _Way("near miss", -1, 0.3, False),
    _Way("best", 0, 0.1, True),
    _Way("random", 0, 1.0, False),
    _Way("near miss", 0, 0.3, False),
    _Way("thinned", -1, 1.0, True),
    _Way("best", -1, 0.3, False),
    _Way("best", 0, 1.0, False),
    _Way("best", 0, 0.3, True),
    _Way("thinned", -1, 0.3, True),
)
"""They take turns, as no one of them suits all problems."""
_REST = 2
"""The rounds that a way sits out after a run that ends with its start, or without a valid network."""
_SHORTEST, _LONGEST, _GROWTH = 1.5, 6.0, 1.05
"""The work of a run for each node, and its factor from run to run. Many short runs beat a few long ones."""
_NEAR_MISSES = 10


class Annealing(NamedTuple):
    start: Network | None
    most_centrals: int
    """The start may have more."""
    heat: float
    holds_deadline: bool
    work: float
    way: int


class Annealings:
    def __init__(self, size: int) -> None:
        self._size, self._length = size, _SHORTEST
        self._rounds = [0] * len(_WAYS)
        # Both by the number of central hubs, with their costs.
        self._best: dict[int, tuple[float, Network]] = {}
        self._near_misses: dict[int, list[tuple[float, Network]]] = {}

    def note(self, network: Network, cost: float) -> None:
        count = len(network.central_hubs)
        if count not in self._best or cost < self._best[count][0]:
            self._best[count] = cost, network

    def note_run(self, way: int, *, found: bool, improved: bool) -> None:
        """After a new best, a way has another turn."""
        self._rounds[way] += -1 if improved else 0 if found else _REST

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
        way = self._rounds.index(min(self._rounds))
        self._rounds[way] += 1
        origin, more, heat, holds = _WAYS[way]
        most = len(best.central_hubs) + more if best else self._size
        start = None
        if origin == "thinned" and best:
            start = best
        elif origin == "best" and most in self._best:
            start = self._best[most][1]
        elif origin != "random":
            start = self._near_miss(most)
        work = self._length * self._size
        self._length = min(self._length * _GROWTH, _LONGEST)
        return Annealing(start, most, heat if start else 1.0, holds, work, way)
