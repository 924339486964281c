"""The functions of the Python API."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from threading import Event
from typing import Any

from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.files.project_file import write_project
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.solver import supervisor
from sahhsc_gui.solver.options import Options
from sahhsc_gui.solver.result import Result


def load(*inputs: str | PathLike[str], ap: str | None = None, **corrections: Any) -> Project:
    """Open a project, tables, the AP data or `example:NAME`. Bad input raises InputError.

    `corrections` say how to read tables, as the command line's options do: `tables={"flows": "Sheet2"}`,
    `columns={"hub_cost": "Rent"}`, `decimal="comma"`, `speed=80`.
    """
    return open_inputs(inputs, ap=ap, **corrections)


def save(project: Project, path: str | PathLike[str]) -> None:
    """Write a project file. If that fails, the file on disk stays as it was."""
    write_project(project, Path(path))


def solve(
    problem: Problem,
    *,
    start: Network | None = None,
    on_progress: Callable[[Result], None] | None = None,
    stop: Event | None = None,
    **options: Any,
) -> Result:
    """Find the cheapest network. `options` are method, engine, time_limit, gap, threads and seed."""
    return supervisor.solve(problem, Options(**options), start=start, on_progress=on_progress, stop=stop)
