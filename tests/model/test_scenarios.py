from dataclasses import replace

import numpy as np
import pytest

from sahhsc_gui import Network, Problem, Project, evaluate, load, save
from sahhsc_gui.model import node_edits
from sahhsc_gui.model.sharing import TABLES
from sahhsc_gui.studies.comparison import Comparison

LINE = Problem(
    tuple("abcd"),
    [(x, 0) for x in (0, 1, 9, 10)],
    names=tuple("ABCD"),
    given={"hub_cost": [10, 20, 30, 40], "flows": np.ones((4, 4))},
)
AT_A, AT_D = Network((0, 0, 2, 2), (0,) * 4), Network((3,) * 4, (3,) * 4)


def edited(project, name, cells, value):
    return project.with_edit(project.problem.with_cells(name, cells, value))


def costs(project):
    return [scenario.problem.hub_cost.tolist() for scenario in project.scenarios]


@pytest.fixture
def three():
    """The last is active, and has its own cost at B."""
    project = Project.of(LINE, AT_A).with_new_scenario("Second").with_network(AT_D).with_new_scenario("Third")
    return edited(project, "hub_cost", 1, 25)


def test_an_edit_in_a_later_scenario_is_its_own(three):
    assert costs(three) == [[10, 20, 30, 40], [10, 20, 30, 40], [10, 25, 30, 40]]
    assert (three.own_cells("hub_cost").tolist(), three.own_count) == ([False, True, False, False], 1)
    assert three.switched_to("Second").own_count == 0


def test_an_edit_in_the_first_reaches_all_but_own_values(three):
    project = edited(three.switched_to("Base"), "hub_cost", [0, 1], 7)
    assert costs(project) == [[7, 7, 30, 40], [7, 7, 30, 40], [7, 25, 30, 40]]


def test_reset_and_apply_to_all_take_the_cells_chosen(three):
    project = edited(edited(three, "hub_cost", 2, 35), "times", (0, 1), 5)
    assert costs(project.with_reset("hub_cost", [1]))[2] == [10, 20, 35, 40]
    assert costs(project.with_applied_to_all("hub_cost", [1])) == [[10, 25, 30, 40]] * 2 + [[10, 25, 35, 40]]
    assert project.with_reset().problem == LINE
    assert [s.problem for s in project.with_applied_to_all().scenarios] == [project.problem] * 3


def test_with_problem_still_changes_all_and_leaves_other_own_values(three):
    second = three.switched_to("Second")
    project = second.with_problem(second.problem.with_cells("hub_cost", 0, 1).with_parameters(deadline=5))
    assert costs(project) == [[1, 20, 30, 40], [1, 20, 30, 40], [1, 25, 30, 40]]
    assert [s.problem.parameters.deadline for s in project.scenarios] == [np.inf, 5, np.inf]


def test_nodes_change_for_all_and_every_network_is_repaired(three):
    project = three.with_baseline(AT_A)
    project = project.with_edit(node_edits.delete_nodes(project.problem, [0, 3]))
    assert costs(project) == [[20, 30], [20, 30], [25, 30]]
    assert [s.network for s in project.scenarios] == [Network((1, 1), (1, 1))] * 3
    project = project.with_edit(node_edits.add_node(project.problem, (5, 5)))
    assert project.own_count == 1
    assert all(evaluate(s.problem, s.network).valid for s in project.scenarios)
    assert project.baseline_evaluation.cost.total == 60


def test_the_comparison_lists_own_values(three):
    project = edited(edited(three, "times", (0, 1), 5), "flows", ..., 3)
    assert Comparison(project.scenarios[0], project.scenario).settings == (
        ("Hub costs: B", "20", "25"),
        ("Flows: 16 values", "1 on average", "3 on average"),
        ("Travel times: A → B", "not given", "5"),
    )


@pytest.mark.parametrize("seed", range(10))
def test_random_edits_leave_the_first_scenario_alone_and_survive_saving(three, seed, tmp_path):
    random, project = np.random.default_rng(seed), three.with_baseline(AT_D)
    for _ in range(25):
        project = replace(project, active=int(random.integers(3)))
        problem, first = project.problem, project.scenarios[0].problem
        name, node = random.choice(TABLES), int(random.integers(problem.size))
        step = random.integers(7)
        if step == 0:
            project = project.with_edit(node_edits.add_node(problem, random.uniform(0, 9, 2)))
        elif step == 1 and problem.size > 2:
            project = project.with_edit(node_edits.delete_nodes(problem, [node]))
        elif step == 2:
            project = project.with_edit(node_edits.duplicate_nodes(problem, [node], np.ones((1, 2))))
        elif step == 3:
            project = project.with_applied_to_all(name, node)
        else:
            project = edited(project, name, node, random.choice([np.nan, 1, 2]))
            assert not project.active or project.scenarios[0].problem == first
    save(project, tmp_path / "a.sahhsc")
    assert load(tmp_path / "a.sahhsc") == project
