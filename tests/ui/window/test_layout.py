import re
from collections import Counter
from dataclasses import replace

import pytest
from PySide6.QtGui import QAction, QColor
from PySide6.QtWidgets import QApplication, QLabel, QMenu, QToolButton

from sahhsc_gui.files.examples import read_example
from sahhsc_gui.ui.canvas.overlays import legend_room
from sahhsc_gui.ui.canvas.view import MapView
from sahhsc_gui.ui.studies.table import RowTable
from sahhsc_gui.ui.theme import colours
from tests.ui.window.user import laid_out, push, use_locale


def test_the_layout_is_remembered_and_can_be_reset(user, user_of):
    user.window.docks.all[user.window.results].close()
    user.window.close()
    window = user_of().window
    assert not window.results.isVisible()
    window.docks.reset()
    assert window.results.isVisible()


def test_no_two_commands_share_a_key_or_a_menu_letter(user):
    actions = user.window.findChildren(QAction)
    keys = Counter(key.toString() for action in actions for key in action.shortcuts())
    assert [key for key, uses in keys.items() if uses > 1] == []
    for menu in user.window.findChildren(QMenu):
        letters = [entry.text().partition("&")[2][:1].lower() for entry in menu.actions()]
        assert [letter for letter, uses in Counter(letters).items() if letter and uses > 1] == [], (
            menu.title()
        )


def test_tab_goes_round_the_map_and_the_panels(user):
    window, visited = user.window, set()
    for _ in range(60):
        user.press("Tab")
        visited.add(window.focusWidget())
    assert {
        window.map,
        window.parameters.solve_button,
        window.results.hub_loads,
        window.tables.view,
    } <= visited


def test_the_data_check_takes_room_only_with_something_to_say(user):
    findings = user.window.findings
    user.document.edit_problem("Costs", user.problem.with_given("hub_cost", [5] * 7))
    user.fill("deadline", "1")
    user.wait(findings.isVisible)
    user.press("Ctrl+Z")
    user.wait(lambda: not findings.isVisible())


def test_solve_stays_in_its_place_when_the_data_check_appears(user):
    window, button = user.window, user.window.parameters.solve_button
    user.document.edit_problem("Costs", user.problem.with_given("hub_cost", [5] * 7))
    user.wait(lambda: not window.data_check.isVisible())
    place = laid_out(button).mapTo(window, button.rect().center())
    user.fill("deadline", "1")
    laid_out(window.findings)
    assert laid_out(button).mapTo(window, button.rect().center()) == place


def test_opening_a_group_applies_what_was_typed(user):
    push(user.window.parameters.fields["transport_rate"])
    user.type("3")
    push(user.window.parameters.folds["Travel times"].button)
    assert user.problem.parameters.transport_rate == 3


def test_a_narrow_map_keeps_its_nodes_clear_of_the_legend(qtbot):
    project, view = read_example("germany"), MapView()
    qtbot.addWidget(view)
    across, _ = legend_room(view.font())
    view.resize(round(2.6 * across), round(1.7 * across))
    view.show_network(project.problem, project.baseline_evaluation)
    view.show()
    laid_out(view).fit()
    assert across <= view.node_pixels[:, 0].min() < view.node_pixels[:, 0].max() <= view.width()


def test_a_narrow_table_of_a_study_cuts_no_name(qtbot):
    table = RowTable("Outages")
    qtbot.addWidget(table)
    table.restart(["Hub", "Late", "Left over"], numeric=(1, 2))
    table.add([(0, ["Frankfurt", 1000.0, 2000.0])])
    table.resize(120, 100)
    table.show()
    assert laid_out(table).columnWidth(0) > table.fontMetrics().horizontalAdvance("Frankfurt")
    table.resize(700, 100)
    assert laid_out(table).horizontalHeader().length() == table.viewport().width()


def test_the_tables_can_take_most_of_the_window_and_give_it_back(user):
    before = laid_out(user.window.tables).height()
    user.press("F11")
    assert laid_out(user.window.tables).height() > 1.5 * before
    user.press("F11")
    assert laid_out(user.window.tables).height() == pytest.approx(before, abs=20)


def test_every_button_of_the_toolbar_stays_in_the_narrowest_window(user):
    window, bar = user.window, user.window.menus.toolbar
    window.resize(window.minimumSizeHint())
    # 1366 x 768 at 150% is 910 x 512, which is 65 x 36 lines of the usual font.
    line = window.fontMetrics().height()
    assert window.width() <= 65 * line
    assert window.height() <= 33 * line
    buttons = [laid_out(bar).widgetForAction(entry) for entry in bar.actions()]
    assert [b.accessibleName() for b in buttons if isinstance(b, QToolButton) and not b.isVisible()] == []


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_highlighted_item_of_a_drop_down_list_can_be_read(user, theme):
    user.window.set_theme(theme)
    user.window.menus.chooser.showPopup()
    view = laid_out(user.window.menus.chooser.view())
    picture = view.viewport().grab(view.visualRect(view.currentIndex())).toImage()
    shades = [
        QColor(picture.pixel(x, y)).lightness() for x in range(4, 90) for y in range(3, picture.height() - 3)
    ]
    QApplication.activePopupWidget().close()
    assert max(shades) - min(shades) > 100
    assert Counter(shades).most_common(1)[0][0] == QColor(colours().accent_soft).lightness()


def test_one_screen_has_one_number_format(user_of):
    use_locale("de_DE")
    user = user_of(replace(read_example("germany"), notes=""))
    user.fill("deadline", "7:30")
    user.wait(user.window.findings.isVisible)
    texts = [label.text() for label in user.window.findChildren(QLabel) if label.isVisible()]
    texts += [user.window.findings.item(0).text(), user.window.tables.view.model().index(0, 2).data()]
    assert sum("7,5 h" in text for text in texts) >= 2
    assert [text for text in texts if re.search(r"\d\.\d|\d,\d{3},\d", text)] == []
