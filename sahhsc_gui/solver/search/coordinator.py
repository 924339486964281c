"""Deals the search's tasks out to the child processes, and keeps the open boxes.

Reports are taken in the order in which their tasks were issued, and effort is counted, not timed.
So the search takes the same path however fast each process happens to be.
"""

import heapq
import math
from collections import deque
from dataclasses import dataclass
from itertools import count

from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.run import Run
from sahhsc_gui.solver.search.report import TASK_WORK, Parcel, Report, cutoff_for

import os

P = lambda name, default: float(os.environ.get(name, default))
_TASKS_PER_WORKER = 3
_BATCH = 12
_PROMISING = 200
_EXACT_GAP = 1e-6
"""A gap up to this is closed fully: link costs can be that small a share, and should still decide."""
_QUEUE_BYTES = 400 * 2**20


@dataclass(frozen=True)
class _Task:
    ticket: int
    kind: str
    bound: float = math.inf
    """The lowest bound of the boxes that it holds."""


class Coordinator:
    def __init__(self, run: Run, start: Network | None, any_network: bool) -> None:
        self.run, self.any_network = run, any_network
        self.best, self.cost = (run.best.network if run.best else None), run.cost
        self.walkers: deque[Network] = deque([start] if start else [])
        self.open: list[tuple[float, int, Parcel]] = []
        self.hard: list[tuple[tuple[int, float], int, Parcel]] = []
        """Boxes that outlasted the engine's limit. They get a share of the effort, and block nothing."""
        self.promising: list[tuple[float, int, Parcel]] = []
        self.bytes = 0
        self.tasks: deque[_Task] = deque()
        self.arrived: dict[int, Report] = {}
        self.work = dict.fromkeys(("open", "dive", "hard", "walk", "polish"), 0.0)
        self.improved_at = 0.0
        self.turns = count()

    def search(self) -> None:
        run = self.run
        if self._done():
            return
        run.workers.begin(run.problem, run.options, run.options.threads)
        self._issue("walk")
        self.tasks.append(_Task(run.workers.submit("search.explore:roots"), "open", 0.0))
        self.work["open"] += TASK_WORK
        while not self._done():
            while len(self.tasks) < _TASKS_PER_WORKER * run.options.threads and (kind := self._next_kind()):
                self._issue(kind)
            self._take(self.tasks[0])
            lowest = [task.bound for task in self.tasks] + [parcel.bound for _, _, parcel in self.hard]
            bound = min([self.cost, *lowest, *(entry[0] for entry in self.open[:1])])
            run.raise_bound(self.cost if bound >= cutoff_for(self.cost) else bound)
        if self.best:
            # Another network may have come in out of turn, and the result must not depend on that.
            run.adopt(self.best)

    def _done(self) -> bool:
        gap = self.run.options.gap if self.run.options.gap > _EXACT_GAP else 0
        return bool(self.best and self.any_network) or self.run.bound >= cutoff_for(self.cost) * (1 - gap)

    def _next_kind(self) -> str | None:
        """The kind of task that is furthest behind its share of the effort."""
        stale = sum(self.work.values()) / (self.improved_at + 20 * self.run.problem.size)
        eager = 1 / max(1.0, stale) ** 1.5 + 0.06
        shares = {
            "open": 1.0 * bool(self.open),
            "hard": 0.4 * bool(self.hard),
            "walk": eager if self.best else 0.7,
        }
        shares["dive"] = P("DV", 0.5) * eager * bool(self.promising)
        shares["walk"] *= P("WK", 0.5)
        shares["polish"] = P("PL", 0.5) * eager / 2 if self.best and stale > 0.3 else 0
        kind = min((kind for kind in shares if shares[kind]), key=lambda kind: self.work[kind] / shares[kind])
        idle = len(self.tasks) < self.run.options.threads
        return kind if self.open or self.hard or idle else None

    def _issue(self, kind: str) -> None:
        submit, cutoff, turn = self.run.workers.submit, cutoff_for(self.cost), next(self.turns)
        self.work[kind] += TASK_WORK
        if kind == "walk":
            # Most walks go on from where one stopped; some go back to the best, and some start anew.
            start = self.walkers.popleft() if self.walkers else self.best if turn % 3 else None
            self.tasks.append(_Task(submit("search.improve:walk", start, cutoff, turn), kind))
        elif kind == "polish":
            start = self.walkers[0] if self.walkers and turn % 2 and self.best else self.best
            self.tasks.append(_Task(submit("search.improve:polish", start, cutoff, turn), kind))
        elif kind == "dive":
            self.tasks.append(
                _Task(submit("search.improve:dive", heapq.heappop(self.promising)[2], cutoff, turn), kind)
            )
        else:
            parcels = [heapq.heappop(self.hard)[2]] if kind == "hard" else self._batch()
            self.bytes -= sum(len(parcel.packed) for parcel in parcels)
            bound = min(parcel.bound for parcel in parcels)
            ticket = submit("search.explore:explore", parcels, cutoff, self._horizon(parcels))
            self.tasks.append(_Task(ticket, kind, bound))

    def _batch(self) -> list[Parcel]:
        size = min(_BATCH, 1 + len(self.open) // (_TASKS_PER_WORKER * self.run.options.threads))
        if self.bytes > _QUEUE_BYTES:
            # The heap's last entries have high bounds, so they close soon and free memory.
            return [self.open.pop()[2] for _ in range(size)]
        return [heapq.heappop(self.open)[2] for _ in range(size)]

    def _horizon(self, parcels: list[Parcel]) -> float:
        """Boxes above this bound are not urgent: a better network may yet close them for nothing."""
        highest = max(parcel.bound for parcel in parcels)
        return highest + 0.3 * min(self.cost - highest, highest / 2)

    def _take(self, task: _Task) -> None:
        while task.ticket not in self.arrived:
            ticket, report = self.run.receive()
            self.arrived[ticket] = report
            if report.network:
                self.run.offer(report.network)
        report = self.arrived.pop(self.tasks.popleft().ticket)
        self.work[task.kind] += report.work - TASK_WORK
        if report.cost < self.cost:
            if report.cost < self.cost * 0.998:
                self.improved_at = sum(self.work.values())
            self.best, self.cost = report.network, report.cost
            self._prune()
        if report.walker and task.ticket % 12:
            self.walkers.append(report.walker)
        for parcel in report.parcels:
            self._keep(parcel)

    def _keep(self, parcel: Parcel) -> None:
        if parcel.bound < cutoff_for(self.cost):
            self.bytes += len(parcel.packed)
            # Among equals the newest comes first, which reaches networks sooner.
            if parcel.effort:
                heapq.heappush(self.hard, ((parcel.effort, parcel.bound), -next(self.turns), parcel))
            else:
                heapq.heappush(self.open, (parcel.bound, -next(self.turns), parcel))
                heapq.heappush(self.promising, (parcel.promise, -next(self.turns), parcel))
                if len(self.promising) > 2 * _PROMISING:
                    self.promising = heapq.nsmallest(_PROMISING, self.promising)

    def _prune(self) -> None:
        cutoff = cutoff_for(self.cost)
        self.open = sorted(entry for entry in self.open if entry[2].bound < cutoff)
        self.hard = sorted(entry for entry in self.hard if entry[2].bound < cutoff)
        self.promising = sorted(entry for entry in self.promising if entry[2].bound < cutoff)
        self.bytes = sum(len(entry[2].packed) for queue in (self.open, self.hard) for entry in queue)
