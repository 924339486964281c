"""The JSON of a project file. docs/project-format.md describes it."""

from typing import Literal

from msgspec import Struct

from sahhsc_gui.model.parameters import Rule
from sahhsc_gui.model.problem import Site, Space

FORMAT = "sahhsc"
VERSION = 1

Capacity = float | Literal["unlimited"] | None
Assignment = dict[str, dict[str, str]]


class Header(Struct):
    format: str = ""
    version: int = 0


class Record(Struct, forbid_unknown_fields=True):
    """A misspelt key is refused, so that an edit by hand is never dropped in silence."""


class NodeRecord(Record, omit_defaults=True):
    id: str
    position: tuple[float, float]
    name: str = ""
    hub_cost: float | None = None
    central_cost: float | None = None
    hub_capacity: Capacity = None
    central_capacity: Capacity = None
    ready_time: float | None = None


class UnitsRecord(Record):
    time: str = ""
    distance: str = ""
    flow: str = ""
    cost: str = ""


class ParametersRecord(Record):
    deadline: float | None
    alpha_hub: float
    alpha_central: float
    lambda1: float
    lambda2: float
    rule: Rule
    capacitated: bool
    speed: float
    demand_factor: float


class ScenarioRecord(Record):
    name: str
    parameters: ParametersRecord
    hub_sites: dict[str, Site]
    central_sites: dict[str, Site]
    network: Assignment | None
    staircases: dict[Rule, list[Assignment]]


class ProjectRecord(Record):
    format: str
    version: int
    title: str
    notes: str
    space: Space
    units: UnitsRecord
    active_scenario: str
    scenarios: list[ScenarioRecord]
    nodes: list[NodeRecord]
    matrices: dict[str, list[list[float | None]]]
