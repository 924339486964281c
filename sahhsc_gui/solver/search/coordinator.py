"""Deals the search's tasks out to the child processes, and keeps the open boxes."""

import math
from collections import deque
from dataclasses import dataclass
from typing import Literal, get_args

from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.run import EXACT_GAP, Replies, Run
from sahhsc_gui.solver.search.bounding.bounder import TASK_WORK, cutoff_for
from sahhsc_gui.solver.search.depth_first.layout import MOST_NODES
from sahhsc_gui.solver.search.finding.annealings import Annealings
from sahhsc_gui.solver.search.running import tasks
from sahhsc_gui.solver.search.running.frontier import Frontier
from sahhsc_gui.solver.search.running.head_start import HeadStart
from sahhsc_gui.solver.search.running.messages import Dive, PackedBox, Report, Walk
from sahhsc_gui.solver.search.running.passes import Pass, Passes

_Kind = Literal["open", "hard", "walk", "dive", "polish", "descend", "anneal"]

_TASKS_PER_WORKER = 3
"""With these in its queue, a process seldom idles while the coordinator waits for another's report."""
_SHARES: dict[_Kind, float] = {
    "open": 1.0,
    "hard": 0.4,
    "walk": 0.4,
    "dive": 0.3,
    "polish": 0.25,
    "descend": 1.0,
    "anneal": 2.0,
}
"""Of the work. At first the heuristics get about as much as the open boxes."""
_FULL_SHARES = 70
"""Nodes. With fewer, the boxes find the best network soon enough, and the heuristics get less."""
_PATIENCE_PER_NODE = 10
"""The work that the heuristics get before they count as stale."""
_FADING, _LEAST_EAGERNESS, _MOST_FOR_GAP = 1.5, 0.06, 0.5
"""Their shares fall with this power of the work since their last success, but not to 0, and less while
the gap leaves much to gain."""
_SUCCESS = 0.998
"""A network counts as a success if it costs less than this share of the one before."""
_POLISH_AFTER = 0.3
"""A polish is wasted while walks still improve quickly, so it waits until they are this stale."""
_IDLE_TASKS = 8
"""A walk ends after so many tasks without a clear gain, and makes way for a new one."""
_HORIZON = 0.3
"""A box whose bound rises by this share of the gap can wait: a better network may close it for nothing."""
_LONG_TASK = 3
"""The turns by which the report of a dive or a polish is put off, as they take that many times as long."""
_LOADING_WORK = 250
"""The compiled methods wait for this much work, since loading them takes longer than an easy solve."""
_OVERLOADS = 25
"""They join once so many packings have failed for central capacity. A few fail in many an easy problem."""
_TINY, _SMALL, _STUBBORN_WORK = 15, 30, 2500
"""They join a tiny problem at the first such failure, and any small one after this much work."""
_LEAD = 3.0
"""The factor on the share of a method that suits the problem, such as the search with the higher bound."""


@dataclass(frozen=True)
class _Task:
    ticket: int
    kind: _Kind
    due: int
    """Its place in the order of reports. A long task has a late one, so that it holds up no other."""
    bound: float
    """The lowest bound of the boxes that it holds."""
    part_of: Pass | None
    work: float
    """What it was expected to take."""


class Coordinator:
    def __init__(self, run: Run, start: Network | None, any_network: bool) -> None:
        self.run, self.any_network = run, any_network
        self.best, self.cost = (run.best.network if run.best else None), run.cost
        self.walks = deque([Walk(start)] if start else [])
        self.dives: deque[Dive] = deque()
        self.pool = HeadStart(run)
        self.frontier = Frontier()
        self.slots = _TASKS_PER_WORKER * run.options.threads
        self.tasks: list[_Task] = []
        self.replies = Replies(run, self.pool.receive)
        self.work: dict[_Kind, float] = dict.fromkeys(get_args(_Kind), 0.0)
        self.improved_at = 0.0
        self.improved_by: _Kind = "walk"
        self.turn = 0
        self.passes = Passes()
        self.box_bound = 0.0
        self.central_overloads, self.centrals_overflow = 0, False
        self.annealings = Annealings(run.problem.size)

    def search(self) -> None:
        run = self.run
        if self._done():
            return
        self._issue("walk")
        self._expect("open", self.pool.submit(tasks.roots), bound=0.0)
        while not self._done():
            while len(self.tasks) < self.slots and (kind := self._next_kind()):
                self._issue(kind)
            self._take(min(self.tasks, key=lambda task: task.due))
            self.box_bound = min([self.cost, self.frontier.bound, *(task.bound for task in self.tasks)])
            bound = max(self.box_bound, self.passes.bound)
            run.raise_bound(self.cost if bound >= cutoff_for(self.cost) else bound)
        if self.best:
            # Another network may have come in out of turn, and the result must not depend on that.
            run.adopt(self.best)

    def _done(self) -> bool:
        gap = self.run.options.gap if self.run.options.gap > EXACT_GAP else 0
        return bool(self.best and self.any_network) or self.run.bound >= cutoff_for(self.cost) * (1 - gap)

    def _next_kind(self) -> _Kind | None:
        """The kind of task that is furthest behind its share of the work."""
        frontier, threads = self.frontier, self.run.options.threads
        if not (frontier.open or frontier.hard or len(self.tasks) < threads):
            return None
        stale = sum(self.work.values()) / (self.improved_at + _PATIENCE_PER_NODE * self.run.problem.size)
        gap = 1 - self.run.bound / self.cost
        eager = max(1.0, stale) ** -_FADING + _LEAST_EAGERNESS + min(_MOST_FOR_GAP, 2 * gap)
        long_tasks = sum(task.kind == "hard" for task in self.tasks)
        plain = eager * min(1, self.run.problem.size / _FULL_SHARES) ** 2
        factors: dict[_Kind, float] = {
            "open": bool(frontier.open),
            "hard": bool(frontier.hard) and (not frontier.open or long_tasks < max(1, threads // 2)),
            "walk": plain,
            "dive": plain if frontier.promising or self.dives else 0,
            "polish": plain if self.best and stale > _POLISH_AFTER else 0,
        }
        if self._needs_compiled():
            factors["anneal"] = eager / _LEAD**2
            if self.centrals_overflow or self.improved_by == "anneal":
                # The other heuristics see central loads only after they have chosen the hubs.
                factors |= {kind: factors[kind] / _LEAD for kind in ("walk", "dive", "polish")}
                factors["anneal"] = eager
            if self.run.problem.size <= MOST_NODES and self._next_pass():
                factors["descend"] = _LEAD if self.passes.bound > self.box_bound else 1
        ready = [kind for kind in factors if factors[kind]]
        return min(ready, key=lambda kind: self.work[kind] / (_SHARES[kind] * factors[kind]))

    def _needs_compiled(self) -> bool:
        work, size = sum(self.work.values()), self.run.problem.size
        if self.centrals_overflow or self.central_overloads >= (1 if size <= _TINY else _OVERLOADS):
            return work >= _LOADING_WORK
        return size <= _SMALL and work >= _STUBBORN_WORK

    def _next_pass(self) -> Pass | None:
        return self.passes.next_pass(self.run.bound, cutoff_for(self.cost))

    def _expect(
        self,
        kind: _Kind,
        ticket: int,
        *,
        bound: float = math.inf,
        delay: int = 0,
        part_of: Pass | None = None,
        work: float = TASK_WORK,
    ) -> None:
        self.turn += 1
        self.work[kind] += work
        self.tasks.append(_Task(ticket, kind, self.turn + delay, bound, part_of, work))

    def _issue(self, kind: _Kind) -> None:
        submit, cutoff, turn = self.pool.submit, cutoff_for(self.cost), self.turn
        if kind == "walk":
            # Most walks go on from where one stopped; some go back to the best, and some start anew.
            start = self.walks.popleft() if self.walks else self._from_best() if turn % 2 else Walk()
            self._expect(kind, submit(tasks.walk, start, cutoff, turn))
        elif kind == "polish":
            # The best may be the end of a blind alley, so the other walks are polished too.
            start = self.walks.popleft() if self.walks and turn % 3 else self._from_best(idle=_IDLE_TASKS)
            self._expect(kind, submit(tasks.polish, start, turn, self._needs_compiled()), delay=_LONG_TASK)
        elif kind == "dive":
            dive = self.dives.popleft() if self.dives else Dive([self.frontier.for_dive()])
            self._expect(
                kind, submit(tasks.dive, dive, cutoff, turn, self._needs_compiled()), delay=_LONG_TASK
            )
        elif kind == "anneal":
            plan = self.annealings.next(self.best)
            ticket = submit(tasks.anneal, plan, cutoff, turn)
            self._expect(kind, ticket, delay=int(plan.work / TASK_WORK), work=plan.work)
        elif kind == "descend":
            part_of = self._next_pass()
            assert part_of
            ticket = submit(tasks.descend, part_of.next_stack(), part_of.limit, cutoff)
            self._expect(kind, ticket, delay=1, part_of=part_of)
        elif kind == "hard":
            self._explore(kind, [self.frontier.next_hard()])
        else:
            self._explore(kind, self.frontier.next_open(self.slots))

    def _from_best(self, idle: int = 0) -> Walk:
        return Walk(self.best, self.cost, self.cost, idle)

    def _explore(self, kind: _Kind, boxes: list[PackedBox]) -> None:
        lowest, highest = min(box.bound for box in boxes), max(box.bound for box in boxes)
        horizon = highest + _HORIZON * min(self.cost - highest, highest / 2)
        # Each retry has limits four times as large, and so takes about four times as long.
        delay = _LONG_TASK * (4 ** min(boxes[0].retries, 3) - 1) if self.frontier.open else 0
        ticket = self.pool.submit(
            tasks.explore, boxes, cutoff_for(self.cost), horizon, self._needs_compiled()
        )
        self._expect(kind, ticket, bound=lowest, delay=delay)

    def _take(self, task: _Task) -> None:
        report: Report = self.replies.take(task.ticket)
        self.tasks.remove(task)
        self.work[task.kind] += report.work - task.work
        improved = report.cost < self.cost * _SUCCESS
        if improved:
            self.improved_at, self.improved_by = sum(self.work.values()), task.kind
        if report.cost < self.cost:
            self.best, self.cost = report.network, report.cost
            assert self.best
            self.annealings.note(self.best, self.cost)
            self.frontier.prune(cutoff_for(self.cost))
        self.central_overloads += report.central_overloads
        self.centrals_overflow |= report.centrals_overflow
        if report.annealed:
            way, network, cost = report.annealed
            self.annealings.note_run(way, found=network is not None, improved=improved)
            if network:
                self.annealings.note(network, cost)
        if report.dive:
            self.dives.append(report.dive)
        if report.near_miss:
            self.annealings.note_near_miss(*report.near_miss)
        if task.part_of:
            self.passes.take(task.part_of, report.stack, report.work, report.doubt, cutoff_for(self.cost))
        if report.walk and report.walk.network and report.walk.idle < _IDLE_TASKS:
            self.walks.append(report.walk)
        for box in report.boxes:
            if box.bound < cutoff_for(self.cost):
                self.frontier.add(box)
