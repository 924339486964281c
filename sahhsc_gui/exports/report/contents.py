"""One HTML file that tells a manager what the network is, what it costs and what it assumes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from sahhsc_gui.exports.report.charts import delivery_chart, staircase_chart
from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.exports.svg import Svg
from sahhsc_gui.exports.svg_map import draw_map
from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.maps.palette import LIGHT
from sahhsc_gui.model.arrays import allowed
from sahhsc_gui.model.problem import DEFAULT_HUB_COST, Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import amount, counted, listing
from sahhsc_gui.studies.comparison import PARAMETER_TITLES, Comparison, mean_delivery_time, parameter_text
from sahhsc_gui.version import __version__

_DERIVED = {
    "flows": ("Flows", "0"),
    "times": ("Travel times", "distance ÷ speed"),
    "distances": ("Distances", "measured directly between the positions"),
    "hub_cost": ("Hub costs", f"{amount(DEFAULT_HUB_COST)} each"),
    "central_cost": ("Central hub costs", "λ1 × the hub cost"),
    "hub_capacity": ("Hub capacities", "unlimited"),
    "central_capacity": ("Central hub capacities", "λ2 × the hub capacity"),
    "link_costs": ("Hub link costs", "distance ÷ flow, scaled to at most 100"),
    "central_link_costs": ("Backbone link costs", "λ1 × the hub link cost"),
    "ready_time": ("Ready times", "0"),
}


@dataclass(frozen=True)
class _Load:
    node: int
    load: float
    capacity: float

    @property
    def over(self) -> bool:
        return self.load > allowed(self.capacity)

    @property
    def share(self) -> float | None:
        return self.load / self.capacity if 0 < self.capacity < math.inf else None

    @property
    def percent(self) -> str:
        """Rounding never hides on which side of its capacity a load is."""
        percent = 100 * (self.share or 0)
        if self.over:
            percent = max(100.1, percent)
        elif allowed(self.load) < self.capacity:
            percent = min(99.9, percent)
        return f"{percent:.1f}"


def contents(subject: Subject) -> dict[str, Any]:
    problem, scenario = subject.problem, subject.project.scenario
    drawing = Drawing(problem, subject.figures)
    staircases = [staircase for staircase in scenario.staircases if staircase.steps]
    deadline, units = problem.parameters.deadline, problem.units
    return {
        "subject": subject,
        "problem": problem,
        "figures": subject.figures,
        "units": units,
        "label": problem.label,
        "deadline": deadline if deadline < math.inf else None,
        "map": draw_map(drawing, f"Map of {subject.title}", 1000),
        "colours": [LIGHT.clusters[hue] for hue in drawing.hues.tolist()],
        "staircases": staircases,
        "staircase_chart": staircase_chart(staircases, deadline, units) if staircases else None,
        "comparisons": list(_comparisons(subject.project)),
        "parameters": [
            (title, parameter_text(problem.parameters, name, units.time))
            for name, title in PARAMETER_TITLES.items()
        ],
        "sources": [(title, _source(problem, name, default)) for name, (title, default) in _DERIVED.items()],
        "pins": _pins(problem),
        "today": date.today().isoformat(),
        "version": __version__,
        **_network_contents(subject),
    }


def _network_contents(subject: Subject) -> dict[str, Any]:
    problem, figures = subject.problem, subject.figures
    if not figures:
        return {}
    network = figures.network
    # Region by region, each under its central hub.
    hubs = sorted(network.hubs, key=lambda h: (network.central_of[h], h != network.central_of[h], h))
    hub_loads = [_Load(hub, figures.hub_load[hub], problem.hub_capacity[hub]) for hub in hubs]
    central_loads = [
        _Load(c, figures.central_load[c], problem.central_capacity[c]) for c in network.central_hubs
    ]
    limited = [load for load in hub_loads + central_loads if load.share is not None]
    # The times of one table line up only with the same decimals.
    last = max(row.delivered for row in figures.timetables)
    decimals = max(0, 2 - math.floor(math.log10(last))) if last else 0
    return {
        "clock": f"{{:,.{decimals}f}}".format,
        "latest": allowed(problem.parameters.deadline),
        "hubs": hubs,
        "hub_loads": hub_loads,
        "central_loads": central_loads,
        "fullest": max(limited, key=lambda load: load.share or 0, default=None),
        "timetables": {row.hub: row for row in figures.timetables},
        "served": {
            hub: [n for n in np.flatnonzero(figures.hub_of == hub).tolist() if n != hub] for hub in hubs
        },
        "mean_time": mean_delivery_time(figures),
        "delivery_chart": delivery_chart(figures) if problem.size > 1 else None,
    }


def _comparisons(project: Project) -> Iterator[tuple[str, Comparison, list[Svg]]]:
    """With each other scenario, from the earlier of the two to the later, as in the window."""
    for place, other in enumerate(project.scenarios):
        if place != project.active:
            first, second = sorted((place, project.active))
            comparison = Comparison(project.scenarios[first], project.scenarios[second])
            yield other.name, comparison, _maps(comparison) if comparison.figures else []


def _maps(comparison: Comparison) -> list[Svg]:
    """A hub keeps its colour on both, and what changes is ringed."""
    changes = comparison.changes
    ringed = {
        *changes.hubs_opened,
        *changes.hubs_closed,
        *changes.central_hubs_opened,
        *changes.central_hubs_closed,
    }
    first = Drawing(comparison.scenarios[0].problem, comparison.evaluations[0])
    second = Drawing(comparison.scenarios[1].problem, comparison.evaluations[1], first.projection, first)
    sides = zip((first, second), comparison.scenarios, strict=True)
    return [draw_map(side, f"Map of {s.name}", 520, small=True, ringed=ringed) for side, s in sides]


def _source(problem: Problem, name: str, default: str) -> str:
    if name == "distances" and problem.space == "schematic":
        default = "the travel times stand in"
    if name not in problem.given:
        return f"Not given: {default}"
    gaps = np.isnan(problem.given[name])
    if gaps.ndim == 2:
        gaps = np.triu(gaps, 1) if name == "central_link_costs" else gaps & ~np.eye(problem.size, dtype=bool)
    return f"Given, but for {counted(int(gaps.sum()), 'value')}: {default}" if gaps.any() else "Given"


def _pins(problem: Problem) -> list[tuple[str, str]]:
    rows = [
        ("Candidates for a hub", f"{problem.may_be_hub.sum():,} of {problem.size:,}"),
        ("Candidates for a central hub", f"{problem.may_be_central.sum():,} of {problem.size:,}"),
    ]
    for title, flags in (
        ("Must be a hub", problem.must_be_hub),
        ("Must be central", problem.must_be_central),
    ):
        if flags.any():
            rows.append(
                (title, listing([problem.label(node) for node in np.flatnonzero(flags).tolist()], 12))
            )
    return rows
