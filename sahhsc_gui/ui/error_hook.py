"""An unexpected exception shows a message, and the project stays open."""

import sys
import traceback
from collections.abc import Callable
from functools import wraps
from inspect import isfunction
from types import TracebackType
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.ui.plain_text import show_error


def guard_overrides(kind: type[QObject] = QObject) -> None:
    """Keep an exception in one of our overrides of a Qt method from ending the process.

    Python 3.11 builds an exception such as IndexError only once it is caught, and PySide6 6.12
    crashes on one that is not built yet. So each override gets a frame that catches and raises again.
    """
    for subclass in kind.__subclasses__():
        guard_overrides(subclass)
    if kind.__module__.startswith("sahhsc_gui."):
        qt_base = next(base for base in kind.__mro__ if base.__module__.startswith("PySide6."))
        for name, method in list(vars(kind).items()):
            overrides = isfunction(method) and not name.startswith("_") and hasattr(qt_base, name)
            if overrides and not hasattr(method, "__wrapped__"):
                setattr(kind, name, _catching(method))


def _catching(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def call(*arguments: Any, **options: Any) -> Any:
        try:
            return method(*arguments, **options)
        except Exception:
            raise

    return call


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
