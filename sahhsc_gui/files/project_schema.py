"""The JSON of a project file. docs/project-format.md describes it."""

from typing import Literal

from msgspec import Struct, field

from sahhsc_gui.model.options import Engine, Method
from sahhsc_gui.model.parameters import HubLoad, Rule
from sahhsc_gui.model.problem import Site, Space

FORMAT = "sahhsc"
VERSION = 2
"""Version 2 only adds keys, each with a default that means what version 1 meant."""

Assignment = dict[str, dict[str, str]]
Recoveries = dict[str, Assignment]
"""For a hub's id, the ties that are different while it is out."""
Cell = float | Literal["unlimited"] | None
Marks = dict[str, list[str]]
"""For a table's name, its rows, with a 1 for each made-up value and a 0 for any other."""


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
    hub_capacity: Cell = None
    central_capacity: Cell = None
    ready_time: float | None = None


class UnitsRecord(Record):
    time: str = ""
    distance: str = ""
    flow: str = ""
    cost: str = ""


class ParametersRecord(Record, omit_defaults=True):
    deadline: float | None
    alpha_hub: float
    alpha_central: float
    lambda1: float
    lambda2: float
    rule: Rule
    capacitated: bool
    speed: float
    demand_factor: float
    transport_rate: float = 0.0
    collect_factor: float = 1.0
    hub_factor: float | None = None
    backbone_factor: float | None = None
    distribute_factor: float = 1.0
    hub_count: str | int = "any"
    central_count: str | int = "any"
    levels: int = 3
    local_flows: bool = False
    hub_load: HubLoad = "both"
    site_costs: bool = True
    link_costs: bool = True
    central_capacitated: bool = True
    detour_factor: float = 1.0
    emission_factors: tuple[float, float, float] = (0.0, 0.0, 0.0)
    carbon_price: float = 0.0
    survive: bool = False
    outage_delay: float = 1.5
    outage_overload: float = 1.2


class OptionsRecord(Record, omit_defaults=True):
    """None for an option that is left to the program."""

    method: Method | None = None
    engine: Engine | None = None
    time_limit: Cell = None
    gap: float | None = None
    threads: int | None = None
    seed: int | None = None


class ScenarioRecord(Record, omit_defaults=True):
    name: str
    parameters: ParametersRecord
    hub_sites: dict[str, Site]
    central_sites: dict[str, Site]
    network: Assignment | None
    staircases: dict[Rule, list[Assignment]]
    recoveries: Recoveries = field(default_factory=dict)
    step_recoveries: dict[Rule, list[Recoveries]] = field(default_factory=dict)
    options: OptionsRecord | None = None
    speed_assumed: bool = False
    unit_weight: float | None = None
    own_columns: dict[str, dict[str, Cell]] = field(default_factory=dict)
    own_matrices: dict[str, dict[str, dict[str, float | None]]] = field(default_factory=dict)
    made_up: Marks = field(default_factory=dict)
    """Only the tables whose marks are not those of the first scenario."""


class ProjectRecord(Record, omit_defaults=True):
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
    baseline: Assignment | None = None
