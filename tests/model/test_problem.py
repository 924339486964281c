from dataclasses import replace

import numpy as np
import pytest

from sahhsc_gui import InputError, Network, Parameters, Problem, Project
from sahhsc_gui.model.wording import amount, rounded_up

TRIANGLE = Problem(
    tuple("abc"),
    np.array([(0, 0), (3, 0), (0, 4)], dtype=float),
    given={
        "flows": [[9, 1, 2], [3, 9, 0], [8, 5, 9]],
        "hub_cost": [10, 20, 30],
        "hub_capacity": [5, 6, np.nan],
    },
)


def test_derived_values_follow_their_inputs_and_given_ones_stay():
    problem = TRIANGLE.with_cells("times", (0, 1), 7).with_cells("central_cost", 2, 1)
    moved = replace(problem, positions=problem.positions * 2).with_parameters(speed=4, lambda1=3, lambda2=2)
    assert moved.times[0].tolist() == [0, 7, 2]
    assert moved.central_cost.tolist() == [30, 60, 1]
    assert moved.central_capacity.tolist() == [10, 12, np.inf]
    assert moved.with_cells("times", (0, 1), np.nan).times[0, 1] == 1.5


def test_link_costs_are_distance_over_flow_scaled_to_100():
    assert TRIANGLE.link_costs[0, 1:] == pytest.approx([100, 200 / 3])
    assert TRIANGLE.link_costs[1, 2] == 100
    assert TRIANGLE.central_link_costs[2, 0] == pytest.approx(2 * 100 / 6)


def test_the_diagonal_of_the_flows_is_ignored():
    assert TRIANGLE.traffic.tolist() == [14, 9, 15]


def test_distances_on_the_globe_cross_the_date_line():
    problem = Problem(("w", "e"), np.array([(179.5, 0), (-179.5, 0)]), "geographic")
    assert problem.distances[0, 1] == pytest.approx(111.2, abs=0.1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda: TRIANGLE.with_cells("flows", (0, 2), -1), "Flows, Node a → Node c: -1 is negative"),
        (lambda: TRIANGLE.with_cells("hub_cost", 1, np.inf), "Node b: inf is too large"),
        (lambda: replace(TRIANGLE, ids=("a", "b", "a")), "'a' is used twice"),
        (lambda: Parameters(alpha_hub=1.1), "between 0 and 1"),
        (lambda: Parameters(deadline=float("nan")), "deadline"),
    ],
)
def test_bad_data_is_refused_with_its_place(change, message):
    with pytest.raises(InputError, match=message):
        change()


def test_a_slower_backbone_than_hub_links_earns_a_warning():
    assert Parameters(alpha_hub=0.7, alpha_central=0.8).warnings
    assert not Parameters(alpha_hub=0.8, alpha_central=0.8).warnings


def test_scenarios_share_the_data_and_keep_their_own_settings():
    project = Project.of(TRIANGLE, Network((0, 0, 0), (0, 0, 0))).with_new_scenario("Fast")
    edited = (
        project.problem.with_parameters(deadline=5).with_sites([1], hub="must").with_cells("hub_cost", 0, 99)
    )
    base = project.with_problem(edited).switched_to("Base").problem
    assert (base.hub_cost[0], base.parameters.deadline, base.hub_sites[1]) == (99, np.inf, "may")


@pytest.mark.parametrize(
    ("value", "text"), [(25.347101, "25.3472"), (1400.0, "1,400"), (0.1 + 0.2, "0.3"), (0, "0")]
)
def test_a_rounded_up_figure_is_shown_exactly(value, text):
    assert amount(rounded_up(value), digits=6) == text
