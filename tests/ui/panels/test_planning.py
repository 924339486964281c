"""A planner's ways through the whole window, with mouse and keys."""

import math
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.options import Options
from tests.ui.window.user import laid_out, small_project

SAMPLE = Path(__file__).resolve().parents[3] / "docs" / "france.xlsx"


def test_from_a_rate_and_four_hubs_to_a_saved_network(user_of, tmp_path):
    user = user_of(small_project(capacitated=False).with_options(Options(time_limit=math.inf)))
    results = user.window.results

    def transport():
        return next(figure for words, figure, _ in results.cost.rows if words == "Transport")

    laid_out(results.no_rate).setFocus()
    user.press("Tab", "Return")
    user.type("0.1")
    user.press("Tab")
    user.type("4")
    user.press("F5")
    user.wait_for_result()
    assert (user.status, len(user.network.hubs)) == ("Optimal network", 4)
    assert not results.no_rate.isVisible()

    solved, before = user.document.evaluation, transport()
    node = next(node for node in range(7) if node not in user.network.hubs)
    farthest = max(user.network.hubs, key=lambda hub: user.problem.distances[node, hub])
    point = user.hold((node, user.network.hub_of[node]), farthest)
    assert transport() != before
    user.let_go(point)
    assert user.document.evaluation.cost.transport > solved.cost.transport

    user.save_as(tmp_path / "plan.sahhsc")
    again = user_of()
    again.open(tmp_path / "plan.sahhsc")
    again.wait(lambda: again.network == user.network)
    assert (again.problem.parameters.transport_rate, again.problem.parameters.hub_count) == (0.1, Count(4, 4))
    assert again.window.results.cost.rows == results.cost.rows
    assert again.window.parameters.fields["hub_count"].text() == "4"


def test_from_a_workbook_of_town_names_to_a_report_with_the_saving(user, tmp_path):
    """The tutorial's way, with its workbook."""
    user.open(SAMPLE)
    user.wait(lambda: user.window.filing.importer.dialog)
    preview = user.window.filing.importer.dialog
    user.wait(lambda: preview.verdict.buttons)
    assert "Are all its 6 hubs central?" in preview.verdict.text.text()
    user.push(preview.verdict.buttons[0])
    user.wait(preview.import_button.isEnabled)
    user.push(preview.import_button)
    user.wait(lambda: user.problem.size == 14)
    longitude, latitude = user.problem.positions[user.problem.index["Lyon"]]
    assert (round(latitude), round(longitude), user.status) == (46, 5, "Today's network")

    user.fill("deadline", "14")
    user.fill("transport_rate", "0.002")
    user.window.parameters.reveal("rule")
    user.press("Up")
    user.fill("time_limit", "")
    today = user.document.evaluation
    user.solve()
    assert (user.status, today.valid) == ("Optimal network", False)
    assert user.document.project.baseline == today.network
    saved = f"Saves {today.cost.total - user.document.evaluation.cost.total:,.0f}"
    assert user.window.results.saving.title.text() == saved
    user.push(user.window.results.saving.changes)
    assert user.map.changes_shown

    report = tmp_path / "report.html"
    with user.answering(report):
        user.press("Alt+F")
        for letter in "er":
            user.wait(QApplication.activePopupWidget)
            QTest.keyClick(QApplication.activePopupWidget(), letter)
    user.wait(lambda: "Exported" in user.window.statusBar().currentMessage())
    text = report.read_text(encoding="utf-8")
    assert saved in text
    assert "an assumed hub cost" in text
