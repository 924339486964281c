"""Values that are made up, assumed or a scenario's own, and the ways of writing a number."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from sahhsc_gui import Problem, Project
from sahhsc_gui.model.node_edits import add_node

Key, Role = Qt.Key, Qt.ItemDataRole


def costs(user):
    return [scenario.problem.hub_cost.tolist() for scenario in user.document.project.scenarios]


def is_bold(user, row, column):
    font = user.cell(row, column, Role.FontRole)
    return bool(font and font.bold())


def test_an_edit_in_a_later_scenario_is_its_own_until_it_is_reset_or_applied_to_all(user):
    user.document.edit("Add", user.document.project.with_new_scenario("Dear"))
    user.click(0, "Hub cost")
    user.type("77")
    user.type("88")
    assert costs(user) == [[30, 10, 200], [77, 88, 200]]
    assert [is_bold(user, row, "Hub cost") for row in range(3)] == [True, True, False]
    assert "own" in user.cell(0, "Hub cost", Role.ToolTipRole)
    user.click(0, "Hub cost")
    user.press(Key.Key_Delete)
    assert costs(user) == [[30, 10, 200], [30, 88, 200]]
    user.click(1, "Hub cost")
    user.use("Apply to All")
    assert costs(user) == [[30, 88, 200]] * 2
    assert not is_bold(user, 1, "Hub cost")


def test_made_up_values_stay_marked_until_they_are_replaced(user):
    user.document.edit_problem("Add", add_node(user.problem, (9, 9)))
    assert user.column("Hub cost") == ["30", "10", "200", "~30"]
    user.click(3, "Hub cost")
    user.use("Scale", "2")
    assert user.cell(3, "Hub cost") == "~60"
    user.type("60")
    assert user.cell(3, "Hub cost") == "60"
    user.open("Flows")
    user.select((0, 1), (0, 3))
    user.use("Scale", "2")
    assert [user.cell(0, column)[0] for column in (1, 2, 3)] == ["2", "4", "~"]


def test_the_flows_diagonal_is_edited_only_with_local_flows(user):
    user.open("Flows")
    user.click(1, 1)
    user.paste("9")
    assert "unless local flows" in user.message
    user.document.edit_problem("Local", user.problem.with_parameters(local_flows=True))
    user.type("9")
    assert (user.cell(1, 1), user.problem.flows[1, 1]) == ("9", 9)


def test_costs_that_are_switched_off_still_show_and_scale(user):
    user.document.edit_problem("Off", user.problem.with_parameters(site_costs=False))
    user.click(0, "Hub cost")
    user.use("Scale", "2")
    assert user.column("Hub cost") == ["60", "10", "200"]


def test_cells_read_what_the_importer_reads(user):
    user.click(0, "Hub cost")
    user.type("EUR 900")
    user.click(0, "Hub cost")
    user.paste("2:45")
    assert "is not a number" in user.message
    user.open("Times")
    user.click(0, 1)
    user.paste("2:45\t0:30")
    assert (user.problem.hub_cost[0], *user.problem.times[0, 1:]) == (900, 2.75, 0.5)


@pytest.mark.parametrize(("text", "names"), [("Koln", ["Köln"]), ("ÖRE, st pol", ["Örebro", "St. Pölten"])])
def test_the_filter_and_the_sort_ignore_accents(start, text, names):
    user = start(
        Project.of(Problem(tuple("abcd"), np.eye(4, 2), names=("St. Pölten", "Zug", "Örebro", "Köln")))
    )
    user.tables.view.sort_rows(1)
    assert user.column("Name") == ["Köln", "Örebro", "St. Pölten", "Zug"]
    user.tables.filter.setText(text)
    assert user.column("Name") == names


def test_a_large_copy_still_marks_names_as_text(start):
    size = 320
    names = ("=1+1", *(f"Town {node}" for node in range(1, size)))
    user = start(Project.of(Problem(tuple(map(str, range(size))), np.eye(size, 2), names=names)))
    user.open("Flows")
    user.copy(labels=True)
    html = QApplication.clipboard().mimeData().html()
    assert html.count("<td") > 100_000
    assert html.count('sdnum="1033;0;@">=1+1<') == 2


def test_an_edit_repaints_the_cells_that_it_changes_and_no_others(user):
    repainted = []
    user.tables.view.table.dataChanged.connect(lambda first, last: repainted.append((first, last)))
    user.document.edit_problem("Deadline", user.problem.with_parameters(deadline=5))
    user.document.edit_problem("Cost", user.problem.with_cells("hub_cost", 2, 7))
    assert repainted == [(user.index(2, "Hub cost"), user.index(2, "Central cost"))]
