"""The network as tables to read: assignments, lanes and timetables."""

from dataclasses import astuple, dataclass
from typing import Any

from sahhsc_gui.maps.drawing import ROLE_NAMES, Drawing
from sahhsc_gui.model.breakdown import LEG_NAMES
from sahhsc_gui.model.evaluation import Evaluation

Row = tuple[tuple[int, ...], tuple[Any, ...]]
"""The nodes that it selects, and its cells."""


@dataclass(frozen=True)
class Listing:
    columns: dict[str, str]
    """Each title, with its tooltip."""
    rows: list[Row]


def _titled(words: str, unit: str) -> str:
    return f"{words} ({unit})" if unit else words


def assignments(drawing: Drawing, figures: Evaluation) -> Listing:
    problem, units, label = figures.problem, figures.problem.units, figures.problem.title
    columns = {
        "Node": "",
        "Role": "",
        "Hub": "",
        "Central hub": "",
        _titled("Traffic", units.flow): "What the node adds to the load of its hub",
        _titled("To hub", units.time): "The travel time to its hub",
        _titled("Last in", units.time): "The delivery time of the slowest route that ends here",
    }
    last = figures.delivery_times.max(axis=0)
    rows: list[Row] = []
    for node, (hub, central) in enumerate(
        zip(figures.network.hub_of, figures.network.central_of, strict=True)
    ):
        names = label(node), ROLE_NAMES[drawing.roles[node]], label(hub), label(central)
        rows.append(((node,), (*names, problem.traffic[node], problem.times[node, hub], last[node])))
    return Listing(columns, rows)


def lanes(_: Drawing, figures: Evaluation) -> Listing:
    """Each link in each direction, the busiest first. Figures that are switched off have no column."""
    problem, units = figures.problem, figures.problem.units
    numbers = {
        "flow": (_titled("Flow", units.flow), "All that takes this link in this direction"),
        "distance": (_titled("Distance", units.distance), ""),
        "time": (_titled("Time", units.time), "With the time factor of its level"),
    }
    if problem.parameters.transport_rate:
        numbers["transport_cost"] = _titled("Cost", units.cost), "Of transport, without the link's fixed cost"
    if problem.parameters.counts_emissions:
        numbers["emissions"] = _titled("CO2e", units.emissions.replace(" CO2e", "")), "The lane's emissions"
    rows: list[Row] = []
    for lane in sorted(figures.lanes, key=lambda lane: -lane.flow):
        words = problem.title(lane.start), problem.title(lane.end), LEG_NAMES[lane.kind]
        rows.append(((lane.start, lane.end), (*words, *(getattr(lane, name) for name in numbers))))
    return Listing({"From": "", "To": "", "Leg": ""} | dict(numbers.values()), rows)


def timetables(_: Drawing, figures: Evaluation) -> Listing:
    label, unit = figures.problem.title, figures.problem.units.time
    times = {
        "Collected": "The last load of the hub's own nodes is in, and leaves for the central hub",
        "At central": "That load reaches the central hub",
        "Dispatch": "The central hub has collected its whole region, and dispatches",
        "All in": "The last load from any region is at the central hub",
        "At hub": "That load is at this hub",
        "Delivered": "The last of this hub's nodes has its delivery",
    }
    columns = {"Hub": "", "Central hub": ""} | {_titled(words, unit): tip for words, tip in times.items()}
    rows: list[Row] = [
        ((table.hub,), (label(table.hub), label(figures.central_of[table.hub]), *astuple(table)[1:]))
        for table in figures.timetables
    ]
    return Listing(columns, rows)
