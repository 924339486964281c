"""The whole way, as a planner goes it."""

import random

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

import sahhsc_gui
from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.maps.palette import LIGHT
from sahhsc_gui.model.network_edits import possible_parents
from tests.ui.window.user import SHIFT, laid_out, push, small_project


def test_draw_paste_solve_relink_undo_redo_save_and_reopen(user_of, tmp_path):
    user = user_of()
    user.press("Ctrl+Shift+N")
    empty = user.document.project
    for x, y in ((200, 100), (260, 220), (180, 300), (560, 90), (640, 200), (560, 330)):
        user.click(QPoint(x, y))
    assert user.problem.size == 6

    flows = 60 + np.arange(36.0).reshape(6, 6) / 8
    np.fill_diagonal(flows, 0)
    QApplication.clipboard().setText("\n".join("\t".join(map(str, row)) for row in flows))
    tables = user.window.tables
    push(laid_out(tables.tabs), tables.tabs.tabRect(1).center())
    corner = tables.view.visualRect(tables.view.model().index(0, 0)).center()
    push(tables.view.viewport(), corner)
    user.press("Ctrl+V")
    assert np.array_equal(user.problem.flows, flows)

    user.fill("hub_count", "2", then="F5")
    user.wait_for_result()
    assert user.status == "Optimal network", user.explanation
    solved = user.network
    node = next(node for node in range(6) if node not in solved.hubs)
    other = next(hub for hub in solved.hubs if hub != solved.hub_of[node])
    user.press("Ctrl+1", "K")
    user.drag(node, other)
    assert user.network.hub_of[node] == other
    assert user.status != "Optimal network"

    final = user.document.project
    assert user.steps == 10
    user.press(*["Ctrl+Z"] * 10)
    assert user.document.project == empty
    assert not user.window.isWindowModified()
    user.press(*["Ctrl+Shift+Z"] * 10)
    assert user.document.project == final

    with user.answering(tmp_path / "mine"):
        user.press("Ctrl+S")
    again = user_of()
    again.open(tmp_path / "mine.sahhsc")
    assert again.document.project == final


def test_drawn_nodes_on_the_world_map_solve_at_once(user_of):
    user = user_of()
    user.press("Ctrl+N")
    for step in range(8):
        user.click(QPoint(250 + 45 * step, 120 + 70 * (step % 3)))
    user.solve()
    assert user.problem.space == "geographic"
    assert user.document.result.status == "optimal"
    assert user.problem.is_made_up("flows").sum() == 8 * 7


def test_10ll_is_solved_by_the_button_drawn_saved_and_reopened(user_of, shared_data, tmp_path):
    user = user_of(open_inputs([shared_data / "ap"], ap="10LL"))
    assert {user.colour(node) for node in range(10)} == {LIGHT.muted}
    user.solve()
    assert user.status == "Optimal network"
    assert user.document.evaluation.cost.total == pytest.approx(65837.124, abs=0.01)
    assert user.window.results.cost.total == "65,837"

    network, colours = user.network, [user.colour(node) for node in range(10)]
    assert colours == [colours[hub] for hub in network.hub_of]
    assert len({colours[hub] for hub in network.hubs} & set(LIGHT.clusters)) == len(network.hubs) == 2
    with_link = user.colour(network.hubs)
    next(a for a in user.window.menus.map.layers.values() if a.text() == "&Hub links").trigger()
    assert user.colour(network.hubs) != with_link

    user.save_as(tmp_path / "10LL.sahhsc")
    again = user_of()
    again.open(tmp_path / "10LL.sahhsc")
    assert again.network == network == sahhsc_gui.load(tmp_path / "10LL.sahhsc").network
    assert [again.colour(node) for node in range(10)] == colours


def random_edit(user, chance):
    problem, network = user.problem, user.network
    node, spot = chance.randrange(problem.size), QPoint(chance.randint(150, 700), chance.randint(30, 380))
    user.press("Ctrl+1", "Esc")
    match chance.randrange(10):
        case 0:
            user.press("N")
            user.click(spot)
        case 1:
            user.click(node)
            user.click(chance.randrange(problem.size), SHIFT)
            user.drag(node, spot)
        case 2 if problem.size > 4:
            user.click(node)
            user.press("Del")
        case 3:
            user.click(node)
            user.press("Ctrl+D")
        case 4:
            user.click(node)
            user.press("F2")
            user.type(f"Town {chance.random()}")
            user.press("Return")
        case 5:
            user.choose(node, "Hub Site", chance.choice(["Never a Hub", "Must Be a Hub"]))
        case 6:
            user.fill(chance.choice(["deadline", "alpha_hub", "lambda1"]), str(chance.random()))
        case 7 if network and (parents := possible_parents(network, node)):
            user.press("K")
            user.drag(node, chance.choice(parents))
        case 8:
            user.window.tables.reveal("times", node, (node + 1) % problem.size)
            QApplication.clipboard().setText(str(100 * chance.random()))
            user.press("Ctrl+V")
        case _:
            user.click(node)
            demotes = network and len(network.central_hubs) > 1 and node in network.hubs
            user.press("Shift+P" if demotes else "P")


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_undo_and_redo_exactly(user, seed):
    chance, states = random.Random(seed), [small_project()]
    for _ in range(30):
        random_edit(user, chance)
        assert user.steps in (len(states) - 1, len(states))
        if user.steps == len(states):
            states.append(user.document.project)
    assert len(states) > 20
    user.press("Ctrl+1")
    for state in reversed(states[:-1]):
        user.press("Ctrl+Z")
        assert user.document.project == state
    for state in states[1:]:
        user.press("Ctrl+Y")
        assert user.document.project == state
