"""What the parameter panel says about each parameter and option of the solver, and how it groups them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from sahhsc_gui.model.assumptions import assumed_speed
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount
from sahhsc_gui.ui.panels.fields import Required


@dataclass(frozen=True)
class Setting:
    words: str
    tip: str
    blank: float | Required | None = Required.NUMBER
    """What an empty field means, and `placeholder` says."""
    placeholder: str = ""
    power: int = 0
    """The field shows the value times 10 to this power."""
    choices: Mapping[Any, str] = field(default_factory=dict)


def _leg_factor(words: str, leg: str) -> Setting:
    return Setting(words, f"Multiplies the transport rate {leg}.")


def _link_factor(words: str, leg: str, alpha: str) -> Setting:
    tip = f"Multiplies the transport rate {leg}, where full vehicles cost less a unit."
    return Setting(words, f"{tip} Leave it empty to use the time factor {alpha}.", None)


def _emission_factor(words: str, leg: str) -> Setting:
    return Setting(words, f"What a unit of flow emits on a unit of distance {leg}.", 0.0, "none")


SETTINGS = {
    "deadline": Setting(
        "Deliver within (β)",
        "Everything must arrive within this time. Leave it empty for no deadline.",
        math.inf,
        "no limit",
    ),
    "transport_rate": Setting(
        "Transport rate",
        "What it costs to move a unit of flow over a unit of distance, or of the routing costs where you "
        "give them. Leave it empty to count only the cost of sites and links.",
        0.0,
        "none",
    ),
    "hub_count": Setting(
        "Number of hubs",
        "Central hubs included: 4 for exactly four, 6..8 for six to eight, 3.. for three or more. "
        "Leave it empty for the cheapest number.",
        placeholder="any",
    ),
    "rule": Setting(
        "Time rule",
        "Latest arrival: each central hub waits for its whole region, then dispatches.\n\n"
        "Coverage radii: the paper's rule. It charges every route with the widest hub of the network, "
        "so it keeps the same promise and often costs more.",
        choices={"arrival": "Latest arrival", "radius": "Coverage radii"},
    ),
    "alpha_hub": Setting(
        "Hub-to-central time (α_H)",
        "The time factor on links between a hub and its central hub, from 0 to 1. "
        "At 0.9 they take 90% of the plain travel time.",
    ),
    "alpha_central": Setting(
        "Backbone time (α_C)",
        "The time factor on links between two central hubs, from 0 to 1. "
        "At 0.8 they take 80% of the plain travel time.",
    ),
    "speed": Setting("Speed", "Distance per unit of time. It gives the travel times that the tables do not."),
    "detour_factor": Setting(
        "Detour factor",
        "Multiplies the distances that come from coordinates: at 1.3 a road is 30% longer than the "
        "straight line. Given distances stay as they are.",
    ),
    "collect_factor": _leg_factor("Collection", "from a node to its hub"),
    "hub_factor": _link_factor("Hub links", "between a hub and its central hub", "α_H"),
    "backbone_factor": _link_factor("Backbone", "between two central hubs", "α_C"),
    "distribute_factor": _leg_factor("Distribution", "from a hub to its nodes"),
    "levels": Setting(
        "Levels",
        "Three: nodes, hubs and central hubs.\n\nTwo: every hub is a central hub, linked to all the others.",
        choices={3: "Three", 2: "Two"},
    ),
    "central_count": Setting(
        "Central hubs",
        "How many: 2 for exactly two, 2..4 for two to four. Leave it empty for the cheapest number.",
        placeholder="any",
    ),
    "lambda1": Setting(
        "Central cost (λ1)",
        "Where none is given, a central hub or backbone link costs this many times a hub or hub link.",
    ),
    "site_costs": Setting("Count the cost of sites", "Switch this off to open hubs for nothing."),
    "link_costs": Setting(
        "Count the cost of links", "Switch this off for no fixed cost on hub links and the backbone."
    ),
    "demand_factor": Setting("Demand", "Multiplies every flow: 1.2 plans for 20% growth."),
    "local_flows": Setting(
        "Count local flows",
        "What a node sends to itself, the diagonal of the flows, also goes to its hub and back.",
    ),
    "hub_load": Setting(
        "Hub load",
        "What counts against a hub's capacity: all that its nodes send and receive, or only what they "
        "send, as where parcels are sorted once.",
        choices={"both": "Sent and received", "sent": "Sent only"},
    ),
    "capacitated": Setting(
        "Respect capacities", "Switch this off to see the network if every hub could carry any load."
    ),
    "central_capacitated": Setting(
        "Also those of central hubs", "Switch this off to limit only the load that a site has as a hub."
    ),
    "lambda2": Setting(
        "Central capacity (λ2)",
        "Where none is given, a central hub's capacity is this many times the site's hub capacity.",
    ),
    "spoke_emissions": _emission_factor("Spokes", "between a node and its hub"),
    "link_emissions": _emission_factor("Hub links", "between a hub and its central hub"),
    "backbone_emissions": _emission_factor("Backbone", "between two central hubs"),
    "carbon_price": Setting(
        "Carbon price",
        "What a tonne of CO2e costs. It makes emissions a part of the cost, so Solve weighs them.",
        0.0,
        "none",
        power=3,
    ),
    "survive": Setting(
        "Survive the loss of any hub",
        "A network is then valid only if, with any one hub out, the others can take over its nodes. "
        "The cost stays that of a normal day.",
    ),
    "outage_delay": Setting(
        "Delay factor", "Multiplies the deadline while a hub is out: at 1.5 deliveries may take 50% longer."
    ),
    "outage_overload": Setting(
        "Overload factor", "Multiplies the capacities while a hub is out: at 1.2 a hub may carry 20% more."
    ),
    "time_limit": Setting(
        "Time limit",
        "The search then stops, and keeps the best network found. Leave it empty for no limit.",
        math.inf,
        "no limit",
    ),
    "gap": Setting(
        "Accepted gap", "The search ends once no network can be cheaper by more than this share.", power=2
    ),
    "method": Setting(
        "Method",
        "Automatic is exact and fast. The paper's model is for comparison, on small problems.",
        choices={"auto": "Automatic", "paper": "Paper's model"},
    ),
    "engine": Setting(
        "Engine",
        "The mixed-integer solver that does the arithmetic.",
        choices={"cbc": "CBC", "highs": "HiGHS"},
    ),
}

EMISSION_FACTORS = ("spoke_emissions", "link_emissions", "backbone_emissions")
"""The three numbers of `Parameters.emission_factors`."""
SOLVER_OPTIONS = ("time_limit", "gap", "method", "engine")


def units_of(problem: Problem) -> dict[str, str]:
    """Of the settings that have one."""
    units = problem.units
    distance = units.distance or "unit of distance"
    own_costs = "routing_costs" in problem.given
    return {
        "deadline": units.time,
        "transport_rate": f"{units.cost_per_unit} and routing cost" if own_costs else units.transport_rate,
        "speed": units.speed,
        "emission_factors": f"kg CO2e per {units.one_flow} and {distance}",
        "carbon_price": f"{units.money or 'cost'}/t",
        "time_limit": "s",
        "gap": "%",
    }


@dataclass(frozen=True)
class Group:
    title: str
    names: tuple[str, ...]
    remarks: Callable[[Problem, Options], dict[str, bool]]
    """What the folded group must not hide, and whether each is so now."""


def _times(problem: Problem, _: Options) -> dict[str, bool]:
    parameters = problem.parameters
    return {
        "speed assumed": bool(assumed_speed(problem)),
        "coverage radii": parameters.rule == "radius" and math.isfinite(parameters.deadline),
        f"detour {amount(parameters.detour_factor)}": parameters.detour_factor != 1,
    }


def _transport(problem: Problem, _: Options) -> dict[str, bool]:
    parameters = problem.parameters
    factors = (parameters.collect_factor, parameters.distribute_factor)
    return {
        "adjusted": factors != (1, 1) or (parameters.hub_factor, parameters.backbone_factor) != (None, None)
    }


def _sites(problem: Problem, _: Options) -> dict[str, bool]:
    parameters = problem.parameters
    return {
        "two levels": parameters.levels == 2,
        f"{parameters.central_count} central": not parameters.central_count.free,
        "free sites": not parameters.site_costs,
        "free links": not parameters.link_costs,
    }


def _loads(problem: Problem, _: Options) -> dict[str, bool]:
    parameters = problem.parameters
    return {
        "no capacities": not parameters.capacitated,
        f"demand × {amount(parameters.demand_factor)}": parameters.demand_factor != 1,
        "local flows": parameters.local_flows,
        "sent only": parameters.hub_load == "sent",
        "no central limit": not parameters.central_capacitated,
    }


def _emissions(problem: Problem, _: Options) -> dict[str, bool]:
    parameters = problem.parameters
    return {"priced" if parameters.carbon_price else "counted": parameters.counts_emissions}


def _outages(problem: Problem, _: Options) -> dict[str, bool]:
    return {"must survive": problem.parameters.survive}


def _solver(_: Problem, options: Options) -> dict[str, bool]:
    return {
        "paper's model": options.method == "paper",
        f"gap {amount(100 * options.gap)}%": options.gap > Options.gap,
    }


GROUPS = (
    Group("Travel times", ("rule", "alpha_hub", "alpha_central", "speed", "detour_factor"), _times),
    Group(
        "Transport factors",
        ("collect_factor", "hub_factor", "backbone_factor", "distribute_factor"),
        _transport,
    ),
    Group("Levels and sites", ("levels", "central_count", "lambda1", "site_costs", "link_costs"), _sites),
    Group(
        "Loads",
        ("demand_factor", "local_flows", "hub_load", "capacitated", "central_capacitated", "lambda2"),
        _loads,
    ),
    Group("Emissions", ("emission_factors", "carbon_price"), _emissions),
    Group("Outages", ("survive", "outage_delay", "outage_overload"), _outages),
    Group("Solver", SOLVER_OPTIONS, _solver),
)
