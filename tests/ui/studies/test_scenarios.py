import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from sahhsc_gui import Network, Project
from tests.ui.studies.planner import cells, words
from tests.ui.window.user import CEDAR, DOGWOOD, LEFT, laid_out, small_project


def test_scenarios_are_added_renamed_switched_deleted_saved_and_undone(planner, tmp_path):
    chooser, before = planner.window.menus.chooser, planner.document.project
    planner.press("Ctrl+T")
    assert "already" in planner.name("Base")
    assert not planner.name("Rush")
    planner.fill("deadline", "230")
    planner.press("Shift+F2")
    planner.name("<b>R&D")
    QTest.keyClick(chooser, Qt.Key.Key_Up)
    assert planner.problem.parameters.deadline == 260
    planner.press("Ctrl+]")
    assert (chooser.currentText(), planner.problem.parameters.deadline) == ("<b>R&D", 230)
    both = planner.document.project
    planner.save_as(tmp_path / "two.sahhsc")
    chooser.remove.trigger()
    assert chooser.count() == 1
    assert not chooser.remove.isEnabled()
    planner.press(*["Ctrl+Z"] * 6)
    assert planner.document.project == before
    planner.press(*["Ctrl+Y"] * 5)
    planner.open(tmp_path / "two.sahhsc")
    planner.wait(lambda: not planner.document.undo_stack.count())
    assert planner.document.project == both
    assert chooser.currentText() == "<b>R&D"


def test_the_comparison_lists_and_marks_changes_on_linked_maps(planner_of):
    other = Network((0, 0, 3, 3, 4, 4, 4), (0, 0, 0, 0, 4, 4, 4))
    project = small_project(deadline=400).with_new_scenario("South").with_network(other)
    planner = planner_of(project)
    planner.press("F9")
    window = planner.comparison
    left, right = (side.map for side in window.sides)
    assert (left.marked, right.marked) == ([], [])
    assert set(right.highlights.signs) == {CEDAR, DOGWOOD}
    assert ["Dogwood", "Opens as a hub"] in cells(window.changes)
    assert ["Cedar", "Moves from hub Cedar to Dogwood"] in cells(window.changes)
    assert ["Cedar, hub", "240", "closed", "−240"] in cells(window.loads)
    assert "“South” costs" in words(window.card)
    planner.click_row(window.changes, 0)
    assert list(left.picked) == list(right.picked) == [DOGWOOD]
    before = right.node_pixels
    QTest.mousePress(laid_out(left.viewport()), LEFT, pos=QPoint(200, 100))
    QTest.mouseMove(left.viewport(), QPoint(260, 100))
    QTest.mouseRelease(left.viewport(), LEFT, pos=QPoint(260, 100))
    assert np.allclose(right.node_pixels - before, (60, 0), atol=2)


def test_the_comparison_solves_a_scenario_without_switching_to_it(planner_of):
    project = Project.of(small_project().problem).with_new_scenario("Too fast")
    planner = planner_of(project.with_problem(project.problem.with_parameters(deadline=50)))
    planner.press("F9")
    window = planner.comparison
    for side in window.sides:
        planner.push(side.solve_button)
        planner.finish(window)
    base, hopeless = planner.document.project.scenarios
    assert base.network
    assert not window.sides[0].solve_button.isVisible()
    assert planner.document.project.scenario is hopeless
    assert "Birch" in words(window.card)
