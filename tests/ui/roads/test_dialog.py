import pytest
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest

from sahhsc_gui import Project
from sahhsc_gui.ui.roads.dialog import RoadsDialog
from tests.roads.servers import helsinki
from tests.ui.window.user import push


@pytest.fixture
def planner(user_of):
    return user_of(Project.of(helsinki()))


def dialog_of(user):
    entries = user.window.findChildren(QAction)
    next(entry for entry in entries if entry.iconText().startswith("Road Times")).trigger()
    return user.window.findChild(RoadsDialog)


def fetch(user, address):
    dialog = dialog_of(user)
    assert dialog.server.text() == ""
    QTest.keyClicks(dialog.server, address)
    push(dialog.fetch_button)
    return dialog


def test_road_times_are_one_undo_step(planner, osrm):
    before = planner.problem
    fetch(planner, osrm)
    planner.wait(lambda: planner.steps == 1)
    assert planner.problem.distances[0, 1] > before.distances[0, 1]
    assert "Road times for 6 pairs" in planner.window.statusBar().currentMessage()
    planner.press("Ctrl+Z")
    assert planner.problem == before


def test_a_fault_is_shown_and_changes_nothing(planner, faulty):
    faulty.answer = lambda *_: b"<b>Hello</b>"
    dialog = fetch(planner, faulty.address)
    planner.wait(dialog.message.isVisible)
    assert "does not answer as OSRM does" in dialog.message.text()
    assert (planner.steps, dialog.fetch_button.isEnabled()) == (0, True)


def test_stop_leaves_the_dialog_open_and_the_project_unchanged(planner, faulty):
    dialog = fetch(planner, faulty.address)
    planner.wait(lambda: faulty.requests)
    assert dialog.cancel_button.text() == "Stop"
    push(dialog.cancel_button)
    assert (dialog.message.text(), planner.steps) == ("Stopped. The project is unchanged.", 0)


def test_a_plane_has_no_roads(user):
    dialog = dialog_of(user)
    assert "latitude" in dialog.message.text()
    assert not dialog.fetch_button.isEnabled()
