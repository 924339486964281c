import math
from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from sahhsc_gui import Network, Problem, Project, evaluate
from sahhsc_gui.model.node_edits import rename_node
from sahhsc_gui.solver.result import Result
from sahhsc_gui.ui.canvas.cards import share_text
from sahhsc_gui.ui.panels.deliveries import slowest_text
from sahhsc_gui.ui.properties import PropertiesDialog
from tests.ui.window.user import ASH, ELM, FIR, GUM, laid_out, push, small_project

ONE_HUB = Network((0,) * 7, (0,) * 7)


def texts(cells):
    return [cell.text() for cell in cells if cell.isVisible()]


def test_the_histogram_splits_the_flow_at_the_deadline(user):
    deliveries = user.window.results.deliveries
    for deadline, late, share in ((241, 0, "100%"), (240.9, 40, "90.4%")):
        user.fill("deadline", str(deadline))
        assert deliveries.histogram.late.opts["height"].sum() == late
        assert deliveries.histogram.on_time.opts["height"].sum() == 420 - late
        assert texts(deliveries.in_time) == [f"Within {deadline} h", share]


def test_pointing_at_a_time_gives_the_share_within_it_for_today_too(user_of):
    user = user_of(small_project().with_baseline(ONE_HUB))
    deliveries = user.window.results.deliveries
    histogram = laid_out(deliveries.histogram)
    histogram.grab()
    push(histogram.viewport(), histogram.mapFromScene(histogram.getViewBox().mapViewToScene(QPointF(100, 0))))

    def row(time):
        networks = user.document.evaluation, evaluate(user.problem, ONE_HUB)
        shares = [((each.delivery_times <= time).sum() - 7) / 42 for each in networks]
        return [f"Within {time} h", *(f"{math.floor(1000 * share) / 10:g}%" for share in shares)]

    assert texts(deliveries.in_pointed) == row(100)
    QTest.keyClick(histogram, Qt.Key.Key_Right)
    assert texts(deliveries.in_pointed) == row(105)


@pytest.mark.parametrize(
    ("deadline", "shown"), [(math.inf, "10.01"), (10.005, "10.005"), (10.0001, "10.01"), (11, "10.01")]
)
def test_the_slowest_time_is_rounded_up_but_never_past_a_deadline_that_it_meets(deadline, shown):
    problem = Problem(ids=("a", "b"), positions=[(0, 0), (1, 0)], given={"times": [[0, 10.0002], [0, 0]]})
    problem = problem.with_parameters(deadline=deadline, rule="arrival")
    assert slowest_text(evaluate(problem, Network((0, 0), (0, 0)))) == f"The slowest takes {shown}."


@pytest.mark.parametrize(
    ("rule", "why"), [("arrival", "waits for its whole region"), ("radius", "widest hub")]
)
def test_the_time_rule_says_why_it_counts_more(rule, why):
    project = small_project(rule=rule)
    assert why in slowest_text(evaluate(project.problem, ONE_HUB if rule == "arrival" else project.network))


def test_the_figures_left_after_an_impossible_solve_are_marked_as_earlier(user):
    user.fill("deadline", "1")
    assert not user.window.results.earlier.isVisible()
    user.solve()
    assert user.status == "No network is possible"
    assert user.window.results.earlier.isVisible()


def test_a_single_hub_and_its_idle_central_level_are_explained(user_of):
    user = user_of(small_project(deadline=math.inf, capacitated=False))
    assert not user.window.results.idle_central.isVisible()
    user.solve()
    assert "With no deadline, one hub can serve all." in user.explanation
    assert "passes between two hubs" in texts([user.window.results.idle_central])[0]


def test_a_result_at_an_accepted_gap_states_it_rounded_up(user):
    figures = user.document.evaluation
    result = Result(user.problem, "optimal", figures, figures.cost.total * (1 - 0.00821))
    user.document.edit("Solve", user.document.project, result)
    assert user.status == "Optimal within 0.83%"


def test_a_solve_that_ended_while_the_solver_was_compiled_says_to_solve_again(user):
    result = Result(user.problem, "feasible", user.document.evaluation, 0.0, preparing=True)
    user.document.edit("Solve", user.document.project, result)
    assert user.explanation.endswith("once only. Solve again.")


def test_made_up_and_assumed_values_are_named_until_they_are_replaced(user):
    caveat = user.window.results.status.caveat
    user.document.edit_problem("Edit", user.problem.with_made_up("flows"))
    assert texts([caveat]) == ["This rests on made-up flows and an assumed hub cost of 1,000."]
    user.wait(lambda: any("made" in finding.text.lower() for finding in user.window.findings.oddities))
    given = small_project().problem.with_given("hub_cost", [900] * 7)
    user.document.edit_problem("Edit", given)
    assert not caveat.isVisible()
    user.wait(lambda: not user.window.findings.count())


def test_the_cost_is_shown_by_part_and_what_is_switched_off_takes_no_room(user):
    results = user.window.results
    assert [row[:2] for row in results.cost.rows[:3]] == [
        ("Sites: 3 hubs, 2 central", "5,000"),
        ("2 central hubs", "4,000"),
        ("1 other hub", "1,000"),
    ]
    assert [part.name for part in results.cost.parts[1:]] == ["Links: 2"]
    assert [words for words, _ in results.cost.sums] == ["Cost per unit of flow"]
    for name, text in (("transport_rate", "2"), ("backbone_emissions", "0.5"), ("carbon_price", "100")):
        user.fill(name, text)
    # Twelve pairs each way send 10 over the backbone of 120.
    rows = {words: figure for words, figure, _ in results.cost.rows}
    assert (rows["Backbone"], rows["Carbon"]) == ("46,080", "1,440")
    assert results.cost.sums[-1] == ("Emissions", "14.4 t CO2e")
    assert sum(part.cost for part in results.cost.parts) == pytest.approx(user.document.evaluation.cost.total)
    assert not results.no_rate.isVisible()


@pytest.mark.parametrize(
    ("load", "capacity", "text"),
    [(999, 1000, "99%"), (1000, 1000, "100%"), (1001, 1000, "101%"), (0, 0, "100%"), (1, 0, "over")],
)
def test_rounding_does_not_hide_which_side_of_its_capacity_a_load_is(load, capacity, text):
    assert share_text(load, capacity) == text


def test_a_load_bar_leads_to_its_node(user):
    bars = laid_out(user.window.results.hub_loads)
    push(bars.viewport(), bars.visualItemRect(bars.item(0)).center())
    assert user.document.selected_nodes == [ELM]


def test_in_a_large_problem_the_figures_follow_the_map(user_of):
    problem = Problem(ids=tuple(map(str, range(120))), positions=[(n % 12, n // 12) for n in range(120)])
    user = user_of(Project.of(problem, Network((0,) * 120, (0,) * 120)))
    cost = user.window.results.cost
    user.document.edit_problem("Edit", user.problem.with_parameters(lambda1=3))
    assert cost.total == "2,000"
    user.wait(lambda: cost.total == "3,000")


def test_a_problem_in_the_data_leads_to_its_cell_and_goes_when_mended(user_of):
    user = user_of(Project.of(small_project().problem.with_given("hub_cost", [900] * 7)))
    findings, view = user.window.findings, lambda: user.window.tables.view
    user.document.edit_problem("Edit", user.problem.with_cells("times", (FIR, GUM), 0))
    user.wait(lambda: findings.oddities)
    push(laid_out(findings).viewport(), findings.visualItemRect(findings.item(0)).center())
    assert (view().currentIndex().row(), view().currentIndex().column()) == (FIR, GUM)
    user.type("7")
    user.type("0")
    user.press("Return")
    user.wait(lambda: not findings.oddities)
    assert user.problem.times[FIR, GUM] == 70


def test_names_and_units_are_never_markup(user):
    problem = rename_node(user.problem, ASH, "<b>x</b>").with_sites([ASH], hub="never")
    user.document.edit_problem("Edit", replace(problem, units=replace(problem.units, cost="<b>x</b>")))
    dialog = PropertiesDialog(user.document, user.window)
    dialog.notes.setPlainText("<b>x</b>")
    dialog.units["time"].setText("<b>x</b>")
    dialog.accept()
    showing = [label for label in user.window.findChildren(QLabel) if "<b>x" in label.text()]
    assert len(showing) >= 3
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}
    assert any("&lt;b&gt;x" in label.text() for label in user.window.findChildren(QLabel))
