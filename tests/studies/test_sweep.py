import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields

import pytest

from sahhsc_gui import InputError, Parameters, Result, sweep
from sahhsc_gui.files.table1 import table1_rows
from sahhsc_gui.studies.sweep import _inherited, _strictness
from sahhsc_gui.studies.sweep_table import HEADER, run_row, site_counts
from tests.enumeration import Enumeration, awkward_problem, with_options

SMALL = awkward_problem(3, size=4)
DEADLINES = {"deadline": [step[0] for step in Enumeration(SMALL).staircase()[:3]]}


def assert_all_exact(results):
    for result in results:
        optimum = Enumeration(result.problem).optimum
        assert result.status == ("infeasible" if optimum is None else "optimal")
        assert result.cost == pytest.approx(optimum)


@pytest.mark.parametrize("case", ["10LL", "10LT", "10TT"])
def test_one_sweep_gives_a_cases_rows_of_table_1(case, shared_data):
    rows = [row for row in table1_rows(shared_data / "ap") if row.case == case]
    names = ("rule", "alpha_hub", "alpha_central", "deadline")
    values = {name: [getattr(row.problem.parameters, name) for row in rows] for name in names}
    costs = {
        result.problem.parameters: result.cost for result in sweep(rows[0].problem, values, time_limit=300)
    }
    assert [costs[row.problem.parameters] for row in rows] == [
        pytest.approx(row.cost, abs=0.01) for row in rows
    ]


@pytest.mark.parametrize("seed", [3, 5])
def test_reusing_networks_and_bounds_changes_no_optimum(seed):
    problem = awkward_problem(seed, size=4).with_given("central_capacity", None)
    values = {
        "deadline": [0.8 * float(problem.times.max()), float("inf")],
        "alpha_central": [0.2, 1],
        "lambda1": [0.5, 2],
        "lambda2": [1, 4],
        "rule": ["radius", "arrival"],
        "demand_factor": [0.5, 1.5],
    }
    results = sweep(problem, values, time_limit=300)
    assert len(results) == 64
    assert_all_exact(results)


@pytest.mark.parametrize("field", fields(Parameters), ids=lambda field: field.name)
def test_a_bound_is_lent_only_where_it_holds(field):
    values = {
        "rule": ["radius", "arrival"],
        "hub_load": ["both", "sent"],
        "levels": [2, 3],
        "deadline": [90, 150],
        "emission_factors": [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)],
        "hub_count": ["any", 2, "2..", "..2"],
        "central_count": ["any", 2, "2..", "..2"],
    }.get(field.name, [True, False] if field.type is bool else [0.4, 1])
    for seed in range(4):
        problem = with_options(awkward_problem(seed, size=4), seed)
        problem = problem.with_parameters(emission_factors=(1, 2, 3), carbon_price=0.01)
        variants = [problem.with_parameters(**{field.name: value}) for value in values]
        optima = [Enumeration(variant).optimum for variant in variants]
        results = [
            Result(variant, "infeasible" if optimum is None else "unknown", bound=optimum)
            for variant, optimum in zip(variants, optima, strict=True)
        ]
        for variant, optimum in zip(variants, optima, strict=True):
            assert optimum is None or _inherited(variant, results)["floor"] == pytest.approx(optimum)
    # A parameter that the comparison of runs forgets would lend bounds both ways.
    assert len(
        {
            _strictness(v.with_parameters(transport_rate=v.parameters.transport_rate or 1).parameters)
            for v in variants
        }
    ) == len(values)


def test_one_failed_run_does_not_lose_the_rest():
    class Flaky(ThreadPoolExecutor):
        def submit(self, function, problem, *arguments, **keywords):
            if problem.parameters.deadline == DEADLINES["deadline"][1]:
                return super().submit(lambda: 1 / 0)
            return super().submit(function, problem, *arguments, **keywords)

    with Flaky(1) as executor:
        first, failed, last = sweep(SMALL, DEADLINES, executor=executor)
    assert_all_exact([first, last])
    assert "division by zero" in dict(zip(HEADER, run_row(failed), strict=True))["reasons"]
    assert sum(runs for _, runs, _ in site_counts([first, failed, last])) == len(
        first.network.hubs + last.network.hubs
    )


def test_a_stopped_sweep_keeps_what_it_finished():
    stop = threading.Event()
    results = sweep(SMALL, DEADLINES, threads=1, stop=stop, on_result=lambda *_: stop.set())
    assert len(results) == 1
    assert_all_exact(results)


def test_a_bad_value_is_refused_before_any_run():
    with pytest.raises(InputError, match="between 0 and 1"):
        sweep(SMALL, {"alpha_hub": [0.5, 2]})
