"""From the INPUT of a command to a project."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from sahhsc_gui.files.ap import read_ap
from sahhsc_gui.files.examples import PREFIX, read_example
from sahhsc_gui.files.project_file import read_project
from sahhsc_gui.model.project import Project


def open_inputs(inputs: Sequence[str | PathLike[str]], *, ap: str | None = None) -> Project:
    first = str(inputs[0])
    if first.startswith(PREFIX):
        return read_example(first.removeprefix(PREFIX))
    return read_ap(Path(first), ap) if ap else read_project(Path(first))
