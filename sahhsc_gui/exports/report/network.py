"""The network's costs, lanes, loads and times."""

import math
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np

from sahhsc_gui.exports.report.charts import delivery_chart
from sahhsc_gui.exports.text import TIMETABLE_TITLES, decimals_of, raised
from sahhsc_gui.model.arrays import allowed
from sahhsc_gui.model.assumptions import doubtful_cells
from sahhsc_gui.model.breakdown import LEG_NAMES, cost_parts
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.wording import amount_down, amount_up, fixed, percent, rounded_down, rounded_up
from sahhsc_gui.studies.comparison import mean_delivery_time

_LANES_SHOWN = 12


@dataclass(frozen=True)
class _Load:
    node: int
    load: float
    capacity: float
    doubtful: bool
    """The capacity is made up or assumed."""

    @property
    def over(self) -> bool:
        return self.load > allowed(self.capacity)

    @property
    def share(self) -> float | None:
        return self.load / self.capacity if 0 < self.capacity < math.inf else None

    @property
    def texts(self) -> tuple[str, str]:
        """The load rounded up and the capacity down, with the digits that keep them in their order."""
        digits = next(
            (d for d in range(4, 13) if rounded_up(self.load, d) <= rounded_down(self.capacity, d)), 4
        )
        return amount_up(self.load, digits=digits), amount_down(self.capacity, digits=digits)

    @property
    def percent(self) -> str:
        """Rounding never hides on which side of its capacity a load is."""
        share = self.share or 0
        if self.over:
            share = max(1.001, share)
        elif allowed(self.load) < self.capacity:
            share = min(0.999, share)
        return percent(share)


def on_time(figures: Evaluation) -> str:
    """The share of the flow within the deadline, or nothing. It is 100% only if no flow is late."""
    deadline = figures.problem.parameters.deadline
    share = figures.share_within(deadline) if deadline < math.inf else None
    if share is None:
        return ""
    return percent(1, 0) if share == 1 else percent(min(share, 0.999))


def network_contents(figures: Evaluation) -> dict[str, Any]:
    problem, network = figures.problem, figures.network
    # Region by region, each under its central hub.
    hubs = sorted(network.hubs, key=lambda h: (network.central_of[h], h != network.central_of[h], h))
    hub_loads = _loads(figures, "hub", hubs)
    central_loads = _loads(figures, "central", [hub for hub in hubs if hub in network.central_hubs])
    limited = [load for load in hub_loads + central_loads if load.share is not None]
    lanes = sorted(figures.lanes, key=lambda lane: (lane.transport_cost, lane.flow), reverse=True)
    return {
        "hubs": hubs,
        "cost_parts": cost_parts(figures),
        "lanes": [lane for lane in lanes[:_LANES_SHOWN] if lane.flow],
        "leg_names": LEG_NAMES,
        "hub_loads": hub_loads,
        "central_loads": central_loads,
        "fullest": max(limited, key=lambda load: load.share or 0, default=None),
        "served": {
            hub: [n for n in np.flatnonzero(figures.hub_of == hub).tolist() if n != hub] for hub in hubs
        },
        "on_time": on_time(figures),
        "mean_time": mean_delivery_time(figures),
        "delivery_chart": delivery_chart(figures) if problem.size > 1 else None,
        "timetable_titles": TIMETABLE_TITLES,
        "timetables": _timetables(figures),
    }


def _loads(figures: Evaluation, level: str, sites: list[int]) -> list[_Load]:
    loads, capacities = getattr(figures, f"{level}_load"), getattr(figures.problem, f"{level}_capacity")
    doubtful = doubtful_cells(figures.problem, f"{level}_capacity")
    return [_Load(site, loads[site], capacities[site], doubtful[site]) for site in sites]


def _timetables(figures: Evaluation) -> dict[int, list[tuple[str, bool]]]:
    """Each time, rounded up to the decimals that all share, and whether it is late."""
    decimals = decimals_of(max(row.delivered for row in figures.timetables))
    latest = allowed(figures.problem.parameters.deadline)
    return {
        hub: [(fixed(raised(time, decimals), decimals), time > latest) for time in times]
        for hub, *times in map(astuple, figures.timetables)
    }
