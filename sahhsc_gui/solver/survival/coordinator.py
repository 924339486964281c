"""Deals out walks and boxes, and keeps the boxes that are open."""

import heapq
import math
from collections import Counter, deque
from typing import Literal, NamedTuple

from sahhsc_gui.model.arrays import TOLERANCE
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.run import EXACT_GAP, Replies, Run
from sahhsc_gui.solver.survival import tasks
from sahhsc_gui.solver.survival.reports import Box, Report

_Kind = Literal["explore", "walk", "polish"]

_FEW_SITES = 25
"""With up to this many candidates, or nodes with transport, a proof is likely and gets most effort."""
_MOST_NODES, _MOST_NODES_WITH_TRANSPORT = 200, 50
"""Beyond this, boxes are too large to be of use."""
_TASKS_PER_WORKER = 3
_BATCH = 64
_TREE_WORK, _WALK_WORK = 300_000_000, 7_000_000
"""Of a full task, which takes about half a second. A step of a walk counts as many as there are nodes."""
_GROWTH = 2
"""The first tasks are short, for problems that need no more. Each is this much longer than the last."""


class _Task(NamedTuple):
    ticket: int
    bound: float
    """The lowest bound of the boxes that it holds."""


class Coordinator:
    def __init__(self, run: Run, any_network: bool) -> None:
        self._run, self._any_network = run, any_network
        self._best, self._cost = run.best.network if run.best else None, run.cost
        self._guide: Network | None = None
        """A cheap network that need not survive."""
        self._open: list[Box] | None = None
        """None until the whole problem has been handed out."""
        self._tasks: deque[_Task] = deque()
        self._replies = Replies(run)
        self._issued: Counter[_Kind] = Counter()
        problem = run.problem
        sites, priced = int(problem.may_be_hub.sum()), problem.parameters.prices_flow
        self.is_small = (problem.size if priced else sites) <= _FEW_SITES
        self._shares: dict[_Kind, float] = {"walk": 1.0}
        if problem.size <= (_MOST_NODES_WITH_TRANSPORT if priced else _MOST_NODES):
            self._shares = {"explore": 10.0 if self.is_small else 2.0, "walk": 1.0, "polish": 1.5}

    @property
    def done(self) -> bool:
        gap, priced = self._run.options.gap, self._run.problem.parameters.prices_flow
        gap = max(gap if priced or gap > EXACT_GAP else 0, TOLERANCE)
        return bool(self._best and self._any_network) or self._run.bound >= self._cost * (1 - gap)

    def reinforce(self, guide: Network) -> None:
        """Make a network survive by adding sites. From now on it also leads the way."""
        run, self._guide = self._run, guide
        run.workers.begin(run.problem, run.options, run.options.threads)
        self._submit(run.workers.submit(tasks.reinforce, guide))
        self._take()

    def search(self, count: float, until: float = math.inf) -> None:
        """Run that many tasks, but start none once the search is done, or after that second of the run."""
        run, last = self._run, self._issued.total() + count
        run.workers.begin(run.problem, run.options, run.options.threads)
        while not self.done and (self._tasks or self._issued.total() < last):
            full = len(self._tasks) >= _TASKS_PER_WORKER * run.options.threads
            if full or self._issued.total() >= last or not self._issue():
                self._take()
                last = last if run.seconds < until else 0
        if self._best and self.done:
            # Another network may have come in out of turn, and the result must not depend on that.
            run.adopt(self._best)

    def _submit(self, ticket: int, bound: float = math.inf) -> None:
        self._tasks.append(_Task(ticket, bound))

    def _issue(self) -> bool:
        """Start the kind of task that is furthest behind its share. False if it is better to wait."""
        kinds = [kind for kind in self._shares if self._is_possible(kind)]
        if (
            "explore" in self._shares
            and "explore" not in kinds
            and len(self._tasks) >= self._run.options.threads
        ):
            return False
        kind = min(kinds, key=lambda kind: self._issued[kind] / self._shares[kind])
        turn, workers, size = self._issued[kind], self._run.workers, self._run.problem.size
        self._issued[kind] += 1
        work = min(_TREE_WORK, 1000 * size**2 * _GROWTH ** min(turn, 30))
        if kind == "explore":
            boxes = self._batch()
            ticket = workers.submit(tasks.explore, boxes, self._cost, work, self._best or self._guide)
            self._submit(ticket, boxes[0].bound if boxes else 0.0)
        elif kind == "walk":
            start = (self._guide, self._best, None, self._best)[turn % 4]
            steps = min(max(_WALK_WORK // size, 100 * size), 1000 * size * _GROWTH ** min(turn, 30))
            self._submit(workers.submit(tasks.walk, start, self._cost, steps, turn))
        elif network := (self._guide if turn % 4 == 0 else None) or self._best or self._guide:
            self._submit(workers.submit(tasks.polish, network, self._cost, work, turn))
        return True

    def _is_possible(self, kind: _Kind) -> bool:
        return {"explore": self._open != [], "walk": True, "polish": bool(self._best or self._guide)}[kind]

    def _batch(self) -> list[Box] | None:
        if self._open is None:
            self._open = []
            return None
        size = min(_BATCH, 1 + len(self._open) // (_TASKS_PER_WORKER * self._run.options.threads))
        return [heapq.heappop(self._open) for _ in range(size)]

    def _take(self) -> None:
        run = self._run
        report: Report = self._replies.take(self._tasks.popleft().ticket)
        if report.network:
            figures = evaluate(run.problem, report.network)
            if figures.cost.total < self._cost and figures.valid:
                self._best, self._cost = report.network, figures.cost.total
        if self._open is not None:
            for box in report.boxes:
                heapq.heappush(self._open, box)
            bounds = [box.bound for box in self._open[:1]] + [task.bound for task in self._tasks]
            run.raise_bound(min([self._cost, *bounds]))
