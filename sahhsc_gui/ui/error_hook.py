"""An unexpected exception shows a message, and the project stays open."""

import sys
import traceback
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.ui.plain_text import show_error


class ErrorHook(QObject):
    """Takes the place of `sys.excepthook`, which Qt calls for an exception in a slot or event."""

    _raised = Signal(str, str)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._showing = False
        # Queued, since a box cannot open in the middle of a paint event or on another thread.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, InputError):
            self._raised.emit(str(error), "")
            return
        details = "".join(traceback.format_exception(kind, error, trace))
        if sys.stderr:
            sys.stderr.write(details)
        text = "Something unexpected went wrong. Your project is still open, and can be saved."
        self._raised.emit(f"{text}\n\n{error!r:.300}", details)

    def _show(self, text: str, details: str) -> None:
        # A fault in painting comes again with every frame: one box is enough.
        if not self._showing:
            self._showing = True
            show_error(self._window, text, details).finished.connect(self._closed)

    def _closed(self) -> None:
        self._showing = False
