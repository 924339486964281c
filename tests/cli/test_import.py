import json

import pytest

from sahhsc_gui.cli.main import main
from sahhsc_gui.files.project_file import read_project
from tests.files.importing.samples import FLOWS, NODES


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan").mkdir()
    (tmp_path / "plan" / "nodes.csv").write_text(NODES.replace("hub_cost", "Rent"), encoding="utf-8")
    (tmp_path / "plan" / "flows.csv").write_text(FLOWS)
    return lambda words: (main(["import", *words.split()]), *capsys.readouterr())


def test_import_writes_a_project_and_says_on_stderr_what_it_understood(run, tmp_path):
    status, out, err = run("plan -o out.sahhsc --beta 90 --speed 2 --json")
    assert status == 0
    assert [table["roles"] for table in json.loads(out)["tables"]] == [["flows"], ["nodes"]]
    for line in (
        "flows.csv: flows (a matrix of 4 × 4)",
        "not used: 'Rent'",
        "speed of 2",
        "default of 1,000",
    ):
        assert line in err
    project = read_project(tmp_path / "out.sahhsc")
    assert (project.title, project.problem.parameters.deadline, project.network) == ("plan", 90, None)


def test_options_correct_what_was_understood(run, tmp_path):
    (tmp_path / "next.txt").write_text("from;to;n\nA;B;1,000\n")
    assert run("plan -o out.sahhsc --column hub_cost=rent --table flows=next.txt --decimal point")[0] == 0
    problem = read_project(tmp_path / "out.sahhsc").problem
    assert (problem.hub_cost[1], problem.flows.sum()) == (1500, 1000)


def test_a_question_names_its_options_and_leaves_the_output_alone(run, tmp_path):
    (tmp_path / "plan" / "demand.csv").write_text(FLOWS)
    (tmp_path / "out.sahhsc").write_text("precious")
    status, out, err = run("plan -o out.sahhsc --json")
    assert (status, out) == (2, "")
    assert "--table flows=demand.csv" in err
    assert (tmp_path / "out.sahhsc").read_text() == "precious"


def test_an_input_table_is_not_overwritten(run, tmp_path):
    assert run("plan -o plan/flows.csv")[0] == 2
    assert (tmp_path / "plan" / "flows.csv").read_text() == FLOWS
