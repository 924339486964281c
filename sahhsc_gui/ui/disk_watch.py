"""Noticing that another window or program changed the project's file."""

import hashlib
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QFileSystemWatcher, QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication

from sahhsc_gui.ui.jobs import Delay

DiskState = Literal["same", "changed", "gone"]


def fingerprint(path: Path) -> str:
    """Of the content, since a date can change without it, and it without the date. Empty for no file."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


class DiskWatch(QObject):
    changed = Signal()
    """`state` is another."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.path: Path | None = None
        self.seen = ""
        """The fingerprint of the file when this window last read or wrote it."""
        self.state: DiskState = "same"
        self._watcher = QFileSystemWatcher(self)
        # Some programs save in several steps, and the file is missing in between.
        self._soon = Delay(self, 300, self.look)
        self._watcher.fileChanged.connect(self._soon.request)
        if isinstance(application := QGuiApplication.instance(), QGuiApplication):
            # Network drives announce no changes.
            application.applicationStateChanged.connect(self._look_on_return)

    def follow(self, path: Path | None, seen: str = "") -> None:
        self.path, self.seen = path, seen
        self._watch()
        self._note("same")

    def look(self) -> DiskState:
        if self.path:
            self._watch()
            now = fingerprint(self.path)
            self._note("same" if now == self.seen else "changed" if self.path.exists() else "gone")
        return self.state

    def _look_on_return(self, state: Qt.ApplicationState) -> None:
        if state == Qt.ApplicationState.ApplicationActive:
            self._soon.request()

    def _watch(self) -> None:
        """Anew each time: a file that was replaced is no longer watched."""
        if watched := self._watcher.files():
            self._watcher.removePaths(watched)
        if self.path and self.path.exists():
            self._watcher.addPath(str(self.path))

    def _note(self, state: DiskState) -> None:
        if state != self.state:
            self.state = state
            self.changed.emit()
