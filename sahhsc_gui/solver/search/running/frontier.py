"""The open boxes that no task holds."""

import heapq
import math
from itertools import count
from typing import Any

from sahhsc_gui.solver.search.running.messages import PackedBox

_BATCH = 12
"""The most boxes in one task: about as many as it can bound."""
_PROMISING = 200
"""So many are remembered for dives, which never get through more."""
_QUEUE_BYTES = 400 * 2**20
"""Beyond this the search turns to boxes that close soon, so that a long solve keeps to its memory."""

_Heap = list[tuple[Any, int, PackedBox]]


class Frontier:
    def __init__(self) -> None:
        self.open: _Heap = []
        self.hard: _Heap = []
        """Boxes that outlasted the limits on a step. They get a share of the work, and block nothing."""
        self.promising: _Heap = []
        """Copies of open boxes, to dive into."""
        self._bytes = 0
        self._entries = count()

    @property
    def bound(self) -> float:
        return min((box.bound for _, _, box in (*self.hard, *self.open[:1])), default=math.inf)

    def add(self, box: PackedBox) -> None:
        self._bytes += len(box.data)
        # Among equals the newest comes first, which reaches networks sooner.
        age = -next(self._entries)
        if box.retries:
            heapq.heappush(self.hard, ((box.retries, box.bound), age, box))
            return
        heapq.heappush(self.open, (box.bound, age, box))
        heapq.heappush(self.promising, (box.estimate, age, box))
        if len(self.promising) > 2 * _PROMISING:
            self.promising = heapq.nsmallest(_PROMISING, self.promising)

    def next_open(self, tasks: int) -> list[PackedBox]:
        """The boxes for one of so many tasks."""
        size = min(_BATCH, 1 + len(self.open) // tasks, len(self.open))
        # The heap's last entries have high bounds.
        full = self._bytes > _QUEUE_BYTES
        boxes = [(self.open.pop() if full else heapq.heappop(self.open))[2] for _ in range(size)]
        self._bytes -= sum(len(box.data) for box in boxes)
        return boxes

    def next_hard(self) -> PackedBox:
        box = heapq.heappop(self.hard)[2]
        self._bytes -= len(box.data)
        return box

    def for_dive(self) -> PackedBox:
        return heapq.heappop(self.promising)[2]

    def prune(self, cutoff: float) -> None:
        for heap in (self.open, self.hard, self.promising):
            heap[:] = sorted(entry for entry in heap if entry[2].bound < cutoff)
        self._bytes = sum(len(box.data) for _, _, box in (*self.open, *self.hard))
