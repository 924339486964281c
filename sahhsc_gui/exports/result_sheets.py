"""The workbook's results for people: names, plain headers and units."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import astuple
from typing import Any

import numpy as np

from sahhsc_gui.exports.changes import site_changes
from sahhsc_gui.exports.sheets import Book
from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.exports.text import TIMETABLE_TITLES, titled
from sahhsc_gui.model.breakdown import LEG_NAMES, cost_parts
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.saving import Saving
from sahhsc_gui.studies.outages import Outages

Row = dict[str, Any]
"""By the columns' titles. A column that no row fills is left out."""


def add_results(book: Book, subject: Subject, figures: Evaluation) -> None:
    """The importer skips every sheet whose name begins with "Result"."""
    sheets = {
        "costs": _costs(figures),
        "changes": _changes(subject, subject.saving) if subject.saving else (),
        "hubs": _hubs(subject, figures),
        "nodes": _nodes(subject, figures),
        "lanes": _lanes(subject, figures),
        "timetable": _timetable(subject, figures),
        "outages": _outages(subject, subject.outages) if subject.outages else (),
    }
    for name, made in sheets.items():
        if rows := list(made):
            columns = {title: [row[title] for row in rows] for title in rows[0]}
            filled = {title: cells for title, cells in columns.items() if set(cells) != {None}}
            book.add_table(f"Result {name}", filled)


def _costs(figures: Evaluation) -> Iterator[Row]:
    total, unit = figures.cost.total, figures.problem.units.cost

    def row(part: str | None, detail: str | None, cost: float) -> Row:
        share = 100 * cost / total if total else None
        return {"Part": part, "Of which": detail, titled("Cost", unit): cost, "Share (%)": share}

    for part in cost_parts(figures):
        yield row(part.name, None, part.cost)
        yield from (row(None, *detail) for detail in part.details)
    yield row("Total", None, total)


def _changes(subject: Subject, saving: Saving) -> Iterator[Row]:
    for site, step in site_changes(saving):
        yield {"Place": subject.name(site), "Change": step}
    label = subject.problem.named
    for move in saving.changes.moved:
        step = f"Serve from {label(move.second)} instead of {label(move.first)}"
        yield {"Place": subject.name(move.node), "Change": step}


def _backup(subject: Subject, backups: Mapping[int, int], node: int) -> str | None:
    return subject.name(backups[node]) if node in backups else None


def _load(title: str, load: float, capacity: float, unit: str) -> Row:
    return {
        titled(f"{title} load", unit): load,
        titled(f"{title} capacity", unit): capacity,
        f"{title} capacity used (%)": 100 * load / capacity if 0 < capacity < math.inf else None,
    }


def _hubs(subject: Subject, figures: Evaluation) -> Iterator[Row]:
    problem, units, served = subject.problem, subject.problem.units, np.bincount(figures.hub_of)
    for hub in figures.network.hubs:
        central = _load("Central", figures.central_load[hub], problem.central_capacity[hub], units.flow)
        yield {
            "Hub": subject.name(hub),
            "Role": subject.role(hub),
            "Central hub": subject.name(figures.central_of[hub]),
            "Backup central hub": _backup(subject, subject.backup_centrals, hub),
            "Nodes served": int(served[hub]) if hub < len(served) else 0,
            titled("Time to its farthest node", units.time): figures.hub_radius[hub],
            **_load("Hub", figures.hub_load[hub], problem.hub_capacity[hub], units.flow),
            **(central if hub in figures.network.central_hubs else dict.fromkeys(central)),
        }


def _nodes(subject: Subject, figures: Evaluation) -> Iterator[Row]:
    problem, baseline = subject.problem, subject.project.baseline
    for node in range(problem.size):
        yield {
            "Node": subject.name(node),
            "Id": problem.ids[node] if problem.ids[node] != subject.name(node) else None,
            "Role": subject.role(node),
            "Hub": subject.name(figures.hub_of[node]),
            "Central hub": subject.name(figures.central_of[node]),
            "Backup hub": _backup(subject, subject.backup_hubs, node),
            "Today's hub": subject.name(baseline.hub_of[node]) if baseline else None,
            titled("Sends", problem.units.flow): problem.sent[node],
            titled("Receives", problem.units.flow): problem.received[node],
        }


def _lanes(subject: Subject, figures: Evaluation) -> Iterator[Row]:
    units, parameters = subject.problem.units, subject.problem.parameters
    for lane in figures.lanes:
        yield {
            "From": subject.name(lane.start),
            "To": subject.name(lane.end),
            "Kind": LEG_NAMES[lane.kind],
            titled("Flow", units.flow): lane.flow,
            titled("Distance", units.distance): lane.distance,
            titled("Time", units.time): lane.time,
            titled("Transport cost", units.cost): lane.transport_cost if parameters.transport_rate else None,
            titled("Emissions", units.emissions): lane.emissions if parameters.counts_emissions else None,
        }


def _timetable(subject: Subject, figures: Evaluation) -> Iterator[Row]:
    titles = [titled(title, subject.problem.units.time) for title in TIMETABLE_TITLES]
    for hub, *times in map(astuple, figures.timetables):
        yield {"Hub": subject.name(hub), **dict(zip(titles, times, strict=True))}


def _outages(subject: Subject, outages: Outages) -> Iterator[Row]:
    units = subject.problem.units
    for outage in outages.outages:
        extra, day = outage.extra_transport, outage.day
        yield {
            "Hub that is out": subject.name(outage.hub),
            "Recovers": "not known" if outage.recovers is None else outage.recovers,
            "Extra transport (%)": None if extra is None else 100 * extra,
            titled("Extra cost", units.cost): outage.extra_cost,
            titled("Slowest delivery", units.time): day.max_delivery_time if day else None,
            titled("Late", units.flow): outage.late_flow or None,
            titled("Left over", units.flow): outage.left_over or None,
            "Why not": outage.cause or None,
        }
