"""The Export menu. Files are written off the interface thread."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog, QMainWindow, QProgressDialog, QWidget

from sahhsc_gui.exports import FORMATS, REPORTS, Format, export, export_template, format_of
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.jobs import Delay, JobRunner
from sahhsc_gui.ui.plain_text import show_error
from sahhsc_gui.ui.storage import settings
from sahhsc_gui.ui.theme import set_icon


def _formats(*suffixes: str) -> tuple[Format, ...]:
    return tuple(kind for kind in FORMATS if kind.suffix in suffixes)


_ENTRIES = (
    (
        "&Report…",
        "file-document-outline",
        "The map, costs, loads and timetable, as one web page or a PDF",
        REPORTS,
    ),
    ("&Map…", "image-outline", "The map as PNG, SVG or PDF", _formats(".png", ".svg", ".pdf")),
    (
        "&Workbook…",
        "table-large",
        "The data, parameters and results; it can be opened again",
        _formats(".xlsx"),
    ),
    ("&GeoJSON…", "earth", "Sites, links and service areas for a GIS", _formats(".geojson")),
    ("Gra&phML…", "graph-outline", "The network for graph tools", _formats(".graphml")),
    (
        "Model as &LP or MPS…",
        "function-variant",
        "The optimisation model for another solver",
        _formats(".lp", ".mps"),
    ),
)
_FOLDER_SETTING = "export/folder"


def export_actions(document: Document, parent: QWidget) -> list[QAction]:
    return Exporter(document, parent).actions


class Exporter(QObject):
    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self._jobs = JobRunner(self)
        self._jobs.finished.connect(self._done)
        self._jobs.failed.connect(self._failed)
        self._busy: QProgressDialog | None = None
        self._slow = Delay(self, 400, self._show_busy)
        self.actions = [
            self._action(text, icon, tip, partial(self._export, formats))
            for text, icon, tip, formats in _ENTRIES
        ]
        self.actions.append(
            self._action(
                "Empty &Template…", "table-plus", "A workbook to fill in, with notes", self._template
            )
        )
        document.changed.connect(self._enable)
        self._enable()
        if application := QCoreApplication.instance():
            # A file that is being written is finished, not lost.
            application.aboutToQuit.connect(self._jobs.shutdown)

    def _action(self, text: str, icon: str, tip: str, run: Callable[[], None]) -> QAction:
        action = QAction(text, self)
        set_icon(action, icon)
        action.setStatusTip(tip)
        action.triggered.connect(lambda: run())
        return action

    def _enable(self) -> None:
        *of_project, template = self.actions
        template.setEnabled(not self._jobs.running)
        for action in of_project:
            action.setEnabled(self._document.problem.size > 0 and not self._jobs.running)

    def _export(self, formats: tuple[Format, ...]) -> None:
        document = self._document
        write = partial(export, document.project, result=document.result, report=formats == REPORTS)
        self._ask(document.path.stem if document.path else "network", formats, write)

    def _template(self) -> None:
        self._ask("template", _formats(".xlsx"), export_template)

    def _ask(self, stem: str, formats: tuple[Format, ...], write: Callable[[Path], None]) -> None:
        project = self._document.path
        folder = project.parent if project else settings().value(_FOLDER_SETTING, str(Path.home()))
        dialog = QFileDialog(self._window, "Export", str(folder))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        by_filter = {f"{kind.title} (*{kind.suffix})": kind.suffix for kind in formats}
        dialog.setNameFilters(list(by_filter))
        # The dialog adds the suffix itself, so that it asks before it overwrites.
        dialog.setDefaultSuffix(formats[0].suffix)
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(by_filter[chosen]))
        dialog.selectFile(stem + formats[0].suffix)
        dialog.fileSelected.connect(lambda name: self._start(write, Path(name), formats))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _start(self, write: Callable[[Path], None], path: Path, formats: tuple[Format, ...]) -> None:
        def work(*_: object) -> Path:
            # The suffix of another entry would write something else than was asked for.
            format_of(path, formats)
            write(path)
            return path

        settings().setValue(_FOLDER_SETTING, str(path.parent))
        self._jobs.start(work)
        self._slow.start()
        self._enable()

    def _show_busy(self) -> None:
        self._busy = QProgressDialog("Writing the file. You can go on working.", "Hide", 0, 0, self._window)
        self._busy.setWindowTitle("Export")
        self._busy.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self._busy.show()

    def _end(self) -> None:
        self._slow.stop()
        if self._busy:
            self._busy.deleteLater()
            self._busy = None
        self._enable()

    def _done(self, path: Path) -> None:
        self._end()
        if isinstance(self._window, QMainWindow):
            self._window.statusBar().showMessage(f"Exported to {path}", 8000)

    def _failed(self, error: Exception) -> None:
        self._end()
        if isinstance(error, InputError):
            show_error(self._window, str(error))
        else:
            show_error(
                self._window, "The export failed. The project and any older file are unchanged.", repr(error)
            )
