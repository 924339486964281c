import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from sahhsc_gui.model.node_edits import rename_node
from tests.ui.studies.planner import cells
from tests.ui.window.user import ASH, CEDAR, ELM, laid_out, push, small_project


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


def paste(user, text, *answers):
    """Presses the named button of each message box, and returns the boxes' texts."""
    QApplication.clipboard().setText(text)
    user.window.docks.reveal(user.window.assignments)
    laid_out(user.window.assignments).setFocus()
    user.press("Ctrl+V")
    texts = []
    for answer in answers:
        user.wait(QApplication.activeModalWidget)
        box = QApplication.activeModalWidget()
        texts.append(box.text())
        push(next(button for button in box.buttons() if button.text().replace("&", "") == answer))
    QApplication.processEvents()
    return texts


TWO_HUBS = "Ash\tAsh\nBirch\tAsh\nCedar\tAsh\nDogwood\tAsh\nElm\tElm\nFir\tElm\nGum\tElm"


def test_a_pasted_network_becomes_the_baseline_after_the_question_of_central_hubs(user_of):
    user = user_of(small_project().with_network(None))
    paste(user, TWO_HUBS, "Cancel")
    assert user.steps == 0
    assert "Are all the hubs central?" in paste(user, TWO_HUBS, "All Are Central")[0]
    user.wait(lambda: user.network)
    assert (user.network.hubs, user.network.central_hubs) == ((ASH, ELM), (ASH, ELM))
    assert (user.document.project.baseline, user.status, user.steps) == (user.network, "Today's network", 1)


def test_a_paste_never_replaces_the_baseline_unasked_and_a_bad_one_changes_nothing(user_of):
    today = small_project().network
    user = user_of(small_project().with_baseline(today))
    assert "Oak" in paste(user, TWO_HUBS.replace("Gum", "Oak"), "OK")[0]
    assert user.steps == 0
    paste(user, TWO_HUBS, "All Are Central", "Compare with It")
    user.wait(lambda: user.steps)
    assert (user.network.hubs, user.document.project.baseline) == ((ASH, ELM), today)
    opened(user, user.window.assignments)
    user.press("Ctrl+C")
    paste(user, QApplication.clipboard().text(), "Replace It")
    user.wait(lambda: user.document.project.baseline == user.network)
