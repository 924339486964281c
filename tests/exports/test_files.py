import csv
import math
from dataclasses import replace

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from sahhsc_gui import InputError, Problem, Project, Result, evaluate
from sahhsc_gui.exports import FORMATS, export, geojson
from sahhsc_gui.exports.rows import write_rows
from sahhsc_gui.exports.subject import Subject

WITH_NETWORK = [kind.suffix for kind in FORMATS if kind.shows_network]


@pytest.mark.parametrize("suffix", WITH_NETWORK)
@pytest.mark.parametrize("space", ["plane", "geographic", "schematic"])
def test_one_node_and_no_network_can_be_exported(qapp, tmp_path, project, suffix, space):
    lone = Problem(ids=("1",), positions=np.array([[179.9, 60]]), space=space)
    network = replace(project.network, hub_of=(0,), central_of=(0,))
    for number, each in enumerate(
        (Project.of(lone, network), Project.of(replace(project.problem, space=space)))
    ):
        export(each, tmp_path / f"{number}{suffix.upper()}")
        if suffix == ".pdf":
            export(each, tmp_path / f"{number}.pdf".upper(), report=True)
    assert [path.stat().st_size > 200 for path in tmp_path.iterdir()] == [True, True]


def test_a_failure_half_way_leaves_the_old_file(tmp_path, project, monkeypatch):
    def fail(_, path):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(geojson, "write_geojson", fail)
    target = tmp_path / "out.geojson"
    target.write_text("old")
    with pytest.raises(InputError, match=r"out\.geojson: cannot be written: No space"):
        export(project, target)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_an_unknown_suffix_and_an_empty_project_are_refused(tmp_path, project):
    with pytest.raises(InputError, match=r"must end in one of \.html"):
        export(project, tmp_path / "out.doc")
    with pytest.raises(InputError, match="no nodes"):
        export(Project(), tmp_path / "out.png")


def test_optimal_is_claimed_only_by_the_solve_of_this_very_problem(project, overloaded):
    result = Result(project.problem, "optimal", evaluate(project.problem, project.network), 514.0)
    edited = project.with_problem(project.problem.with_parameters(deadline=99))
    statuses = [Subject(each, result).status for each in (project, edited, overloaded)]
    assert statuses == ["optimal", "feasible", "invalid"]


ROWS = [["=1+1", 0.1 + 0.2, None], ["Zürich", math.inf, np.True_], ["-x", np.int64(-3), math.nan]]


def test_rows_as_csv_hold_no_formula(tmp_path):
    write_rows(tmp_path / "rows.csv", ["a", "b", "c"], iter(ROWS))
    with (tmp_path / "rows.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file))[1:] == [
            ["'=1+1", "0.30000000000000004", ""],
            ["Zürich", "unlimited", "yes"],
            ["'-x", "-3", ""],
        ]


def test_rows_as_a_workbook_keep_text_and_every_digit(tmp_path):
    write_rows(tmp_path / "rows.xlsx", ["a", "b", "c"], ROWS)
    rows = CalamineWorkbook.from_path(tmp_path / "rows.xlsx").get_sheet_by_index(0).to_python()
    assert rows[1:] == [["=1+1", 0.1 + 0.2, ""], ["Zürich", "unlimited", "yes"], ["-x", -3, ""]]
