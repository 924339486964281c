from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from sahhsc_gui import Problem, Project
from tests.ui.window.user import use_locale


@pytest.mark.parametrize("end", ["\r\n", "\n"], ids=["excel", "libreoffice"])
def test_a_block_lands_at_the_selected_cell_as_one_step(user, end):
    user.open("Flows")
    user.click(1, 0)
    user.paste(f"1,000.5\t-{end}\t$7{end}")
    assert (user.problem.flows.tolist(), user.steps) == ([[0, 1, 2], [1000.5, 0, 4], [0, 7, 0]], 1)
    assert user.copy() == "1000.5\t0\n0\t7"


@pytest.mark.parametrize(
    "text",
    [
        "\tBath\tcork\nAyr\t8\t9",
        "\t10\t1\n2\t8\t9",
        "from\t10\t1\nAyr\t8\t9",
        "Bath\tCork\n8\t9",
        "Ayr\t9\t\t8\nCork\t\t1\t2\n",
    ],
)
def test_labels_say_where_cells_go(user, text):
    user.open("Flows")
    user.click(1, 0)
    user.paste(text)
    assert user.problem.flows.tolist() == [[0, 1, 2], [9, 0, 8], [5, 6, 0]]
    assert "labels" in user.message


def test_a_whole_matrix_with_an_empty_diagonal_is_not_taken_for_labels(user):
    user.open("Times")
    user.paste("\t2\t10\n2\t\t7\n10\t7\t")
    assert user.problem.times.tolist() == [[0, 2, 10], [2, 0, 7], [10, 7, 0]]


def test_one_value_fills_the_selection(user):
    user.select((0, "Central hub"), (1, "Central hub"))
    user.paste("Never\r\n")
    assert user.problem.central_sites == ("never", "never", "may")


def test_the_other_numbers_settle_a_doubtful_decimal_mark(user):
    user.click(0, "Hub cost")
    user.paste("1,250\n2,5")
    assert user.problem.hub_cost.tolist() == [1.25, 2.5, 200]
    assert "“1,250” was read as 1.25" in user.message


@pytest.mark.parametrize(
    ("table", "text", "reason"),
    [
        ("Flows", "0\t7\t7\n7\t0\tx", "Ayr → Bath: “x” is not a number"),
        ("Flows", "0\t7\n-7\t0", "Ayr → Cork: the value cannot be negative"),
        ("Flows", "0\tnan\n7\t0", "“nan” is not a number"),
        ("Flows", "0\t7\t7\t7", "room for 1 × 3"),
        ("Flows", "\tCork\tRome\nAyr\t7\t7", "“Rome” is neither"),
        ("Flows", "\tCork\tCork\nAyr\t7\t7", "Cork twice"),
        ("Flows", "", "no text"),
        ("Nodes", "name\thub cost\nAyr\t7\nRome\t8", "“Rome” would be a new node"),
        ("Nodes", "name\thub cost\nAyr\t7\nAyr\t8", "2 rows for Ayr"),
        ("Nodes", "name\tlat\tlon\nRome\t41\t12", "this project's nodes have x and y"),
        ("Nodes", "id\tx\ty\nR\t1\t2\nS\t3\t", "Node S, y: a position needs a number"),
        ("Nodes", "id\tx\ty\nR\t1\t2\nR\t3\t4", "used twice"),
        ("Nodes", "id\thub\n1\tmust\n2\tperhaps", "Ayr, hub: “perhaps” is not may, must or never"),
        ("Nodes", "id\tcost\thub cost\n1\t2\t3", "both mean"),
        ("Nodes", "1\n" * 3000, "the limit is 2,000 nodes"),
    ],
    ids=lambda text: text[:24],
)
def test_a_bad_paste_changes_nothing(user, table, text, reason):
    before = user.document.project
    user.open(table)
    user.paste(text)
    assert user.message.startswith("Nothing was pasted.") and reason in user.message
    assert user.document.project is before and user.steps == 0


def test_headers_and_ids_update_old_nodes_and_add_new_ones(user):
    user.paste("Code\tFixed cost\tY\tX\tOwner\n10\t5\t1\t2\tme\n007\t6\t3\t4\tyou\n")
    assert (user.problem.ids, user.steps) == (("1", "2", "10", "007"), 1)
    assert user.problem.hub_cost.tolist() == [30, 10, 5, 6]
    assert user.problem.positions[2:].tolist() == [[2, 1], [4, 3]]
    assert user.message == "1 node added. Left out: “Owner”."
    assert len(user.document.network.hub_of) == 4


def test_cities_pasted_into_an_empty_project_put_it_on_the_globe(start):
    user = start()
    user.paste('City\tLatitude\tLongitude\r\nRome\t41.9\t12.5\r\n"Old" Town\t-33.9\t18.4\r\n')
    assert (user.problem.space, user.problem.names) == ("geographic", ("Rome", '"Old" Town'))
    assert user.problem.positions.tolist() == [[12.5, 41.9], [18.4, -33.9]]
    user.document.undo_stack.undo()
    assert user.document.project == Project()


@pytest.mark.parametrize(
    ("text", "read_as"),
    [
        ("1\t2", "X and Y"),
        ("A\t1\t2", "Name, X and Y"),
        ("7\t1\t2", "Id, X and Y"),
        ("7\tA\t1\t2", "Id, Name, X"),
    ],
)
def test_first_nodes_without_headers_are_read_by_their_width(start, text, read_as):
    user = start()
    user.paste(text)
    assert user.problem.positions.tolist() == [[1, 2]]
    assert f"read as {read_as}" in user.message


@pytest.mark.parametrize("locale", ["en_US", "de_DE"])
def test_tables_copied_with_labels_rebuild_the_problem_to_the_last_digit(start, locale):
    use_locale(locale)
    random = np.random.default_rng(1)
    flows = random.random((4, 4)) * 10.0 ** random.integers(-9, 20, (4, 4)) * (1 - np.eye(4))
    problem = Problem(
        ids=("007", "NA", "3", "x y"),
        names=("=1+1", "tab\there", 'say "hi"\nagain', "<b>x</b>"),
        positions=random.normal(size=(4, 2)),
        given={"hub_cost": random.random(4), "hub_capacity": [1.125, np.inf, 2, 3], "flows": flows},
        central_sites=("may", "must", "never", "may"),
    )
    source = start(Project.of(problem))
    nodes = source.copy(labels=True)
    source.open("Flows")
    matrix = source.copy(labels=True)
    target = start()
    target.paste(nodes)
    assert target.message == "4 nodes added."
    target.open("Flows")
    target.paste(matrix)
    assert replace(target.problem, given={}) == replace(problem, given={})
    for name in ("hub_cost", "central_cost", "hub_capacity", "flows"):
        assert np.array_equal(getattr(target.problem, name), getattr(problem, name))


def test_copied_names_are_marked_as_text_for_spreadsheets(user):
    user.click(0, "Name")
    user.type("=1<2")
    user.select((0, "Name"), (0, "X"))
    user.copy()
    assert 'sdnum="1033;0;@">=1&lt;2</td><td>0</td>' in QApplication.clipboard().mimeData().html()
