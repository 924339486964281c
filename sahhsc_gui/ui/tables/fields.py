"""What the columns and matrices are called, and the numbers that they show."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats
from sahhsc_gui.model.assumptions import assumed_speed, doubtful_cells
from sahhsc_gui.model.problem import DEFAULT_HUB_COST, Problem

Kind = Literal["text", "coordinate", "value", "site", "result"]


@dataclass(frozen=True)
class Field:
    key: str
    title: str
    meaning: str
    kind: Kind = "value"
    quantity: str = ""
    """The attribute of Units that names its unit."""
    default: str = ""
    """How a value that is not given comes about."""

    def describe(self, problem: Problem) -> str:
        unit = getattr(problem.units, self.quantity, "")
        off = " These are switched off at present." if switched_off(problem, self.key) else ""
        return self.meaning + (f", in {unit}." if unit else ".") + off


_IDENTITY = (
    Field("id", "Id", "What files call the node; no two may be the same", "text"),
    Field("name", "Name", "What the map calls the node", "text"),
)
_PLANE = (
    Field("x", "X", "The position from left to right", "coordinate"),
    Field("y", "Y", "The position from bottom to top", "coordinate"),
)
_GLOBE = (
    Field("lat", "Latitude", "Degrees north; negative for south", "coordinate"),
    Field("lon", "Longitude", "Degrees east; negative for west", "coordinate"),
)
_DATA = (
    Field("hub", "Hub", "Whether the node may, must or must never be a hub", "site"),
    Field("central", "Central hub", "Whether the node may, must or must never be a central hub", "site"),
    Field("hub_cost", "Hub cost", "What a hub costs", "value", "cost", f"{DEFAULT_HUB_COST:g}"),
    Field("central_cost", "Central cost", "What a central hub costs", "value", "cost", "λ1 × hub cost"),
    Field(
        "hub_capacity", "Hub capacity", "The most traffic that a hub's nodes may have", "value", "flow",
        "unlimited",
    ),
    Field(
        "central_capacity", "Central capacity", "The most that may pass a central hub between hubs", "value",
        "flow", "λ2 × hub capacity",
    ),
    Field("ready_time", "Ready time", "The time before the node's traffic can leave", "value", "time", "0"),
    Field("traffic", "Total traffic", "What the node adds to its hub's load", "result", "flow"),
    Field("served_by", "Served by", "The node's hub in the network that is shown", "result"),
)  # fmt: skip
MATRIX_FIELDS = (
    Field("flows", "Flows", "What each row sends to each column", "value", "flow", "0"),
    Field("times", "Times", "The travel time from row to column", "value", "time", "distance ÷ speed"),
    Field(
        "distances", "Distances", "The distance from each row to each column", "value", "distance",
        "measured between the positions",
    ),
    Field(
        "link_costs", "Link costs", "The cost of the link from a hub (row) to its central hub (column)",
        "value", "cost", "distance ÷ flow, scaled so that the largest is 100",
    ),
    Field(
        "central_link_costs", "Central link costs", "The cost of the link between two central hubs", "value",
        "cost", "λ1 × link cost",
    ),
    Field(
        "routing_costs", "Routing costs", "What the transport rate multiplies, for a unit of flow",
        "value", "", "the distance",
    ),
)  # fmt: skip
_SWITCHES = {
    "hub_cost": ("site_costs",),
    "central_cost": ("site_costs",),
    "hub_capacity": ("capacitated",),
    "central_capacity": ("capacitated", "central_capacitated"),
    "link_costs": ("link_costs",),
    "central_link_costs": ("link_costs",),
}
AXES = {"x": 0, "y": 1, "lon": 0, "lat": 1}


def node_fields(problem: Problem) -> tuple[Field, ...]:
    return _IDENTITY + (_GLOBE if problem.space == "geographic" else _PLANE) + _DATA


def switched_off(problem: Problem, key: str) -> list[str]:
    """The parameters that keep a column or matrix from counting."""
    return [name for name in _SWITCHES.get(key, ()) if not getattr(problem.parameters, name)]


def doubts(problem: Problem, key: str) -> Flags:
    """The cells that are made up or assumed, or plainly follow from such."""
    if key == "traffic":
        flows = problem.is_made_up("flows")
        return np.asarray(flows.any(axis=0) | flows.any(axis=1))
    if key == "times" and assumed_speed(problem):
        return problem.is_made_up(key) | np.isnan(problem.given_values(key))
    return doubtful_cells(problem, key)


def table_values(problem: Problem, key: str) -> Floats:
    """The data itself: even what is switched off, and flows without the demand factor."""
    if key in AXES:
        return problem.positions[:, AXES[key]]
    if key == "flows" and problem.parameters.demand_factor != 1:
        problem = problem.with_parameters(demand_factor=1.0)
    elif switches := switched_off(problem, key):
        problem = problem.with_parameters(**dict.fromkeys(switches, True))
    return np.asarray(getattr(problem, key))


def short_name(problem: Problem, node: int) -> str:
    return problem.names[node] or problem.ids[node]
