"""Runs our method and its peers on the same cases, and writes the docs' tables.

    pip install -e ".[benchmark]"
    python -m tests.benchmarks.solver [--solvers auto,peer,flow,whole,paper] [--groups classic] [--only TEXT]

Each run has a process of its own. Results are kept in results.json, so a partial run updates its rows.
"""

import argparse
import csv
import json
import shlex
import subprocess
import sys
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import numpy as np
import psutil

import sahhsc_gui
from sahhsc_gui.cli.inputs import add_input, load_input
from sahhsc_gui.cli.options import with_parameter_options
from sahhsc_gui.model.distances import straight_distances
from sahhsc_gui.model.gravity import gravity_flows
from sahhsc_gui.solver.compiling import warm_up
from tests.benchmarks.solver_table import write_table
from tests.conftest import SHARED_DATA

HERE = Path(__file__).parent
RESULTS = HERE / "results.json"
TIME_LIMIT, THREADS = 60, 2
LARGEST = {
    "sites": {"auto": 2000, "peer": 200, "paper": 20},
    "tight": {"auto": 2000, "peer": 200},
    "classic": {"auto": 2000, "flow": 50},
    "transport": {"auto": 2000, "whole": 25},
}
"""For each group of cases, its solvers and the most nodes that each is given."""
FILES = {"turkish81": "turkish81/Turkish_network.xls", "cab25": "cab25/CAB25.txt"}


def cases():
    with (HERE / "cases.csv").open(encoding="utf-8") as file:
        return {row["name"]: row for row in csv.DictReader(file)}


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
    """As the command line reads it."""
    kind, _, number = (name := row["input"]).partition(":")
    if kind == "small":
        words = [str(HERE.parent / "solver" / "tight" / number)]
    elif name in FILES:
        words = [str(SHARED_DATA / FILES[name])]
    else:
        words = [name] if number else [str(SHARED_DATA / "ap"), "--ap", name]
    parser = argparse.ArgumentParser()
    add_input(parser)
    arguments = parser.parse_args([*words, *shlex.split(row["options"])])
    if kind == "generated":
        return with_parameter_options(generated(int(number)), arguments)
    return load_input(arguments).problem


def run_here(solver, problem):
    if solver in ("peer", "flow", "whole"):
        return import_module(f"tests.benchmarks.{solver}").solve(problem, TIME_LIMIT, THREADS)
    found = {}
    result = sahhsc_gui.solve(
        problem,
        method=solver,
        time_limit=TIME_LIMIT,
        threads=THREADS,
        on_progress=lambda state: state.network and found.setdefault(state.cost, state.seconds),
    )

    def reached(share):
        return min((seconds for cost, seconds in found.items() if cost <= result.cost * share), default=None)

    facts = {name: getattr(result, name) for name in ("status", "cost", "bound", "seconds", "error")}
    return facts | {"first": reached(np.inf), "near": reached(1.01), "best": reached(1 + 1e-9)}


def run_apart(solver, name):
    """Adds the peak of the summed resident memory of the process and its children."""
    command = [sys.executable, "-m", "tests.benchmarks.solver", "--run", solver, name]
    with psutil.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=HERE.parents[1]
    ) as process:
        peak = 0
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.1)
        return json.loads(process.stdout.read().splitlines()[-1]) | {"megabytes": round(peak / 2**20)}


def stored():
    return json.loads(RESULTS.read_text()) if RESULTS.exists() else {}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solvers", default="auto,peer,flow,whole,paper", help="none: only write the tables")
    parser.add_argument("--groups", default=",".join(LARGEST))
    parser.add_argument("--only", default="", help="run the cases whose names contain one of these texts")
    parser.add_argument("--run", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.run:
        solver, name = arguments.run
        print(json.dumps(run_here(solver, problem_of(cases()[name]))))
        return
    warm_up()
    for name, row in cases().items():
        if row["group"] not in arguments.groups.split(","):
            continue
        if not any(text in name for text in arguments.only.split(",")):
            continue
        size = stored().get(name, {}).get("size") or problem_of(row).size
        for solver in arguments.solvers.split(","):
            if size <= LARGEST[row["group"]].get(solver, 0):
                facts = run_apart(solver, name)
                print(name, solver, facts, flush=True)
                results = stored()
                results.setdefault(name, {"size": size})[solver] = facts
                RESULTS.write_text(json.dumps(results, indent=1) + "\n")
    write_table(cases(), stored(), TIME_LIMIT)


if __name__ == "__main__":
    main()
