import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from sahhsc_gui.model.node_edits import rename_node
from tests.ui.studies.planner import cells
from tests.ui.window.user import ASH, CEDAR, ELM, laid_out, push


def opened(user, listing):
    user.window.docks.reveal(listing)
    user.wait(lambda: listing.model().rowCount())
    laid_out(listing).setFocus()
    return listing


def click_row(listing, row):
    push(listing.viewport(), listing.visualRect(listing.model().index(row, 0)).center())


def titles(listing):
    model = listing.model()
    return [model.headerData(column, Qt.Orientation.Horizontal) for column in range(model.columnCount())]


def test_a_row_leads_to_its_node_and_copies_with_names_marked_as_text(user):
    user.document.edit_problem("Rename", rename_node(user.problem, CEDAR, "=1+1"))
    click_row(opened(user, user.window.timetables), 1)
    assert user.document.selected_nodes == [CEDAR]
    user.press("Ctrl+C")
    copied = QApplication.clipboard().mimeData()
    assert copied.text().splitlines()[1] == "=1+1\tAsh\t50\t95\t95\t146\t191\t241"
    assert '@">=1+1</td>' in copied.html()
    assert cells(opened(user, user.window.assignments))[3][:4] == ["Dogwood", "Node", "=1+1", "Ash"]


def test_lanes_list_each_link_with_the_figures_that_are_switched_on(user):
    lanes = opened(user, user.window.lanes)
    assert titles(lanes) == ["From", "To", "Leg", "Flow", "Distance", "Time (h)"]
    user.fill("transport_rate", "0.5")
    user.fill("backbone_emissions", "2")
    user.wait(lambda: len(titles(lanes)) == 8)
    assert cells(lanes)[0] == ["Ash", "Elm", "Backbone", "120", "120", "96", "5,760", "28,800"]
    costs = [float(row[6].replace(",", "")) for row in cells(lanes)]
    assert sum(costs) == pytest.approx(user.document.evaluation.cost.transport, rel=1e-3)
    click_row(lanes, 0)
    assert user.document.selected_nodes == [ASH, ELM]
    lanes.sortByColumn(7, Qt.SortOrder.AscendingOrder)
    assert cells(lanes)[-1][2] == "Backbone"
    # The column that it is sorted by goes.
    user.press("Ctrl+Z")
    user.wait(lambda: len(titles(lanes)) == 7)
