"""New, open, save and recover: what replaces the open project or puts it on disk."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QDir, QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from sahhsc_gui.files.examples import read_example
from sahhsc_gui.files.opening import is_project
from sahhsc_gui.files.project_file import SUFFIX, read_project, write_project
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.node_edits import blank_problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import counted
from sahhsc_gui.ui.autosave import Autosave, Draft, abandoned_drafts
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.importing.flow import FILE_FILTER, ImportFlow
from sahhsc_gui.ui.plain_text import message_box, show_error
from sahhsc_gui.ui.storage import recent_files, remember_file

_Button = QMessageBox.StandardButton


def project_name(project: Project, path: Path | None) -> str:
    return path.name if path else " ".join(project.title.split()) or "Untitled"


@contextmanager
def _waiting() -> Iterator[None]:
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QGuiApplication.restoreOverrideCursor()


class Filing(QObject):
    said = Signal(str)
    """A line for the status bar."""
    leaving = Signal()
    """The project may be about to go: work that is under way should put what it has into it."""

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self.autosave = Autosave(document, self)
        self.autosave.failed.connect(self.said)
        self.importer = ImportFlow(document, window)
        self.importer.opened.connect(self._take_import)
        if document.path:
            remember_file(document.path)

    def shutdown(self) -> None:
        self.importer.shutdown()
        self.autosave.shutdown()

    def may_leave(self) -> bool:
        """Offers to save unsaved work. False if the user wants to stay, or the save failed."""
        self.leaving.emit()
        document = self._document
        if document.undo_stack.isClean():
            return True
        text = f"Save the changes to “{project_name(document.project, document.path)}”?"
        box = message_box(self._window, QMessageBox.Icon.Question, text)
        box.setInformativeText("Otherwise they are lost.")
        box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
        box.button(_Button.Save).setText("&Save")
        box.button(_Button.Discard).setText("&Don’t Save")
        box.setDefaultButton(_Button.Save)
        answer = box.exec()
        return self.save() if answer == _Button.Save else answer == _Button.Discard

    # Opening

    def new(self, *, geographic: bool) -> None:
        self._replace(lambda: Project.of(blank_problem(geographic=geographic)))

    def open_example(self, name: str) -> None:
        self._replace(lambda: read_example(name))

    def choose_and_open(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(self._window, "Open", str(self._folder()), FILE_FILTER)
        if names:
            self.open([Path(name) for name in names])

    def open(self, paths: Sequence[Path]) -> None:
        if len(paths) == 1 and is_project(paths[0]):
            self._replace(lambda: read_project(paths[0]), paths[0].absolute())
        else:
            self.importer.open(paths)

    def _take_import(self, project: Project) -> None:
        if self._replace(lambda: project):
            self._document.undo_stack.resetClean()

    def _replace(self, read: Callable[[], Project], path: Path | None = None) -> bool:
        if not self.may_leave():
            return False
        try:
            with _waiting():
                project = read()
        except InputError as error:
            show_error(self._window, f"{error}\n\nThe open project is unchanged.")
            return False
        self._document.reset(project, path)
        self.autosave.discard()
        if path:
            remember_file(path)
        return True

    # Saving

    def save(self) -> bool:
        return self.save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        document = self._document
        dialog = QFileDialog(
            self._window, "Save As", str(self._folder()), f"Hub Designer project (*{SUFFIX})"
        )
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(SUFFIX)
        name = project_name(document.project, document.path).removesuffix(SUFFIX)
        dialog.selectFile("".join(" " if sign in '<>:"/\\|?*' else sign for sign in name) + SUFFIX)
        chosen = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        return bool(chosen) and self.save_to(Path(chosen[0]))

    def save_to(self, path: Path) -> bool:
        try:
            with _waiting():
                write_project(self._document.project, path)
        except InputError as error:
            show_error(self._window, f"{error}\n\nYour work is still open. Try Save As with another place.")
            return False
        self._document.path = path
        self._document.undo_stack.setClean()
        self.autosave.discard()
        remember_file(path)
        self.said.emit(f"Saved {path}")
        return True

    def _folder(self) -> Path:
        known = [path.parent for path in (self._document.path, *recent_files()) if path]
        return next((folder for folder in known if folder.is_dir()), Path(QDir.homePath()))

    # Recovery

    def offer_recovery(self) -> None:
        """Ask about each copy that a killed window left, until one is recovered."""
        for draft in abandoned_drafts():
            if self._offer(draft):
                return
            draft.release()

    def _offer(self, draft: Draft) -> bool:
        try:
            project, path = draft.read()
        except InputError as error:
            aside = draft.file.replace(draft.file.with_name(f"unreadable-{draft.file.name}"))
            draft.discard()
            show_error(
                self._window, f"Unsaved work could not be recovered. It is kept as {aside}.", str(error)
            )
            return False
        text = f"Hub Designer ended before “{project_name(project, path)}” was saved. Recover it?"
        box = message_box(self._window, QMessageBox.Icon.Question, text)
        size = counted(project.problem.size, "node")
        box.setInformativeText(f"The copy has {size} and is from {draft.written:%d %B %Y, %H:%M}.")
        box.setStandardButtons(_Button.Yes | _Button.Discard | _Button.Cancel)
        for button, words in (
            (_Button.Yes, "&Recover"),
            (_Button.Discard, "&Discard"),
            (_Button.Cancel, "&Later"),
        ):
            box.button(button).setText(words)
        box.setDefaultButton(_Button.Yes)
        answer = box.exec()
        if answer == _Button.Discard:
            draft.discard()
        if answer != _Button.Yes or not self.may_leave():
            return False
        self._document.reset(project, path)
        self._document.undo_stack.resetClean()
        self.autosave.adopt(draft)
        return True
