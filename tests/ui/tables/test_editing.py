import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLineEdit

from sahhsc_gui.model.node_edits import move_nodes
from tests.ui.window.user import use_locale

Key, Role = Qt.Key, Qt.ItemDataRole


def test_a_typed_number_keeps_every_digit_and_is_one_undo_step(user):
    user.click(0, "Hub cost")
    user.type("1234.56789012345")
    assert user.problem.hub_cost[0] == 1234.56789012345
    assert (user.cell(0, "Hub cost"), user.cell(0, "Hub cost", Role.EditRole)) == (
        "1,234.57",
        "1234.56789012345",
    )
    assert (user.steps, user.tables.view.currentIndex().row()) == (1, 1)
    user.document.undo_stack.undo()
    assert user.cell(0, "Hub cost") == "30"


def test_the_decimal_comma_is_typed_shown_and_copied(user):
    use_locale("de_DE")
    user.open("Flows")
    user.click(0, 1)
    user.type("1,5")
    user.select((0, 1), (0, 2))
    assert (user.problem.flows[0, 1], user.cell(0, 1), user.copy()) == (1.5, "1,5", "1,5\t2")


@pytest.mark.parametrize(
    ("column", "text", "reason"),
    [
        ("Hub cost", "abc", "Cork, hub cost: “abc” is not a number."),
        ("Hub cost", "-1", "Cork, hub cost: the value cannot be negative."),
        ("Hub cost", "inf", "only a capacity can be unlimited"),
        ("Hub capacity", "1e40", "cannot be above"),
        ("X", " ", "a position needs a number"),
        ("Id", "2", "used twice"),
    ],
)
def test_a_bad_cell_is_refused_with_the_reason(user, column, text, reason):
    user.click(0, column)
    user.press(Key.Key_F2)
    user.type(text)
    assert reason in user.message
    assert user.steps == 0


def test_a_refused_text_stays_in_its_editor_until_it_is_mended(user):
    user.click(0, "Hub cost")
    user.type("1x")
    editor = QApplication.focusWidget()
    assert isinstance(editor, QLineEdit) and editor.text() == "1x"
    user.type("12")
    assert (user.problem.hub_cost[0], user.message) == (12, "")


def test_a_derived_value_looks_different_and_can_be_overridden_and_reset(user):
    user.open("Times")
    assert user.cell(0, 1) == "5" and user.cell(0, 1, Role.FontRole).italic()
    user.click(0, 1)
    user.type("7")
    assert user.problem.times[0, 1] == 7 and user.cell(0, 1, Role.FontRole) is None
    user.click(0, 1)
    user.press(Key.Key_Delete)
    assert user.cell(0, 1) == "5" and "times" not in user.problem.given


def test_opening_a_derived_cell_does_not_override_it(user):
    user.click(0, "Central cost")
    user.press(Key.Key_F2)
    user.press(Key.Key_Return)
    assert user.steps == 0


def test_typing_survives_a_change_of_the_document(user):
    user.click(0, "Hub cost")
    user.type("4", end=Key.Key_5)
    user.document.edit_network("Solve", None)
    user.type("6")
    assert user.problem.hub_cost[0] == 456


def test_a_new_id_keeps_the_network(user):
    network = user.document.network
    user.click(0, "Id")
    user.type("007")
    assert (user.problem.ids[0], user.document.network) == ("007", network)


def test_a_site_setting_is_chosen_by_its_first_letter(user):
    user.click(1, "Hub")
    user.press(Key.Key_N)
    assert user.problem.hub_sites == ("may", "never", "may")


def test_delete_removes_whole_rows_and_resets_cells(user):
    user.select((0, "X"), (1, "Hub cost"))
    user.press(Key.Key_Delete)
    assert user.column("Hub cost") == ["~1,000", "~1,000", "200"]
    user.click(1, "Name")
    user.press(Key.Key_Space, Qt.KeyboardModifier.ShiftModifier)
    user.press(Key.Key_Delete)
    assert (user.column("Name"), user.steps) == (["Cork", "Bath"], 2)


def test_tables_show_the_data_whatever_the_demand_factor_and_capacity_switch(user):
    problem = user.problem.with_given("hub_capacity", [5, 6, 7])
    user.document.edit_problem("", problem.with_parameters(demand_factor=3, capacitated=False))
    assert user.column("Central capacity") == ["20", "24", "28"]
    user.open("Flows")
    user.click(0, 2)
    user.use("Scale", "2")
    assert (user.cell(0, 2), user.problem.flows[0, 2]) == ("4", 12)


def test_fill_skips_the_diagonal(user):
    user.open("Flows")
    user.select((0, 0), (1, 1))
    user.use("Fill", "9")
    assert (user.problem.given["flows"].tolist(), user.steps) == ([[0, 9, 2], [9, 0, 4], [5, 6, 0]], 1)


def test_scale_takes_a_percentage_and_leaves_unlimited_alone(user):
    user.select((0, "Hub cost"), (1, "Hub capacity"))
    user.use("Scale", "150%")
    assert user.problem.hub_cost.tolist() == [45, 15, 200]
    assert user.problem.central_cost.tolist() == [90, 30, 400]
    assert "hub_capacity" not in user.problem.given


def test_a_dialog_stays_open_with_the_reason(user):
    user.click(0, "Hub cost")
    assert "negative" in user.use("Scale", "-2")
    assert "not a number" in user.use("Fill", "many")
    assert user.steps == 0


def test_mirror_copies_the_selection_and_prefers_the_upper_triangle(user):
    user.open("Flows")
    user.click(2, 0)
    user.use("Mirror")
    assert user.problem.flows[0, 2] == 5
    user.press(Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    user.use("Mirror")
    assert (user.problem.flows.tolist(), user.steps) == ([[0, 1, 5], [1, 0, 4], [5, 4, 0]], 2)


def test_gravity_flows_have_the_total_and_fall_with_distance(user):
    assert "between 0 and 10" in user.use("Generate", "600", "-1")
    user.document.edit_problem("", user.problem.with_given("flows", None))
    user.use("Generate", "500", "1")
    assert user.problem.flows == pytest.approx(np.array([[0, 100, 50], [100, 0, 100], [50, 100, 0]]))
    assert user.cell(0, 1) == "~100"


def test_heat_is_painted_darker_for_larger_values_and_can_be_switched_off(user):
    def blue(row, column):
        view = user.tables.view
        return (
            view.viewport()
            .grab()
            .toImage()
            .pixelColor(view.visualRect(user.index(row, column)).topLeft())
            .blue()
        )

    user.open("Flows")
    user.click(0, 0)
    assert blue(2, 1) < blue(1, 0) < blue(0, 1)
    user.use("Heat")
    assert blue(2, 1) == blue(0, 1)


def test_a_matrix_waits_for_a_drag_to_rest(user, qtbot):
    user.open("Distances")
    user.tables.filter.setFocus()
    before = user.document.project
    for x in (10, 20, 30):
        user.document.preview(before.with_problem(move_nodes(before.problem, [1], np.array([[x, 0]]))))
        assert user.cell(0, 1) == "5"
    qtbot.waitUntil(lambda: user.cell(0, 1) == "30")


def test_a_name_is_no_markup_in_a_tooltip(user):
    user.click(0, "Name")
    user.type("<b>x</b>")
    assert user.cell(0, "Name") == "<b>x</b>"
    assert "<b>" not in user.cell(0, "Name", Role.ToolTipRole)


def test_solve_and_save_see_what_is_being_typed(user):
    user.click(0, "Hub cost")
    user.type("77", end=Key.Key_F5)
    assert user.problem.hub_cost[0] == 77
    user.press(Key.Key_Return)
    assert user.steps == 1


def test_gravity_takes_sizes_from_a_copied_column(user):
    QApplication.clipboard().setText("1\r\n2\r\n3\r\n")
    user.use("Generate", "22", "0")
    assert user.problem.flows.tolist() == [[0, 2, 3], [2, 0, 6], [3, 6, 0]]
