import math
import socket

import pytest

from sahhsc_gui import InputError
from sahhsc_gui.studies import executors
from sahhsc_gui.ui.studies.sweep.values import parse_values
from tests.ui.studies.planner import cells, words
from tests.ui.window.user import small_project, use_locale


@pytest.mark.parametrize(
    ("locale", "text", "values"),
    [
        ("en_US", "10,12, 14; unlimited", [10, 12, 14, math.inf]),
        ("en_US", "31,000, 35,000.5", [31000, 35000.5]),
        ("en_US", "0.5,0.75,1", [0.5, 0.75, 1]),
        ("en_US", "0.1 to 0.3 by 0.1", [0.1, 0.2, 0.3]),
        ("en_US", "3..1; 2", [3, 2, 1]),
        ("de_DE", "0,5; 0,6, 1", [0.5, 0.6, 1]),
        ("de_DE", "1,5 to 2,5 by 0,5", [1.5, 2, 2.5]),
    ],
)
def test_lists_and_ranges_are_read_in_the_locale(locale, text, values):
    use_locale(locale)
    assert parse_values(text) == values


@pytest.mark.parametrize("text", ["ten", "1 to inf", "1 to 2 by 0", "0 to 1e20", "0.1 to 0.5", "10 12"])
def test_bad_lists_are_refused(text):
    with pytest.raises(InputError):
        parse_values(text)


def test_a_refused_value_is_named_and_nothing_runs(planner):
    sweep = planner.sweep(alpha_hub="0.5; 2")
    assert "between 0 and 1" in sweep.refusal.text()
    assert not sweep.start_button.isEnabled()
    planner.sweep(alpha_hub="0 to 1 by 0.01", deadline="1 to 100")
    assert "10,100 runs" in sweep.refusal.text()


def test_a_sweep_fills_table_and_charts_and_a_run_is_adopted(planner, tmp_path):
    sweep = planner.sweep(deadline="50; 260; unlimited")
    planner.push(sweep.form.boxes["rule"])
    assert sweep.plan.text().startswith("6 runs")
    planner.push(sweep.start_button)
    planner.finish(sweep)
    assert [row[3] for row in cells(sweep.table)] == ["No network"] * 2 + ["Optimal"] * 4
    drawn = [y for line in sweep.charts.charts["Cost"].listDataItems() for y in line.getData()[1]]
    assert sorted(drawn) == sorted(result.cost for result in sweep.results.values() if result.network)
    assert 0 < max(sweep.sites.hubs.opts["width"]) <= 4
    planner.click_row(sweep.table, 0)
    assert "Birch" in sweep.detail.text()
    assert not sweep.adopt_button.isEnabled()
    planner.click_row(sweep.table, 2)
    planner.push(sweep.adopt_button)
    assert (planner.problem.parameters.rule, planner.status, planner.steps) == (
        "radius",
        "Optimal network",
        1,
    )
    with planner.answering(tmp_path / "runs.xlsx"):
        planner.push(sweep.export_button)
    assert (tmp_path / "runs.xlsx").read_bytes().startswith(b"PK")
    planner.fill("lambda1", "3")
    assert words(sweep.card).startswith("Out of date")
    assert not sweep.adopt_button.isEnabled()


def test_a_failed_run_shows_its_error_and_a_stopped_sweep_keeps_the_rest(planner, monkeypatch):
    real = executors.solve_explained

    def solve(problem, options, stop, **how):
        if problem.parameters.deadline == 399:
            raise OSError("the disk is full")
        if problem.parameters.deadline < 399:
            stop.wait(60)
        return real(problem, options, stop=stop, **how)

    monkeypatch.setattr(executors, "solve_explained", solve)
    sweep = planner.sweep(deadline="400 to 380")
    planner.push(sweep.start_button)
    planner.wait(lambda: len(cells(sweep.table)) == 2)
    planner.push(sweep.stop_button)
    planner.finish(sweep)
    first, second, *others = cells(sweep.table)
    assert (first[2], second[2]) == ("Optimal", "Failed")
    assert "the disk is full" in second[-1]
    assert len(others) < 19
    assert words(sweep.card).startswith("Stopped after")


def test_a_silent_scheduler_does_not_hold_up_stop(planner):
    pytest.importorskip("distributed")
    with socket.create_server(("127.0.0.1", 0)) as silent:
        sweep = planner.sweep(deadline="260")
        planner.push(sweep.form.cluster.button)
        planner.enter(sweep.form.scheduler, f"tcp://127.0.0.1:{silent.getsockname()[1]}")
        planner.push(sweep.start_button)
        planner.push(sweep.stop_button)
        planner.finish(sweep)
    assert "had not answered" in words(sweep.card)


def test_numbers_of_hubs_are_swept_with_their_transport_and_emissions(planner_of):
    planner = planner_of(small_project(emission_factors=(0.3, 0.1, 0.05)))
    assert "whole number" in planner.sweep(hub_count="2.5").refusal.text()
    sweep = planner.sweep(hub_count="3; 4", transport_rate="0; 0.5")
    planner.push(sweep.start_button)
    planner.finish(sweep)
    assert [(row[1], row[2], row[7]) for row in cells(sweep.table)] == [
        (rate, hubs, hubs) for rate in ("0", "0.5") for hubs in "34"
    ]
    for title, read in (("Transport", lambda e: e.cost.transport), ("Emissions (kg)", lambda e: e.emissions)):
        drawn = [y for line in sweep.charts.charts[title].listDataItems() for y in line.getData()[1]]
        assert sorted(drawn) == sorted(read(run.evaluation) for run in sweep.results.values())
    planner.click_row(sweep.table, 3)
    planner.push(sweep.adopt_button)
    assert (str(planner.problem.parameters.hub_count), planner.problem.parameters.transport_rate) == (
        "4",
        0.5,
    )


def test_a_study_says_that_it_rests_on_assumed_values(planner):
    card = planner.sweep().card
    assert "an assumed hub cost of 1,000" in card.caveat.text()
    planner.document.edit_problem("Costs", planner.problem.with_given("hub_cost", [5] * 7))
    assert not card.caveat.isVisible()


def test_a_parameter_that_would_change_nothing_is_refused(planner):
    assert "Set emission factors first" in planner.sweep(carbon_price="1; 2").refusal.text()
