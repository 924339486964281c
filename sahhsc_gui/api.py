"""The functions of the Python API."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from os import PathLike
from pathlib import Path
from threading import Event
from typing import Any

from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.files.project_file import write_project
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.staircase import Staircase
from sahhsc_gui.roads.times import RoadOptions, fetch_roads, with_roads
from sahhsc_gui.solver.result import Result
from sahhsc_gui.studies import remedies
from sahhsc_gui.studies.comparison import Comparison
from sahhsc_gui.studies.fastest import Fastest, find_fastest
from sahhsc_gui.studies.hub_counts import HubCounts, find_hub_counts
from sahhsc_gui.studies.outages import Outages, find_outages
from sahhsc_gui.studies.remedies import Explanation
from sahhsc_gui.studies.solving import solve_explained
from sahhsc_gui.studies.stairs import find_staircase
from sahhsc_gui.studies.sweep import run_sweep
from sahhsc_gui.studies.tradeoffs import Tradeoff, find_tradeoff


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
    return solve_explained(problem, Options(**options), start=start, on_progress=on_progress, stop=stop)


def explain(
    problem: Problem,
    *,
    on_progress: Callable[[Explanation], None] | None = None,
    stop: Event | None = None,
    **options: Any,
) -> Explanation:
    """Why the problem has no network, and changes that give it one."""
    return remedies.explain(problem, Options(**options), on_progress=on_progress, stop=stop)


def fastest(
    problem: Problem,
    *,
    on_progress: Callable[[Fastest], None] | None = None,
    stop: Event | None = None,
    **options: Any,
) -> Fastest:
    """The smallest deadline that has a network, and the cheapest network for it."""
    return find_fastest(problem, Options(**options), on_progress=on_progress, stop=stop)


def staircase(
    problem: Problem,
    *,
    on_progress: Callable[[Staircase], None] | None = None,
    stop: Event | None = None,
    **options: Any,
) -> Staircase:
    """The cheapest network for every deadline, under the problem's rule."""
    return find_staircase(problem, Options(**options), on_progress=on_progress, stop=stop)


def hub_counts(
    problem: Problem,
    counts: Sequence[int] | None = None,
    *,
    on_progress: Callable[[HubCounts], None] | None = None,
    stop: Event | None = None,
    **options: Any,
) -> HubCounts:
    """The cheapest network for each of these numbers of hubs, or for those around the best."""
    return find_hub_counts(problem, Options(**options), counts=counts, on_progress=on_progress, stop=stop)


def outages(
    problem: Problem,
    network: Network,
    *,
    on_progress: Callable[[Outages], None] | None = None,
    stop: Event | None = None,
    **options: Any,
) -> Outages:
    """What the loss of each hub does to the network: a recovery, or why there is none."""
    return find_outages(problem, network, Options(**options), on_progress=on_progress, stop=stop)


def tradeoff(
    problem: Problem,
    *,
    on_progress: Callable[[Tradeoff], None] | None = None,
    stop: Event | None = None,
    **options: Any,
) -> Tradeoff:
    """The networks that are best at some carbon price, from the cheapest to the cleanest."""
    return find_tradeoff(problem, Options(**options), on_progress=on_progress, stop=stop)


def sweep(
    problem: Problem,
    values: Mapping[str, Sequence[Any]],
    *,
    executor: Executor | None = None,
    scheduler: str | None = None,
    on_result: Callable[[int, Result], None] | None = None,
    stop: Event | None = None,
    **options: Any,
) -> list[Result]:
    """Solve for every combination of `values`, which maps fields of Parameters to lists."""
    return run_sweep(
        problem,
        values,
        Options(**options),
        executor=executor,
        scheduler=scheduler,
        on_result=on_result,
        stop=stop,
    )


def road_times(
    problem: Problem,
    server: str,
    *,
    on_progress: Callable[[float], None] | None = None,
    stop: Event | None = None,
    **options: float,
) -> Problem:
    """With the times and distances of the OSRM server at this address. Any fault raises InputError.

    `options` are factor, radius and timeout. Progress is the share of the pairs that have come.
    """
    return with_roads(
        problem, fetch_roads(problem, RoadOptions(server, **options), on_progress=on_progress, stop=stop)
    )


def compare(project: Project, first: str, second: str) -> Comparison:
    """How the stored networks of two scenarios differ."""
    return Comparison(project.switched_to(first).scenario, project.switched_to(second).scenario)
