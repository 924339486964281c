"""The settings of a problem that are not tied to a node."""

import math
from dataclasses import dataclass
from typing import Any, Literal, get_args

from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.wording import amount

Rule = Literal["radius", "arrival"]
RULES: tuple[Rule, ...] = get_args(Rule)

LegKind = Literal["collect", "hub", "backbone", "distribute"]
LEGS: tuple[LegKind, ...] = get_args(LegKind)
"""From a node to its hub, between a hub and its central hub, between central hubs, and out to a node."""

HubLoad = Literal["both", "sent"]
HUB_LOADS: tuple[HubLoad, ...] = get_args(HubLoad)

Classic = Literal["median", "fixed", "capacitated"]
CLASSICS: tuple[Classic, ...] = get_args(Classic)

LARGEST_VALUE = 1e30
"""No datum may be larger, so that sums and products of data stay finite."""


@dataclass(frozen=True)
class Parameters:
    deadline: float = math.inf
    """β: everything arrives within this time."""
    alpha_hub: float = 0.9
    """α_H: the time factor between a hub and its central hub."""
    alpha_central: float = 0.8
    """α_C: the time factor between two central hubs."""
    lambda1: float = 2.0
    """λ1: derived central costs as a multiple of hub costs."""
    lambda2: float = 4.0
    """λ2: derived central capacities as a multiple of hub capacities."""
    rule: Rule = "radius"
    capacitated: bool = True
    speed: float = 1.0
    """Distance per unit of time, for times that are not given."""
    demand_factor: float = 1.0
    """Multiplies every flow."""
    transport_rate: float = 0.0
    """The price of a unit of routing cost. At 0, transport is not counted."""
    collect_factor: float = 1.0
    """Weighs the routing cost from a node to its hub."""
    hub_factor: float | None = None
    """Weighs the routing cost between a hub and its central hub; None for α_H."""
    backbone_factor: float | None = None
    """Weighs the routing cost between two central hubs; None for α_C."""
    distribute_factor: float = 1.0
    """Weighs the routing cost from a hub to a node."""
    hub_count: Count = Count()  # noqa: RUF009
    """The central hubs included. Takes what `Count.of` does."""
    central_count: Count = Count()  # noqa: RUF009
    levels: int = 3
    """With 2, every hub is a central hub."""
    local_flows: bool = False
    """Whether the flow from a node to itself counts."""
    hub_load: HubLoad = "both"
    """Whether a hub's load is what its nodes send and receive, or only what they send."""
    site_costs: bool = True
    """Without them, hubs and central hubs are free."""
    link_costs: bool = True
    """Without them, links are free to open."""
    central_capacitated: bool = True
    """Without it, only hubs have capacities."""
    detour_factor: float = 1.0
    """Multiplies the distances that are measured on the map."""
    emission_factors: tuple[float, float, float] = (0.0, 0.0, 0.0)
    """For a unit of flow and distance on spokes, hub links and the backbone."""
    carbon_price: float = 0.0
    """For a unit of emissions."""
    survive: bool = False
    """Whether each hub, out alone, must have a recovery."""
    outage_delay: float = 1.5
    """Multiplies the deadline during an outage."""
    outage_overload: float = 1.2
    """Multiplies the capacities during an outage."""

    def __post_init__(self) -> None:
        if not self.deadline >= 0:
            raise InputError(f"The deadline β must be 0 or more, not {self.deadline:g}.")
        for label, value in (("α_H", self.alpha_hub), ("α_C", self.alpha_central)):
            if not 0 <= value <= 1:
                raise InputError(f"The time factor {label} must lie between 0 and 1, not {value:g}.")
        for label, value in (("λ1", self.lambda1), ("λ2", self.lambda2)):
            if not 0 <= value <= LARGEST_VALUE:
                raise InputError(f"The factor {label} must be a finite number, 0 or more, not {value:g}.")
        for label, value in (
            ("speed", self.speed),
            ("demand factor", self.demand_factor),
            ("detour factor", self.detour_factor),
            ("outage delay", self.outage_delay),
            ("outage overload", self.outage_overload),
        ):
            if not 1 / LARGEST_VALUE <= value <= LARGEST_VALUE:
                raise InputError(f"The {label} must be a finite number above 0, not {value:g}.")
        if self.rule not in RULES:
            raise InputError(f"The rule must be radius or arrival, not {self.rule!r}.")
        if self.levels not in (2, 3):
            raise InputError(f"The number of levels must be 2 or 3, not {self.levels!r}.")
        if self.hub_load not in HUB_LOADS:
            raise InputError(f"The hub load must be both or sent, not {self.hub_load!r}.")
        self._check_prices()
        for name, label in (("hub_count", "hubs"), ("central_count", "central hubs")):
            try:
                object.__setattr__(self, name, Count.of(getattr(self, name)))
            except InputError as error:
                raise InputError(f"Number of {label}: {error}") from None

    def _check_prices(self) -> None:
        object.__setattr__(self, "emission_factors", tuple(map(float, self.emission_factors)))
        if len(self.emission_factors) != 3:
            raise InputError("There must be three emission factors: for spokes, hub links and the backbone.")
        for label, value in (
            ("transport rate", self.transport_rate),
            *zip((f"{leg} factor" for leg in LEGS), self.leg_factors, strict=True),
            *(("emission factor", factor) for factor in self.emission_factors),
            ("carbon price", self.carbon_price),
        ):
            if not 0 <= value <= LARGEST_VALUE:
                raise InputError(f"The {label} must be a finite number, 0 or more, not {value:g}.")

    @property
    def leg_factors(self) -> tuple[float, float, float, float]:
        """The weights of the routing cost in force, in the order of LEGS."""
        return (
            self.collect_factor,
            self.alpha_hub if self.hub_factor is None else self.hub_factor,
            self.alpha_central if self.backbone_factor is None else self.backbone_factor,
            self.distribute_factor,
        )

    @property
    def leg_emission_factors(self) -> tuple[float, float, float, float]:
        """In the order of LEGS."""
        return (*self.emission_factors, self.emission_factors[0])

    @property
    def counts_emissions(self) -> bool:
        return any(self.emission_factors)

    @property
    def prices_flow(self) -> bool:
        """Whether moving the flow is part of the objective, by its rate or by its carbon."""
        return self.transport_rate > 0 or (self.carbon_price > 0 and self.counts_emissions)

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.alpha_hub < self.alpha_central:
            return (
                f"α_H ({amount(self.alpha_hub)}) is below α_C ({amount(self.alpha_central)}): links to a "
                "central hub are then faster than the backbone, which is unusual.",
            )
        return ()


def classic_changes(kind: str) -> dict[str, Any]:
    """The parameters that make a problem one of the classic ones. A median also needs a number of hubs."""
    if kind not in CLASSICS:
        raise InputError(f"The classic problem must be median, fixed or capacitated, not {kind!r}.")
    return {
        "levels": 2,
        "local_flows": True,
        "hub_load": "sent",
        "transport_rate": 0.001,
        "collect_factor": 3.0,
        "backbone_factor": 0.75,
        "distribute_factor": 2.0,
        "lambda1": 1.0,
        "deadline": math.inf,
        "link_costs": False,
        "central_capacitated": False,
        "site_costs": kind != "median",
        "capacitated": kind == "capacitated",
    }


@dataclass(frozen=True)
class Units:
    """Labels only: nothing is converted. Empty where the unit is not known."""

    time: str = ""
    distance: str = ""
    flow: str = ""
    cost: str = ""

    @property
    def emissions(self) -> str:
        """With the period that the flow has, if any: 'kg CO2e/day'."""
        return f"kg CO2e{_period(self.flow)}"

    @property
    def speed(self) -> str:
        return f"{self.distance}/{self.time}" if self.distance and self.time else ""

    @property
    def money(self) -> str:
        """The cost's unit without its period: '€' for '€/day'."""
        return self.cost.partition("/")[0].strip()

    @property
    def one_flow(self) -> str:
        """'parcel' for 'parcels/day'."""
        noun = self.flow.partition("/")[0].strip()
        plural = len(noun) > 3 and noun.endswith("s") and not noun.endswith(("ss", "ps", "xes", "ies"))
        return noun[:-1] if plural else noun or "unit of flow"

    @property
    def cost_per_unit(self) -> str:
        """'€ per parcel'."""
        return f"{self.money} per {self.one_flow}".strip()

    @property
    def transport_rate(self) -> str:
        """'€ per parcel and km', where routing costs are distances."""
        return f"{self.cost_per_unit} and {self.distance or 'unit of distance'}"


def _period(unit: str) -> str:
    return "".join(unit.partition("/")[1:])
