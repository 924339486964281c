"""Reading tables again and again, as the user corrects how."""

from collections.abc import Callable, Sequence
from pathlib import Path
from threading import Event
from time import monotonic

from sahhsc_gui.files.importing.reading import Reading, interpret
from sahhsc_gui.files.importing.settings import Settings
from sahhsc_gui.files.importing.sheet import Sheet
from sahhsc_gui.files.importing.sources import read_sheets
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project

_REPORT_SECONDS = 0.05


class Cancelled(Exception):
    pass


class Reader:
    """Keeps the files' cells, which only another encoding or delimiter changes."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self._paths = paths
        self._kept: dict[tuple[str | None, str | None], list[Sheet]] = {}

    def forget(self) -> None:
        self._kept = {}

    def read(
        self,
        settings: Settings,
        base: Project | None,
        stop: Event,
        report: Callable[[tuple[str, float]], None],
    ) -> Reading:
        reported = 0.0

        def progress(stage: str, share: float) -> None:
            nonlocal reported
            if stop.is_set():
                raise Cancelled
            if monotonic() - reported > _REPORT_SECONDS:
                reported = monotonic()
                report((stage, share))

        key = settings.encoding, settings.delimiter
        try:
            sheets = self._kept.get(key) or read_sheets(self._paths, settings, progress)
        except InputError as error:
            return Reading(error)
        progress("Looking at the tables", 0)
        self._kept = {key: sheets}
        return interpret(sheets, settings, progress, base)
