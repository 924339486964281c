from collections import deque

import pytest

from sahhsc_gui.solver.search.coordinator import Coordinator
from sahhsc_gui.solver.search.running import head_start
from sahhsc_gui.solver.search.running.messages import Report
from sahhsc_gui.solver.worker import Context


class InProcess:
    """Stands in for the child processes, so that a test can change the search's limits."""

    compiling = False

    def __init__(self, skipped=()):
        self.skipped, self.waiting, self.tickets = skipped, deque(), 0

    def begin(self, problem, options, count):
        self.waiting.clear()
        self.context = Context(problem, options)

    def submit(self, task, *arguments):
        self.tickets += 1
        self.waiting.append((self.tickets, task, arguments))
        return self.tickets

    def receive(self, timeout):
        ticket, task, arguments = self.waiting.popleft()
        if task.__name__ in self.skipped:
            return ticket, Report(work=1e6)
        return ticket, task(self.context, *arguments)


@pytest.fixture
def exact_search_alone(monkeypatch):
    """The boxes without the other methods. A good start would hide a rule that prunes the optimum."""
    monkeypatch.setattr(head_start, "_WORK", 0)
    monkeypatch.setattr(Coordinator, "_needs_compiled", lambda _: False)
    return InProcess(skipped=("walk", "dive", "polish"))
