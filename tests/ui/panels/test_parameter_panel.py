from dataclasses import fields, replace

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QLabel

from sahhsc_gui import Project
from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.parameters import Parameters, Units
from sahhsc_gui.ui.panels.settings import EMISSION_FACTORS, SOLVER_OPTIONS
from tests.ui.window.user import push, small_project


def controls(panel):
    return {**panel.fields, **panel.choices, **panel.switches}


def shown(panel, style):
    return [label.text() for label in panel.findChildren(QLabel, style) if label.isVisible() and label.text()]


def test_the_first_screen_has_three_fields_and_every_other_parameter_is_in_a_group(user):
    panel = user.window.parameters
    visible = [name for name, control in controls(panel).items() if control.isVisible()]
    assert visible == ["deadline", "transport_rate", "hub_count"]
    names = {field.name for field in fields(Parameters)} - {"emission_factors"}
    assert set(controls(panel)) == names | {*EMISSION_FACTORS, *SOLVER_OPTIONS}
    assert all(control.accessibleName() and control.toolTip() for control in controls(panel).values())
    for fold in panel.folds.values():
        push(fold.button)
    assert all(control.isVisible() for control in controls(panel).values())


def test_the_unit_of_the_rate_is_spelt_out(user_of):
    problem = replace(small_project().problem, units=Units("h", "km", "parcels/day", "€/day"))
    assert "€ per parcel and\xa0km" in shown(user_of(Project.of(problem)).window.parameters, "muted")


def test_an_assumed_speed_is_marked_until_one_is_typed(user_of):
    user = user_of(Project.of(replace(small_project().problem, speed_assumed=True)))
    user.window.parameters.reveal("speed")
    assert shown(user.window.parameters, "caveat") == ["Assumed, until you type one."]
    user.fill("speed", "1")
    assert shown(user.window.parameters, "caveat") == []


def test_a_bad_parameter_is_refused_with_the_reason_and_blocks_a_solve_even_when_folded_away(user):
    panel = user.window.parameters
    user.fill("alpha_hub", "1.5")
    push(panel.folds["Travel times"].button)
    user.press("F5")
    assert shown(panel, "error") == ["The time factor α_H must lie between 0 and 1, not 1.5."]
    assert (user.steps, user.window.solver.running) == (0, False)
    user.press("Esc")
    assert panel.fields["alpha_hub"].text() == "0.9"
    assert panel.commit()


def test_parameters_take_the_decimal_comma_and_keep_every_digit(user):
    QLocale.setDefault(QLocale("de_DE"))
    user.fill("lambda1", "1,2345678901234567", then="Tab")
    user.press("Shift+Tab", "Return")
    assert (user.problem.parameters.lambda1, user.steps) == (1.2345678901234567, 1)


def test_the_number_of_hubs_takes_a_number_a_range_or_nothing(user):
    for text, count in (("4", Count(4, 4)), ("2-3", Count(2, 3)), ("3..", Count(3)), ("", Count())):
        user.fill("hub_count", text)
        assert user.problem.parameters.hub_count == count
    user.fill("hub_count", "5..3")
    assert shown(user.window.parameters, "error") == ["The least number, 5, is above the largest, 3."]


def test_an_empty_link_factor_follows_the_time_factor(user):
    user.fill("hub_factor", "0")
    assert user.problem.parameters.leg_factors == (1, 0, 0.8, 1)
    user.fill("hub_factor", "")
    user.fill("alpha_hub", "0.85")
    assert user.problem.parameters.leg_factors == (1, 0.85, 0.8, 1)
    field = user.window.parameters.fields["hub_factor"]
    assert (field.text(), field.placeholderText()) == ("", "0.85")
    user.fill("hub_factor", "0.5")
    user.press("Ctrl+Z")
    assert field.text() == ""


def test_the_carbon_price_is_typed_per_tonne_and_the_gap_in_per_cent(user):
    user.fill("carbon_price", "70")
    user.fill("gap", "7")
    assert (user.problem.parameters.carbon_price, user.window.solver.options.gap) == (0.07, 0.07)
    assert [user.window.parameters.fields[name].text() for name in ("carbon_price", "gap")] == ["70", "7"]


def test_choices_and_switches_are_undoable_and_show_on_their_folded_group(user):
    panel = user.window.parameters
    for name, key in (("levels", "Down"), ("capacitated", "Space"), ("survive", "Space")):
        panel.reveal(name)
        user.press(key)
    assert user.problem == small_project(levels=2, capacitated=False, survive=True).problem
    for title in ("Levels and sites", "Loads", "Outages"):
        push(panel.folds[title].button)
    assert {"two levels", "no capacities", "must survive"} <= set(shown(panel, "muted"))
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert (panel.choices["levels"].currentData(), panel.switches["capacitated"].isChecked()) == (3, True)
    assert not any(fold.remark.text() for fold in panel.folds.values())


def test_vehicles_and_a_weight_give_the_emission_factors(user):
    panel = user.window.parameters

    def open_dialog():
        panel.reveal("spoke_emissions")
        push(panel.vehicles_button)
        user.wait(QApplication.activeModalWidget)
        return QApplication.activeModalWidget()

    dialog = open_dialog()
    okay = dialog.buttons.button(dialog.buttons.StandardButton.Ok)
    assert any("DESNZ" in text and "2025" in text for text in shown(dialog, "muted"))
    user.qtbot.keyClicks(dialog.weight, "0")
    assert (okay.isEnabled(), "above 0 kg" in dialog.reason.text()) == (False, True)
    user.qtbot.keyClicks(dialog.weight, ".5")
    user.qtbot.keyClicks(dialog.vehicles[2], "Rail")
    push(okay)
    # Van, lorry and rail, direct plus well-to-tank, for half a kilogram.
    expected = [0.78225 / 2000, 0.12522 / 2000, 0.0347 / 2000]
    assert user.problem.parameters.emission_factors == pytest.approx(expected)
    user.fill("link_emissions", "0.25")
    dialog = open_dialog()
    assert [box.currentText()[:4] for box in dialog.vehicles] == ["Dies", "Keep", "Rail"]
    dialog.weight.setText("1")
    dialog.accept()
    assert user.problem.parameters.emission_factors == pytest.approx([0.78225e-3, 0.25, 0.0347e-3])
