import json
import subprocess
import sys

import numpy as np
import pytest

from sahhsc_gui import InputError, Problem, solve
from sahhsc_gui.exports import export
from sahhsc_gui.solver.model_files import write_model
from tests.enumeration import Enumeration, awkward_problem, with_options, with_telling_deadline

# In a process of its own, as CBC writes to the console and may crash.
READ_AND_SOLVE = """
import json, sys
sys.modules["highspy"] = None
import mip
optima = []
for path in sys.argv[2:]:
    model = mip.Model(solver_name=sys.argv[1])
    model.verbose = 0
    model.max_mip_gap = 1e-9
    model.read(path)
    status = model.optimize().name.removeprefix("INT_")
    optima.append({"OPTIMAL": model.objective_value, "INFEASIBLE": None}.get(status, status))
print("\\nresult", json.dumps(optima))
"""


def optima(engine, *paths):
    command = [sys.executable, "-c", READ_AND_SOLVE, engine, *paths]
    output = subprocess.run(command, capture_output=True, text=True, timeout=300).stdout
    return json.loads(output.split("\nresult")[1].splitlines()[0])


def optima_of_files(problems, folder, workers):
    """One solver process writes them all, as LP and MPS by turns."""
    paths = []
    for number, problem in enumerate(problems):
        paths.append(folder / f"{number}.{'mps' if number % 2 else 'lp'}")
        write_model(problem, paths[-1], workers=workers)
    return optima("HIGHS", *paths)


@pytest.mark.parametrize(
    ("suffix", "method", "rule", "deadline"),
    [
        ("lp", "auto", "arrival", 45),
        ("mps", "auto", "radius", 45),
        ("lp", "paper", "radius", 45),
        ("mps", "paper", "radius", 60),
    ],
)
def test_a_model_read_back_has_the_same_optimum(tmp_path, awkward, suffix, method, rule, deadline):
    problem = awkward.problem.with_parameters(
        rule=rule, deadline=deadline, lambda2=1.05, transport_rate=0.1 * (method == "auto")
    )
    problem = problem.with_sites([1, 3, 5], hub="never")
    export(awkward.with_problem(problem), tmp_path / f"model.{suffix}", method=method)
    assert optima("CBC", tmp_path / f"model.{suffix}") == [pytest.approx(Enumeration(problem).optimum)]


def mixed_problems(seeds, sizes=(3, 4, 5)):
    problems = (with_options(awkward_problem(seed, size=sizes[seed % 3]), seed) for seed in seeds)
    return [(seed, each) for seed, each in zip(seeds, problems, strict=True) if each.may_be_central.any()]


def test_a_model_file_holds_every_option(tmp_path, workers):
    problems = [with_telling_deadline(problem, seed) for seed, problem in mixed_problems(range(40))]
    expected = [Enumeration(problem).optimum for problem in problems]
    assert sum(optimum is not None for optimum in expected) > 15
    assert optima_of_files(problems, tmp_path, workers) == pytest.approx(expected)


def cheapest_survivor(problem):
    """Each hub needs some network that lacks it, keeps all other ties and meets the day's limits."""
    parameters, normal = problem.parameters, Enumeration(problem)
    days = Enumeration(problem.with_parameters(rule="arrival"))
    overload = parameters.outage_overload * (1 + 1e-9)
    passes = (
        (days.deadline <= parameters.deadline * parameters.outage_delay * (1 + 1e-9))
        & (days.hub_load <= problem.hub_capacity * overload).all(axis=1)
        & (days.central_load <= problem.central_capacity * overload).all(axis=1)
    )

    def recovers(row, out):
        others = np.arange(problem.size) != out
        hubs, hub, central = normal.is_hub[row] & others, normal.hub[row], normal.central[row]
        kept = (days.is_hub == hubs) & (days.is_central == normal.is_central[row] & others)
        kept &= ((days.hub == hub) | (hub == out)) & ((days.central == central) | (central == out) | ~hubs)
        return (passes & kept.all(axis=1)).any()

    rows = sorted(np.flatnonzero(normal.valid), key=normal.cost.__getitem__)
    survivors = (row for row in rows if all(recovers(row, out) for out in np.flatnonzero(normal.is_hub[row])))
    return next((normal.cost[row] for row in survivors), None)


def surviving_problems(seeds):
    for seed, problem in mixed_problems(seeds, (3, 4, 4)):
        delay, overload = [(1.5, 1.2), (1, 2), (3, 0.9), (0.9, 3)][seed % 4]
        deadline = np.quantile(Enumeration(problem).deadline, 0.2 + 0.15 * (seed % 5))
        yield problem.with_parameters(
            survive=True, outage_delay=delay, outage_overload=overload, deadline=float(deadline)
        )


def test_a_model_file_holds_the_recoveries(tmp_path, workers):
    problems = list(surviving_problems(range(100, 130)))
    expected = [cheapest_survivor(problem) for problem in problems]
    plain = [Enumeration(problem.with_parameters(survive=False)).optimum for problem in problems]
    assert sum(cost is not None and cost > least for cost, least in zip(expected, plain, strict=True)) > 3
    assert optima_of_files(problems, tmp_path, workers) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("change", "option"),
    [
        ({"transport_rate": 1}, "--transport-rate"),
        ({"carbon_price": 1, "emission_factors": (1, 1, 1)}, "--carbon-price"),
        ({"hub_count": 2}, "--hubs"),
        ({"central_count": "..2"}, "--central-hubs"),
        ({"levels": 2}, "--levels"),
        ({"local_flows": True}, "--local-flows"),
        ({"hub_load": "sent"}, "--hub-load"),
        ({"survive": True}, "--survive"),
    ],
)
def test_the_papers_model_refuses_by_name_what_it_lacks(tmp_path, project, change, option):
    problem = project.problem.with_parameters(**change)
    with pytest.raises(InputError, match=option):
        export(project.with_problem(problem), tmp_path / "model.lp", method="paper")
    with pytest.raises(InputError, match=option):
        solve(problem, method="paper")


def test_a_model_too_large_for_memory_names_what_makes_it_so(tmp_path):
    problem = Problem(tuple(map(str, range(150))), np.zeros((150, 2))).with_parameters(survive=True)
    with pytest.raises(InputError, match=r"\(--survive\), the compact model would have .* GB"):
        write_model(problem, tmp_path / "model.lp")
