import threading

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QComboBox, QFileDialog, QLineEdit, QMainWindow, QMessageBox

from sahhsc_gui import Project, load
from sahhsc_gui.exports import geojson
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.exporting import export_actions


@pytest.fixture
def window(qtbot, tmp_path, monkeypatch):
    monkeypatch.setenv("SAHHSC_HOME", str(tmp_path / "home"))
    window = QMainWindow()
    qtbot.addWidget(window)
    window.document = Document(load("example:tutorial"))
    window.exports = {
        action.iconText().rstrip("…"): action for action in export_actions(window.document, window)
    }
    return window


def choose(qtbot, window, entry, path, kind=0):
    window.exports[entry].trigger()
    dialog = window.findChild(QFileDialog)
    for _ in range(kind):
        qtbot.keyClick(dialog.findChild(QComboBox, "fileTypeCombo"), Qt.Key.Key_Down)
    line = dialog.findChild(QLineEdit, "fileNameEdit")
    line.setText(str(path))
    qtbot.keyClick(line, Qt.Key.Key_Return)


def test_a_map_is_written_and_announced(qtbot, window, tmp_path):
    choose(qtbot, window, "Map", tmp_path / "plan")
    qtbot.waitUntil(lambda: "plan.png" in window.statusBar().currentMessage(), timeout=30_000)
    assert QImage(str(tmp_path / "plan.png")).width() == 2400


def test_the_chosen_kind_gives_the_suffix(qtbot, window, tmp_path):
    choose(qtbot, window, "Map", tmp_path / "plan", kind=2)
    qtbot.waitUntil(lambda: "plan.pdf" in window.statusBar().currentMessage(), timeout=30_000)


def test_the_window_stays_alive_while_writing_and_shows_a_failure(qtbot, window, tmp_path, monkeypatch):
    release = threading.Event()

    def slow(*_):
        release.wait(30)
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(geojson, "write_geojson", slow)
    choose(qtbot, window, "GeoJSON", tmp_path / "plan")
    assert not window.exports["Report"].isEnabled()
    release.set()
    qtbot.waitUntil(window.exports["Report"].isEnabled, timeout=30_000)
    assert "No space left" in window.findChild(QMessageBox).text()


def test_an_empty_project_offers_only_the_template(window):
    window.document.reset(Project())
    assert [name for name, action in window.exports.items() if action.isEnabled()] == ["Empty Template"]


def test_a_report_named_pdf_is_the_whole_report(qtbot, window, tmp_path):
    choose(qtbot, window, "Report", tmp_path / "report.pdf")
    qtbot.waitUntil(lambda: "report.pdf" in window.statusBar().currentMessage(), timeout=30_000)
    assert "Assumptions" in "".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)


def test_an_entry_never_writes_the_format_of_another(qtbot, window, tmp_path):
    choose(qtbot, window, "Report", tmp_path / "report.png")
    qtbot.waitUntil(lambda: window.findChild(QMessageBox) is not None, timeout=30_000)
    assert "must end in .html or .pdf" in window.findChild(QMessageBox).text()
    assert not (tmp_path / "report.png").exists()
