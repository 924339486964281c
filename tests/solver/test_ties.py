import numpy as np
import pytest

from sahhsc_gui import Network, Problem, evaluate
from sahhsc_gui.solver.ties import untangled
from tests.enumeration import Enumeration, awkward_problem, with_telling_deadline


def two_towns(capacity):
    positions = np.array([(0, 0), (1, 0), (100, 0), (101, 0)], dtype=float)
    return Problem(tuple("abcd"), positions, given={"flows": np.ones((4, 4)), "hub_capacity": [capacity] * 4})


@pytest.mark.parametrize("capacity", [100, 12])
def test_crossed_nodes_go_to_their_near_hubs_even_if_both_are_full(capacity):
    crossed = evaluate(two_towns(capacity), Network((0, 2, 2, 0), (0, 0, 0, 0)))
    assert untangled(crossed).network == Network((0, 0, 2, 2), (0, 0, 0, 0))


@pytest.mark.parametrize("seed", range(40))
def test_the_step_keeps_the_cost_and_every_constraint_and_never_routes_dearer(seed):
    problem = with_telling_deadline(awkward_problem(seed, size=5), seed)
    everything = Enumeration(problem)
    for row in np.flatnonzero(everything.valid)[:8]:
        before = evaluate(problem, everything.network(row))
        after = untangled(before)
        assert after.valid
        assert after.cost == before.cost
        assert after.routing_cost <= before.routing_cost * (1 + 1e-12)
