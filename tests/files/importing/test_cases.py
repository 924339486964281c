"""Made-up files in the layouts that real exports have. Each once went wrong."""

import shlex
from pathlib import Path

import pytest

from sahhsc_gui.cli.main import main
from sahhsc_gui.files.importing.settings import Ambiguity
from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project
from tests.files.importing.answering import answered, cells, endings, outcome

CASES = Path(__file__).with_name("cases")


def paths(case):
    """`folder`, or `folder file file`."""
    folder, *files = case.split()
    return [CASES / folder / file for file in files] or [CASES / folder]


def figures(problem):
    return {
        "nodes": problem.size,
        "total": problem.flows.sum(),
        "names": problem.names[:2],
        "position": problem.positions[0].tolist(),
        "costs": problem.hub_cost.tolist(),
        "capacities": problem.hub_capacity.tolist(),
        **{f"{role} {pair}": v for role in ("flows", "times") for pair, v in cells(problem, role).items()},
    }


SMALL = {"nodes": 3, "total": 39}
READINGS = [
    *(
        (f"id-or-year-summed-as-flow {log}.csv nodes.csv", [], {"total": 5, "flows AB": 2})
        for log in ("shipments", "demand", "traffic")
    ),
    ("first-columns-taken-as-pair", [], {"flows 23": 60, "times 23": 6}),
    ("list-with-coordinates", [], {"nodes": 3, "total": 27, "position": [7.1, 50.1]}),
    ("segment-statistics-guessed", ["FREIGHT", "divide"], {"total": 5400, "times AB": 60, "times CD": 52}),
    ("segment-statistics-guessed", ["PASSENGERS", "Leave it out"], {"total": 300, "times AB": 300}),
    ("segment-statistics-guessed", ["MAIL", "One trip"], {"total": 120, "times AB": 600}),
    ("one-of-two-costs-guessed", ["Small"], {"costs": [100, 120, 90, 110]}),
    ("one-of-two-costs-guessed", ["Large"], {"costs": [400, 450, 380, 420]}),
    ("zero-means-no-road", ["shortest paths"], {"times AD": 12}),
    ("shift-jis-read-as-korean", [], {"names": ("東京", "大阪")}),
    ("pair-headers-not-known orders.csv nodes.csv", [], {"total": 110}),
    ("pair-headers-not-known freight.csv nodes.csv", [], {"total": 187.5}),
    ("pair-headers-not-known/folder", [], {"total": 187.5}),
    ("pair-headers-not-known dist.csv", [], {"nodes": 8}),
    ("pair-headers-not-known network_distance.csv", [], {"nodes": 91, "flows S0T1": 51}),
    ("master-list-with-unused-nodes ports.csv demand.csv", ["in use"], {"nodes": 3, "total": 12}),
    ("master-list-with-unused-nodes ports_big.csv demand.csv", ["in use"], {"nodes": 3, "total": 12}),
    ("coordinates-then-flows 3.2", [], {**SMALL, "position": [100, 200]}),
    ("tntp", [], SMALL),
    ("gams-pairs", [], {**SMALL, "costs": [500, 600, 700], "times i2i3": 80}),
    ("blocks-on-a-sheet", [], {**SMALL, "names": ("Alder", "Birch")}),
    ("stacked-matrices case.in", ["Flows", "Distances"], {"nodes": 20, "flows 12": 8, "times 12": 50}),
    ("sheet-per-parameter", ["Distances"], {**SMALL, "costs": [300, 400, 350], "capacities": [90, 130, 60]}),
    ("one-question-per-sheet", ["Q Flow", "Times", "all the rest"], SMALL),
    ("pandas-header-row", [], {**SMALL, "times 01": 50}),
    ("parallel-routes", [], {"times AB": 100}),
    ("null-for-no-route", ["roads"], {"times AD": 27}),
    ("merged-origin-cells", [], {"total": 60, "flows AC": 20}),
    ("duration-over-24h", [], {"times AC": 32.25}),
    ("workbook-cells merged-capacity.xlsx", [], {"capacities": [500, 500, 500]}),
    ("workbook-cells hidden-sheet.xlsx", [], {"times AB": 10}),
]


@pytest.mark.parametrize(("case", "answers", "expected"), READINGS, ids=[case for case, _, _ in READINGS])
def test_a_case_is_read_rightly_after_just_these_questions(case, answers, expected):
    found = figures(answered(paths(case), *answers).problem)
    assert {key: found[key] for key in expected} == expected


@pytest.mark.parametrize("case", sorted({case for case, answers, _ in READINGS if 0 < len(answers) < 3}))
def test_every_answer_on_offer_leads_to_a_project(case):
    assert all(isinstance(ending, Project) for ending in endings(paths(case)))


@pytest.mark.parametrize("case", sorted({case for case, answers, _ in READINGS if answers}))
def test_the_command_line_stops_with_options_that_settle_the_question(case, tmp_path, capsys):
    words = ["import", *map(str, paths(case)), "-o", str(tmp_path / "out.sahhsc")]
    statuses = []
    while (status := main(words)) and len(statuses) < 5:
        statuses.append(status)
        offered = [line for line in capsys.readouterr().err.splitlines() if line.startswith("  --")]
        words += shlex.split(offered[0].partition(": ")[0])
    assert (status, set(statuses)) == (0, {2})


def test_the_sheet_named_like_the_chosen_one_is_asked_about_first():
    with pytest.raises(Ambiguity, match="sheet 'R Cost': nothing says"):
        open_inputs(paths("one-question-per-sheet"), tables={"flows": "R Flow"})


def test_a_log_without_a_column_of_flows_is_counted_when_none_is_asked_for():
    log = paths("id-or-year-summed-as-flow shipments.csv nodes.csv")
    assert open_inputs(log, columns={"flows": "none"}).problem.flows.sum() == 5


def test_roads_can_be_asked_for_where_zero_means_none():
    assert cells(open_inputs(paths("zero-means-no-road"), gaps="roads").problem, "times")["AD"] == 12


REFUSALS = {
    "error-prefixed.xlsx": r"'flows', row 2, column 3 \(C\): '#N/A' is a spreadsheet's error",
    "error.ods": r"'flows', row 2, column 3 \(C\): '#N/A' is a spreadsheet's error",
    "error.xls": r"'nodes', row 3, column 4 \(D\): '#N/A' is a spreadsheet's error",
    "formula-array.xlsx": r"row 2, column 3 \(C\): '=1\+6' is a formula that was never calculated",
    "formula-prefixed.xlsx": r"row 2, column 3 \(C\): '=1\+6' is a formula that was never calculated",
    "formula-stored-as-0.xlsx": r"row 2, column 4 \(D\): '=E2\*2' is a formula that was never calculated",
    "stray-cell.ods": "stray cell.*ALM90005",
    "stray-cell-far.ods": "stray cell.*ALM1048005",
}


@pytest.mark.parametrize(("file", "message"), REFUSALS.items(), ids=REFUSALS)
def test_a_cell_without_a_value_is_refused_with_its_place_and_cause(file, message):
    with pytest.raises(InputError, match=message):
        open_inputs(paths(f"workbook-cells {file}"))


@pytest.mark.parametrize(
    ("file", "note"),
    [
        ("hidden-row", "hidden rows are read like the others: 5"),
        ("hidden-sheet", "times: The sheet is hidden"),
        ("merged-capacity", "E2:E4"),
    ],
)
def test_what_is_hidden_or_merged_is_said(file, note):
    assert note in outcome(paths(f"workbook-cells {file}.xlsx")).notes


def test_a_hidden_sheet_can_be_chosen():
    project = open_inputs(paths("workbook-cells hidden-sheet.xlsx"), tables={"times": "times"})
    assert project.problem.times[0, 1] == 99
