"""Work that runs beside the interface."""

from collections.abc import Callable
from threading import Event
from typing import Any

from PySide6.QtCore import QObject, Qt, QThread, QTimer, Signal

Work = Callable[[Event, Callable[[Any], None]], Any]
"""Takes an event that asks it to stop and a function to report progress to; returns its outcome."""


class _Worker(QThread):
    reported = Signal(object)

    def __init__(self, work: Work, parent: QObject) -> None:
        super().__init__(parent)
        self._work = work
        self.stop = Event()
        self.outcome: Any = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            self.outcome = self._work(self.stop, self.reported.emit)
        except Exception as error:
            self.error = error


class JobRunner(QObject):
    """Runs one piece of work at a time. Its signals come on the interface thread."""

    progressed = Signal(object)
    finished = Signal(object)
    failed = Signal(Exception)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._worker: _Worker | None = None

    @property
    def running(self) -> bool:
        return self._worker is not None

    def start(self, work: Work) -> None:
        """Work that is still running is abandoned."""
        self.abandon()
        self._worker = _Worker(work, self)
        self._worker.reported.connect(self._report, Qt.ConnectionType.QueuedConnection)
        self._worker.finished.connect(self._end, Qt.ConnectionType.QueuedConnection)
        self._worker.start()

    def stop(self) -> None:
        """Ask the work to end early. Its outcome still comes."""
        if self._worker:
            self._worker.stop.set()

    def finish_now(self) -> None:
        """Stop, wait, and give the outcome before returning."""
        if self._worker:
            self.stop()
            self._worker.wait()
            self._deliver(self._worker)

    def abandon(self) -> None:
        """Stop, and hear no more of it."""
        self.stop()
        self._worker = None

    def shutdown(self) -> None:
        """Abandon the work, and wait until no thread is left."""
        self.abandon()
        for worker in self.findChildren(_Worker):
            worker.wait()

    def _report(self, progress: Any) -> None:
        if self._worker and self.sender() is self._worker:
            self.progressed.emit(progress)

    def _end(self) -> None:
        worker = self.sender()
        if isinstance(worker, _Worker):
            worker.wait()
            worker.deleteLater()
            if worker is self._worker:
                self._deliver(worker)

    def _deliver(self, worker: _Worker) -> None:
        self._worker = None
        if worker.error:
            self.failed.emit(worker.error)
        else:
            self.finished.emit(worker.outcome)


class Delay(QTimer):
    """Calls a function later: `start` puts the call off again, `request` keeps one that is due."""

    def __init__(self, parent: QObject, milliseconds: int, call: Callable[[], object]) -> None:
        super().__init__(parent, singleShot=True, interval=milliseconds)
        self.timeout.connect(call)

    def request(self) -> None:
        if not self.isActive():
            self.start()
