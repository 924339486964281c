"""Starting the application."""

import ctypes
import gc
import platform
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from sahhsc_gui.locations import RESOURCES
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.project import Project
from sahhsc_gui.ui.error_hook import ErrorHook, guard_overrides
from sahhsc_gui.ui.window import MainWindow
from sahhsc_gui.version import __version__


class FileOpener(QObject):
    """macOS hands a double-clicked file to the application as an event, and not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        self._paths: list[Path] = []
        if application := QApplication.instance():
            application.installEventFilter(self)

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QFileOpenEvent) and event.file()):
            return False
        # Files that are opened together come one by one.
        self._paths.append(Path(event.file()))
        QTimer.singleShot(0, self, self._open)
        return True

    def _open(self) -> None:
        paths, self._paths = self._paths, []
        if paths:
            self._window.filing.open(paths)


def _keep_freed_memory() -> None:
    """Each edit of a large problem makes matrices anew, which glibc would fetch from the system, slowly."""
    if sys.platform == "linux" and platform.libc_ver()[0] == "glibc":
        mallopt, trim_threshold, mmap_threshold = ctypes.CDLL(None).mallopt, -1, -3
        mallopt(mmap_threshold, 32 * 2**20)
        mallopt(trim_threshold, 256 * 2**20)


def start(project: Project, path: Path | None = None, options: Options | None = None) -> MainWindow:
    """Show the window. The caller runs the event loop."""
    if not QApplication.instance():
        QApplication(["sahhsc"])
    QApplication.setApplicationName("Hub Designer")
    QApplication.setApplicationVersion(__version__)
    QApplication.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    # Painting gives up the interpreter's lock many times a frame, and must get it back soon from a job.
    sys.setswitchinterval(0.0005)
    _keep_freed_memory()
    if sys.version_info < (3, 12):
        guard_overrides()
    window = MainWindow(project, path, options)
    sys.excepthook = ErrorHook(window)
    if sys.platform == "darwin":
        # Its filter sees every event, which is a needless cost elsewhere.
        FileOpener(window)
    window.show()
    # The libraries' objects live for good; looking through them would stall every full collection.
    gc.freeze()
    QTimer.singleShot(0, window.filing.offer_recovery)
    return window


def run(window: MainWindow) -> int:
    # Python would only notice Ctrl+C at the next event. Ending at once is safe, as after any kill.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    status = QApplication.exec()
    window.shutdown()
    return status
