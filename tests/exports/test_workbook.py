import math
import zipfile
from dataclasses import replace

import numpy as np
import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from sahhsc_gui import InputError, Parameters, Problem, Project, load
from sahhsc_gui.exports import export, export_template
from sahhsc_gui.model.parameters import RULES, Units
from sahhsc_gui.model.problem import COLUMNS, MATRICES, SITES
from tests.enumeration import with_options

IDS = (
    "007",
    "7",
    "NA",
    "=A1",
    "1e3",
    "Total",
    "x",
    "id",
    "1,5",
    "a b",
    "東京",
    "TRUE",
    "0",
    "-",
    "#1",
    "from",
)
NAMES = (
    "",
    "",
    "=1+1",
    "<b>x</b>",
    "Total",
    "12",
    "Paris, TX",
    "two\nlines",
    "Twin",
    "Twin",
    "Note: a b c d e",
)


def sheets(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def random_project(seed):
    random = np.random.default_rng(seed)
    size = int(random.integers(1, 9))

    def pick(choices, count=size, **options):
        return tuple(random.choice(choices, count, **options).tolist())

    given = {}
    for name in pick(COLUMNS + MATRICES, random.integers(0, 12), replace=False):
        shape = (size,) if name in COLUMNS else (size, size)
        values = random.random(shape) * 10.0 ** random.integers(-8, 12)
        values[random.random(shape) < 0.15] = math.inf if "capacity" in name else 0
        values[random.random(shape) < random.choice([0, 0.3, 0.9])] = math.nan
        given[name] = (
            np.where(np.tri(size, dtype=bool), np.nan, values)
            if values.ndim == 2 and seed % 5 == 0
            else values
        )
    problem = Problem(
        ids=pick(IDS, replace=False),
        names=pick(NAMES),
        positions=random.uniform(-80, 80, (size, 2)),
        space=pick(["plane", "geographic", "schematic"])[0],
        given=given,
        hub_sites=pick(SITES),
        central_sites=pick(SITES),
        parameters=Parameters(
            pick([math.inf, 0, random.random()])[0],
            *random.random(4).tolist(),
            pick(RULES)[0],
            bool(seed % 2),
            *(0.1 + random.random(2)).tolist(),
        ),
        units=Units(*pick(["", "h", "min", "km", "mi", "€/day"], 4)),
    )
    if seed % 2:
        problem = with_options(problem, seed).with_parameters(
            survive=seed % 3 == 0, outage_delay=1 + random.random(), detour_factor=1 + random.random()
        )
    return Project.of(problem, title=pick(["", "=Plan", "2026"])[0], notes=pick(["", "One.\nTwo."])[0])


@pytest.mark.parametrize("seed", range(60))
def test_a_workbook_imports_back_to_the_same_problem(tmp_path, seed):
    project = random_project(seed)
    export(project, tmp_path / "book.xlsx")
    assert load(tmp_path / "book.xlsx").problem == project.problem


def test_title_notes_and_awkward_text_come_back_beside_results(tmp_path, awkward):
    export(awkward, tmp_path / "book.xlsx")
    back = load(tmp_path / "book.xlsx")
    assert (back.problem, back.title, back.notes) == (awkward.problem, awkward.title, awkward.notes)


def test_text_is_never_a_formula(tmp_path, awkward):
    export(awkward, tmp_path / "book.xlsx")
    assert tuple(row[1] for row in sheets(tmp_path / "book.xlsx")["nodes"][1:]) == awkward.problem.names
    with zipfile.ZipFile(tmp_path / "book.xlsx") as book:
        assert not any(b"<f>" in book.read(part) for part in book.namelist())


def test_the_results_carry_the_verdict(tmp_path, overloaded):
    export(overloaded, tmp_path / "book.xlsx")
    book = sheets(tmp_path / "book.xlsx")
    about = dict(book["about"])
    assert (about["status"], about["cost"]) == ("invalid", 521) and "Cove carries" in about["breaks"]
    assert {row[-1] for row in book["result_sites"][1:]} == {"invalid"}
    assert book["result_timetable"][2] == ["C", 4, 13, 13, 29, 38, 42]


def test_text_too_long_for_a_cell_is_refused_and_not_cut(tmp_path, project):
    with pytest.raises(InputError, match="32,767 characters"):
        export(replace(project, notes="x" * 40_000), tmp_path / "book.xlsx")
    assert not list(tmp_path.iterdir())


def test_the_template_has_notes_and_opens_once_it_is_filled_in(tmp_path):
    export_template(tmp_path / "template.xlsx")
    book = sheets(tmp_path / "template.xlsx")
    assert {*COLUMNS, *MATRICES} <= {row[0].strip() for row in book["about"]}
    book["nodes"] += [["R", "Rome", 41.9, 12.5], ["M", "Milan", 45.5, 9.2]]
    book["flows"] = [["origin", "destination", "value"], ["R", "M", 5]]
    with xlsxwriter.Workbook(tmp_path / "filled.xlsx") as filled:
        for name, rows in book.items():
            sheet = filled.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    problem = load(tmp_path / "filled.xlsx").problem
    assert (problem.space, problem.flows.tolist()) == ("geographic", [[0, 5], [0, 0]])
    assert problem.times[0, 1] == pytest.approx(480 / 70, rel=0.01)


def table(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def test_the_sheets_that_programs_read_keep_their_places_and_columns(tmp_path, priced):
    export(priced, tmp_path / "book.xlsx")
    book = sheets(tmp_path / "book.xlsx")
    released = "about nodes flows link_costs parameters result_sites result_links result_timetable"
    assert list(book)[:8] == released.split()
    assert book["result_links"][0] == ["source", "target", "level", "flow", "time", "cost", "status"]
    assert book["result_sites"][0][-3:] == ["central_radius", "breaks", "status"]


def test_the_results_for_people_have_names_units_and_lanes(tmp_path, priced):
    export(priced, tmp_path / "book.xlsx")
    book = sheets(tmp_path / "book.xlsx")
    cove = table(book["Result hubs"])[1]
    assert (cove["Hub"], cove["Central hub"], cove["Hub capacity used (%)"]) == ("Cove", "Ash", 80)
    lanes = table(book["Result lanes"])
    assert (
        sum(lane["Transport cost (€)"] for lane in lanes) == dict(book["about"])["cost of transport"] == 380
    )
    assert sum(lane["Emissions (kg CO2e)"] for lane in lanes) == 880
    assert ["Bay", "Serve from Ash instead of Cove"] in book["Result changes"]
    assert ["Total", "", 989, 100] in book["Result costs"] and "Result outages" not in book


def test_the_workbook_has_the_outage_plan(tmp_path, planned):
    export(planned, tmp_path / "book.xlsx")
    book = sheets(tmp_path / "book.xlsx")
    assert [row["Backup hub"] for row in table(book["Result nodes"])] == ["Elm", "Elm", "Ash", "Elm", "", ""]
    assert [row["Backup central hub"] for row in table(book["Result hubs"])] == ["", "Elm", ""]
    assert book["Result outages"][1][:2] == ["Elm", "no"]


def test_todays_network_and_the_marks_of_made_up_values_come_back(tmp_path, awkward):
    problem = replace(awkward.problem.with_made_up("flows"), speed_assumed=True, unit_weight=2.5)
    export(awkward.with_problem(problem).with_baseline(awkward.network), tmp_path / "book.xlsx")
    back = load(tmp_path / "book.xlsx")
    assert (back.problem, back.baseline) == (problem, awkward.network)
