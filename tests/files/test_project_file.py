import json
from pathlib import Path

import numpy as np
import pytest

from sahhsc_gui import InputError, Network, Parameters, Project, evaluate, load, save
from sahhsc_gui.files import project_schema
from sahhsc_gui.files.examples import EXAMPLE_NAMES
from tests.enumeration import awkward_problem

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


@pytest.mark.parametrize("seed", range(20))
def test_a_project_comes_back_equal(seed, tmp_path):
    problem = awkward_problem(seed)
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
