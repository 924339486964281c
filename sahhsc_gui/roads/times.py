"""Putting road times and distances into a problem, in its units."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event

import numpy as np

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import amount, counted
from sahhsc_gui.roads.osrm import RoadTable, fetch_table
from sahhsc_gui.roads.server import DEFAULT_TIMEOUT, Server

DEFAULT_RADIUS_KM = 2.0
_SECONDS = {
    "s sec secs second seconds": 1.0,
    "min mins minute minutes": 60,
    "h hr hrs hour hours": 3600,
    "d day days": 86400,
}
_METRES = {"m metre metres meter meters": 1, "km kilometres kilometers": 1000, "mi mile miles": 1609.344}
_NOTE = "Times and distances are by road, from an OSRM server"


@dataclass(frozen=True)
class RoadOptions:
    server: str
    """Its address. There is no default: the nodes' positions go only where the user sends them."""
    factor: float = 1.0
    """Multiplies the server's times, which are a car's unless it was built for lorries."""
    radius: float = DEFAULT_RADIUS_KM
    """The kilometres that a node may lie from a road."""
    timeout: float = DEFAULT_TIMEOUT
    """The seconds that one request may take."""

    def __post_init__(self) -> None:
        if not 0.01 <= self.factor <= 100:
            raise InputError(f"The time factor must lie between {amount(0.01)} and 100, not {self.factor:g}.")
        if not 0.001 <= self.radius <= 1000:
            raise InputError(f"The way to a road must lie between 1 m and 1000 km, not {self.radius:g} km.")


def check_routable(problem: Problem) -> None:
    """Raises what can be known without asking a server."""
    if problem.space != "geographic":
        raise InputError("Road times need nodes with a latitude and a longitude. Locate them by name first.")
    if problem.size < 2:
        raise InputError("Road times need two nodes at least.")
    _scales(problem)


def _scales(problem: Problem) -> tuple[float, float]:
    """The seconds and metres in the problem's units, which are hours and kilometres where it names none."""

    def size(unit: str, sizes: dict[str, float], kind: str) -> float:
        for names, value in sizes.items():
            if unit.strip().lower().rstrip(".") in names.split():
                return value
        known = ", ".join(names.split()[0] for names in sizes)
        raise InputError(
            f"Road {kind}s cannot be given in “{unit}”. Set the unit of {kind} to one of {known}."
        )

    units = problem.units
    return size(units.time or "h", _SECONDS, "time"), size(units.distance or "km", _METRES, "distance")


def fetch_roads(
    problem: Problem,
    options: RoadOptions,
    *,
    on_progress: Callable[[float], None] | None = None,
    stop: Event | None = None,
) -> RoadTable:
    """All pairs, or a RoadError that names the nodes or the cause. The factor is applied."""
    check_routable(problem)
    server = Server(options.server, options.timeout, stop)
    table = fetch_table(problem, server, options.radius, on_progress or (lambda _: None))
    return RoadTable(table.seconds * options.factor, table.metres)


def with_roads(problem: Problem, table: RoadTable) -> Problem:
    seconds, metres = _scales(problem)
    units = replace(problem.units, time=problem.units.time or "h", distance=problem.units.distance or "km")
    filled = problem.with_given("times", table.seconds / seconds).with_given(
        "distances", table.metres / metres
    )
    return replace(filled, units=units)


def project_with_roads(project: Project, table: RoadTable, factor: float) -> Project:
    """They are data, so they go to the first scenario, and from there to all without values of their own."""
    first = replace(project, active=0)
    edited = first.with_edit(with_roads(first.problem, table))
    note = _NOTE + (f", with its times multiplied by {factor:g}." if factor != 1 else ".")
    notes = [line for line in project.notes.splitlines() if not line.startswith(_NOTE)]
    return replace(edited, active=project.active, notes="\n".join([*notes, note]))


def summary(before: Problem, after: Problem) -> str:
    """Figures to check against what the user knows, and a warning if a unit had to be assumed."""
    start, end = divmod(int(after.times.argmax()), after.size)
    time, distance = after.times[start, end], after.distances[start, end]
    text = (
        f"Road times for {counted(after.size * (after.size - 1), 'pair')}. The longest is from "
        f"{after.named(start)} to {after.named(end)}: "
        f"{amount(time, after.units.time, 3)}, {amount(distance, after.units.distance, 3)}."
    )
    if not before.units.time and (np.isfinite(before.parameters.deadline) or before.ready_time.any()):
        text += " The project named no unit of time: check that its deadline and ready times are in hours."
    return text
