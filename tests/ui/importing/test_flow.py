import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.files.project_file import write_project
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.importing import reader
from sahhsc_gui.ui.importing.flow import ImportFlow
from tests.files.importing import test_cases
from tests.files.importing.samples import CLEAN, FLOWS, NODES
from tests.files.importing.test_cases import READINGS, paths
from tests.ui.window.user import PATIENCE, laid_out, push


class User:
    def __init__(self, qtbot, folder):
        self.qtbot, self.folder = qtbot, folder
        self.window = QWidget()
        self.write(**CLEAN)
        self.document = Document(open_inputs([folder]), self.window)
        self.flow, self.opened = ImportFlow(self.document, self.window), []
        self.flow.opened.connect(self.opened.append)

    def write(self, **tables):
        for name, text in tables.items():
            (self.folder / f"{name}.csv").write_text(text, encoding="utf-8")
        return [self.folder / f"{name}.csv" for name in tables]

    def wait(self):
        self.qtbot.waitUntil(lambda: self.flow.dialog.reading is not None, timeout=PATIENCE)
        return self.flow.dialog

    def open(self, *paths):
        self.flow.open(paths or [self.folder])
        return self.wait()

    def click(self, button):
        push(button)

    def choose(self, chooser, text):
        chooser.showPopup()
        chooser.view().setCurrentIndex(chooser.model().index(chooser.findText(text), 0))
        self.qtbot.keyClick(chooser.view(), Qt.Key.Key_Return)
        self.wait()


@pytest.fixture
def user(qtbot, tmp_path):
    (tmp_path / "plan").mkdir()
    user = User(qtbot, tmp_path / "plan")
    yield user
    user.flow.shutdown()
    user.window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def test_tables_are_previewed_with_their_assumptions_and_then_opened(user):
    dialog = user.open(*user.write(times=CLEAN["times"]))
    assert "default of 1,000" in dialog.verdict.text.text()
    assert dialog.sheets.choosers["times.csv"].currentText() == "Times"
    assert not user.opened
    user.click(dialog.import_button)
    assert [project.problem.space for project in user.opened] == ["schematic"]
    assert user.flow.dialog is None


def test_the_preview_fits_a_small_screen_with_every_setting_shown(user):
    dialog = user.open()
    dialog.formats.show_country(True)
    dialog.map.show()
    # 1366 pixels at 150% are 65 lines of the usual font.
    assert laid_out(dialog).minimumSizeHint().width() <= 65 * dialog.fontMetrics().height()


def test_a_question_holds_the_import_until_it_is_answered(user):
    user.write(flows="from;to;flow\nA;B;1,000\n")
    dialog = user.open()
    assert not dialog.import_button.isEnabled()
    user.click(dialog.verdict.buttons[0])
    user.click(user.wait().import_button)
    assert user.opened[0].problem.flows.sum() == 1000


def test_the_role_of_a_sheet_can_be_corrected(user):
    dialog = user.open()
    user.choose(dialog.sheets.choosers["times.csv"], "Distances")
    user.choose(dialog.sheets.choosers["flows.csv"], "Not used")
    user.qtbot.keyClicks(dialog.formats.speed, "0.5")
    user.click(user.wait().import_button)
    problem = user.opened[0].problem
    assert (problem.distances[0, 3], problem.times[0, 3], problem.flows.sum()) == (3, 6, 0)


def test_the_field_of_a_column_can_be_corrected(user):
    dialog = user.open(*user.write(nodes=NODES.replace("hub_cost", "Rent")))
    user.choose(dialog.preview.choosers[4], "Hub cost")
    user.choose(dialog.preview.choosers[5], "Central capacity")
    user.choose(dialog.preview.choosers[1], "Not used")
    user.click(dialog.import_button)
    problem = user.opened[0].problem
    assert problem.given.keys() == {"hub_cost", "central_capacity"}
    assert (problem.hub_cost[1], problem.central_capacity[1], problem.names[1]) == (1500, 8000, "")


def test_another_column_of_a_list_can_be_its_value(user):
    user.write(flows="from,to,parcels,letters\nA,B,1,20\n")
    dialog = user.open()
    user.choose(dialog.preview.choosers[3], "Flows")
    user.click(dialog.import_button)
    assert user.opened[0].problem.flows.sum() == 20


def test_a_fault_is_shown_at_its_cell_and_the_mended_file_is_read_again(user):
    user.write(times=CLEAN["times"].replace("1.75,2.5", "1.75,<b>soon</b>"))
    dialog = user.open()
    assert "'<b>soon</b>' is not a number" in dialog.verdict.text.text()
    assert dialog.verdict.text.textFormat() == Qt.TextFormat.PlainText
    assert (dialog.preview.model().sheet.key, dialog.preview.model().fault) == ("times.csv", (4, 3))
    user.qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert not user.opened
    user.write(times=CLEAN["times"])
    user.click(dialog.again_button)
    assert user.wait().import_button.isEnabled()


@pytest.mark.parametrize("way", ["add_table", "open"])
def test_one_table_goes_into_the_project_as_one_undo_step(user, way):
    before = user.document.project
    getattr(user.flow, way)(user.write(flows=FLOWS.replace("44", "45")))
    user.click(user.wait().import_button)
    assert user.document.problem == before.problem.with_cells("flows", (1, 3), 45)
    assert (user.document.undo_stack.count(), user.opened) == (1, [])
    user.document.undo_stack.undo()
    assert user.document.project == before


def test_reading_runs_off_the_interface_thread_and_escape_cancels_it(user, monkeypatch):
    threads, ended = [], threading.Event()

    def endless(paths, settings, progress):
        threads.append(threading.current_thread())
        try:
            while not ended.wait(0.005):
                progress("Reading a large file", 0.5)
        finally:
            ended.set()

    monkeypatch.setattr(reader, "read_sheets", endless)
    user.flow.open([user.folder])
    dialog = user.flow.dialog
    user.qtbot.waitUntil(lambda: dialog.verdict.text.text() == "Reading a large file")
    user.qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    user.qtbot.waitUntil(ended.is_set)
    assert threads[0] is not threading.main_thread()
    assert (user.flow.dialog, user.opened) == (None, [])


def test_a_project_opens_without_a_preview_and_a_damaged_one_gives_a_message(user):
    path = user.folder / "plan.sahhsc"
    write_project(user.document.project, path)
    user.flow.open([path])
    user.qtbot.waitUntil(lambda: user.opened == [user.document.project])
    path.write_bytes(path.read_bytes()[:300])
    user.flow.open([path])
    user.qtbot.waitUntil(lambda: user.window.findChild(QMessageBox) is not None)
    assert "cut short" in user.window.findChild(QMessageBox).text()
    assert len(user.opened) == 1


def test_the_ap_data_asks_for_its_case(user):
    for name, text in {"1.3": "1 0 0 0", "FcostL.1": "7", "FcostT.1": "8", "CapL.1": "9"}.items():
        (user.folder / name).write_text(text)
    user.flow.open([user.folder])
    user.flow.dialog.setTextValue("1TL")
    user.flow.dialog.accept()
    user.qtbot.waitUntil(lambda: bool(user.opened))
    assert user.opened[0].problem.hub_cost[0] == 8


def figures(dialog):
    return {key: label.text() for key, label in dialog.figures.values.items()}


def answer(user, text):
    user.click(next(button for button in user.flow.dialog.verdict.buttons if text in button.text()))
    return user.wait()


def test_the_preview_ends_with_figures_to_check(user):
    assert figures(user.open()) == {
        "nodes": "4",
        "pairs": "9",
        "total_flow": "3,475.5",
        "largest_flow": "2,100",
        "longest_time": "3",
    }


def test_a_log_offers_its_peak_day_and_an_answer_can_be_taken_back(user):
    user.write(flows="Order,Date,From,To\n1,2031-01-02,A,B\n2,2031-01-03,A,B\n3,2031-01-03,C,D\n")
    assert figures(user.open())["total_flow"] == "3 shipments"
    assert figures(answer(user, "peak day"))["total_flow"] == "2 shipments/day"
    user.click(user.flow.dialog.back_button)
    assert figures(user.wait())["total_flow"] == "3 shipments"


@pytest.mark.parametrize(("case", "answers", "expected"), [row for row in READINGS if row[1]])
def test_the_questions_of_each_case_can_be_answered_by_mouse(user, case, answers, expected):
    user.open(*paths(case))
    for text in answers:
        answer(user, text)
    user.click(user.flow.dialog.import_button)
    found = test_cases.figures(user.opened[0].problem)
    assert {key: found[key] for key in expected} == expected


def test_towns_open_as_a_new_project_and_a_doubtful_one_is_clicked_on_the_map_or_typed(user):
    dialog = user.open(*user.write(flows="from,to,flow\nChicago,Springfield,4\nDenver,Main depot,3\n"))
    assert [name for name, _ in dialog.map.places] == ["Chicago", "Denver"]
    oregon = next(n for n, (name, _) in enumerate(dialog.map.candidates) if "Oregon" in name)
    push(dialog.map, laid_out(dialog.map).candidate_point(oregon).toPoint())
    assert "'Main depot'" in user.wait().verdict.text.text()
    user.qtbot.keyClicks(dialog.verdict.entry, "Omaha")
    user.qtbot.keyClick(dialog.verdict.entry, Qt.Key.Key_Return)
    user.click(user.wait().import_button)
    assert user.opened[0].problem.positions[:, 0].round().tolist() == [-88, -123, -105, -96]


def test_a_network_goes_into_the_open_project_as_its_baseline(user):
    user.open(*user.write(network="node,hub\nA,A\nB,A\nC,C\nD,C\n"))
    user.click(answer(user, "all hubs").import_button)
    project = user.document.project
    assert (project.baseline.central_hubs, project.network, user.opened) == ((0, 2), project.baseline, [])
