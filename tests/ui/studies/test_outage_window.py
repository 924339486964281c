import csv

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import sahhsc_gui
from sahhsc_gui.ui.studies.outages.card import SurvivalCard
from sahhsc_gui.ui.studies.outages.window import OutageWindow
from tests.ui.window.user import ASH, BIRCH, CEDAR, ELM, laid_out, push, small_project


def column(table, place):
    model = table.model()
    return [model.index(row, place).data() for row in range(model.rowCount())]


def opened(user):
    user.press("F10")
    window = laid_out(user.window.findChild(OutageWindow))
    user.wait(lambda: not window.check.pending)
    return window


def click_row(table, row):
    push(table.viewport(), laid_out(table).visualRect(table.model().index(row, 0)).center())


def test_hubs_are_ranked_by_harm_and_a_click_shows_that_day(user_of, tmp_path):
    # At 150% Ash and Cedar take one node more each, which is one too few for the three of Elm.
    user = user_of(small_project(outage_overload=1.5, outage_delay=3))
    window = opened(user)
    assert window.card.title.text() == "The network does not survive the loss of Elm"
    assert column(window.table, 0)[0] == "Elm"
    assert column(window.table, 1) == ["No", "Yes", "Yes"]
    assert column(window.table, 3) == ["30", "", ""]
    assert "30 left over" in window.day_card.text.text()

    click_row(window.table, column(window.table, 0).index("Ash"))
    assert window.day_card.title.text() == "Without Ash: the network recovers"
    assert column(window.plan, 0) == ["Ash", "Birch", "Cedar"]
    assert column(window.plan, 2) == ["", "", "Elm"]
    day = window.map.highlights.drawing.evaluation
    assert day.valid and day.network.hubs == (CEDAR, ELM)
    QTest.keyClick(window.table, Qt.Key.Key_Up)
    assert "Ash" not in window.day_card.title.text()

    with user.answering(tmp_path / "outages.csv"):
        push(window.export_button)
    with (tmp_path / "outages.csv").open(encoding="utf-8-sig") as file:
        assert list(csv.reader(file))[1][:2] == ["Elm", "No"]

    push(window.keep_button)
    assert [recovery.hub for recovery in user.network.recoveries] == [ASH, CEDAR]
    assert not window.keep_button.isEnabled()
    user.press("Ctrl+Z")
    assert not user.network.recoveries


def test_the_open_window_follows_an_edit(user_of):
    user = user_of(small_project(outage_overload=1.5, outage_delay=3))
    window = opened(user)
    user.fill("outage_overload", "2")
    user.wait(lambda: window.card.title.text() == "Survives the loss of any one hub")
    assert column(window.table, 1) == ["Yes"] * 3


def test_a_hand_edit_shows_whether_the_network_still_survives(user_of, tmp_path):
    user = user_of(small_project(survive=True, outage_overload=2, outage_delay=3))
    card = user.window.findChild(SurvivalCard)
    user.wait(lambda: user.status == "Valid network")
    assert card.title.text() == "Survives the loss of any one hub"
    assert user.steps == 0

    user.click(CEDAR)
    user.choose(CEDAR, "Demote to Node")
    user.wait(lambda: card.title.text() == "Does not survive every outage")
    assert "room" in card.text.text()
    assert user.steps == 1

    user.press("Ctrl+Z")
    user.choose(BIRCH, "Promote to Hub")
    user.wait(lambda: user.status == "Valid network")
    assert user.steps == 1
    user.save_as(tmp_path / "plan.sahhsc")
    saved = sahhsc_gui.load(tmp_path / "plan.sahhsc")
    assert sahhsc_gui.evaluate(saved.problem, saved.network).valid
    assert len(saved.network.recoveries) == 4


def test_designing_to_survive_says_what_it_costs(user_of):
    user = user_of(small_project(outage_overload=1.5, outage_delay=3))
    card = user.window.findChild(SurvivalCard)
    assert not card.isVisible()
    push(opened(user).design_button)
    user.wait(lambda: user.status == "Optimal network")
    assert user.problem.parameters.survive
    assert card.title.text() == "Survives the loss of any one hub"
    assert user.document.result.insurance > 0
    assert card.text.text() == user.document.result.insurance_text
