"""The commands that solve, as a script sees them."""

import csv
import json
import os
import signal
import subprocess
import sys

import pytest

from sahhsc_gui import Network, Project, Result, load, save
from sahhsc_gui.cli.main import main

COST_KEYS = ("fixed_cost", "transport_cost", "carbon_cost", "emissions", "baseline_cost")
KEYS = {"status", "cost", "bound", "beta", "hubs", "central_hubs", "assignment", "max_delivery_time"}


@pytest.fixture
def sahhsc(capfd, tmp_path, monkeypatch):
    """Runs a command in a folder with three towns on a line; gives its status, stdout and stderr."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "towns").mkdir()
    (tmp_path / "towns" / "nodes.csv").write_text("id,x,y,hub_cost\na,0,0,10\n[b],10,0,30\nc,20,0,20\n")
    (tmp_path / "towns" / "flows.csv").write_text("origin,destination,value\na,c,5\n[b],a,1\n")

    def run(line):
        status = main(line.split())
        out, err = capfd.readouterr()
        return status, json.loads(out) if "--json" in line and out else out, err

    return run


def test_solve_prints_one_json_value_and_saves_what_check_accepts(sahhsc):
    status, facts, _ = sahhsc("solve towns --beta 20 --rule arrival --json -o out.sahhsc")
    assert (status, set(facts)) == (0, {*KEYS, *COST_KEYS, "seconds", "reasons"})
    assert (facts["status"], facts["cost"], facts["beta"], facts["hubs"]) == ("optimal", 60, 20, ["[b]"])
    assert facts["assignment"]["a"] == {"hub": "[b]", "central": "[b]"}
    status, checked, _ = sahhsc("check out.sahhsc --json")
    assert (status, checked["status"], checked["cost"], checked["bound"]) == (0, "feasible", 60, None)
    status, checked, _ = sahhsc("check out.sahhsc --beta 19 --json")
    assert (status, checked["status"]) == (1, "invalid")
    assert "past the deadline of 19" in checked["reasons"][0]


def test_solve_prints_the_network_for_people(sahhsc):
    status, out, _ = sahhsc("solve towns")
    assert status == 0
    assert out.startswith("Optimal")
    assert "a, [b], c" in out


def test_no_network_is_status_1_with_reasons_and_a_remedy_can_be_saved(sahhsc):
    status, facts, _ = sahhsc("solve towns --beta 5 --json")
    assert (status, facts["status"], facts["cost"], facts["hubs"]) == (1, "infeasible", None, [])
    assert "No route from Node a to Node c" in facts["reasons"][0]
    status, facts, _ = sahhsc("explain towns --beta 5 --json -o mended.sahhsc")
    assert (status, facts["causes"][0]["nodes"], facts["remedies"][0]["kind"]) == (1, ["a", "c"], "deadline")
    assert sahhsc("check mended.sahhsc")[0] == 0


def test_check_without_a_network_is_invalid(sahhsc):
    assert sahhsc("check towns --json")[1]["status"] == "invalid"


def test_fastest_gives_beta_and_saves_it(sahhsc):
    status, facts, _ = sahhsc("fastest towns --json -o fast.sahhsc")
    assert (status, facts["status"], facts["beta"], facts["beta_proven"]) == (0, "optimal", 16, True)
    assert set(facts) > KEYS
    assert load("fast.sahhsc").problem.parameters.deadline == 16


def test_the_staircase_goes_into_the_project(sahhsc):
    status, found, _ = sahhsc("staircase towns --both --json -o stairs.sahhsc")
    assert (status, [(entry["rule"], entry["proven"]) for entry in found]) == (
        0,
        [("radius", True), ("arrival", True)],
    )
    stored = load("stairs.sahhsc").scenario.staircases
    assert [[step.cost for step in s.steps] for s in stored] == [
        [s["cost"] for s in e["steps"]] for e in found
    ]


def test_sweep_lists_each_run_with_its_parameters(sahhsc, tmp_path):
    status, runs, _ = sahhsc("sweep towns --beta 5,20,inf --capacity on,off --json -o runs.csv")
    assert status == 0
    assert [(run["beta"], run["capacitated"], run["cost"]) for run in runs[::2]] == [
        (5, True, None),
        (20, True, 60),
        (None, True, 20),
    ]
    with (tmp_path / "runs.csv").open(encoding="utf-8-sig") as file:
        assert [row["status"] for row in csv.DictReader(file)] == [run["status"] for run in runs]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve missing.csv", "missing.csv"),
        ("solve towns --alpha-h 2", "between 0 and 1"),
        ("solve towns --time-limit 0", "time limit"),
        ("solve towns -o towns/nodes.csv", "must end in .sahhsc"),
        ("solve towns -o nowhere/out.sahhsc", "folder does not exist"),
        ("solve example:atlantis", "atlantis"),
        ("reproduce towns", "AP files"),
        ("solve towns --classic median", "add --hubs N"),
        ("solve towns --transport-rate -1", "transport rate must be"),
        ("sweep towns --outage-delay 1,0", "outage delay must be"),
        ("tradeoff towns", "Add --emissions"),
    ],
)
def test_bad_input_is_status_2_with_its_cause(sahhsc, line, message):
    status, out, err = sahhsc(line)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--hubs 5..3", "The least number, 5, is above the largest, 3."),
        ("--central-hubs 2.5", "neither a whole number nor a range"),
        ("--emissions 1,2", "not three numbers"),
        ("--levels 4", "neither 2 nor 3"),
    ],
)
def test_a_bad_option_is_named_with_its_cause(option, message, capfd):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", "example:tutorial", *option.split()])
    error = capfd.readouterr().err.splitlines()[-1]
    assert option.split()[0] in error
    assert message in error


def test_the_cost_is_split_and_set_against_todays_network(sahhsc):
    today = Network((1, 1, 1), (1, 1, 1))
    save(Project.of(load("towns").problem).with_baseline(today), "today.sahhsc")
    line = "solve today.sahhsc --transport-rate 0.5 --emissions 2,0,0 --carbon-price 0.1 --hubs 1"
    facts = sahhsc(f"{line} --json")[1]
    assert [facts[key] for key in ("cost", *COST_KEYS)] == pytest.approx([97, 20, 55, 22, 220, 137])
    assert "Saves 40 (29.2%) against today's network." in sahhsc(line)[1]


def test_saved_solver_options_count_unless_others_are_named(sahhsc, monkeypatch):
    sahhsc("import towns --gap 0.02 --seed 3 -o saved.sahhsc")
    used = []

    def solve(problem, options, **how):
        used.append(options.chosen)
        return Result(problem, "unknown")

    monkeypatch.setattr("sahhsc_gui.cli.solve.solve_explained", solve)
    sahhsc("solve saved.sahhsc --seed 4")
    assert used == [{"gap": 0.02, "seed": 4}]


def test_sweep_and_tradeoff_take_the_options_beyond_the_paper(sahhsc):
    runs = sahhsc("sweep towns --hubs 1,2..3 --transport-rate 0,1 --emissions 1,0,0 --json")[1]
    assert [(run["transport_rate"], run["hubs_allowed"], min(2, len(run["hubs"]))) for run in runs] == [
        (0, "1", 1),
        (0, "2..3", 2),
        (1, "1", 1),
        (1, "2..3", 2),
    ]
    assert runs[0]["emissions"] == 110
    status, points, _ = sahhsc("tradeoff towns --emissions 1,0,0 --json -o points.csv")
    assert (status, [point["emissions"] for point in points]) == (0, [110, 10, 0])


def test_reproduce_sets_ours_beside_the_classic_optima(sahhsc, shared_data, tmp_path):
    (tmp_path / "ap").symlink_to(shared_data / "ap")
    status, out, _ = sahhsc("reproduce ap --classic --max-nodes 10")
    assert (status, out.count("167,493.06")) == (0, 2)
    assert "Ernst and Krishnamoorthy" in out
    assert "8 of 8 rows match" in out


def test_reproduce_sets_ours_beside_the_table(sahhsc, shared_data, tmp_path):
    (tmp_path / "ap").symlink_to(shared_data / "ap")
    status, out, _ = sahhsc("reproduce ap --rule arrival")
    assert status == 0
    assert "300,231.439   300,231.439" in out
    assert "27 of 27 rows match" in out


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl+C to one process")
def test_ctrl_c_prints_the_best_network_so_far():
    line = "-m sahhsc_gui solve example:usa --rule radius --beta 55 --time-limit inf --json"
    with subprocess.Popen([sys.executable, *line.split()], stdout=-1, stderr=-1, text=True) as process:
        next(text for text in process.stderr if text.startswith("Best cost"))
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate()
    assert (process.returncode, json.loads(out)["status"]) == (0, "feasible")
