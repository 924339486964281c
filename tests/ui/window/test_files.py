"""No work is lost."""

import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QFileOpenEvent
from PySide6.QtWidgets import QApplication, QMessageBox

import sahhsc_gui
from sahhsc_gui.cli.main import launch, main
from sahhsc_gui.files.project_file import read_project, write_project
from sahhsc_gui.ui import application
from sahhsc_gui.ui.autosave import abandoned_drafts
from sahhsc_gui.ui.error_hook import ErrorHook
from tests.ui.window.user import FIR, LEFT, PLAIN, Button, small_project


@pytest.fixture
def file(tmp_path):
    write_project(small_project(), tmp_path / "plan.sahhsc")
    return tmp_path / "plan.sahhsc"


@pytest.fixture
def edited(user_of, file):
    user = user_of(small_project(), file)
    user.click(FIR)
    user.press("Del")
    assert user.window.isWindowModified()
    return user


def test_closing_asks_and_cancel_stays(edited, file):
    with edited.answering(Button.Cancel) as texts:
        edited.press("Ctrl+Q")
    assert texts == ["Save the changes to “plan.sahhsc”?"]
    assert edited.window.isVisible()
    with edited.answering(Button.Discard):
        edited.press("Ctrl+Q")
    assert not edited.window.isVisible()
    assert read_project(file) == small_project()


def test_save_takes_what_is_being_typed_and_clears_the_mark(edited, file):
    edited.fill("deadline", "1,234.5", then="Ctrl+S")
    assert read_project(file).problem.parameters.deadline == 1234.5
    assert not edited.window.isWindowModified()


def test_a_failed_open_leaves_the_project_its_history_and_both_files(edited, file, tmp_path):
    before, broken = edited.document.project, tmp_path / "broken.sahhsc"
    broken.write_bytes(whole := file.read_bytes()[:200])
    with edited.answering(broken, Button.Discard, Button.Ok) as texts:
        edited.press("Ctrl+O")
    assert "broken.sahhsc" in texts[1]
    assert (edited.document.project, edited.document.path, edited.steps) == (before, file, 1)
    edited.press("Ctrl+S")
    assert (read_project(file), broken.read_bytes()) == (before, whole)


def test_a_failed_save_keeps_the_window_open_and_the_old_file_whole(edited, file, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", disk_full)
    with edited.answering(Button.Save, Button.Ok) as texts:
        edited.press("Ctrl+Q")
    assert "No space left" in texts[1]
    assert edited.window.isVisible()
    assert edited.window.isWindowModified()
    assert read_project(file) == small_project()


def drop(user, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    point, rest = user.map.mapTo(user.window, QPoint(50, 50)), (Qt.DropAction.CopyAction, data, LEFT, PLAIN)
    for event in (QDragEnterEvent(point, *rest), QDropEvent(QPointF(point), *rest)):
        QApplication.sendEvent(user.window.windowHandle(), event)


@pytest.mark.filterwarnings("ignore:Function. .QDragEnterEvent")
def test_a_dropped_project_opens_and_becomes_recent(user_of, file):
    user = user_of()
    drop(user, file)
    user.wait(lambda: user.document.project == small_project())
    assert user.window.windowTitle().startswith("plan.sahhsc")
    other = user_of()
    other.window.menus.recent.aboutToShow.emit()
    other.window.menus.recent.actions()[0].trigger()
    assert other.document.path == file


@pytest.mark.filterwarnings("ignore:Function. .QDragEnterEvent")
def test_dropped_tables_open_as_unsaved_work(user_of, tmp_path):
    (tmp_path / "nodes.csv").write_text("id,x,y\nA,0,0\nB,3,4\n")
    user = user_of()
    drop(user, tmp_path / "nodes.csv")
    importer = user.window.filing.importer
    user.wait(lambda: importer.dialog and importer.dialog.reading)
    importer.dialog.accept()
    assert user.problem.ids == ("A", "B")
    assert user.window.isWindowModified()
    assert user.document.path is None


def test_a_file_that_the_desktop_hands_over_opens(user_of, file, qapp):
    user = user_of()
    opener = application.FileOpener(user.window)
    QApplication.sendEvent(qapp, QFileOpenEvent(QUrl.fromLocalFile(file)))
    qapp.removeEventFilter(opener)
    user.wait(lambda: user.document.path == file)
    assert user.document.project == small_project()


def test_each_example_opens_from_the_menu_without_a_file_to_overwrite(user):
    for entry in user.window.menus.examples.actions():
        entry.trigger()
        assert user.problem == sahhsc_gui.load(f"example:{entry.iconText().lower()}").problem
        assert user.document.path is None
        assert user.map.frame.holds(user.map.node_pixels).all()


def test_an_unexpected_exception_shows_one_message_and_keeps_the_project(edited, monkeypatch):
    before = edited.document.project
    monkeypatch.setattr(sys, "excepthook", ErrorHook(edited.window))
    with edited.answering(Button.Ok) as texts:
        QTimer.singleShot(0, lambda: 1 / 0)
        QTimer.singleShot(0, lambda: 1 / 0)
    assert len(texts) == 1
    assert "ZeroDivisionError" in texts[0]
    assert (edited.document.project, edited.steps) == (before, 1)


BROKEN_PAINTING = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox
from sahhsc_gui.files.examples import read_example
from sahhsc_gui.ui import application
from sahhsc_gui.ui.canvas.network_painter import NetworkPainter

NetworkPainter.links = lambda self, layers: [][1]
window = application.start(read_example("tutorial"))
timer = QTimer(interval=20)
timer.timeout.connect(lambda: window.findChild(QMessageBox) and QApplication.exit(7))
timer.start()
sys.exit(application.run(window))
"""


def test_an_exception_in_painting_does_not_end_the_process():
    ended = subprocess.run(
        [sys.executable, "-c", BROKEN_PAINTING], capture_output=True, text=True, timeout=60
    )
    assert ended.returncode == 7
    assert "IndexError" in ended.stderr


def test_work_is_recovered_after_a_kill(user_of, file, tmp_path):
    user = user_of()
    with subprocess.Popen([sys.executable, "-m", "sahhsc_gui", str(file), "--beta", "123"]) as process:
        try:
            user.wait(lambda: list((tmp_path / "home").glob("autosave/draft-*.sahhsc")))
            assert not list(abandoned_drafts()), "the copy of a living window is not offered"
        finally:
            process.kill()
    with user.answering(Button.Cancel, Button.Yes) as texts:
        user.window.filing.offer_recovery()
        assert not user.problem.size
        user.window.filing.offer_recovery()
    assert "plan.sahhsc" in texts[1]
    assert user.document.project == small_project(deadline=123)
    assert user.window.isWindowModified()
    assert read_project(file) == small_project()
    user.press("Ctrl+S")
    assert read_project(file) == small_project(deadline=123)
    assert not list((tmp_path / "home" / "autosave").iterdir())


def test_an_unreadable_copy_is_reported_once_and_kept(user, tmp_path):
    folder = tmp_path / "home" / "autosave"
    folder.mkdir(parents=True)
    (folder / "draft-1.sahhsc").write_text("{")
    with user.answering(Button.Ok) as texts:
        user.window.filing.offer_recovery()
    assert "could not be recovered" in texts[0]
    assert [file.read_text() for file in folder.iterdir()] == ["{"]
    assert not list(abandoned_drafts())


def test_the_command_opens_a_solved_example_or_its_input(open_window, monkeypatch, file):
    windows = []
    monkeypatch.setattr(application, "start", open_window)
    monkeypatch.setattr(application, "run", lambda window: windows.append(window) or 0)
    assert main([]) == main([str(file), "--rule", "radius"]) == 0
    example, given = (window.document for window in windows)
    assert example.evaluation.valid
    assert (example.path, example.undo_stack.isClean()) == (None, True)
    assert (given.path, given.problem.parameters.rule) == (file, "radius")
    assert main([str(file.with_name("absent.sahhsc"))]) == 2


@pytest.mark.parametrize(
    ("words", "cause"), [(["missing.sahhsc"], "missing.sahhsc"), (["example:iran", "--beta", "soon"], "soon")]
)
def test_a_start_without_a_console_shows_what_is_wrong(open_window, monkeypatch, words, cause):
    shown = []
    monkeypatch.setattr(application, "start", open_window)
    monkeypatch.setattr(application, "run", lambda window: shown.append(window.findChild(QMessageBox).text()))
    monkeypatch.setattr(sys, "argv", ["hub-designer", *words])
    monkeypatch.setattr(sys, "stderr", None)
    assert launch() == 2
    assert cause in shown[0]


def test_the_solvers_options_are_saved_and_undone(user_of, file):
    user = user_of(small_project(), file)
    user.fill("time_limit", "5", then="Ctrl+S")
    assert user_of(read_project(file)).window.solver.options.time_limit == 5
    user.press("Ctrl+Z")
    assert user.window.solver.options.time_limit == 60
