"""With the real solver, in its real processes."""

from dataclasses import replace

import numpy as np
import psutil
import pytest

import sahhsc_gui
from sahhsc_gui import Problem, Project, evaluate
from tests.ui.window.user import FIR, Button, small_project


@pytest.fixture
def busy(user_of):
    """In the middle of a solve that has a network, and is far from a proof."""
    random, size = np.random.default_rng(1), 150
    given = {
        "flows": random.uniform(0, 1, (size, size)),
        "hub_cost": random.uniform(900, 1100, size),
        "hub_capacity": random.uniform(1200, 1800, size),
    }
    problem = Problem(tuple(map(str, range(size))), random.uniform(0, 100, (size, 2)), given=given)
    before = set(psutil.Process().children())
    user = user_of(Project.of(problem))
    user.solver_processes = lambda: set(psutil.Process().children()) - before
    user.fill("deadline", "170")
    user.push_solve()
    user.wait(lambda: user.map.drawing.evaluation)
    user.seen = user.map.drawing.evaluation.cost.total
    assert user.status.startswith("Solving")
    assert user.solver_processes()
    return user


def test_stop_ends_the_solver_and_keeps_the_best_network(busy):
    busy.wait(busy.window.results.progress.isVisible)
    assert busy.window.results.progress.cost.getData()[1].min() <= busy.seen
    assert busy.window.parameters.solve_button.text() == "Stop"
    busy.press("Shift+F5")
    busy.wait_for_result()
    assert busy.status == "Best network found"
    assert busy.document.evaluation.valid
    assert busy.document.evaluation.cost.total <= busy.seen
    assert not busy.solver_processes()


def test_closing_ends_the_solver_and_offers_to_save_the_best_network(busy, tmp_path):
    with busy.answering(Button.Save, tmp_path / "kept.sahhsc"):
        busy.press("Ctrl+Q")
    assert not busy.window.isVisible()
    assert not busy.solver_processes()
    kept = sahhsc_gui.load(tmp_path / "kept.sahhsc")
    figures = evaluate(kept.problem, kept.network)
    assert figures.valid
    assert figures.cost.total <= busy.seen


def test_a_crash_of_the_solver_says_so_and_loses_no_edit(busy):
    for process in busy.solver_processes():
        process.kill()
    busy.wait_for_result()
    assert busy.status == "The solver failed"
    assert "ended unexpectedly" in busy.explanation
    assert busy.problem.parameters.deadline == 170
    assert busy.document.evaluation.valid


def test_an_edit_takes_the_networks_of_a_running_solve_off_the_map(busy):
    busy.fill("deadline", "171")
    reports = len(busy.window.solver.history)
    busy.wait(lambda: len(busy.window.solver.history) > reports + 1)
    assert busy.map.drawing.evaluation is None
    assert busy.window.parameters.solve_button.text() == "Solve"


def test_a_result_for_an_edited_problem_is_set_aside(user):
    user.push_solve()
    user.document.edit_problem("Edit", user.problem.with_parameters(deadline=259))
    user.wait_for_result()
    assert user.window.solver.last.status == "optimal"
    assert (user.network, user.document.result) == (small_project().network, None)
    assert user.status == "Valid network"
    assert "set aside" in user.explanation


def test_f5_takes_what_is_typed_and_an_edit_ends_the_claim_of_optimality(user):
    user.fill("deadline", "300", then="F5")
    user.wait_for_result()
    assert (user.status, user.document.result.problem.parameters.deadline) == ("Optimal network", 300)
    user.fill("deadline", "400")
    assert user.status == "Valid network"
    user.press("Ctrl+Z")
    assert user.status == "Optimal network"


def test_an_impossible_deadline_is_named_and_marked_before_and_after_a_solve(user):
    user.fill("deadline", "20")
    user.wait(lambda: user.map.marked)
    cause = user.window.findings.item(0).text()
    assert cause.startswith("No route from")
    user.solve()
    assert (user.status, user.explanation) == ("No network is possible", cause)
    user.fill("deadline", "")
    user.wait(lambda: not user.map.marked)


def test_with_a_broken_solver_library_the_window_says_so_and_still_saves(user, tmp_path, monkeypatch):
    (tmp_path / "mip.py").write_text("raise OSError('libCbc is damaged')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    user.window.solver.options = replace(user.window.solver.options, method="paper")
    user.solve()
    assert user.status == "The solver failed"
    assert "libCbc is damaged" in user.explanation
    user.click(FIR)
    user.press("Del")
    user.save_as(tmp_path / "after.sahhsc")
    assert sahhsc_gui.load(tmp_path / "after.sahhsc").problem.size == 6
