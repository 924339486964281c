from dataclasses import replace

import numpy as np

from sahhsc_gui.model.assumptions import caveat, doubtful_cells
from sahhsc_gui.model.findings import find_oddities
from sahhsc_gui.model.node_edits import add_node, blank_problem, delete_nodes


def drawn():
    problem = blank_problem(geographic=True)
    for position in (10, 50), (11, 50), (12, 52):
        problem = add_node(problem, position)
    return problem


def test_drawn_nodes_are_doubted_until_all_is_given():
    problem = drawn()
    assert caveat(problem) == (
        "This rests on made-up flows, an assumed hub cost of 1,000 and an assumed speed of 70 km/h."
    )
    assert [finding.table for finding in find_oddities(problem)] == ["flows", "hub_cost", "times"]
    problem = problem.with_cells("flows", ..., 5).with_given("hub_cost", [1, 2, 3]).with_parameters(speed=70)
    assert (caveat(problem), list(find_oddities(problem))) == ("", [])


def test_a_mark_follows_its_cell_and_ends_when_the_cell_is_set():
    problem = drawn()
    confirmed = problem.with_cells("flows", (1, 2), problem.flows[1, 2])
    assert delete_nodes(confirmed, [0]).is_made_up("flows").tolist() == [[False, False], [True, False]]
    assert not replace(problem, given={"flows": problem.flows * 2}).made_up


def test_a_new_node_gets_no_capacity_and_says_so():
    assert np.isinf(drawn().hub_capacity).all()
    grown = add_node(drawn().with_given("hub_capacity", [900] * 3).with_given("hub_cost", [1, 2, 3]), (9, 9))
    assert grown.hub_capacity[-1] == np.inf
    for name in ("hub_capacity", "hub_cost"):
        assert doubtful_cells(grown, name).tolist() == [False, False, False, True]
