"""Runs our method, the paper's model and a CP-SAT peer on the same cases, and writes the docs' table.

    pip install -e ".[benchmark]"
    python -m tests.benchmarks.solver [--solvers auto,paper,peer] [--only TEXT]

Each run has a process of its own. Results are kept in results.json, so a partial run updates its rows.
"""

import argparse
import csv
import json
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

import sahhsc_gui
from sahhsc_gui.model.distances import straight_distances
from sahhsc_gui.model.gravity import gravity_flows
from tests.benchmarks.solver_table import write_table
from tests.conftest import SHARED_DATA

HERE = Path(__file__).parent
RESULTS = HERE / "results.json"
TIME_LIMIT, THREADS = 60, 2
LARGEST = {"auto": 2000, "paper": 20, "peer": 200}


def cases():
    with (HERE / "cases.csv").open() as file:
        rows = list(csv.DictReader(file))
    return {" ".join(filter(None, (row["case"], row["rule"], row["beta"]))): row for row in rows}


def generated(size):
    """Made-up nodes in clusters on a square of side 1,000, where a hub holds about 6% of the traffic."""
    random = np.random.default_rng(size)
    towns = random.uniform(100, 900, (30, 2))
    positions = (towns[random.integers(30, size=size)] + random.normal(0, 60, (size, 2))).clip(0, 1000)
    flows = gravity_flows(random.lognormal(0, 0.7, size), straight_distances(positions), total=1e6, decay=0.5)
    given = {
        "flows": flows,
        "hub_cost": random.uniform(2e4, 4e4, size),
        "hub_capacity": random.uniform(0.6e5, 1.8e5, size),
    }
    return sahhsc_gui.Problem(tuple(map(str, range(size))), positions, given=given)


def problem_of(row):
    name = row["case"]
    if name.startswith("example:"):
        return sahhsc_gui.load(name).problem
    if name.startswith("generated:"):
        problem = generated(int(name.partition(":")[2]))
    elif name == "turkish81":
        problem = sahhsc_gui.load(SHARED_DATA / name / "Turkish_network.xls").problem
    elif name == "cab25":
        problem = sahhsc_gui.load(SHARED_DATA / name / "CAB25.txt").problem
    else:
        problem = sahhsc_gui.load(SHARED_DATA / "ap", ap=name).problem
    return problem.with_parameters(
        rule=row["rule"],
        deadline=float(row["beta"]),
        alpha_hub=float(row["alpha_h"]),
        alpha_central=float(row["alpha_c"]),
    )


def run_here(solver, problem):
    if solver == "peer":
        from tests.benchmarks import peer

        return peer.solve(problem, TIME_LIMIT, THREADS)
    found = []
    result = sahhsc_gui.solve(
        problem,
        method=solver,
        time_limit=TIME_LIMIT,
        threads=THREADS,
        on_progress=lambda state: state.network and found.append(state.seconds),
    )
    facts = {name: getattr(result, name) for name in ("status", "cost", "bound", "seconds", "error")}
    return facts | {"first": min(found, default=None)}


def run_apart(solver, name):
    """Adds the peak of the summed resident memory of the process and its children."""
    command = [sys.executable, "-m", "tests.benchmarks.solver", "--run", solver, name]
    with psutil.Popen(command, stdout=subprocess.PIPE, cwd=HERE.parents[1]) as process:
        peak = 0
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.1)
        return json.loads(process.stdout.read()) | {"megabytes": round(peak / 2**20)}


def stored():
    return json.loads(RESULTS.read_text()) if RESULTS.exists() else {}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solvers", default="auto,paper,peer", help="none: only write the table")
    parser.add_argument("--only", default="", help="run the cases whose names contain one of these texts")
    parser.add_argument("--run", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.run:
        solver, name = arguments.run
        print(json.dumps(run_here(solver, problem_of(cases()[name]))))
        return
    for name, row in cases().items():
        if not any(text in name for text in arguments.only.split(",")):
            continue
        size = problem_of(row).size
        for solver in arguments.solvers.split(","):
            if size <= LARGEST.get(solver, 0):
                facts = run_apart(solver, name)
                print(name, solver, facts, flush=True)
                results = stored()
                results.setdefault(name, {"size": size})[solver] = facts
                RESULTS.write_text(json.dumps(results, indent=1) + "\n")
    write_table(cases(), stored(), TIME_LIMIT)


if __name__ == "__main__":
    main()
