import numpy as np
import pytest

import sahhsc_gui
from sahhsc_gui import Parameters, Problem, explain, solve
from sahhsc_gui.solver.causes import quick_causes
from sahhsc_gui.studies.extra_capacity import overloads
from tests.enumeration import Enumeration, awkward_problem, with_options


def towns(traffic, capacity, **parameters):
    """Towns on a line, 10 apart. The first exchanges flow with each other one."""
    size = len(traffic) + 1
    flows = np.zeros((size, size))
    flows[0, 1:] = traffic
    positions = np.column_stack([10.0 * np.arange(size), np.zeros(size)])
    given = {"flows": flows, "hub_capacity": capacity, "central_capacity": np.full(size, np.inf)}
    names = tuple("ABCDEF"[:size])
    return Problem(names, positions, names=names, given=given, parameters=Parameters(**parameters))


ROOMY = [100] * 4
CASES = {
    "too heavy": (
        towns([2, 2, 2], [5] * 4),
        "A sends and receives 6",
        (0,),
        "Add capacity, the least that works: 1 at A.",
    ),
    "too little in total": (
        towns([2, 2, 2], [6, 5, 0, 0]),
        "must carry 12 in all",
        (0, 1),
        "Add capacity, the least that works: 1 at B.",
    ),
    "cannot be packed": (
        towns([2, 2, 2], [7, 5, 0, 0]),
        "cannot be packed",
        (0, 1, 2),
        "Add capacity, the least that works: 1 at",
    ),
    "too far": (
        towns([1, 1, 1], ROOMY, deadline=20, rule="arrival"),
        "No route from A to D is in time",
        (0, 3),
        "Deliver within 24, the smallest deadline that works.",
    ),
    "clashing pins": (
        towns([1, 1, 1], ROOMY).with_sites([1], hub="never", central="must"),
        "B must be a central hub but never a hub",
        (1,),
        "Lift the setting that B must",
    ),
    "the radius rule": (
        towns([1, 1, 1], ROOMY, deadline=27).with_sites([0], hub="never"),
        "The radius rule cannot be met",
        (0, 3),
        "Use the arrival rule",
    ),
    "central hubs too small": (
        towns([2, 2, 2], [6] * 4).with_given("central_capacity", [5] * 4),
        "The central hubs are too small",
        (0, 1, 2),
        "as a central hub",
    ),
    "two faults": (
        towns([2, 2, 2], [5] * 4, deadline=20),
        "A sends and receives 6",
        (0,),
        "at A. Deliver within 24",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_cause_its_nodes_and_a_remedy_that_works(case):
    problem, cause, nodes, remedy = CASES[case]
    found = explain(problem, time_limit=300)
    assert found.status == "infeasible"
    assert cause in found.causes[0].text
    assert found.causes[0].nodes == nodes
    assert any(remedy in offered.text for offered in found.remedies)
    assert all(Enumeration(offered.problem).valid.any() for offered in found.remedies)


def test_a_solve_carries_the_causes():
    assert "cannot be packed" in solve(CASES["cannot be packed"][0]).to_json()["reasons"][0]


def test_a_problem_with_a_network_needs_no_remedy():
    found = explain(towns([1, 1, 1], ROOMY))
    assert (found.status, found.causes, found.remedies) == ("feasible", (), ())


@pytest.mark.parametrize("seed", range(16))
def test_each_remedy_makes_a_random_problem_solvable_and_is_the_least_if_it_says_so(seed):
    problem = awkward_problem(seed, size=4)
    problem = problem.with_given("hub_capacity", problem.traffic * (0.9 if seed % 2 else 2.5))
    everything = Enumeration(problem)
    steps = everything.staircase()
    problem = problem.with_parameters(deadline=steps[0][0] * 0.95 if steps else 200)
    everything, found = Enumeration(problem), explain(problem, time_limit=300)
    assert (
        (found.status == "feasible") == everything.valid.any() == (not found.causes) == (not found.remedies)
    )
    for remedy in found.remedies:
        assert Enumeration(remedy.problem).valid.any()
        if remedy.kind == "deadline":
            assert remedy.problem.parameters.deadline == pytest.approx(steps[0][0], rel=1e-5)
        if remedy.kind == "capacity":
            extra = np.maximum(everything.hub_load - problem.hub_capacity, 0).sum(axis=1)
            extra += np.maximum(everything.central_load - problem.central_capacity, 0).sum(axis=1)
            in_time = Enumeration(problem.with_parameters(capacitated=False)).valid
            assert overloads(problem, remedy.network).sum() == pytest.approx(extra[in_time].min(), rel=1e-3)


def test_extra_capacity_is_found_without_the_engine_for_large_problems(monkeypatch):
    monkeypatch.setattr("sahhsc_gui.studies.extra_capacity._EXACT_NODES", 0)
    problem = sahhsc_gui.load("example:tutorial").problem.with_parameters(deadline=np.inf)
    problem = problem.with_given("hub_capacity", problem.traffic * 1.01).with_cells("hub_capacity", 0, 1000)
    (remedy,) = explain(problem, time_limit=300).remedies
    assert "the least found" in remedy.text
    assert overloads(problem, remedy.network).sum() <= problem.traffic[0]


def texts(items):
    return " ".join(item.text for item in items)


@pytest.mark.parametrize(
    ("problem", "cause", "remedy"),
    [
        (
            towns([2, 2, 2], [6, 4, 4, 4], hub_count=2),
            "2 hubs cannot hold the traffic of 12: there is room for 10 at most. It takes at least 3.",
            "Allow 3 hubs: 2 hubs cannot hold the traffic; 3 can.",
        ),
        (
            towns([2, 2, 2], [7, 5, 5, 5], hub_count="..2"),
            "2 hubs cannot hold the traffic; 3 can.",
            "Allow 3 hubs.",
        ),
        (
            towns([1, 1, 1], ROOMY, hub_count=1, deadline=30),
            "1 hub cannot meet the deadline; 2 can.",
            "Allow 2 hubs.",
        ),
        (towns([1, 1, 1], ROOMY, hub_count=6), "only 4 nodes may be one", "Allow 4 hubs"),
        (towns([1, 1, 1], ROOMY, hub_count=2, central_count=3), "counts as a hub too", "Allow 3 hubs"),
        (
            towns([1, 1, 1], ROOMY, levels=2).with_sites([1], hub="must", central="never"),
            "B must be a hub but never central",
            "Allow three levels.",
        ),
        (towns([2, 2, 2], [6, 4, 4, 4], hub_count=1, deadline=5), "1 hub cannot hold", "Allow 3 hubs"),
    ],
)
def test_the_shape_of_the_network_is_blamed_and_mended(problem, cause, remedy):
    found = explain(problem.with_parameters(rule="arrival"), time_limit=300, threads=1)
    assert cause in texts(found.causes)
    assert remedy in texts(found.remedies)


def test_a_quick_cause_is_never_given_for_a_problem_with_a_network():
    blamed = 0
    for seed in range(150):
        problem = with_options(awkward_problem(seed, size=4), seed)
        if seed % 2:
            problem = problem.with_parameters(hub_count=(1, 1 + seed % 3))
        if causes := quick_causes(problem):
            assert Enumeration(problem).optimum is None, causes
            blamed += causes[0].kind == "count"
    assert blamed > 5


def test_a_network_that_cannot_survive_gets_the_cause_and_each_remedy():
    problem = towns([2, 2, 2], [7, 5, 5, 5], survive=True, outage_overload=1)
    found = explain(problem, time_limit=300, threads=1)
    assert "cannot be replaced" in texts(found.causes)
    for words in "Do not ask the network to survive", "let sites carry 160%", "Add capacity":
        assert words in texts(found.remedies)


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (towns([2, 2, 2], [6, 4, 4, 0]), "the others hold 9.6 at most"),
        (towns([2, 2, 2], [6, 5, 5, 0]), ""),
        (towns([1, 1, 1], ROOMY, central_count=1), "it takes two"),
        (towns([1, 1, 1], ROOMY).with_sites([0, 1, 2], central="never"), "Only D may be a central hub"),
    ],
)
def test_quick_causes_of_not_surviving(problem, words):
    found = texts(quick_causes(problem.with_parameters(survive=True)))
    assert words in found if words else not found
