import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton

from sahhsc_gui import Network, Project
from sahhsc_gui.model.node_edits import delete_nodes
from tests.ui.studies.planner import cells, words
from tests.ui.window.user import ASH, CEDAR, DOGWOOD, LEFT, laid_out, small_project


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


def test_edits_say_which_scenarios_they_reach_and_own_values_are_counted_and_compared(planner_of):
    planner = planner_of(small_project().with_new_scenario("Large"))
    bar, own = planner.window.statusBar(), planner.window.menus.own_values
    planner.window.tables.reveal("hub_capacity", CEDAR)
    QApplication.clipboard().setText("999")
    planner.press("Ctrl+V")
    assert bar.currentMessage() == "Changed in “Large” only."
    planner.wait(lambda: own.isVisible() and own.count.text() == "1 own value")
    planner.press("F9")
    assert cells(planner.comparison.settings) == [["Hub capacities: Cedar", "300", "999"]]
    planner.comparison.close()

    planner.window.tables.reveal("nodes", ASH)
    planner.press("Shift+Space", "Del")
    assert "all 2 scenarios" in bar.currentMessage()
    assert [len(scenario.network.hub_of) for scenario in planner.document.project.scenarios] == [6, 6]
    for entry, capacities in ((own.reset, [300, 300]), (own.apply_to_all, [999, 999])):
        planner.wait(entry.isEnabled)
        planner.push(next(b for b in own.findChildren(QToolButton) if b.defaultAction() is entry))
        assert [s.problem.hub_capacity[1] for s in planner.document.project.scenarios] == capacities
        planner.press("Ctrl+Z")


def test_a_row_that_is_picked_in_the_comparison_outlives_the_deletion_of_its_node(planner_of):
    other = Network((0, 0, 3, 3, 4, 4, 6), (0, 0, 0, 0, 4, 4, 4))
    planner = planner_of(small_project(deadline=400).with_new_scenario("South").with_network(other))
    planner.press("F9")
    window, last = planner.comparison, planner.problem.size - 1
    for table in (window.loads, window.changes):
        table.pick(last)
        assert table.key == last
    planner.document.edit_problem("Delete", delete_nodes(planner.problem, [last]))
    planner.wait(lambda: window.comparison.problem.size == last)
    assert (window.loads.key, window.changes.key) == (None, None)
