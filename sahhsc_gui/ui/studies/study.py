"""Background work on one problem, with a clock for its progress."""

import time
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount
from sahhsc_gui.solver.workers import SolverError
from sahhsc_gui.ui.jobs import JobRunner, Work


class Study(JobRunner):
    began = Signal()
    changed = Signal()
    """It began, reported, ended, or went on for a moment."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.problem: Problem | None = None
        """What the latest work was about."""
        self.latest: Any = None
        """Its latest report, and then its outcome."""
        self.error = ""
        self.stopped = False
        self._began = 0.0
        self._ticker = QTimer(self, interval=500)
        self._ticker.timeout.connect(self.changed)
        self.progressed.connect(self._note)
        self.finished.connect(self._note)
        self.failed.connect(self._fail)

    @property
    def clock(self) -> str:
        """For the end of a title."""
        return (
            "stopping"
            if self.stopped
            else f"{amount(round(time.monotonic() - self._began))}\N{NO-BREAK SPACE}s"
        )

    def latest_for(self, problem: Problem) -> Any:
        """None if the work was about another problem, whose nodes this one need not even have."""
        return self.latest if self.problem == problem else None

    def begin(self, problem: Problem, work: Work) -> None:
        self.start(work)
        self.problem, self.latest, self.error, self.stopped = problem, None, "", False
        self._began = time.monotonic()
        self._ticker.start()
        self.began.emit()
        self.changed.emit()

    def stop(self) -> None:
        self.stopped = self.stopped or self.running
        super().stop()

    def abandon(self) -> None:
        super().abandon()
        self._ticker.stop()

    def forget(self) -> None:
        self.abandon()
        self.problem, self.latest, self.error, self.stopped = None, None, "", False
        self.changed.emit()

    def _note(self, report: object) -> None:
        self.latest = report
        if not self.running:
            self._ticker.stop()
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self.error = str(error) or type(error).__name__
        self._note(self.latest)
        if not isinstance(error, InputError | SolverError):
            raise error
