import math

from sahhsc_gui import Project, evaluate
from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.options import Options
from sahhsc_gui.ui.studies.hub_count.window import HubCountWindow
from sahhsc_gui.ui.studies.tradeoff.window import TradeoffWindow
from tests.ui.studies.planner import cells, words
from tests.ui.window.user import laid_out, push, small_project

NO_LIMIT = Options(time_limit=math.inf)


def click_chart(chart, x, y):
    laid_out(chart).grab()
    push(chart.viewport(), chart.pixel(x, y))


def test_a_click_on_a_number_of_hubs_adopts_it_in_one_step(planner_of):
    planner = planner_of(small_project(transport_rate=0.1).with_options(NO_LIMIT))
    planner.press("F3")
    window = planner.window.findChild(HubCountWindow)
    planner.finish(window)
    assert words(window.card).startswith("The cheapest has")
    # Each node has a traffic of 120, so two hubs cannot hold the seven.
    assert [row[-1] for row in cells(window.table)] == ["No network is possible"] * 2 + ["Optimal"] * 5
    click_chart(window.chart, 5, 3000)
    assert (len(planner.network.hubs), planner.problem.parameters.hub_count) == (5, Count(5, 5))
    assert (planner.steps, planner.status, window.adopt_button.text()) == (1, "Optimal network", "In Use")
    cost, bars = planner.document.evaluation.cost, window.chart.bars
    assert (bars["transport"].opts["y0"][2], bars["transport"].opts["height"][2]) == (
        cost.fixed,
        cost.transport,
    )

    planner.click_row(window.table, 0)
    assert not window.adopt_button.isEnabled()
    planner.click_row(window.table, 3)
    planner.push(window.adopt_button)
    assert len(planner.network.hubs) == 4
    planner.fill("deadline", "300")
    assert (cells(window.table), words(window.card)[:14]) == ([], "Not worked out")


def test_the_tradeoff_needs_emission_factors_and_a_click_adopts_a_network_with_its_price(planner_of):
    planner = planner_of(
        Project.of(small_project(capacitated=False, deadline=400).problem).with_options(NO_LIMIT)
    )
    planner.press("Shift+F8")
    window = planner.window.findChild(TradeoffWindow)
    assert words(window.card).startswith("There are no emission factors yet")
    assert not window.start_button.isEnabled()
    for name, factor in (("spoke_emissions", "1"), ("link_emissions", "0.3"), ("backbone_emissions", "0.1")):
        planner.fill(name, factor)
    planner.push(window.start_button)
    planner.finish(window)
    assert "from the cheapest to the cleanest" in words(window.card)
    assert "best at some carbon price" in words(window.card)
    cheapest, second = window.found.points[:2]
    per_tonne = 1000 * (second.cost - cheapest.cost) / (cheapest.emissions - second.emissions)
    assert [row[2] for row in cells(window.table)[:2]] == ["", f"{per_tonne:.5g}"]
    click_chart(window.chart, second.emissions / 1000, second.cost)
    assert planner.network == second.network
    costs = [evaluate(planner.problem, point.network).cost.total for point in window.found.points]
    assert costs.index(min(costs)) == 1
