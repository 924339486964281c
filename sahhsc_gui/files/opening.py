"""From the INPUT of a command to a project."""

import re
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from sahhsc_gui.files.ap import ap_cases, read_ap
from sahhsc_gui.files.examples import PREFIX, read_example
from sahhsc_gui.files.importing.reading import Reading
from sahhsc_gui.files.importing.settings import Settings
from sahhsc_gui.files.importing.sheet import Progress, unobserved
from sahhsc_gui.files.project_file import SUFFIX, read_project
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project

Input = str | PathLike[str]


def is_project(path: Input) -> bool:
    """By its suffix, or by how it starts."""
    path = Path(path)
    if path.suffix.lower() == SUFFIX:
        return True
    try:
        # Looking into a pipe would use up its start.
        if not path.is_file():
            return False
        with path.open("rb") as file:
            start = file.read(400).replace(b"\0", b"")
    except OSError:
        return False
    return bool(re.search(rb'\{\s*"format"\s*:\s*"sahhsc"', start))


def is_whole(source: Input) -> bool:
    """Whether it is a project, an example or the AP data, and so no table."""
    return str(source).startswith(PREFIX) or is_project(source) or bool(ap_cases(Path(source)))


def open_inputs(inputs: Sequence[Input], *, ap: str | None = None, **corrections: Any) -> Project:
    """`corrections` are the fields of `Settings`, such as `tables={"flows": "Sheet2"}`."""
    settings = Settings(**{name: value for name, value in corrections.items() if value is not None})
    return read_inputs(inputs, settings, ap).project


def read_inputs(
    inputs: Sequence[Input], settings: Settings, ap: str | None = None, progress: Progress = unobserved
) -> Reading:
    """Tables that come with a project, an example or the AP data are put into it."""
    if not inputs:
        raise InputError("There is nothing to open: name a file, a folder or an example.")
    whole = [str(source) for source in inputs if is_whole(source)]
    if ap and not whole:
        whole = [str(inputs[0])]
    if len(whole) > 1:
        raise InputError(f"{whole[1]}: it is a whole problem, as is {whole[0]}. Open one at a time.")
    base = _whole_project(whole[0], ap) if whole else None
    paths = [Path(x) for x in inputs if str(x) not in whole]
    if (
        base
        and not paths
        and not settings.tables
        and not (settings.asks_for_places and base.problem.space == "schematic")
    ):
        return Reading(base)
    # The window's start opens a project, and must not wait for the readers of tables.
    from sahhsc_gui.files.importing.interpreting import interpret
    from sahhsc_gui.files.importing.sources import read_sheets

    sheets = read_sheets(paths, settings, progress)
    return interpret(sheets, settings, progress, base)


def _whole_project(name: str, ap: str | None) -> Project:
    path = Path(name)
    if not name.startswith(PREFIX) and not is_project(path):
        if ap:
            return read_ap(path, ap)
        raise InputError(
            f"{path}: this is the AP data. Choose a case with --ap: {', '.join(ap_cases(path))}."
        )
    if ap:
        raise InputError(f"{name}: --ap is for the AP folder or zip, and this is a project.")
    return read_example(name.removeprefix(PREFIX)) if name.startswith(PREFIX) else read_project(path)
