"""Solving the document's problem in the background."""

import time

from PySide6.QtCore import QObject, QTimer, Signal

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver import supervisor
from sahhsc_gui.solver.result import Result
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.jobs import JobRunner


class SolveController(QObject):
    changed = Signal()
    """A solve began, ended, or went on for a moment."""
    refused = Signal(str)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history: list[tuple[float, float | None, float | None]] = []
        """Seconds, cost and bound of each report of the latest solve."""
        self.last: Result | None = None
        """The latest report, which may be about a problem that was edited since."""
        self.discarded = False
        """The latest solve ended after its problem was edited."""
        self._document = document
        self._problem: Problem | None = None
        self._began = 0.0
        self._runner = JobRunner(self)
        self._runner.progressed.connect(self._note)
        self._runner.finished.connect(self._finish)
        self._runner.failed.connect(self._fail)
        self._ticker = QTimer(self, interval=200)
        self._ticker.timeout.connect(self.changed)
        document.changed.connect(self._forget_discarded)
        document.replaced.connect(self._abandon)

    @property
    def options(self) -> Options:
        """The scenario's, saved with the project."""
        return self._document.project.options

    @options.setter
    def options(self, options: Options) -> None:
        self._document.edit("Change the solver’s options", self._document.project.with_options(options))

    @property
    def running(self) -> bool:
        return self._runner.running

    @property
    def current(self) -> bool:
        """A solve is running, for the problem as it is now."""
        return self.running and self._problem == self._document.problem

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def evaluation(self) -> Evaluation | None:
        """The network to show: the best so far of a current solve, else the document's."""
        return (self.last.evaluation if self.last and self.current else None) or self._document.evaluation

    def solve(self) -> None:
        """A solve of a problem that was edited since gives way to the new one."""
        problem, start, options = self._document.problem, self._document.network, self.options
        if self.current or not problem.size:
            return
        self._problem, self._began = problem, time.monotonic()
        self.history, self.last, self.discarded = [], None, False
        self._runner.start(
            lambda stop, report: supervisor.solve(
                problem, options, start=start, on_progress=report, stop=stop
            )
        )
        self._ticker.start()
        self.changed.emit()

    def stop(self) -> None:
        self._runner.stop()

    def finish_now(self) -> None:
        """Stop, and put the best network into the document before returning."""
        self._runner.finish_now()

    def shutdown(self) -> None:
        self._ticker.stop()
        self._runner.shutdown()

    def _note(self, result: Result) -> None:
        self.last = result
        self.history.append((result.seconds, result.cost, result.bound))

    def _finish(self, result: Result) -> None:
        self._note(result)
        document = self._document
        if self._problem == document.problem:
            document.edit("Solve", document.project.with_network(result.network or document.network), result)
        else:
            self.discarded = True
        self._ended()

    def _fail(self, error: Exception) -> None:
        self._ended()
        if not isinstance(error, InputError):
            raise error
        self.refused.emit(str(error))

    def _abandon(self) -> None:
        self._runner.abandon()
        self._ended()

    def _ended(self) -> None:
        self._ticker.stop()
        self.changed.emit()

    def _forget_discarded(self) -> None:
        self.discarded = False
