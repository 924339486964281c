"""`sahhsc [INPUT...]`: open the window."""

import argparse
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

from sahhsc_gui.cli.inputs import add_input, read_input
from sahhsc_gui.cli.options import solver_options, with_parameter_options
from sahhsc_gui.files.examples import PREFIX
from sahhsc_gui.files.opening import is_project
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project
from sahhsc_gui.qt_libraries import advice, missing_packages

_FIRST_EXAMPLE = f"{PREFIX}germany"
_DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser, optional=True)


def run(arguments: argparse.Namespace) -> int:
    arguments.inputs = arguments.inputs or [_FIRST_EXAMPLE]
    project = read_input(arguments)
    asked = project.with_edit(with_parameter_options(project.problem, arguments))
    asked = asked.with_options(solver_options(arguments, project))
    first = Path(arguments.inputs[0])
    path = first.absolute() if len(arguments.inputs) == 1 and first.is_file() and is_project(first) else None
    if obstacle := _obstacle():
        raise InputError(obstacle)

    with _loading():
        from sahhsc_gui.ui import application

        window = application.start(project, path)
    # An edit, so that the title shows that the project differs from its file.
    window.document.edit("Apply the command line's options", asked)
    return application.run(window)


def launch(words: list[str], parser: argparse.ArgumentParser) -> int:
    """Without a console: the window opens in any case, and shows what is wrong."""
    if words and all(Path(word).exists() for word in words):
        return open_files([Path(word) for word in words])

    def refuse(message: str) -> NoReturn:
        raise InputError(message)

    configure(parser)
    parser.error = refuse  # type: ignore[method-assign]
    try:
        return run(parser.parse_intermixed_args(words))
    except InputError as error:
        return _show_refusal(error)


def open_files(paths: list[Path]) -> int:
    """As if they were dropped on the window."""
    with _loading():
        from sahhsc_gui.ui import application

        window = application.start(Project())
    window.filing.open([path.absolute() for path in paths])
    return application.run(window)


def _show_refusal(error: InputError) -> int:
    if sys.stderr:
        print(f"sahhsc: {error}", file=sys.stderr)
    if not _obstacle():
        from sahhsc_gui.ui import application
        from sahhsc_gui.ui.plain_text import show_error

        window = application.start(Project())
        show_error(window, str(error))
        application.run(window)
    return 2


@contextmanager
def _loading() -> Iterator[None]:
    """Qt's libraries make many objects that live for good, so there is no garbage to look for meanwhile."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _obstacle() -> str:
    """Why no window can open, if so. Qt would abort the process."""
    if sys.platform == "linux" and not any(map(os.environ.get, _DISPLAY_VARIABLES)):
        return "There is no display for the window. `sahhsc --help` lists the commands that need none."
    packages = missing_packages(window=True)
    return advice(packages) if packages else ""
