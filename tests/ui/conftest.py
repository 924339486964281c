import gc
import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt, QThread
from PySide6.QtWidgets import QApplication
from shiboken6 import isValid

from sahhsc_gui.ui import jobs
from sahhsc_gui.ui.theme import apply_theme
from tests.ui.window.user import PATIENCE, User, small_project, use_locale


@pytest.fixture(autouse=True)
def own_settings(tmp_path, monkeypatch):
    """No test reads or writes the user's settings or autosaved work, or depends on their locale."""
    monkeypatch.setenv("SAHHSC_HOME", str(tmp_path / "home"))
    use_locale("en_US")
    yield
    use_locale("en_US")


@pytest.fixture(autouse=True)
def no_thread_left(qapp, monkeypatch):
    """Fails a test that leaves a thread running."""
    before, started = set(threading.enumerate()), []

    def start(worker):
        # Holding the runner too keeps Qt from aborting the whole run when a leaked thread is collected.
        started.append((worker, worker.parent()))
        QThread.start(worker)

    monkeypatch.setattr(jobs._Worker, "start", start)
    yield
    left = [worker for worker, _ in started if isValid(worker) and worker.isRunning()]
    for worker in left:
        worker.stop.set()
        worker.wait()
    left += [t for t in set(threading.enumerate()) - before if not t.daemon]
    if started:
        # Widgets must not be collected later, on the thread of another test's job.
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect(1)
    assert not left, f"threads left running: {left}"


@pytest.fixture
def open_window(qtbot):
    """Opens main windows, and closes them at the end without asking about unsaved work."""
    from sahhsc_gui.ui.window import MainWindow

    windows = []

    def open_one(project=None, path=None):
        window = MainWindow(project, path)
        windows.append(window)
        # The offscreen platform's screen is small, and the window would fill it.
        window.setWindowState(Qt.WindowState.WindowNoState)
        window.resize(1366, 740)
        with qtbot.waitActive(window, timeout=PATIENCE):
            window.show()
            window.activateWindow()
        return window

    yield open_one
    while popup := QApplication.activePopupWidget():
        popup.close()
    for window in windows:
        window.shutdown()
        window.hide()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    apply_theme("light")


@pytest.fixture
def user_of(qtbot, open_window):
    return lambda project=None, path=None: User(qtbot, open_window(project, path))


@pytest.fixture
def user(user_of):
    return user_of(small_project())
