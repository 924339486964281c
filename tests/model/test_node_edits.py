import numpy as np
import pytest

from sahhsc_gui import Problem
from sahhsc_gui.model import node_edits
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import MAX_NODES
from sahhsc_gui.solver.causes import quick_causes

TRIANGLE = Problem(
    ids=("1", "4", "x"),
    names=("A", "B", ""),
    positions=[(0, 0), (30, 0), (0, 40)],
    given={
        "flows": [[0, 1, 2], [3, 0, 4], [5, 6, 0]],
        "times": [[0, 3, 4], [3, 0, 5], [4, 5, 0]],
        "hub_cost": [10, 20, 30],
    },
    hub_sites=("may", "never", "must"),
)


@pytest.mark.parametrize("geographic", [False, True])
def test_drawn_nodes_have_flows_and_each_could_be_a_hub(geographic):
    problem = node_edits.blank_problem(geographic=geographic)
    for position in np.random.default_rng(0).uniform(0, 50, (60, 2)):
        problem = node_edits.add_node(problem, position)
    assert problem.traffic.min() > 0
    assert not quick_causes(problem)


def test_a_new_node_gets_a_free_id_and_values_on_the_scale_of_the_given_ones():
    grown = node_edits.add_node(TRIANGLE, (30, 40))
    assert grown.ids[-1] == "5"
    assert grown.hub_cost[-1] == 20
    assert grown.times[-1] == pytest.approx([5, 4, 3, 0])
    assert node_edits.delete_nodes(grown, [3]) == TRIANGLE


def test_a_copy_has_the_data_of_its_node_and_some_way_to_it():
    copied = node_edits.duplicate_nodes(TRIANGLE, [1], np.array([(40.0, 0.0)]))
    assert (copied.names[3], copied.hub_sites[3], copied.hub_cost[3]) == ("B copy", "never", 20)
    assert (copied.flows[3].tolist(), copied.flows[:, 3].tolist()) == ([3, 0, 4, 0], [1, 0, 6, 0])
    assert copied.times[1, 3] == pytest.approx(1)


def test_deleting_keeps_what_lies_between_the_others():
    left = node_edits.delete_nodes(TRIANGLE, [1])
    assert (left.ids, left.hub_sites, left.flows.tolist()) == (("1", "x"), ("may", "must"), [[0, 2], [5, 0]])
    assert node_edits.delete_nodes(TRIANGLE, [0, 1, 2]) == Problem()


def test_moving_changes_derived_values_only():
    moved = node_edits.move_nodes(TRIANGLE, [1], np.array([(60.0, 0.0)]))
    assert (moved.distances[0, 1], moved.times[0, 1]) == (60, 3)


def test_a_full_project_takes_no_more_nodes():
    full = Problem(tuple(map(str, range(MAX_NODES))), np.zeros((MAX_NODES, 2)))
    with pytest.raises(InputError, match="2,000 nodes at most"):
        node_edits.add_node(full, (1, 1))
