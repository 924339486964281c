from collections import Counter

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLabel, QLineEdit, QMenu

from sahhsc_gui.model.node_edits import rename_node
from sahhsc_gui.ui.canvas.cards import share_text
from sahhsc_gui.ui.properties import PropertiesDialog
from tests.ui.window.user import ASH, CEDAR, ELM, FIR, GUM, LEFT, PLAIN, small_project


def test_a_bad_parameter_is_refused_with_the_reason_and_blocks_a_solve(user):
    user.fill("alpha_hub", "1.5", then="F5")
    reasons = [
        label.text() for label in user.window.parameters.findChildren(QLabel, "error") if label.isVisible()
    ]
    assert reasons == ["The time factor α_H must lie between 0 and 1, not 1.5."]
    assert (user.steps, user.window.solver.running) == (0, False)
    user.press("Esc")
    assert user.window.parameters.fields["alpha_hub"].text() == "0.9"
    assert user.window.parameters.commit()


def test_parameters_take_the_decimal_comma_and_keep_every_digit(user):
    QLocale.setDefault(QLocale("de_DE"))
    user.fill("lambda1", "1,2345678901234567", then="Tab")
    user.press("Shift+Tab", "Return")
    assert (user.problem.parameters.lambda1, user.steps) == (1.2345678901234567, 1)


def test_the_rule_and_capacities_are_undoable_and_solver_options_are_not_edits(user):
    panel = user.window.parameters
    QTest.keyClick(panel.choices["rule"], Qt.Key.Key_Down)
    QTest.keyClick(panel.capacitated, Qt.Key.Key_Space)
    QTest.mouseClick(panel.options.button, LEFT)
    user.fill("time_limit", "5")
    assert user.document.project == small_project(rule="radius", capacitated=False)
    assert (user.window.solver.options.time_limit, user.steps) == (5, 2)
    user.press("Ctrl+Z", "Ctrl+Z")
    assert (panel.choices["rule"].currentData(), panel.capacitated.isChecked()) == ("arrival", True)


def test_the_histogram_splits_the_flow_at_the_deadline(user):
    histogram = user.window.results.histogram
    for deadline, late in ((241, 0), (240.9, 40)):
        user.fill("deadline", str(deadline))
        assert histogram.late.opts["height"].sum() == late
        assert histogram.on_time.opts["height"].sum() == 420 - late
    assert user.window.results.slowest.text() == "slowest 241 h of 240.9 h"


def test_a_delivery_just_in_time_is_shown_with_few_digits(user):
    user.fill("deadline", "241.00001")
    assert user.window.results.slowest.text() == "slowest 241 h of 241 h"


def test_the_figures_left_after_an_impossible_solve_are_marked_as_earlier(user):
    user.fill("deadline", "1")
    assert not user.window.results.earlier.isVisible()
    user.solve()
    assert user.status == "No network is possible"
    assert user.window.results.earlier.isVisible()


def test_a_single_hub_for_want_of_a_deadline_is_explained(user_of):
    user = user_of(small_project(deadline=float("inf"), capacitated=False))
    user.solve()
    assert "With no deadline, one hub can serve all." in user.explanation


def test_the_cost_is_shown_by_part(user):
    parts = user.window.results.cost.parts
    assert parts[:2] == [("2 central hubs", 4000), ("1 hub", 1000)]
    assert sum(cost for _, cost in parts) == pytest.approx(user.document.evaluation.cost.total)


@pytest.mark.parametrize(
    ("load", "capacity", "text"),
    [(999, 1000, "99%"), (1000, 1000, "100%"), (1001, 1000, "101%"), (0, 0, "100%"), (1, 0, "over")],
)
def test_rounding_does_not_hide_which_side_of_its_capacity_a_load_is(load, capacity, text):
    assert share_text(load, capacity) == text


def test_load_bars_and_listings_lead_to_their_nodes_and_copy(user):
    bars, listing = user.window.results.hub_loads, user.window.timetables
    QTest.mouseClick(bars.viewport(), LEFT, PLAIN, bars.visualItemRect(bars.item(0)).center())
    assert user.document.selected_nodes == [ELM]
    user.press("Ctrl+7")
    user.wait(lambda: listing.model().rowCount() == 3)
    QTest.mouseClick(
        listing.viewport(), LEFT, PLAIN, listing.visualRect(listing.model().index(1, 0)).center()
    )
    assert user.document.selected_nodes == [CEDAR]
    user.press("Ctrl+C")
    assert QApplication.clipboard().text().splitlines()[1] == "Cedar\tAsh\t50\t95\t95\t146\t191\t241"
    user.press("Ctrl+6")
    model = user.window.assignments.model()
    user.wait(lambda: model.rowCount() == 7)
    assert [model.index(3, column).data() for column in range(4)] == ["Dogwood", "Node", "Cedar", "Ash"]


def test_a_problem_in_the_data_leads_to_its_cell_and_goes_when_mended(user):
    findings, view = user.window.findings, lambda: user.window.tables.view
    user.document.edit_problem("Edit", user.problem.with_cells("times", (FIR, GUM), 0))
    user.wait(lambda: findings.oddities)
    QTest.mouseClick(findings.viewport(), LEFT, PLAIN, findings.visualItemRect(findings.item(0)).center())
    assert (view().currentIndex().row(), view().currentIndex().column()) == (FIR, GUM)
    user.type("7")
    user.type("0")
    user.press("Return")
    user.wait(lambda: not findings.oddities)
    assert user.problem.times[FIR, GUM] == 70


def test_names_and_units_are_never_markup(user):
    user.document.edit_problem(
        "Edit", rename_node(user.problem, ASH, "<b>x</b>").with_sites([ASH], hub="never")
    )
    dialog = PropertiesDialog(user.document, user.window)
    dialog.notes.setPlainText("<b>x</b>")
    dialog.units["time"].setText("<b>x</b>")
    dialog.accept()
    showing = [label for label in user.window.findChildren(QLabel) if "<b>x" in label.text()]
    assert len(showing) >= 3
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}
    assert any("&lt;b&gt;x" in label.text() for label in user.window.findChildren(QLabel))


def test_the_layout_is_remembered_and_can_be_reset(user, user_of):
    user.window.docks.all[user.window.findings].close()
    user.window.close()
    window = user_of().window
    assert not window.findings.isVisible()
    window.docks.reset()
    assert window.findings.isVisible()


def test_no_two_commands_share_a_key_or_a_menu_letter(user):
    actions = user.window.findChildren(QAction)
    keys = Counter(key.toString() for action in actions for key in action.shortcuts())
    assert [key for key, uses in keys.items() if uses > 1] == []
    for menu in user.window.findChildren(QMenu):
        letters = [entry.text().partition("&")[2][:1].lower() for entry in menu.actions()]
        assert all(uses == 1 for letter, uses in Counter(letters).items() if letter), menu.title()


def test_every_parameter_has_a_name_and_a_tooltip_and_the_window_fits_a_laptop(user):
    fields = [
        *user.window.parameters.findChildren(QLineEdit),
        *user.window.parameters.findChildren(QComboBox),
    ]
    assert len(fields) == 12
    assert all(field.accessibleName() and field.toolTip() for field in fields)
    assert user.window.minimumSizeHint().width() <= 1100
    assert user.window.minimumSizeHint().height() <= 600


def test_tab_goes_round_the_map_and_the_panels(user):
    window, visited = user.window, []
    for _ in range(40):
        user.press("Tab")
        visited.append(window.focusWidget())
    assert {window.map, window.parameters.solve_button, window.results.hub_loads, window.findings} <= set(
        visited
    )
    assert window.tables.view in visited
