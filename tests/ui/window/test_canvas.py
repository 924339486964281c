import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from sahhsc_gui import evaluate
from sahhsc_gui.files.examples import read_example
from sahhsc_gui.maps.palette import DARK, LIGHT
from sahhsc_gui.model.network_edits import promote
from sahhsc_gui.ui.canvas.cards import node_card, route_card
from sahhsc_gui.ui.canvas.layers import Layer
from sahhsc_gui.ui.canvas.view import MapView
from tests.ui.window.user import (
    ASH,
    BIRCH,
    CEDAR,
    DOGWOOD,
    ELM,
    FIR,
    GUM,
    LEFT,
    PLAIN,
    SHIFT,
    Button,
    laid_out,
    small_project,
)

ASIDE = QPoint(25, 25)


def test_dragging_a_selection_is_one_step_and_moves_derived_times_only(user_of):
    project = small_project()
    user = user_of(project.with_problem(project.problem.with_cells("times", (FIR, ELM), 7.0)))
    before, pixels = user.problem, user.map.node_pixels
    user.click(FIR)
    user.click(GUM, SHIFT)
    user.drag(FIR, user.at(FIR) + QPoint(10, 5), user.at(FIR) + QPoint(40, 20))
    moved = user.map.node_pixels - pixels
    assert moved[[FIR, GUM]] == pytest.approx(np.array([[40, 20]] * 2), abs=0.5)
    assert not moved[:FIR].any()
    assert user.steps == 1
    assert user.problem.times[FIR, ELM] == 7
    assert user.problem.times[ELM, FIR] > before.times[ELM, FIR]


def test_nodes_pasted_into_an_empty_project_fill_the_map(user):
    user.press("Ctrl+N")
    QApplication.clipboard().setText("Name\tLatitude\tLongitude\nNorth\t55\t-3\nSouth\t51\t0")
    user.window.tables.paste()
    assert user.map.frame.holds(user.map.node_pixels).all()
    assert np.ptp(user.map.node_pixels[:, 1]) > user.map.height() / 2
    user.click(QPoint(300, 20))
    assert user.problem.size == 2


def test_letters_in_the_context_menu_choose_entries_and_not_tools(user):
    point, reason = user.at(FIR), QContextMenuEvent.Reason.Mouse
    QApplication.sendEvent(user.canvas, QContextMenuEvent(reason, point, user.canvas.mapToGlobal(point)))
    for letter in "hn":
        QTest.keyClick(QApplication.activePopupWidget(), letter)
    assert user.problem.hub_sites[FIR] == "never"


def test_escape_cancels_a_drag_and_no_command_acts_in_one(user):
    point = user.hold(FIR, user.at(FIR) + ASIDE)
    assert user.document.project != small_project()
    user.press("Del", "Esc")
    user.let_go(point)
    assert (user.document.project, user.steps) == (small_project(), 0)


def test_box_and_lasso_select_what_they_enclose(user):
    user.press("B")
    user.drag(user.at(ELM) + QPoint(-30, -150), user.at(GUM) + ASIDE)
    assert user.document.selected_nodes == [ELM, FIR, GUM]
    user.press("L")
    corners = (FIR, QPoint(-10, -25)), (FIR, QPoint(30, -10)), (GUM, ASIDE), (GUM, QPoint(-25, 25))
    user.drag(*(user.at(node) + offset for node, offset in corners))
    assert user.document.selected_nodes == [FIR, GUM]
    user.press("Del")
    assert user.problem.ids == tuple("abcde")


def test_the_wheel_zooms_at_the_pointer_and_fit_comes_back(user):
    before, point = user.map.node_pixels, QPointF(*user.map.node_pixels[FIR])
    turn = QPoint(), QPoint(0, 360), Qt.MouseButton.NoButton, PLAIN, Qt.ScrollPhase.NoScrollPhase, False
    QApplication.sendEvent(user.canvas, QWheelEvent(point, point, *turn))
    zoomed = user.map.node_pixels
    assert zoomed - zoomed[FIR] == pytest.approx(1.2**3 * (before - before[FIR]))
    assert zoomed[FIR] == pytest.approx(before[FIR])
    user.drag(QPoint(400, 15), QPoint(430, 55))
    assert user.map.node_pixels == pytest.approx(zoomed + np.array([30, 40]))
    user.press("Ctrl+0")
    assert user.map.node_pixels == pytest.approx(before)
    assert user.steps == 0


def test_a_link_that_overloads_a_hub_turns_red_and_says_why_before_the_drop(user):
    assert user.status == "Valid network"
    point = user.hold((DOGWOOD, CEDAR), ASH)
    assert user.colour(ASH) == LIGHT.broken
    assert "Ash carries 360 as a hub, above its capacity of 300." in user.explanation
    assert user.window.results.hub_loads.item(0).text() == "Ash is 120% full: 360 of 300."
    user.let_go(point)
    assert (user.network.hub_of[DOGWOOD], user.steps) == (ASH, 1)
    user.press("Ctrl+Z")
    assert user.colour(ASH) in LIGHT.clusters


def test_a_hub_takes_its_nodes_to_another_central_hub(user):
    cost = user.window.results.cost.total
    user.drag((CEDAR, ASH), QPoint(400, 15))
    assert user.steps == 0
    user.drag((CEDAR, ASH), ELM)
    assert (user.network.central_of[CEDAR], user.network.central_of[DOGWOOD]) == (ELM, ELM)
    assert user.window.results.cost.total != cost


def test_the_context_menu_sets_sites_and_edits_the_network(user):
    user.choose(CEDAR, "Hub Site", "Never a Hub")
    assert user.explanation == "Cedar is a hub but must never be one."
    user.choose(FIR, "Central Hub Site", "Must Be a Central Hub")
    user.choose(FIR, "Promote to Hub")
    user.choose(GUM, "Link To", "Fir")
    user.choose(ELM, "Demote to Hub")
    assert user.problem.central_sites[FIR] == "must"
    assert (user.network.hub_of[GUM], user.network.central_hubs) == (FIR, (ASH,))
    with user.answering(Button.Ok) as texts:
        user.choose(ASH, "Demote to Hub")
    assert texts == ["Ash is the only central hub. Promote another hub first."]
    assert user.steps == 5


def test_a_double_click_renames_in_place_and_escape_does_not(user):
    for text, key in (("<b>Birch & Co</b>", "Return"), ("Other", "Esc")):
        QTest.mouseDClick(user.canvas, LEFT, PLAIN, user.at(BIRCH))
        user.type(text)
        user.press("Up", key)
    assert (user.problem.names[BIRCH], user.steps) == ("<b>Birch & Co</b>", 1)
    assert user.map.hasFocus()


def test_the_keyboard_alone_adds_selects_moves_and_duplicates(user):
    user.press("Ins", "Esc", "PgDown", "PgDown", "Shift+Right", "Ctrl+D")
    assert user.problem.names[-2:] == ("", "Birch copy")
    assert user.problem.positions[BIRCH, 0] > small_project().problem.positions[BIRCH, 0]


def test_two_picked_nodes_light_their_route_and_one_key_the_slowest(user):
    user.click(BIRCH)
    user.click(FIR, SHIFT)
    assert route_card(user.problem, user.map.route).rows == (
        ("Birch → Ash", "50 h"),
        ("Ash → Elm", "96 h"),
        ("Elm → Fir", "50 h"),
        ("Delivered after", "196 h of 260 h"),
    )
    assert user.colour((ASH, ASH, ASH, ELM)) == LIGHT.accent
    user.press("Ctrl+R")
    assert user.map.route.time == user.document.evaluation.max_delivery_time == 241


def test_hovering_shows_the_figures_of_a_node(user):
    before = user.map.grab().toImage()
    QTest.mouseMove(user.canvas, user.at(CEDAR))
    assert user.map.hovered == CEDAR
    assert ("Hub load", "240 of 300 (80%)") in node_card(user.map.drawing, CEDAR).rows
    assert user.map.grab().toImage() != before


def test_each_layer_changes_the_picture_and_is_remembered(user_of):
    user = user_of(read_example("europe"))
    user.document.select([user.network.central_hubs[-1]])
    before = user.map.grab().toImage()
    for layer in Layer:
        switch = user.window.menus.map.layers[layer]
        switch.trigger()
        assert user.map.grab().toImage() != before, layer
        switch.trigger()
    user.window.menus.map.layers[Layer.LABELS].trigger()
    assert user_of().map.layers == user.map.layers


def test_the_service_areas_of_a_large_map_catch_up_with_an_edit(user_of):
    user = user_of(read_example("usa"))
    user.map.set_layers([Layer.AREAS])
    user.document.edit_network("Edit", promote(user.problem, None, 0))
    fresh = user_of(user.document.project)
    fresh.map.set_layers([Layer.AREAS])
    user.map.recolour()
    user.wait(lambda: user.map.grab().toImage() == fresh.map.grab().toImage())


def test_the_dark_theme_reaches_map_and_panels_and_is_remembered(user, user_of):
    user.window.menus.themes["dark"].trigger()
    assert user.colour(ASH) in DARK.clusters
    assert QColor(user.window.results.grab().toImage().pixel(2, 200)).lightness() < 60
    assert user_of().window.menus.themes["dark"].isChecked()


def test_a_map_without_a_document_shows_and_marks_but_does_not_edit(qtbot):
    project = small_project()
    first, second = MapView(), MapView()
    for view in (first, second):
        qtbot.addWidget(view)
        view.resize(500, 400)
        view.show_network(project.problem, evaluate(project.problem, project.network))
        view.show()
        laid_out(view)
    first.link(second)
    before = first.node_pixels
    start = QPoint(*before[ASH].astype(int).tolist())
    QTest.mousePress(second.viewport(), LEFT, PLAIN, start)
    QTest.mouseRelease(second.viewport(), LEFT, PLAIN, start + ASIDE)
    assert first.node_pixels == pytest.approx(before + 25)
    assert second.node_pixels == pytest.approx(before + 25)
    assert first.grab().toImage() == second.grab().toImage()
    first.mark([FIR])
    assert first.grab().toImage() != second.grab().toImage()
