import json
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest

from sahhsc_gui import InputError, Network, Parameters, Project, Saving, evaluate, load, save
from sahhsc_gui.files import project_schema
from sahhsc_gui.files.examples import EXAMPLE_NAMES
from sahhsc_gui.model.network import Recovery
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.staircase import Staircase
from tests.enumeration import awkward_problem, with_options

SAVED = Path(__file__).parent / "saved"


def test_there_is_a_saved_file_of_every_format_version():
    names = {f"version-{version}.sahhsc" for version in range(1, project_schema.VERSION + 1)}
    assert {path.name for path in SAVED.iterdir()} == names


def test_version_1_opens_whole():
    project = load(SAVED / "version-1.sahhsc")
    base, free = project.scenarios
    problem = base.problem
    assert (project.title, project.scenario.name, free.network) == ("Made-up", "Free", None)
    assert (problem.ids, problem.names, problem.space) == (
        ("007", "NA", "c"),
        ("Bärlin", "=1+1", ""),
        "geographic",
    )
    assert problem.parameters == Parameters(40, 0.7, 0.6, 3, 5, "arrival", True, 80, 1.25)
    assert (problem.hub_sites[1], problem.central_sites[0], problem.units.cost) == ("must", "never", "€")
    assert problem.central_cost.tolist() == [300, 350, 3000]
    assert problem.central_capacity.tolist() == [np.inf, 90, np.inf]
    assert (problem.flows[1, 2], problem.ready_time[0], problem.times[0, 1]) == (0.125, 0.5, 11)
    assert problem.times[1, 0] == pytest.approx(877 / 80, abs=0.02)
    assert base.network == Network((1, 1, 1), (1, 1, 1))
    assert [len(step.network.hubs) for step in base.staircases[0].steps] == [3, 1]
    assert (free.problem.parameters.deadline, free.problem.hub_sites[1]) == (np.inf, "may")


def test_version_1_has_nothing_new_switched_on():
    project = load(SAVED / "version-1.sahhsc")
    assert (project.baseline, project.options, project.own_count) == (None, Options(), 0)
    assert not project.problem.made_up


def full_project():
    """Uses all that the format has. Saved as version-2.sahhsc."""
    project = load(SAVED / "version-1.sahhsc").switched_to("Base")
    project = project.with_edit(project.problem.with_made_up("flows", 1).with_made_up("hub_cost", 0))
    project = project.with_baseline(Network((0, 0, 2), (0, 0, 0))).with_new_scenario("All options")
    problem = project.problem.with_cells("hub_capacity", [1, 2], [np.inf, 77]).with_cells("flows", (1, 2), 9)
    problem = problem.with_cells("times", (0, 1), np.nan).with_sites([0], central="may")
    parameters = Parameters(
        *(400, 0.7, 0.6, 3, 5, "arrival", False, 80, 1.25, 0.01, 3, 0.5, 0.25, 2, "2..3", "2..", 2, True),
        *("sent", False, False, False, 1.3, (0.3, 0.2, 0.1), 0.08, True, 2, 1.1),
    )
    problem = replace(problem, parameters=parameters, speed_assumed=True, unit_weight=2.5)
    days = tuple(Recovery(hub, Network((1 - hub,) * 3, (1 - hub,) * 3)) for hub in (0, 1))
    network = Network((0, 1, 1), (0, 1, 1), days)
    project = project.with_edit(problem).with_network(network)
    project = project.with_staircase(Staircase.of(problem, "arrival", [network]))
    return replace(project.with_options(Options("paper", "highs", np.inf, 0.01, 3, 7)), notes="Made-up data.")


def test_version_2_opens_whole(tmp_path):
    project = full_project()
    assert all(getattr(project.problem.parameters, f.name) != f.default for f in fields(Parameters))
    assert project.scenario.staircases[0].steps[0].network.recoveries
    assert evaluate(project.problem, project.network).valid
    save(project, tmp_path / "a.sahhsc")
    assert load(SAVED / "version-2.sahhsc") == load(tmp_path / "a.sahhsc") == project


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"2..3"', '"3..2"', "All options.*Number of hubs"),
        ('"gap": 0.01', '"gap": 2', "The gap must be"),
        ('"c": 77.0', '"x": 77.0', "'x', which is no node"),
        ('"c": 77.0', '"c": -1', "-1 is negative"),
        ('["100"]', '["10"]', "marks of hub_cost"),
        ('"hub_capacity": {', '"capacity": {', "'capacity' is not one of"),
    ],
)
def test_damage_to_what_version_2_adds_is_refused(old, new, message, tmp_path):
    path = tmp_path / "a.sahhsc"
    path.write_text((SAVED / "version-2.sahhsc").read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=message):
        load(path)


@pytest.mark.parametrize("seed", range(20))
def test_a_project_comes_back_equal(seed, tmp_path):
    problem = with_options(awkward_problem(seed), seed)
    project = Project.of(problem, Network((0,) * problem.size, (0,) * problem.size)).with_new_scenario(
        "Other"
    )
    project = project.with_problem(problem.with_parameters(deadline=1 / 3))
    save(project, tmp_path / "a.sahhsc")
    assert load(tmp_path / "a.sahhsc") == project
    assert (
        json.loads((tmp_path / "a.sahhsc").read_text(encoding="utf-8"))["version"] == project_schema.VERSION
    )


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text.replace('"version": 1', '"version": 99'), "newer Hub Designer"),
        (lambda text: text.replace('"hub_cost"', '"hub_cots"'), "hub_cots"),
        (lambda text: text.replace('"hub_cost": 100.0', '"hub_cost": -1'), "Bärlin: -1 is negative"),
        (lambda text: text.replace('{"hub": "NA"', '{"hub": "x"'), "'x', which is not a node"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause(damage, message, tmp_path):
    path = tmp_path / "a.sahhsc"
    path.write_text(damage((SAVED / "version-1.sahhsc").read_text(encoding="utf-8")), encoding="utf-8")
    with pytest.raises(InputError, match=f"a.sahhsc.*{message}"):
        load(path)


def test_a_failed_save_leaves_the_file_as_it_was(tmp_path, monkeypatch):
    path = tmp_path / "a.sahhsc"
    path.write_text("before")

    def full_disk(self, data):
        self.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full_disk)
    with pytest.raises(InputError, match="No space left"):
        save(Project(), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["before"]


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_each_example_shows_three_levels_and_says_that_it_is_made_up(name):
    project = load(f"example:{name}")
    network = project.network
    assert evaluate(project.problem, network).valid
    assert 1 < len(network.central_hubs) < len(network.hubs) < project.problem.size
    assert "made-up" in project.title
    assert "GeoNames" in project.notes


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_each_example_has_a_valid_network_with_transport(name):
    scenario = load(f"example:{name}").scenarios[-1]
    figures = evaluate(scenario.problem, scenario.network)
    assert figures.valid
    assert figures.cost.transport > 0.4 * figures.cost.total


def test_germany_saves_against_a_valid_baseline_and_spends_most_on_transport():
    project = load("example:germany")
    saving = Saving(project.baseline_evaluation, evaluate(project.problem, project.network))
    assert saving.baseline.valid
    assert saving.amount > 0
    assert saving.proposal.cost.transport > saving.proposal.cost.fixed
