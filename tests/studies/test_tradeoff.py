"""Cost against emissions, and against the number of hubs, compared with all networks."""

import threading
from itertools import pairwise

import numpy as np
import pytest

from sahhsc_gui import InputError, hub_counts, tradeoff
from sahhsc_gui.studies.hub_counts import HUB_COUNT_HEADER, hub_count_rows
from tests.enumeration import Enumeration, awkward_problem, with_options


def emitting(seed):
    factors = np.random.default_rng(seed).choice([0.1, 0.5, 2], 3)
    problem = with_options(awkward_problem(seed, size=5), seed, transport=seed % 2)
    return problem.with_parameters(emission_factors=factors, carbon_price=0)


def lower_hull(problem):
    """By gift wrapping: from the cheapest network, always on to the one that avoids a kg at least cost."""
    every = Enumeration(problem)
    points = np.column_stack([every.cost, every.emissions])[every.valid]
    slopes, hull = points[:, 0], []
    while len(points):
        tied = points[slopes <= slopes.min() * (1 + 1e-9)]
        hull.append(tied[tied[:, 1].argmin()])
        points = points[points[:, 1] < hull[-1][1] * (1 - 1e-9)]
        slopes = (points[:, 0] - hull[-1][0]) / (hull[-1][1] - points[:, 1])
    return np.array(hull)


@pytest.mark.parametrize("seed", [0, 3, 5, 47])
def test_the_tradeoff_is_the_lower_convex_hull(seed):
    problem = emitting(seed)
    found = tradeoff(problem.with_parameters(carbon_price=7), gap=0, time_limit=300, threads=1)
    assert found.proven
    assert np.array([(p.cost, p.emissions) for p in found.points]) == pytest.approx(lower_hull(problem))
    for point in found.points:
        optimum = Enumeration(problem.with_parameters(carbon_price=point.price)).optimum
        assert point.cost + point.price * point.emissions == pytest.approx(optimum)
    for before, point in pairwise(found.points):
        tonnes = (found.points[0].emissions - point.emissions) / 1000
        assert point.cost_per_tonne * tonnes == pytest.approx(point.cost - found.points[0].cost)
        assert point.from_price * (before.emissions - point.emissions) == pytest.approx(
            point.cost - before.cost
        )


def test_a_tradeoff_needs_emission_factors():
    with pytest.raises(InputError, match="no emission factors"):
        tradeoff(awkward_problem(1))


@pytest.mark.parametrize("seed", [0, 2])
def test_each_number_of_hubs_gets_its_cheapest_network(seed):
    problem = with_options(awkward_problem(seed, size=5), seed)
    found = hub_counts(problem, range(1, 7), time_limit=300, threads=1)
    optima = [Enumeration(problem.with_parameters(hub_count=hubs)).optimum for hubs in range(1, 7)]
    rows = [dict(zip(HUB_COUNT_HEADER, row, strict=True)) for row in hub_count_rows(found)]
    assert found.proven
    assert [row["cost"] for row in rows] == [pytest.approx(optimum) for optimum in optima]
    assert all(point.result.problem.parameters.hub_count.most == point.hubs for point in found.points)


@pytest.mark.parametrize("study", [tradeoff, hub_counts])
def test_a_stopped_study_keeps_its_points_and_claims_no_proof(study):
    stop, problem = threading.Event(), emitting(1)
    found = study(problem, stop=stop, on_progress=lambda _: stop.set(), threads=1)
    assert (len(found.points), found.proven) == (1, False)
