"""Every method and engine against full enumeration, and the search against the plain formulation."""

import math
from dataclasses import replace

import numpy as np
import pytest

from sahhsc_gui import Problem, evaluate
from sahhsc_gui.model.options import Options
from sahhsc_gui.solver import supervisor
from sahhsc_gui.solver.formulations.solving import solve_whole
from sahhsc_gui.solver.search.bounding import bounder, remote
from sahhsc_gui.solver.search.bounding.propagation import propagated
from sahhsc_gui.solver.search.dividing import hub_step
from sahhsc_gui.solver.search.instance import Instance
from sahhsc_gui.solver.worker import Context
from tests.enumeration import Enumeration, awkward_problem, with_options, with_telling_deadline

PATIENT = Options(time_limit=300)


def telling(seed, size=None, rule=None):
    return with_telling_deadline(awkward_problem(seed, size, rule), seed)


def assert_exact(result, optimum):
    assert result.error is None
    if optimum is None:
        assert (result.status, result.network) == ("infeasible", None)
        assert result.reasons
    else:
        assert result.status == "optimal"
        assert result.cost == pytest.approx(optimum, rel=1e-8, abs=1e-9)
        assert result.evaluation.max_delivery_time <= result.problem.parameters.deadline * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(60))
def test_auto_equals_enumeration_and_its_bound_is_always_true(seed, workers):
    problem, reports = telling(seed), []
    options = replace(PATIENT, engine=("cbc", "highs")[seed % 2])
    optimum = Enumeration(problem).optimum
    assert_exact(supervisor.solve(problem, options, workers=workers, on_progress=reports.append), optimum)
    if optimum is not None:
        assert all(report.bound <= optimum * (1 + 1e-9) for report in reports)


@pytest.mark.parametrize("engine", ["cbc", "highs"])
@pytest.mark.parametrize("seed", range(100, 124))
def test_the_papers_model_equals_enumeration(seed, engine, workers):
    problem = telling(seed, size=1 + seed % 4)
    options = replace(PATIENT, method="paper", engine=engine, threads=1)
    assert_exact(supervisor.solve(problem, options, workers=workers), Enumeration(problem).optimum)


@pytest.mark.parametrize("seed", range(200, 280))
def test_the_exact_search_alone_equals_enumeration(seed, exact_search_alone):
    problem = telling(seed, size=3 + seed % 3)
    assert_exact(supervisor.solve(problem, PATIENT, workers=exact_search_alone), Enumeration(problem).optimum)


@pytest.mark.parametrize("seed", range(800, 900))
def test_counts_levels_and_kinds_of_load_equal_enumeration(seed, exact_search_alone, workers):
    problem = with_options(awkward_problem(seed, size=3 + seed % 3), seed, transport=False)
    problem = with_telling_deadline(problem, seed)
    result = supervisor.solve(problem, PATIENT, workers=exact_search_alone if seed % 4 else workers)
    assert_exact(result, Enumeration(problem).optimum)


@pytest.mark.parametrize("seed", range(300, 340))
def test_the_steps_for_large_problems_equal_enumeration(seed, exact_search_alone, monkeypatch):
    """With the short cuts for small problems off, the engine chooses the hubs and ties the nodes."""
    for name in ("_LISTED", "_TINY", "_SMALL", "_PACKING_STEPS", "_BEAM_CELLS"):
        monkeypatch.setattr(hub_step, name, 0)
    monkeypatch.setattr(hub_step, "_PACKING_WAYS", seed % 2 * 1000)
    monkeypatch.setattr(bounder, "_CUT_SHORTAGE", 1e-3)
    monkeypatch.setattr(remote, "_MOST", 2)
    problem = awkward_problem(seed, size=4)
    if seed % 3 == 0:
        problem = with_options(problem, seed, transport=False)
    problem = with_telling_deadline(problem, seed)
    options = replace(PATIENT, engine=("cbc", "highs")[seed % 4 // 2])
    assert_exact(supervisor.solve(problem, options, workers=exact_search_alone), Enumeration(problem).optimum)


@pytest.mark.parametrize("seed", range(400, 440))
def test_some_root_box_allows_the_ties_of_every_valid_network(seed):
    problem = telling(seed, size=5)
    everything, instance = Enumeration(problem), Instance(Context(problem, PATIENT))
    reaches = list(filter(None, (propagated(instance, box) for box in instance.roots())))

    def allows(reach, hub_of, central_of):
        return all(
            reach.serves[(reach.role_hub == hub) & np.isin(reach.role_central, (central, -1)), node].any()
            for node, (hub, central) in enumerate(zip(hub_of, central_of, strict=True))
        )

    rows = np.flatnonzero(everything.valid)
    for row in rows[:: 1 + len(rows) // 40]:
        assert any(allows(reach, everything.hub[row], everything.central[row]) for reach in reaches)


@pytest.mark.parametrize("seed", range(500, 512))
def test_auto_agrees_with_the_plain_formulation_on_10_to_15_nodes(seed, workers):
    problem = awkward_problem(seed, size=10 + seed % 6).with_given("central_capacity", None)
    problem = problem.with_parameters(lambda2=4.0)
    free = supervisor.solve(problem, PATIENT, workers=workers)
    if free.evaluation:
        problem = problem.with_parameters(deadline=0.8 * free.evaluation.required_deadline)
    network, bound = solve_whole(
        Context(problem, replace(PATIENT, engine="highs", threads=1)), "compact", math.inf
    )
    optimum = evaluate(problem, network).cost.total if network else None
    assert bound == (pytest.approx(optimum) if network else math.inf)
    assert_exact(supervisor.solve(problem, PATIENT, workers=workers), optimum)


@pytest.mark.parametrize("seed", range(600, 612))
def test_arrival_never_costs_more_than_radius(seed, workers):
    problem = awkward_problem(seed, size=5, rule="radius").with_parameters(capacitated=seed % 2 == 0)
    problem = replace(problem, hub_sites=(), central_sites=()).with_given("central_capacity", None)
    steps = Enumeration(problem).staircase()
    problem = problem.with_parameters(deadline=steps[len(steps) // 2][0] if steps else math.inf)
    radius = supervisor.solve(problem, PATIENT, workers=workers)
    arrival = supervisor.solve(problem.with_parameters(rule="arrival"), PATIENT, workers=workers)
    assert (arrival.cost or 0) <= (math.inf if radius.cost is None else radius.cost * (1 + 1e-9))
    assert arrival.network or not radius.network


GROUPS = {
    "costs": ("hub_cost", "central_cost", "link_costs", "central_link_costs"),
    "flows": ("flows", "hub_capacity", "central_capacity"),
    "times": ("times", "ready_time"),
}


@pytest.mark.parametrize("method", ["auto", "paper"])
@pytest.mark.parametrize("factor", [1e6, 1e-6])
@pytest.mark.parametrize("group", GROUPS)
@pytest.mark.parametrize("seed", [702, 705])
def test_rescaling_changes_no_decision(seed, group, factor, method, workers):
    problem, options = telling(seed, size=4), replace(PATIENT, method=method, threads=1)
    scaled = problem
    for name in GROUPS[group]:
        scaled = scaled.with_given(name, getattr(problem, name) * factor)
    if group == "times":
        scaled = scaled.with_parameters(deadline=problem.parameters.deadline * factor)
    plain, result = (supervisor.solve(p, options, workers=workers) for p in (problem, scaled))
    assert plain.status == result.status == "optimal"
    assert (result.network.hubs, result.network.central_hubs) == (
        plain.network.hubs,
        plain.network.central_hubs,
    )
    assert result.cost == pytest.approx(plain.cost * (factor if group == "costs" else 1))


def test_a_sole_candidate_that_cannot_hold_its_own_traffic_is_proven_hopeless(workers):
    given = {"flows": np.ones((3, 3)), "hub_capacity": [1, 100, 100]}
    problem = Problem(tuple("abc"), np.eye(3, 2), given=given, central_sites=("may", "never", "never"))
    assert_exact(supervisor.solve(problem, Options(), workers=workers), None)
