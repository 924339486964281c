"""New, open, save and recover: what replaces the open project or puts it on disk."""

from collections.abc import Callable, Iterator, Mapping, Sequence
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
from sahhsc_gui.model.wording import counted, isolated
from sahhsc_gui.ui.autosave import Autosave, Draft, abandoned_drafts
from sahhsc_gui.ui.disk_watch import DiskWatch, fingerprint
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


def _ask(box: QMessageBox, choices: Mapping[QMessageBox.StandardButton, str]) -> int:
    """Each button with its words. The first is the default."""
    for button, words in choices.items():
        box.addButton(button).setText(words)
    box.setDefaultButton(next(iter(choices)))
    return box.exec()


class Filing(QObject):
    said = Signal(str)
    """A line for the status bar."""
    saving = Signal()
    """What is being typed should go into the project."""
    leaving = Signal()
    """The project may be about to go: work that is under way should put what it has into it."""

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self.disk = DiskWatch(self)
        self.disk.changed.connect(self._note_loss)
        self.autosave = Autosave(document, self.disk, self)
        self.autosave.failed.connect(self.said)
        self.importer = ImportFlow(document, window)
        self.importer.opened.connect(self._take_import)
        if document.path:
            self.disk.follow(document.path, fingerprint(document.path))
            remember_file(document.path)

    def shutdown(self) -> None:
        self.disk.follow(None)
        self.importer.shutdown()
        self.autosave.shutdown()

    def may_leave(self) -> bool:
        """Offers to save unsaved work. False if the user wants to stay, or the save failed."""
        self.leaving.emit()
        self.disk.look()
        document = self._document
        if document.undo_stack.isClean():
            return True
        text = f"Save the changes to “{isolated(project_name(document.project, document.path))}”?"
        box = message_box(self._window, QMessageBox.Icon.Question, text)
        box.setInformativeText("Otherwise they are lost.")
        answer = _ask(box, {_Button.Save: "&Save", _Button.Discard: "&Don’t Save", _Button.Cancel: "Cancel"})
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
                seen = fingerprint(path) if path else ""
                project = read()
        except InputError as error:
            show_error(self._window, f"{error}\n\nThe open project is unchanged.")
            return False
        self._document.reset(project, path)
        self.disk.follow(path, seen)
        self.autosave.discard()
        if path:
            remember_file(path)
        return True

    # Saving

    def save(self) -> bool:
        return self.save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self, ending: str = "") -> bool:
        """`ending` is added to the name that is proposed."""
        document = self._document
        dialog = QFileDialog(
            self._window, "Save As", str(self._folder()), f"Hub Designer project (*{SUFFIX})"
        )
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(SUFFIX)
        name = project_name(document.project, document.path).removesuffix(SUFFIX) + ending
        dialog.selectFile("".join(" " if sign in '<>:"/\\|?*' else sign for sign in name) + SUFFIX)
        chosen = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        return bool(chosen) and self.save_to(Path(chosen[0]))

    def save_to(self, path: Path) -> bool:
        own = self._document.path
        if own and path.resolve() == own.resolve() and self.disk.look() == "changed":
            return self._settle_conflict(own)
        return self._write(path)

    def _write(self, path: Path) -> bool:
        try:
            with _waiting():
                write_project(self._document.project, path)
        except InputError as error:
            show_error(self._window, f"{error}\n\nYour work is still open. Try Save As with another place.")
            return False
        self._document.path = path
        self.disk.follow(path, fingerprint(path))
        self._document.undo_stack.setClean()
        self.autosave.discard()
        remember_file(path)
        self.said.emit(f"Saved {path}")
        return True

    def _folder(self) -> Path:
        known = [path.parent for path in (self._document.path, *recent_files()) if path]
        return next((folder for folder in known if folder.is_dir()), Path(QDir.homePath()))

    # A file that someone else changed

    def reload(self) -> None:
        """One undo step, so that neither version is lost."""
        self.leaving.emit()
        if not (path := self._document.path):
            return
        try:
            with _waiting():
                seen, project = fingerprint(path), read_project(path)
        except InputError as error:
            show_error(self._window, f"{error}\n\nThe open project is unchanged.")
            return
        self._document.edit("Reload", project)
        self._document.undo_stack.setClean()
        self.disk.follow(path, seen)
        self.said.emit("Reloaded. Undo brings your version back.")

    def save_copy(self) -> bool:
        self.saving.emit()
        return self.save_as(" (copy)")

    def overwrite(self) -> bool:
        self.saving.emit()
        return self._write(self._document.path) if self._document.path else self.save_as()

    def _settle_conflict(self, path: Path) -> bool:
        """Whether the work is saved."""
        text = (
            f"“{isolated(path.name)}” was changed by another window or program since you opened or saved it."
        )
        box = message_box(self._window, QMessageBox.Icon.Warning, text)
        box.setInformativeText(
            "Save a Copy keeps both versions. Overwrite loses the other one. "
            "Reload takes it in place of yours, which Undo brings back."
        )
        choices = {_Button.Save: "Save a &Copy…", _Button.Yes: "&Overwrite", _Button.No: "&Reload"}
        answer = _ask(box, choices | {_Button.Cancel: "Cancel"})
        if answer == _Button.No:
            self.reload()
        return self.save_copy() if answer == _Button.Save else answer == _Button.Yes and self.overwrite()

    def _note_loss(self) -> None:
        if self.disk.state == "gone":
            # The window now holds the only copy.
            self._document.undo_stack.resetClean()

    # Recovery

    def offer_recovery(self) -> None:
        """Ask about each copy that a killed window left, until one is recovered."""
        for draft in abandoned_drafts():
            if self._offer(draft):
                return
            draft.release()

    def _offer(self, draft: Draft) -> bool:
        try:
            project, path, seen = draft.read()
        except InputError as error:
            aside = draft.file.replace(draft.file.with_name(f"unreadable-{draft.file.name}"))
            draft.discard()
            show_error(
                self._window, f"Unsaved work could not be recovered. It is kept as {aside}.", str(error)
            )
            return False
        text = f"Hub Designer ended before “{isolated(project_name(project, path))}” was saved. Recover it?"
        box = message_box(self._window, QMessageBox.Icon.Question, text)
        size = counted(project.problem.size, "node")
        box.setInformativeText(f"The copy has {size} and is from {draft.written:%d %B %Y, %H:%M}.")
        answer = _ask(box, {_Button.Yes: "&Recover", _Button.Discard: "&Discard", _Button.Cancel: "&Later"})
        if answer == _Button.Discard:
            draft.discard()
        if answer != _Button.Yes or not self.may_leave():
            return False
        self._document.reset(project, path)
        self._document.undo_stack.resetClean()
        self.disk.follow(path, seen)
        self.disk.look()
        self.autosave.adopt(draft)
        return True
