import json

import numpy as np
import pytest

from sahhsc_gui import InputError, Network, Problem, Project, save
from sahhsc_gui.cli.main import main
from sahhsc_gui.model.project import Scenario
from sahhsc_gui.studies.comparison import Changes, Comparison, Move


@pytest.fixture
def project():
    """Four nodes on a line. First b serves a, under c; then a and c are hubs under d."""
    problem = Problem(
        ids=tuple("abcd"),
        names=("[red]A", "B", "C", "D"),
        positions=np.array([[0, 0], [1, 0], [5, 0], [7, 0]]),
        given={"flows": np.ones((4, 4)), "hub_cost": [10, 20, 30, 40], "link_costs": np.ones((4, 4))},
    ).with_parameters(alpha_hub=1, rule="arrival")
    project = Project.of(problem, Network((1, 1, 2, 2), (2,) * 4)).with_new_scenario("East")
    east = problem.with_parameters(deadline=20).with_sites([3], central="must")
    return project.with_problem(east).with_network(Network((0, 0, 2, 3), (3,) * 4))


def test_sites_opened_and_closed_and_nodes_moved(project):
    moved = (Move(0, 1, 0), Move(1, 1, 0), Move(3, 2, 3))
    assert Comparison(*project.scenarios).changes == Changes(
        (0, 3), (1,), (3,), (2,), moved, (Move(2, 2, 3),)
    )


def test_differences_in_cost_time_and_load(project):
    comparison = Comparison(*project.scenarios)
    figures = {row.key: row.texts for row in comparison.figures}
    assert figures["cost"] == ("81", "122", "+41 (+50.6%)")
    assert figures["max_delivery_time"] == ("7", "10", "+3 (+42.9%)")
    assert figures["central_hubs"] == ("1", "1", "the same")
    loads = [(row.first, row.second, row.change) for row in comparison.hub_loads]
    assert loads == [(None, 12, 12), (12, None, -12), (12, 6, -6), (None, 6, 6)]


def test_only_settings_that_differ_are_listed(project):
    assert Comparison(*project.scenarios).settings == (
        ("Deliver within (β)", "unlimited", "20"),
        ("D as a central hub", "may", "must"),
    )


def test_a_network_does_not_differ_from_itself(project):
    comparison = Comparison(project.scenario, project.scenario)
    assert (comparison.changes, comparison.sentences) == (Changes(), ("The two networks are the same.",))


def test_scenarios_of_other_nodes_are_refused(project):
    with pytest.raises(InputError, match="same nodes"):
        Comparison(project.scenario, Scenario())


@pytest.fixture
def command(tmp_path, capsys):
    def run(project, *words):
        save(project, tmp_path / "plan.sahhsc")
        return main(["compare", str(tmp_path / "plan.sahhsc"), *words]), capsys.readouterr()

    return run


def test_the_command_prints_one_json_value(project, command):
    status, printed = command(project, "East", "Base", "--json")
    answer = json.loads(printed.out)
    assert (status, answer["first"]) == (0, {"name": "East", "status": "feasible"})
    assert answer["figures"]["cost"] == {"first": 122, "second": 81, "change": -41}
    assert answer["hubs_closed"] == ["a", "d"]
    assert answer["moved"][0] == {"node": "a", "first": "a", "second": "b"}


def test_the_command_prints_names_as_text(project, command):
    assert "Hubs opened: [red]A and D." in command(project)[1].out


def test_a_missing_or_invalid_network_gives_status_1(project, command):
    late = project.with_problem(project.problem.with_parameters(deadline=3))
    for each, expected in ((late, "invalid"), (project.with_network(None), "unknown")):
        status, printed = command(each, "--json")
        answer = json.loads(printed.out)
        assert (status, answer["second"]["status"]) == (1, expected) and "“East”" in answer["reasons"][0]


def test_the_command_says_which_scenarios_there_are(project, command):
    for each, words, reason in (
        (project.with_new_scenario("West"), [], "'Base', 'East' and 'West'"),
        (project, ["North"], "no scenario named 'North'"),
        (project.without_scenario(), [], "only one scenario"),
    ):
        status, printed = command(each, *words)
        assert status == 2 and reason in printed.err
