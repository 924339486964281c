"""From paths to a project, or to an edit of the open one."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QDialog, QFileDialog, QInputDialog, QProgressDialog, QWidget

from sahhsc_gui.files.ap import ap_cases
from sahhsc_gui.files.importing.formats import SUFFIXES
from sahhsc_gui.files.importing.reading import Reading, with_todays_network
from sahhsc_gui.files.opening import Input, is_whole, open_inputs
from sahhsc_gui.files.project_file import SUFFIX
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.jobs import JobRunner
from sahhsc_gui.ui.plain_text import label, menu_text, show_error

_TABLES = " ".join(f"*{suffix}" for suffix in (*SUFFIXES, ".json", ".zip"))
_TABLE_FILTER = f"Tables ({_TABLES});;All files (*)"
FILE_FILTER = f"Projects and tables (*{SUFFIX} {_TABLES});;Projects (*{SUFFIX});;{_TABLE_FILTER}"


class ImportFlow(QObject):
    """Its methods return at once. Until an import succeeds, the document stays as it is."""

    FILE_FILTER = FILE_FILTER
    opened = Signal(Project)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._window = document, parent
        self.dialog: QDialog | None = None
        """The one that is open, if any."""
        self._projects = JobRunner(self)
        self._projects.finished.connect(self._project_read)
        self._projects.failed.connect(self._failed)
        # It outlives each dialog, so that closing one never waits for a thread.
        self._tables = JobRunner(self)

    def open(self, paths: Sequence[Input]) -> None:
        """A project opens at once, the AP data asks for a case, and tables get a preview."""
        self._dismiss()
        if not any(map(is_whole, paths)):
            self._preview(paths, adding=False)
        elif cases := ap_cases(Path(paths[0])):
            chooser = QInputDialog(self._window)
            chooser.setWindowTitle("Open the AP data")
            chooser.setLabelText(
                "Case: the number of nodes, then loose (L) or tight (T) costs and capacities"
            )
            chooser.setComboBoxItems(cases)
            chooser.textValueSelected.connect(lambda case: self._read_project(paths, case))
            self._show(chooser)
        else:
            self._read_project(paths, None)

    def add_table(self, paths: Sequence[Input] | None = None) -> None:
        """Put tables into the open project, as one undo step."""
        self._dismiss()
        if paths is None:
            folder = str(self._document.path.parent) if self._document.path else ""
            paths = QFileDialog.getOpenFileNames(self._window, "Add a table", folder, _TABLE_FILTER)[0]
        if whole := next(filter(is_whole, paths), None):
            show_error(self._window, f"{whole}: this is a whole problem, not a table. Use Open for it.")
        elif paths:
            self._preview(paths, adding=True)

    def shutdown(self) -> None:
        self._dismiss()
        self._projects.shutdown()
        self._tables.shutdown()

    def _show(self, dialog: QDialog) -> None:
        def forget() -> None:
            if self.dialog is dialog:
                self.dialog = None
            dialog.deleteLater()

        self.dialog = dialog
        dialog.finished.connect(forget)
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        # A progress dialog shows itself, and only if the work takes a while.
        if not isinstance(dialog, QProgressDialog):
            dialog.show()

    def _dismiss(self) -> None:
        self._projects.abandon()
        if isinstance(self.dialog, QProgressDialog):
            self.dialog.reset()
        if self.dialog:
            self.dialog.reject()

    def _read_project(self, paths: Sequence[Input], case: str | None) -> None:
        waiting = QProgressDialog("", "Cancel", 0, 0, self._window)
        waiting.setWindowTitle("Open")
        waiting.setLabel(label(f"Opening {Path(paths[0]).name}…"))
        waiting.setMinimumDuration(300)
        waiting.setValue(0)
        waiting.canceled.connect(self._dismiss)
        self._show(waiting)
        self._projects.start(lambda stop, report: open_inputs(paths, ap=case))

    def _project_read(self, project: Project) -> None:
        self._dismiss()
        self.opened.emit(project)

    def _failed(self, error: Exception) -> None:
        self._dismiss()
        if not isinstance(error, InputError):
            raise error
        show_error(self._window, str(error))

    def _preview(self, paths: Sequence[Input], adding: bool) -> None:
        # The window's start must not wait for the readers of tables.
        from sahhsc_gui.ui.importing.dialog import ImportDialog

        files = [Path(path) for path in paths]
        dialog = ImportDialog(files, self._document.project, self._tables, self._window, adding=adding)
        dialog.accepted.connect(lambda: self._adopt(dialog.reading, dialog.subject, dialog.adding))
        self._show(dialog)

    def _adopt(self, reading: Reading | None, subject: str, adding: bool) -> None:
        assert reading
        project = reading.project
        if not adding:
            self.opened.emit(project)
            return
        # A solve may have ended meanwhile, and its network is kept.
        edited = replace(self._document.project.with_edit(project.problem), notes=project.notes)
        if project.baseline and any("network" in finding.roles for finding in reading.findings):
            edited = with_todays_network(edited, project.baseline)
        self._document.edit(f"Import {menu_text(subject)}", edited)
