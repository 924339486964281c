"""Service areas are the slowest part of a map, so they may follow the rest."""

from threading import Thread

from PySide6.QtCore import QObject, Signal

from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.ui.jobs import Delay

MANY_NODES = 100
_POLL_MILLISECONDS = 20


class Settling(QObject):
    settled = Signal()

    def __init__(self, drawing: Drawing, parent: QObject) -> None:
        super().__init__(parent)
        self.drawing = drawing
        """The one whose areas are shown."""
        self._wanted = self._worked_on = drawing
        # A plain thread, which touches no widget: nobody has to wait for it when a map is closed.
        self._thread: Thread | None = None
        self._delay = Delay(self, 0, self._work)

    def now(self, drawing: Drawing) -> None:
        self._delay.stop()
        self.drawing = self._wanted = self._worked_on = drawing

    def later(self, drawing: Drawing, milliseconds: int = 0) -> None:
        self._wanted = drawing
        self._delay.start(milliseconds)

    def _work(self) -> None:
        wanted = self._wanted
        if self._thread and self._thread.is_alive():
            self._delay.start(_POLL_MILLISECONDS)
        elif wanted.problem.size > MANY_NODES and wanted is not self._worked_on:
            self._worked_on, self._thread = wanted, Thread(target=lambda: wanted.areas, daemon=True)
            self._thread.start()
            self._delay.start(_POLL_MILLISECONDS)
        else:
            self.now(wanted)
            self.settled.emit()
