import numpy as np
import pytest

from sahhsc_gui import Network, Problem, evaluate
from sahhsc_gui.solver.ties import untangled
from tests.enumeration import Enumeration, awkward_problem, with_options, with_telling_deadline


def two_towns(capacity):
    positions = np.array([(0, 0), (1, 0), (100, 0), (101, 0)], dtype=float)
    return Problem(tuple("abcd"), positions, given={"flows": np.ones((4, 4)), "hub_capacity": [capacity] * 4})


@pytest.mark.parametrize("capacity", [100, 12])
def test_crossed_nodes_go_to_their_near_hubs_even_if_both_are_full(capacity):
    crossed = evaluate(two_towns(capacity), Network((0, 2, 2, 0), (0, 0, 0, 0)))
    assert untangled(crossed).network == Network((0, 0, 2, 2), (0, 0, 0, 0))


@pytest.mark.parametrize("seed", range(40))
def test_the_step_keeps_the_cost_and_every_constraint_and_never_routes_dearer(seed):
    problem = awkward_problem(seed, size=5)
    if seed % 2:
        problem = with_options(problem, seed, transport=False)
    if seed % 3 == 0:
        problem = problem.with_given("hub_cost", [100] * 5).with_parameters(link_costs=False)
    problem = with_telling_deadline(problem, seed)
    everything = Enumeration(problem)
    for row in np.flatnonzero(everything.valid)[:8]:
        before = evaluate(problem, everything.network(row))
        after = untangled(before)
        assert after.valid
        assert after.cost.total == pytest.approx(before.cost.total, rel=1e-13)
        assert after.routing_cost <= before.routing_cost * (1 + 1e-12)


def in_a_row(size, **parameters):
    positions = np.column_stack([np.arange(size), np.zeros(size)]).astype(float)
    problem = Problem(tuple(map(str, range(size))), positions, given={"flows": np.ones((size, size))})
    return problem.with_parameters(**parameters)


def test_a_hub_moves_to_the_middle_only_if_that_costs_the_same():
    at_the_edge, problem = Network((0,) * 7, (0,) * 7), in_a_row(7)
    assert untangled(evaluate(problem, at_the_edge)).network.hubs == (3,)
    dearer = problem.with_given("hub_cost", [100, 100, 101, 101, 101, 101, 101])
    assert untangled(evaluate(dearer, at_the_edge)).network.hubs == (1,)


def test_a_hub_that_must_stay_stays():
    problem = in_a_row(7).with_sites([0], hub="must")
    assert untangled(evaluate(problem, Network((0,) * 7, (0,) * 7))).network.hubs == (0,)


def test_the_middle_one_of_three_hubs_becomes_the_central_hub():
    problem = in_a_row(3, link_costs=False)
    assert untangled(evaluate(problem, Network((0, 1, 2), (0, 0, 0)))).network.central_hubs == (1,)


def test_with_a_transport_rate_nothing_moves():
    start = evaluate(in_a_row(7, transport_rate=1.0), Network((0,) * 7, (0,) * 7))
    assert untangled(start).network == start.network
