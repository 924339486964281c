"""The bundled example projects."""

from sahhsc_gui.files.project_file import SUFFIX, read_project
from sahhsc_gui.locations import EXAMPLES
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project

PREFIX = "example:"
EXAMPLE_NAMES = ("tutorial", "iran", "europe", "usa", "germany")


def read_example(name: str) -> Project:
    if name not in EXAMPLE_NAMES:
        raise InputError(f"{PREFIX}{name}: there is no such example; try {', '.join(EXAMPLE_NAMES)}.")
    return read_project(EXAMPLES / f"{name}{SUFFIX}")
