"""Towns on the map, and what the map says of an edit."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF

from sahhsc_gui import Network, evaluate
from sahhsc_gui.files.examples import read_example
from sahhsc_gui.maps import marks
from sahhsc_gui.model.outages import outage_problem
from sahhsc_gui.ui.canvas.cards import node_card
from tests.ui.window.user import ASH, CEDAR, ELM, FIR, push, small_project


def search(user, text):
    box = user.window.menus.map.search_box
    push(box)
    user.type(text)
    return box


def offers(box):
    return [box.choices.item(row).text() for row in range(box.choices.count())]


def sayings(user):
    said = []
    user.map.said.connect(said.append)
    return said


def test_typed_towns_become_nodes_one_after_another(user):
    user.press("Ctrl+N")
    for count, name in enumerate(["koln", "Wien", "springfield, il", "Soldeu"], 1):
        search(user, name)
        user.press("Return")
        user.wait(lambda count=count: user.problem.size == count)
    assert user.problem.names == ("Köln", "Wien", "Springfield", "Soldeu")
    assert user.problem.positions[2] == pytest.approx((-89.64, 39.8), abs=0.05)
    assert user.map.frame.holds(user.map.node_pixels).all()
    assert dict(node_card(user.map.drawing, 3).rows)["Sends"].endswith(", made up")
    user.press("Ctrl+Z")
    assert user.problem.size == 3


def test_a_town_that_is_a_node_is_found_and_not_offered_again(user_of):
    user = user_of(read_example("tutorial"))
    box = search(user, "malaga")
    user.wait(lambda: not any("Reading" in offer for offer in offers(box)))
    assert offers(box)[0] == "Málaga"
    assert not any("Málaga, Spain" in offer for offer in offers(box))
    push(box.choices.viewport(), box.choices.visualItemRect(box.choices.item(0)).center())
    assert user.document.selected_nodes == [user.problem.names.index("Málaga")]
    assert (user.steps, box.choices.isVisible()) == (0, False)


def test_on_a_plane_the_box_only_finds_nodes(user):
    assert offers(search(user, "Berlin")) == ["Nothing has this name"]
    user.press("Return", "Esc")
    assert offers(search(user, "e")) == ["Elm", "Cedar"]
    user.press("Down", "Return")
    assert (user.document.selected_nodes, user.steps) == ([CEDAR], 0)


def test_a_click_takes_the_name_of_a_near_town_once(user_of):
    user = user_of(read_example("tutorial"))
    said, size = sayings(user), user.problem.size
    user.press("N")
    for position in ((-5.7, 40.95), (-5.7, 41.0), (-10.5, 41.0)):
        point = user.map.drawing.projection.forward(np.array(position))
        user.map.add_node(QPointF(*user.map.frame.to_pixels(point)))
    assert user.problem.names[size:] == ("Salamanca", "", "")
    assert said[0].startswith("Named after Salamanca")
    assert said[1].startswith("The nearest town is Salamanca")


def test_adding_moving_and_deleting_say_that_they_are_for_all_scenarios(user_of):
    user = user_of(small_project().with_new_scenario("Peak"))
    said = sayings(user)
    user.drag(FIR, user.at(FIR) + QPoint(20, 20))
    user.press("Del", "Insert")
    assert ["for all 2 scenarios" in sentence for sentence in said] == [True] * 3
    first, second = user.document.project.scenarios
    assert first.problem.ids == second.problem.ids
    assert first.network == second.network is not None


def test_with_two_levels_one_step_makes_a_hub_and_one_unmakes_it(user_of):
    project = small_project(levels=2, capacitated=False)
    user = user_of(project.with_network(Network(*[(0, 0, 0, 0, 4, 4, 4)] * 2)))
    user.choose(CEDAR, "Promote to Hub")
    assert user.network.hubs == user.network.central_hubs == (ASH, CEDAR, ELM)
    user.choose(ELM, "Demote to Node")
    assert user.network.hubs == user.network.central_hubs == (ASH, CEDAR)


def test_the_changes_follow_hand_edits_and_end_with_the_baseline(user_of):
    project = small_project()
    user = user_of(project.with_baseline(project.network))
    plain, switch = user.map.grab().toImage(), user.window.menus.map.changes
    switch.trigger()
    user.click(FIR)
    user.press("P")
    assert user.map.highlights.signs == {FIR: marks.OPEN}
    assert user.map.grab().toImage() != plain
    user.document.edit("Drop", user.document.project.with_baseline(None))
    assert (user.map.highlights, switch.isChecked(), switch.isEnabled()) == (None, False, False)


def test_an_outage_day_is_only_shown_and_ends_with_escape_or_an_edit(user):
    day = evaluate(outage_problem(user.problem), Network((0, 0, 0, 0, 4, 4, 4), (0, 0, 0, 0, 4, 4, 4)))
    for key in ("Esc", "Left"):
        user.click(ELM)
        before = user.map.grab().toImage()
        user.map.show_outage(CEDAR, day)
        assert user.map.grab().toImage() != before
        assert user.map.highlights.notes[ASH] == "80% → 160%"
        assert user.network == small_project().network
        user.press(key)
        assert user.map.highlights is None


def test_an_overloaded_hub_is_not_lost_among_the_outages_that_fail_with_it(user_of):
    user = user_of(small_project(survive=True))
    user.drag((FIR, ELM), ASH)
    assert user.map.drawing.broken & {ASH, CEDAR, ELM} == {ASH}
