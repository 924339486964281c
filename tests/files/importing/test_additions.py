"""Tables that go into a project, and our own workbook."""

import random

import numpy as np
import pytest

from sahhsc_gui.exports import export
from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.files.project_file import write_project
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import Parameters, Units
from sahhsc_gui.model.problem import COLUMNS, MATRICES, SITES, Problem
from sahhsc_gui.model.project import Project
from tests.files.importing.samples import NODES, rows_of, write_xlsx


@pytest.fixture
def add(tmp_path, clean):
    def into_project(name, text, problem=clean):
        write_project(Project.of(problem), tmp_path / "base.sahhsc")
        (tmp_path / name).write_text(text, encoding="utf-8")
        return open_inputs([tmp_path / "base.sahhsc", tmp_path / name])

    return into_project


def test_a_matrix_replaces_that_matrix_alone(add, clean):
    flows = np.zeros((4, 4))
    flows[3, 0] = 8
    assert add("demand.csv", "from,to,n\nDüren,A,8\n").problem == clean.with_given("flows", flows)


def test_a_node_table_changes_the_cells_that_it_gives(add, clean):
    problem = add("sites.csv", "id,capacity,hub\nC,5,must\nA,,never\n").problem
    expected = clean.with_cells("hub_capacity", 2, 5).with_sites([2], hub="must").with_sites([0], hub="never")
    assert problem == expected


def test_only_a_table_with_coordinates_adds_nodes(add, clean):
    project = add("more.csv", "id,x,y\nE,1,2\n")
    assert project.problem.ids == (*clean.ids, "E")
    assert np.array_equal(project.problem.times[:4, :4], clean.times)
    assert "adds 1 node" in project.notes
    with pytest.raises(InputError, match="'E' is an unknown id"):
        add("costs.csv", "id,cost\nE,1\n")
    with pytest.raises(InputError, match="no coordinates for 'Århus'"):
        add("more.csv", "id,lat,lon\nE,1,2\n")


def test_coordinates_replace_a_layout(add, read, clean):
    assert add("nodes.csv", NODES, read(nodes=None).problem).problem == clean


AWKWARD = [
    "007",
    "7",
    "NA",
    " a",
    "A",
    "a",
    "Total",
    "=1+1",
    "from",
    "to",
    "flow",
    "id",
    "1.0",
    "1",
    "# x y",
    "-",
]


@pytest.mark.parametrize("seed", range(25))
def test_our_workbook_comes_back_exactly(tmp_path, seed):
    dice, numbers = random.Random(seed), np.random.default_rng(seed)
    size = dice.randint(1, 7)
    given = {}
    for name in dice.sample(COLUMNS + MATRICES, 6):
        shape = (size,) * (1 + (name in MATRICES))
        given[name] = np.where(
            numbers.random(shape) < 0.3, np.nan, numbers.random(shape) * 10 ** dice.randint(-9, 9)
        )
    problem = Problem(
        ids=tuple(dice.sample(AWKWARD, size)),
        positions=numbers.uniform(-80, 80, (size, 2)),
        space=dice.choice(["plane", "geographic", "schematic"]),
        names=tuple(dice.choices(["", *AWKWARD], k=size)),
        given=given,
        hub_sites=tuple(dice.choices(SITES, k=size)),
        parameters=Parameters(
            deadline=dice.choice([np.inf, 1 / 3]), capacitated=dice.random() < 0.5, speed=3
        ),
        units=dice.choice([Units(), Units("hours", "mi", "t", "€")]),
    )
    project = Project.of(problem, title="Plan <b>", notes="Made up.\nTwo lines.")
    export(project, tmp_path / "book.xlsx")
    assert open_inputs([tmp_path / "book.xlsx"]) == project


def test_the_sheets_that_a_user_fills_in_on_the_template_may_be_untidy(tmp_path):
    sheets = {
        "nodes": rows_of("id,lat,lon\nA,0,0\nB,0,1\nC,1,0"),
        "flows": [],
        "times": [["Driving times"], *rows_of(",A,B,C\nA,,1,2\nB,,,3\nC")],
        "parameters": rows_of("parameter,value\nspace,geographic\nspeed,70"),
    }
    project = open_inputs([write_xlsx(tmp_path / "filled.xlsx", sheets)])
    assert project.problem.times[2].tolist() == [2, 3, 0]
    assert "one triangle" in project.notes
