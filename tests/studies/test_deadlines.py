"""The fastest network and the staircase against full enumeration."""

import threading

import numpy as np
import pytest

import sahhsc_gui
from sahhsc_gui import evaluate, fastest, staircase
from tests.enumeration import Enumeration, awkward_problem, with_options


@pytest.mark.parametrize("seed", range(14))
def test_fastest_equals_enumeration(seed):
    problem = awkward_problem(seed, size=2 + seed % 4).with_parameters(deadline=1e-3)
    steps, found = Enumeration(problem).staircase(), fastest(problem, time_limit=300)
    if steps:
        assert (found.deadline, found.result.cost) == pytest.approx(steps[0])
        assert found.proven
        assert found.to_json()["status"] == "optimal"
    else:
        assert (found.deadline, found.result.status) == (None, "infeasible")
        assert found.result.reasons


@pytest.mark.parametrize("seed", range(20, 34))
def test_the_staircase_equals_enumeration(seed):
    problem = awkward_problem(seed, size=2 + seed % 4)
    found = staircase(problem, time_limit=300)
    assert found.proven
    steps = np.array([(step.deadline, step.cost) for step in found.steps])
    assert steps == pytest.approx(np.array(Enumeration(problem).staircase()))
    assert all(evaluate(problem.with_parameters(deadline=s.deadline), s.network).valid for s in found.steps)


def test_a_stopped_search_for_the_fastest_says_that_it_is_not_proven():
    stop = threading.Event()
    found = fastest(sahhsc_gui.load("example:iran").problem, stop=stop, on_progress=lambda _: stop.set())
    assert not found.proven
    assert found.floor < found.deadline
    assert found.to_json()["status"] == "feasible"
    assert "not proven" in found.to_json()["reasons"][0]


def test_a_stopped_staircase_keeps_its_steps_and_claims_no_proof():
    stop = threading.Event()
    found = staircase(sahhsc_gui.load("example:iran").problem, stop=stop, on_progress=lambda _: stop.set())
    assert found.steps
    assert not found.proven


@pytest.mark.parametrize("seed", [9])
def test_the_staircase_with_transport_equals_enumeration(seed):
    problem = with_options(awkward_problem(seed, size=4), seed)
    found, steps = staircase(problem, time_limit=300, threads=1), Enumeration(problem).staircase()
    assert found.proven
    assert len(steps) > 1
    assert np.array([(step.deadline, step.cost) for step in found.steps]) == pytest.approx(np.array(steps))


def test_a_surviving_network_needs_the_deadline_of_its_recoveries():
    problem = sahhsc_gui.Problem(tuple("abcd"), [(x, 0) for x in (0, 10, 20, 30)])
    found = fastest(problem.with_parameters(rule="arrival", survive=True, outage_delay=0.5), time_limit=300)
    assert found.proven
    assert found.deadline > found.result.evaluation.required_deadline
    assert not evaluate(
        found.result.problem.with_parameters(deadline=found.deadline - 0.01), found.result.network
    ).valid
