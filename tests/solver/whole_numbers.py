"""Made-up problems of about a dozen nodes in whole numbers, so that limits are often met exactly."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np

from sahhsc_gui import Parameters, Problem


def optima_by_plain_model(cases, *flags):
    """By seed and size; None where there is no network."""
    command = [sys.executable, "-m", "tests.solver.plain_model", json.dumps(cases), *flags]
    printed = subprocess.check_output(command, cwd=Path(__file__).parents[2])
    return dict(zip(cases, json.loads(printed), strict=True))


def whole_problem_with_transport(seed, size):
    """With transport as a large part of the cost. Seven nodes may be hubs, which a plain model can prove."""
    problem = whole_problem(seed, size)
    barred = np.argsort(problem.must_be_hub * 1e9 + problem.hub_capacity)[: size - 7].tolist()
    problem = problem.with_sites(barred, hub="never", central="never")
    return problem.with_given("routing_costs", problem.times).with_parameters(transport_rate=0.01)


def whole_problem(seed, size):
    """A few heavy nodes, hubs that hold a quarter or so of the traffic, and often little central capacity."""
    random = np.random.default_rng([seed, size])

    def one_of(*values):
        return values[random.integers(len(values))]

    positions = random.integers(0, 31, (size, 2)).astype(float)
    times = np.round(np.hypot(*(positions[:, None] - positions).T))
    times = 10 * np.round(times * one_of(1, 1, random.uniform(0.6, 1.4, (size, size))))
    masses = random.choice([1, 1, 1, 2, 3, 6], size)
    flows = np.outer(masses, masses) * random.integers(0, 4, (size, size)) * (1 - np.eye(size))
    capacity = random.uniform(0.35, 0.95, size) * flows.sum() * one_of(0.8, 1, 1, 1, 1.6)
    given = {
        "times": times,
        "flows": flows,
        "hub_cost": random.integers(50, one_of(51, 61, 300), size),
        "hub_capacity": 10 * np.ceil(capacity / 10),
        "link_costs": random.integers(0, one_of(1, 10, 120), (size, size)),
        "ready_time": 10 * random.integers(0, one_of(1, 1, 5), size),
    }
    sites = [
        tuple(
            random.choice(["may", "must", "never"], size, p=one_of([1, 0, 0], [1, 0, 0], [0.8, 0.04, 0.16]))
        )
        for _ in range(2)
    ]
    parameters = Parameters(
        alpha_hub=one_of(0.3, 0.9, 1.0),
        alpha_central=one_of(0.0, 0.3, 0.5, 0.8),
        lambda1=one_of(0.5, 2.0, 4.0),
        lambda2=one_of(0.7, 0.7, 1.0, 1.5),
        rule=one_of("arrival", "radius"),
        deadline=10 * round(times.max() * random.uniform(0.8, 1.7) / 10),
    )
    ids = tuple(f"n{node}" for node in range(size))
    return Problem(ids, positions, "plane", (), given, *(tuple(map(str, s)) for s in sites), parameters)
