"""Reading tables again and again, as the user corrects how."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from threading import Event
from time import monotonic

from sahhsc_gui.files.importing.defaults import NoTimes, NoTimesYet
from sahhsc_gui.files.importing.interpreting import interpret
from sahhsc_gui.files.importing.node_list import NodeList
from sahhsc_gui.files.importing.reading import Reading
from sahhsc_gui.files.importing.settings import Ambiguity, Settings
from sahhsc_gui.files.importing.sheet import Progress, Sheet
from sahhsc_gui.files.importing.sources import read_sheets
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project

_REPORT_SECONDS = 0.05
_MOSTLY = 0.8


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
        project: Project,
        adding: bool | None,
        stop: Event,
        report: Callable[[tuple[str, float]], None],
    ) -> Reading:
        """`adding` says whether the tables go into the project; None leaves it to what they hold."""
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
        if adding is None:
            return _new_or_added(sheets, settings, progress, project)
        return interpret(sheets, settings, progress, project if adding else None)


def _new_or_added(sheets: list[Sheet], settings: Settings, progress: Progress, project: Project) -> Reading:
    """Tables without times or coordinates belong to the open project, unless they name towns of their own."""
    unlocated = settings if settings.asks_for_places else replace(settings, locate="no")
    alone = interpret(sheets, unlocated, progress, may_be_addition=len(sheets) == 1)
    if not isinstance(alone.outcome, NoTimes):
        return alone
    added = interpret(sheets, settings, progress, project)
    roles = {role for finding in alone.findings for role in finding.roles}
    is_whole = "flows" in roles and bool(roles & {"nodes", "network"})
    fits = isinstance(added.outcome, Project | Ambiguity)
    if fits and not is_whole:
        return added
    located = interpret(sheets, settings, progress, may_be_addition=len(sheets) == 1)
    if isinstance(located.outcome, NoTimesYet) and not fits:
        return located
    # One misspelt name in a table for the open project is an error, and makes no new project.
    is_meant_for_project = not is_whole and _mostly_nodes(located, project)
    return added if isinstance(located.outcome, NoTimes) or is_meant_for_project else located


def _mostly_nodes(reading: Reading, project: Project) -> bool:
    nodes = NodeList(project.problem.ids, project.problem.names, "")
    return sum(nodes.has(name) for name, _ in reading.places) > _MOSTLY * max(
        len(reading.places), project.problem.size
    )
