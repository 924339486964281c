import pytest
from PySide6.QtGui import QColor

import sahhsc_gui
from sahhsc_gui.ui.theme import colours
from tests.ui.studies.planner import cells, words
from tests.ui.window.user import laid_out, push


def test_a_step_is_clicked_adopted_exported_and_saved(planner, tmp_path):
    planner.press("F7")
    stairs = planner.stairs
    planner.finish(stairs)
    assert "none is missing" in words(stairs.card)
    assert {row[0] for row in cells(stairs.table)} == {"Latest arrival", "Coverage radii"}
    assert stairs.chart.deadline.value() == 260
    rule, step = next(entry for entry in stairs.steps if entry[0] == "radius")
    point = laid_out(stairs.chart).pixel(step.deadline, step.cost)
    assert QColor(stairs.chart.grab().toImage().pixel(point)).name() == colours().warning
    push(stairs.chart.viewport(), point)
    assert stairs.map.drawing.evaluation.network == step.network

    planner.push(stairs.adopt_button)
    assert (planner.problem.parameters.rule, planner.network, planner.steps) == (rule, step.network, 2)
    assert planner.document.evaluation.valid
    assert stairs.chart.deadline.value() == pytest.approx(step.deadline, rel=1e-5)

    with planner.answering(tmp_path / "steps.csv"):
        planner.push(stairs.export_button)
    assert len((tmp_path / "steps.csv").read_text("utf-8").splitlines()) == len(stairs.steps) + 1
    planner.save_as(tmp_path / "kept.sahhsc")
    kept = sahhsc_gui.load(tmp_path / "kept.sahhsc").scenario.staircases
    assert sum(len(each.steps) for each in kept) == len(stairs.steps)

    planner.fill("lambda1", "3")
    assert not cells(stairs.table)
    assert not stairs.adopt_button.isEnabled()
    planner.press("Ctrl+Z")
    assert cells(stairs.table)


def test_a_stopped_staircase_keeps_its_steps_and_claims_no_proof(large):
    large.press("F7")
    stairs = large.stairs
    large.wait(lambda: cells(stairs.table))
    large.push(stairs.stop_button)
    large.finish(stairs)
    assert "not proven" in words(stairs.card)
    assert large.document.project.scenario.staircases[0].steps
    assert not large.processes()
