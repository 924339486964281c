"""Times the study of outages and the design for survival: `python -m tests.benchmarks.outages [CASE...]`.

A case is an example, with `:N` for its first N nodes, and then any parameters: `iran:15,outage_delay=1.2`.
"""

import os
import sys
from ast import literal_eval

import numpy as np

import sahhsc_gui
from sahhsc_gui.solver.compiling import warm_up

CASES = (
    "iran:15",
    "europe:15",
    "europe:15,rule='radius',deadline=40",
    "europe:15,transport_rate=0.0001",
    "germany:15",
    "iran",
    "europe",
    "germany",
    "usa",
)


def problem_of(case):
    name, *settings = case.split(",")
    example, _, size = name.partition(":")
    problem = sahhsc_gui.load(f"example:{example}").problem
    if size:
        problem = first_nodes(problem, int(size))
    changes = {key: literal_eval(value) for key, value in (setting.split("=") for setting in settings)}
    return problem.with_parameters(**changes)


def first_nodes(problem, size):
    """All of them may be sites, and they carry the whole demand, so that the capacities still bind."""
    given = {name: values[np.ix_(*[range(size)] * values.ndim)] for name, values in problem.given.items()}
    given["flows"] = given["flows"] * problem.flows.sum() / given["flows"].sum()
    return sahhsc_gui.Problem(
        problem.ids[:size],
        problem.positions[:size],
        problem.space,
        given=given,
        parameters=problem.parameters,
    )


def timed(work):
    """Its result, and a table's cells for its wall time and the CPU time of all processes."""
    before, result, after = os.times(), work(), os.times()
    return result, f"{after.elapsed - before.elapsed:.1f} | {sum(after[:4]) - sum(before[:4]):.1f}"


def study(example):
    project = sahhsc_gui.load(f"example:{example}")
    found, times = timed(lambda: sahhsc_gui.outages(project.problem, project.network))
    answers = [outage.recovers for outage in found.outages]
    print(
        f"| {example} | {len(answers)} | {answers.count(False)} | {answers.count(None)} | {times} |",
        flush=True,
    )


def design(case):
    problem, firsts = problem_of(case).with_parameters(survive=True), []

    def note(state):
        if state.network and not firsts:
            firsts.append(f"{state.seconds:.1f}")

    limit = float(os.environ.get("SAHHSC_SECONDS", 60))
    result, times = timed(lambda: sahhsc_gui.solve(problem, time_limit=limit, on_progress=note))
    cost, insurance = ("" if value is None else f"{value:,.1f}" for value in (result.cost, result.insurance))
    gap = f"{result.gap:.1%}" if result.status == "feasible" else result.error or result.status
    print(f"| {case} | {cost} | {insurance} | {gap} | {''.join(firsts)} | {times} |", flush=True)


def main(cases):
    warm_up()
    if not cases:
        print("| Outages of | Hubs | No recovery | Undecided | Seconds | CPU s |\n| --- |" + " ---: |" * 5)
        for example in ("iran", "europe", "germany", "usa"):
            study(example)
        print()
    print("| Surviving | Cost | Insurance | Gap | First s | Seconds | CPU s |\n| --- |" + " ---: |" * 6)
    for case in cases or CASES:
        design(case)


if __name__ == "__main__":
    main(sys.argv[1:])
