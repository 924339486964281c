from PySide6.QtCore import QPoint

from sahhsc_gui import Project
from tests.ui.window.user import laid_out, push


def click_header(user, title):
    header = laid_out(user.tables.view.horizontalHeader())
    point = QPoint(header.sectionViewportPosition(user.index(0, title).column()) + 15, 8)
    push(header.viewport(), point)


def test_a_header_sorts_up_then_down_then_not_at_all(user):
    orders = []
    for _ in range(3):
        click_header(user, "Hub cost")
        orders.append(user.column("Name"))
    assert orders == [["Ayr", "Cork", "Bath"], ["Bath", "Cork", "Ayr"], ["Cork", "Ayr", "Bath"]]
    assert (user.steps, user.document.selection) == (0, ())


def test_ids_sort_as_people_count(user):
    click_header(user, "Id")
    assert user.column("Id") == ["1", "2", "10"]


def test_an_edit_in_a_sorted_table_reaches_its_own_node(user):
    click_header(user, "Name")
    user.click(0, "Hub cost")
    user.paste("7\n8")
    assert user.problem.hub_cost.tolist() == [30, 7, 8]


def test_the_filter_holds_for_every_table_and_protects_hidden_rows(user):
    user.qtbot.keyClicks(user.tables.filter, "BAT, ayr")
    assert user.column("Name") == ["Ayr", "Bath"]
    user.open("Flows")
    user.tables.select_all()
    user.use("Fill", "9")
    assert user.problem.flows.tolist() == [[0, 1, 2], [9, 0, 9], [9, 9, 0]]


def test_selected_rows_are_the_selected_nodes_both_ways(user):
    user.select((1, "Name"), (2, "X"))
    assert user.document.selection == ("2", "10")
    user.document.select([0])
    click_header(user, "Name")
    assert user.tables.view.selected_mask().all(axis=1).tolist() == [False, False, True]
    assert user.document.selection == ("1",)


def test_a_cell_of_a_matrix_is_its_route_both_ways(user):
    user.open("Flows")
    user.click(2, 0)
    assert user.document.selected_nodes == [2, 0]
    user.document.select([0, 2])
    assert user.copy() == "2"


def test_reveal_goes_to_the_cell_even_if_it_is_filtered_out(user):
    user.tables.filter.setText("Cork")
    user.tables.reveal("hub_cost", 2, None)
    assert user.copy() == "200"
    user.tables.reveal("flows", 2, 1)
    assert user.copy() == "6"


def test_another_project_starts_without_filter_or_sort(user):
    problem = user.problem
    click_header(user, "Name")
    user.tables.filter.setText("Ayr")
    user.document.reset(Project())
    assert user.column("Name") == []
    user.document.reset(Project.of(problem))
    assert user.column("Name") == ["Cork", "Ayr", "Bath"]
