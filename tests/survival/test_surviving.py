import json
import math
from functools import cache

import numpy as np
import pytest

import sahhsc_gui
from sahhsc_gui import Network, Parameters, Problem, Project, evaluate
from sahhsc_gui.cli.main import main
from sahhsc_gui.model.options import Options
from sahhsc_gui.solver import supervisor
from sahhsc_gui.solver.survival import tasks
from sahhsc_gui.solver.worker import Context
from tests.survival.outage_enumeration import Survival, telling_problem

ALL_WORK = 10**12


@cache
def truth_of(seed):
    return Survival(telling_problem(seed))


def context_of(problem):
    return Context(problem.with_parameters(survive=True), Options())


def cost_of(context, network):
    figures = evaluate(context.problem, network)
    assert figures.valid
    return figures.cost.total


@pytest.mark.parametrize("seed", range(16))
def test_the_cheapest_surviving_network_equals_enumeration(seed, workers):
    truth = truth_of(seed)
    options = Options(engine=("cbc", "highs")[seed % 2], time_limit=math.inf, threads=1)
    result = supervisor.solve(truth.problem.with_parameters(survive=True), options, workers=workers)
    assert result.error is None
    if truth.optimum is None:
        assert result.status == "infeasible"
    else:
        assert result.status == "optimal"
        assert result.cost == pytest.approx(truth.optimum)
        assert result.insurance == pytest.approx(truth.optimum - truth.all.optimum, abs=1e-6 * result.cost)


@pytest.mark.parametrize("seed", range(24, 54))
def test_the_tree_alone_equals_enumeration_and_its_bounds_are_true(seed):
    truth = truth_of(seed)
    context = context_of(truth.problem)
    report = tasks.explore(context, None, math.inf, ALL_WORK)
    assert not report.boxes
    if truth.optimum is None:
        assert report.network is None
        return
    assert cost_of(context, report.network) == pytest.approx(truth.optimum)
    # One box at a time, with a cutoff that leaves only the optimum.
    report = tasks.explore(context, None, cutoff := truth.optimum * 1.0001 + 1e-6, 1)
    while not report.network:
        assert min(box.bound for box in report.boxes) <= truth.optimum * (1 + 1e-9)
        report = tasks.explore(context, report.boxes[::-1], cutoff, 1)


def test_walks_find_surviving_networks():
    problem = sahhsc_gui.load("example:tutorial").problem
    for changes in ({}, {"rule": "radius", "deadline": 20}, {"transport_rate": 0.001, "lambda2": 2}):
        context = context_of(problem.with_parameters(**changes))
        best = cost_of(context, tasks.explore(context, None, math.inf, ALL_WORK).network)
        found = [tasks.walk(context, None, math.inf, 30_000, turn).network for turn in range(3)]
        assert min(cost_of(context, network) for network in found if network) < 1.1 * best


def test_a_network_is_reinforced_until_it_survives():
    project = sahhsc_gui.load("example:iran")
    context = context_of(project.problem)
    assert sahhsc_gui.outages(project.problem, project.network).survives is False
    network = tasks.reinforce(context, project.network).network
    assert cost_of(context, network) < 1.3 * evaluate(project.problem, project.network).cost.total


def test_among_sites_of_the_same_cost_the_central_ones_are_chosen():
    line = Problem(
        ids=tuple("abcdefghi"),
        positions=[(x, 0) for x in range(9)],
        given={"flows": np.ones((9, 9))},
        parameters=Parameters(link_costs=False),
    )
    network = tasks.explore(context_of(line), None, math.inf, ALL_WORK).network
    assert len(network.hubs) == 2
    assert {*network.hubs} <= {2, 3, 4, 5, 6}


def square(**parameters):
    return Problem(
        ids=tuple("abcd"),
        positions=[(0, 0), (10, 0), (0, 10), (10, 10)],
        given={"flows": np.ones((4, 4)), "hub_capacity": np.full(4, 12.0)},
        parameters=Parameters(link_costs=False, **parameters),
    )


@pytest.mark.parametrize(("overload", "hubs"), [(2, 2), (1.999, 3), (1, 3), (0.999, None)])
def test_the_overload_decides_how_many_hubs_it_takes(overload, hubs, workers):
    result = supervisor.solve(
        square(survive=True, outage_overload=overload), Options(time_limit=math.inf), workers=workers
    )
    assert (len(result.network.hubs) if result.network else None) == hubs
    assert result.status == ("optimal" if hubs else "infeasible")


def test_the_commands_save_recoveries_and_report_each_outage(tmp_path, capsys):
    def run(*words):
        status = main([*map(str, words), "--json"])
        return status, json.loads(capsys.readouterr().out)

    plain, safe = tmp_path / "plain.sahhsc", tmp_path / "safe.sahhsc"
    sahhsc_gui.save(Project.of(square(), Network((0, 0, 2, 2), (0, 0, 0, 0))), plain)
    status, outages = run("outages", plain)
    assert status == 1
    assert [(entry["hub"], entry["recovers"]) for entry in outages] == [("a", False), ("c", False)]
    assert "only central hub" in outages[0]["reasons"][0]
    assert outages[0]["left_over"] == 10
    assert outages[1]["left_over"] == pytest.approx(24 - 14.4)

    status, result = run("solve", plain, "--survive", "--time-limit", "inf", "-o", safe)
    assert (status, result["cost"], result["plain_cost"], result["insurance"]) == (0, 5000, 3000, 2000)
    assert run("check", safe)[0] == 0
    status, outages = run("outages", safe)
    assert status == 0
    for entry in outages:
        assert entry["recovers"] is True
        assert {ties["hub"] for ties in entry["assignment"].values()} == {*result["hubs"]} - {entry["hub"]}
    assert run("check", safe, "--outage-overload", "0.9")[0] == 1
