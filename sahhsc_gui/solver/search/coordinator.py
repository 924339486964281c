"""Deals the search's tasks out to the child processes, and keeps the open boxes.

Reports are taken in an order that is fixed when their tasks are issued, and effort is counted, not
timed. So the search takes the same path however fast each process happens to be.
"""

import heapq
import math
from collections import deque
from dataclasses import dataclass
from itertools import count
from typing import Any, Literal, get_args

from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.run import Run
from sahhsc_gui.solver.search.running.messages import TASK_WORK, PackedBox, Report, cutoff_for

_TASKS_PER_WORKER = 3
_BATCH = 12
_PROMISING = 200
_WALK_LENGTH = 12
_EXACT_GAP = 1e-6
"""A gap up to this is closed fully: link costs can be that small a share, and should still decide."""
_QUEUE_BYTES = 400 * 2**20

_Kind = Literal["open", "hard", "walk", "dive", "polish"]
_Heap = list[tuple[Any, int, PackedBox]]


@dataclass(frozen=True)
class _Task:
    ticket: int
    kind: _Kind
    due: int
    """Its place in the order of reports. A long task has a late one, so that it holds up no other."""
    bound: float
    """The lowest bound of the boxes that it holds."""


class Coordinator:
    def __init__(self, run: Run, start: Network | None, any_network: bool) -> None:
        self.run, self.any_network = run, any_network
        self.best, self.cost = (run.best.network if run.best else None), run.cost
        self.walkers: deque[Network] = deque([start] if start else [])
        self.open: _Heap = []
        self.hard: _Heap = []
        """Boxes that outlasted the limits on a step. They get a share of the effort, and block nothing."""
        self.promising: _Heap = []
        """Copies of open boxes, to dive into."""
        self.bytes = 0
        self.tasks: list[_Task] = []
        self.arrived: dict[int, Report] = {}
        self.work: dict[_Kind, float] = dict.fromkeys(get_args(_Kind), 0.0)
        self.improved_at = 0.0
        self.turn = 0
        self.entries = count()

    def search(self) -> None:
        run = self.run
        if self._done():
            return
        run.workers.begin(run.problem, run.options, run.options.threads)
        self._issue("walk")
        self._submit("open", "explore:roots", bound=0.0)
        while not self._done():
            while len(self.tasks) < _TASKS_PER_WORKER * run.options.threads and (kind := self._next_kind()):
                self._issue(kind)
            self._take(min(self.tasks, key=lambda task: task.due))
            waiting = [packed.bound for _, _, packed in (*self.hard, *self.open[:1])]
            bound = min([self.cost, *waiting, *(task.bound for task in self.tasks)])
            run.raise_bound(self.cost if bound >= cutoff_for(self.cost) else bound)
        if self.best:
            # Another network may have come in out of turn, and the result must not depend on that.
            run.adopt(self.best)

    def _done(self) -> bool:
        gap = self.run.options.gap if self.run.options.gap > _EXACT_GAP else 0
        return bool(self.best and self.any_network) or self.run.bound >= cutoff_for(self.cost) * (1 - gap)

    def _next_kind(self) -> _Kind | None:
        """The kind of task that is furthest behind its share of the effort."""
        if not (self.open or self.hard or len(self.tasks) < self.run.options.threads):
            return None
        # The heuristics get less as they stop improving, unless the gap leaves much to gain.
        stale = sum(self.work.values()) / (self.improved_at + 10 * self.run.problem.size)
        eager = max(1.0, stale) ** -1.5 + 0.06 + min(0.5, 2 * (1 - self.run.bound / self.cost))
        long_tasks = sum(task.kind == "hard" for task in self.tasks)
        shares: dict[_Kind, float] = {
            "open": 1.0 * bool(self.open),
            "hard": 0.4
            * bool(self.hard)
            * (not self.open or long_tasks < max(1, self.run.options.threads // 2)),
            "walk": 0.4 * eager,
            "dive": 0.3 * eager * bool(self.promising),
            "polish": 0.25 * eager * (self.best is not None and stale > 0.3),
        }
        return min((kind for kind in shares if shares[kind]), key=lambda kind: self.work[kind] / shares[kind])

    def _submit(
        self, kind: _Kind, task: str, *arguments: Any, bound: float = math.inf, delay: int = 0
    ) -> None:
        self.turn += 1
        self.work[kind] += TASK_WORK
        self.tasks.append(
            _Task(self.run.workers.submit(f"search.{task}", *arguments), kind, self.turn + delay, bound)
        )

    def _issue(self, kind: _Kind) -> None:
        cutoff, turn = cutoff_for(self.cost), self.turn
        if kind == "walk":
            # Most walks go on from where one stopped; some go back to the best, and some start anew.
            start = self.walkers.popleft() if self.walkers else self.best if turn % 3 else None
            self._submit(kind, "improve:walk", start, cutoff, turn)
        elif kind == "polish":
            start = self.walkers[0] if self.walkers and turn % 2 else self.best
            self._submit(kind, "improve:polish", start, cutoff, turn, delay=3)
        elif kind == "dive":
            self._submit(kind, "improve:dive", heapq.heappop(self.promising)[2], cutoff, turn, delay=3)
        else:
            packed_boxes = [heapq.heappop(self.hard)[2]] if kind == "hard" else self._batch()
            self.bytes -= sum(len(packed.data) for packed in packed_boxes)
            bounds = [packed.bound for packed in packed_boxes]
            # Boxes above the horizon are not urgent: a better network may yet close them for nothing.
            horizon = max(bounds) + 0.3 * min(self.cost - max(bounds), max(bounds) / 2)
            delay = 3 * (4 ** min(packed_boxes[0].retries, 3) - 1) if self.open else 0
            self._submit(kind, "explore:explore", packed_boxes, cutoff, horizon, bound=min(bounds), delay=delay)

    def _batch(self) -> list[PackedBox]:
        size = min(_BATCH, 1 + len(self.open) // (_TASKS_PER_WORKER * self.run.options.threads))
        if self.bytes > _QUEUE_BYTES:
            # The heap's last entries have high bounds, so they close soon and free memory.
            return [self.open.pop()[2] for _ in range(size)]
        return [heapq.heappop(self.open)[2] for _ in range(size)]

    def _take(self, task: _Task) -> None:
        while task.ticket not in self.arrived:
            ticket, report = self.run.receive()
            self.arrived[ticket] = report
            if report.network:
                self.run.offer(report.network)
        self.tasks.remove(task)
        report = self.arrived.pop(task.ticket)
        self.work[task.kind] += report.work - TASK_WORK
        if report.cost < self.cost:
            if report.cost < self.cost * 0.998:
                self.improved_at = sum(self.work.values())
            self.best, self.cost = report.network, report.cost
            self._prune()
        if report.walker and task.due % _WALK_LENGTH:
            self.walkers.append(report.walker)
        for packed in report.packed_boxes:
            if packed.bound < cutoff_for(self.cost):
                self._keep(packed)

    def _keep(self, packed: PackedBox) -> None:
        self.bytes += len(packed.data)
        # Among equals the newest comes first, which reaches networks sooner.
        age = -next(self.entries)
        if packed.retries:
            heapq.heappush(self.hard, ((packed.retries, packed.bound), age, packed))
            return
        heapq.heappush(self.open, (packed.bound, age, packed))
        heapq.heappush(self.promising, (packed.estimate, age, packed))
        if len(self.promising) > 2 * _PROMISING:
            self.promising = heapq.nsmallest(_PROMISING, self.promising)

    def _prune(self) -> None:
        cutoff = cutoff_for(self.cost)
        for heap in (self.open, self.hard, self.promising):
            heap[:] = sorted(entry for entry in heap if entry[2].bound < cutoff)
        self.bytes = sum(len(packed.data) for _, _, packed in (*self.open, *self.hard))
