"""Runs the first tasks of a small problem in the calling thread, until the child processes have started.

An easy solve ends without them. A task gives the same report wherever it runs.
"""

import threading
from collections import deque
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec

from sahhsc_gui.solver.run import Interrupted, Run
from sahhsc_gui.solver.search.instance import instance_of
from sahhsc_gui.solver.search.running import tasks
from sahhsc_gui.solver.search.running.messages import Report
from sahhsc_gui.solver.worker import Context, SolverError

_MOST_NODES = 30
"""Up to this size a task is short enough for Stop to wait for it."""
_WORK, _WHILE_STARTING = 250.0, 180.0
"""The work that is done here, and its last part: about what can be done while a process starts."""
_COMPILED = (tasks.descend, tasks.anneal)

_Arguments = ParamSpec("_Arguments")


class HeadStart:
    def __init__(self, run: Run) -> None:
        self._run, self._context = run, Context(run.problem, run.options)
        # Any other thread runs beside something, such as a window, that would wait for the interpreter.
        alone = threading.current_thread() is threading.main_thread()
        self._work_left = _WORK if alone and run.problem.size <= _MOST_NODES else 0.0
        self._held: deque[tuple[int, Callable[..., Report], tuple[Any, ...], dict[str, Any]]] = deque()
        self._tickets, self._begun = 0, False
        self._by_workers_ticket: dict[int, int] = {}

    def submit(
        self,
        task: Callable[Concatenate[Context, _Arguments], Report],
        /,
        *arguments: _Arguments.args,
        **keywords: _Arguments.kwargs,
    ) -> int:
        self._tickets += 1
        self._held.append((self._tickets, task, arguments, keywords))
        if self._work_left <= 0 or task in _COMPILED:
            self._hand_over()
        return self._tickets

    def receive(self) -> tuple[int, Report]:
        if self._held and (done := self._run_here()):
            return done
        ticket, report = self._run.receive()
        return self._by_workers_ticket.pop(ticket), report

    def _run_here(self) -> tuple[int, Report] | None:
        if self._run.stop.is_set() or self._run.seconds >= self._run.options.time_limit:
            raise Interrupted
        ticket, task, arguments, keywords = self._held[0]
        instance_of(self._context).in_child = False
        try:
            report = task(self._context, *arguments, **keywords)
        except SolverError:
            self._hand_over()
            return None
        self._held.popleft()
        self._work_left -= report.work
        if self._work_left <= 0:
            self._hand_over()
        elif self._work_left <= _WHILE_STARTING:
            self._begin()
        return ticket, report

    def _begin(self) -> None:
        if not self._begun:
            self._begun, run = True, self._run
            run.workers.begin(run.problem, run.options, run.options.threads)

    def _hand_over(self) -> None:
        self._begin()
        self._work_left = 0.0
        while self._held:
            ticket, task, arguments, keywords = self._held.popleft()
            self._by_workers_ticket[self._run.workers.submit(task, *arguments, **keywords)] = ticket
