"""A copy of unsaved work that outlives a crash, and finding such copies again."""

import uuid
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Signal

from sahhsc_gui.files.project_file import SUFFIX, read_project, write_project
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project
from sahhsc_gui.ui.disk_watch import DiskWatch
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.jobs import Delay, JobRunner
from sahhsc_gui.ui.storage import user_folder


class Draft:
    """One window's copy. Its lock tells a window that is still open from one that was killed."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self._origin = file.with_suffix(".origin")
        self._lock = QLockFile(str(file.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    @property
    def written(self) -> datetime:
        return datetime.fromtimestamp(self.file.stat().st_mtime)

    def write(self, project: Project, origin: Path | None, seen: str) -> None:
        self.file.parent.mkdir(parents=True, exist_ok=True)
        self.claim()
        self._origin.write_text(f"{origin or ''}\0{seen}", encoding="utf-8", errors="surrogateescape")
        write_project(project, self.file)

    def read(self) -> tuple[Project, Path | None, str]:
        """The project, the file that it came from, and that file's fingerprint at the time."""
        origin = ""
        with suppress(OSError):
            origin = self._origin.read_text(encoding="utf-8", errors="surrogateescape")
        path, _, seen = origin.partition("\0")
        return read_project(self.file), Path(path) if path else None, seen

    def discard(self) -> None:
        for file in (self.file, self._origin):
            with suppress(OSError):
                file.unlink()
        self.release()


def _folder() -> Path:
    return user_folder() / "autosave"


def abandoned_drafts() -> Iterator[Draft]:
    """The copies of windows that were killed, the newest first. Each comes claimed."""
    drafts = [Draft(file) for file in _folder().glob(f"draft-*{SUFFIX}")]
    return (draft for draft in sorted(drafts, key=lambda d: d.written, reverse=True) if draft.claim())


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, disk: DiskWatch, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.draft = Draft(_folder() / f"draft-{uuid.uuid4().hex}{SUFFIX}")
        self._document, self._disk = document, disk
        self._runner = JobRunner(self)
        self._runner.failed.connect(self._report)
        self._delay = Delay(self, 0, self._write)
        document.changed.connect(self._schedule)
        document.undo_stack.cleanChanged.connect(self._schedule)

    def adopt(self, draft: Draft) -> None:
        """Go on in a recovered copy, so that the work is on disk at every moment."""
        self.discard()
        self.draft = draft

    def discard(self) -> None:
        self._delay.stop()
        self._runner.shutdown()
        self.draft.discard()

    def shutdown(self) -> None:
        self._document.changed.disconnect(self._schedule)
        self._document.undo_stack.cleanChanged.disconnect(self._schedule)
        self.discard()

    def _schedule(self) -> None:
        if not self._delay.isActive():
            # Writing a large project takes a while, so it is done less often.
            self._delay.start(1000 + self._document.problem.size**2 // 50)

    def _write(self) -> None:
        draft, project, origin, seen = self.draft, self._document.project, self._disk.path, self._disk.seen
        if self._document.undo_stack.isClean():
            self.discard()
        elif self._runner.running:
            self._schedule()
        else:
            self._runner.start(lambda stop, report: draft.write(project, origin, seen))

    def _report(self, error: Exception) -> None:
        if not isinstance(error, InputError | OSError):
            raise error
        self.failed.emit(f"Autosave failed, so save your work yourself. {error}")
