"""Nodes from the names of towns, and flows from their populations."""

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from sahhsc_gui import Problem, Project
from sahhsc_gui.ui.tables.gravity import GravityDialog
from sahhsc_gui.ui.tables.town_dialog import TownDialog
from tests.ui.window.user import PATIENCE

KASSEL, COLOGNE = (9.5, 51.3), (6.95, 50.93)


def on_globe(**places):
    return Project.of(Problem(tuple(places), list(places.values()), "geographic", tuple(places)))


def wait(user, condition):
    user.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)


def test_a_column_of_names_becomes_nodes_in_one_step(start):
    user = start()
    user.paste("Town\nKöln\n\nMunich\nKassel\nKöln\n")
    wait(user, lambda: user.problem.size)
    assert (user.problem.names, user.problem.space) == (("Köln", "Munich", "Kassel"), "geographic")
    assert user.problem.positions[[0, 2]] == pytest.approx(np.array([COLOGNE, KASSEL]), abs=0.05)
    assert (user.steps, user.problem.flows.any()) == (1, False)


def test_no_doubtful_name_is_placed_without_an_answer(start):
    user = start()
    user.paste("Springfield\nChicago\nQqxzzy")
    dialog = user.tables.findChild(TownDialog)
    wait(user, lambda: dialog.boxes)
    dialog.accept()
    assert (dialog.error.text(), user.problem.size) == (
        "Choose a town for “Springfield”, or leave it out.",
        0,
    )
    box = next(iter(dialog.boxes.values()))
    box.setCurrentIndex(next(n for n in range(box.count()) if "Illinois" in box.itemText(n)))
    dialog.accept()
    assert user.problem.names == ("Springfield", "Chicago")
    assert user.problem.positions[0] == pytest.approx((-89.64, 39.8), abs=0.05)
    assert "Left out: “Qqxzzy”" in user.message


def test_named_rows_update_old_nodes_and_place_new_ones_in_their_country(start):
    user = start(on_globe(Kassel=KASSEL))
    user.paste("City\tCountry\tHub cost\nKassel\tDE\t5\nValencia\tVenezuela\t7")
    wait(user, lambda: user.problem.size == 2)
    assert user.problem.hub_cost.tolist() == [5, 7]
    assert user.problem.positions == pytest.approx(np.array([KASSEL, (-68.0, 10.16)]), abs=0.05)


def test_names_pasted_on_the_map_are_added_and_rename_nothing(user_of):
    user = user_of(on_globe(Kassel=KASSEL, Depot=COLOGNE))
    user.click(0)
    QApplication.clipboard().setText("Hamburg\nKassel")
    user.press("Ctrl+V")
    user.wait(lambda: user.problem.size == 3)
    assert user.problem.names == ("Kassel", "Depot", "Hamburg")
    assert user.map.frame.holds(user.map.node_pixels).all()


def generate(user):
    user.use("Generate")
    dialog = user.tables.findChild(GravityDialog)
    assert dialog.basis.currentText() == "Population of its town"
    dialog.findChildren(type(user.tables.filter))[1].setText("0")
    dialog.accept()
    return dialog


def test_population_sizes_the_made_up_flows(start):
    user = start(on_globe(Kassel=KASSEL, Depot=COLOGNE, Berlin=(13.4, 52.5)))
    generate(user)
    wait(user, lambda: user.steps)
    flows = user.problem.flows
    # Cologne has about five times the people of Kassel.
    assert 4 < flows[2, 1] / flows[2, 0] < 6
    assert user.cell(0, 1).startswith("~")


def test_a_node_far_from_any_town_has_no_population(start):
    user = start(on_globe(Kassel=KASSEL, Buoy=(-30, 40)))
    dialog = generate(user)
    wait(user, dialog.error.isVisible)
    assert ("near Buoy" in dialog.error.text(), user.steps) == (True, 0)
