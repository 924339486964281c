"""Why there is no network, the fastest deadline, and what the arrival rule saves."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QPushButton

import sahhsc_gui
from sahhsc_gui import Project, Result
from sahhsc_gui.model.wording import rounded_up
from tests.ui.studies.planner import words
from tests.ui.window.user import BIRCH, GUM, small_project


def test_a_cheap_cause_shows_before_any_solve_and_goes_with_the_edit(planner):
    why = planner.why_not
    planner.fill("deadline", "50")
    planner.wait(why.card.isVisible)
    assert "Birch" in words(why.card)
    assert planner.map.marked == [BIRCH, GUM]
    assert why.study.problem is None
    planner.fill("deadline", "300")
    assert not why.isVisible()
    assert not planner.map.marked


def test_remedies_follow_a_failed_solve_and_apply_as_one_step(planner_of):
    planner = planner_of(Project.of(small_project(deadline=50).problem))
    why, before = planner.why_not, planner.document.project
    planner.solve()
    planner.finish(why)
    (card,) = why.remedy_cards
    assert "Deliver within" in words(card)
    planner.push(card.findChild(QPushButton))
    assert planner.steps == 1
    assert planner.document.evaluation.valid
    planner.wait_for_result()
    assert planner.status == "Optimal network"
    assert not why.isVisible()
    planner.press(*["Ctrl+Z"] * planner.steps)
    assert planner.document.project == before
    assert not why.remedy_cards


def test_remedies_are_offered_after_a_solve_without_an_answer(planner_of):
    problem = small_project(demand_factor=4).problem
    planner = planner_of(Project.of(problem))
    why = planner.why_not
    planner.document.edit("Solve", planner.document.project, Result(problem, "unknown"))
    planner.push(why.ask_button)
    planner.finish(why)
    assert any("Add capacity" in words(card) for card in why.remedy_cards)
    assert planner.map.marked
    planner.fill("demand_factor", "5")
    assert not why.remedy_cards


def test_fastest_adopts_deadline_and_network_as_one_step(planner):
    fastest, before = planner.fastest, planner.document.project
    planner.push(fastest.button)
    assert fastest.button.text() == "Stop"
    planner.finish(fastest)
    expected = sahhsc_gui.fastest(before.problem)
    assert planner.problem.parameters.deadline == rounded_up(expected.deadline)
    assert planner.document.evaluation.cost.total == pytest.approx(expected.result.cost)
    assert planner.status == "Optimal network"
    assert "not proven" not in words(fastest)
    planner.press("Ctrl+Z")
    assert planner.document.project == before
    assert not fastest.isVisible()


def test_fastest_says_when_it_was_stopped_before_a_proof(large):
    fastest = large.fastest
    large.press("F6")
    large.wait(lambda: fastest.study.latest)
    large.press("Shift+F5")
    large.finish(fastest)
    assert "not proven" in words(fastest)
    assert large.document.evaluation.valid
    assert not large.processes()


def test_an_edit_drops_the_search_for_the_fastest(large):
    large.press("F6")
    large.wait(lambda: large.fastest.study.latest)
    large.fill("lambda1", "3")
    large.wait(lambda: not large.processes())
    assert not large.fastest.isVisible()
    assert (large.steps, large.network) == (1, None)


def test_one_click_tells_what_the_arrival_rule_saves(planner_of):
    problem = small_project(rule="radius").problem
    planner = planner_of(Project.of(problem))
    saving = planner.saving
    assert not saving.isVisible()
    planner.solve()
    cost = planner.document.evaluation.cost.total
    planner.push(saving.ask_button)
    planner.finish(saving)
    text = words(saving.card)
    planner.push(saving.adopt_button)
    assert planner.problem.parameters == replace(problem.parameters, rule="arrival")
    assert f"({100 * (1 - planner.document.evaluation.cost.total / cost):.3g}%) less" in text
    assert not saving.isVisible()


def test_closing_the_window_ends_every_study(large):
    large.press("F4", "F6", "F7")
    sweep = large.sweep(deadline="170; 180")
    large.push(sweep.start_button)
    large.wait(lambda: len(large.processes()) >= 3)
    large.window.shutdown()
    assert not large.processes()
    assert not sweep.isVisible()
