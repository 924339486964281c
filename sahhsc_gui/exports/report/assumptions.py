"""What the result rests on: the settings, where the data comes from, and what was made up or assumed."""

from typing import Any, NamedTuple

import numpy as np

from sahhsc_gui.model.assumptions import assumed_cells, assumed_speed
from sahhsc_gui.model.problem import DEFAULT_HUB_COST, Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.settings import PARAMETER_TITLES, parameter_text, parameters_in_use
from sahhsc_gui.model.vehicles import SOURCE, vehicle_of
from sahhsc_gui.model.wording import amount, counted, listing
from sahhsc_gui.studies.comparison import differing_cells

_DEFAULTS = {
    "flows": ("Flows", "0"),
    "times": ("Travel times", "distance ÷ speed"),
    "distances": ("Distances", "measured directly between the positions"),
    "hub_cost": ("Hub costs", "{hub_cost} each"),
    "central_cost": ("Central hub costs", "λ1 × the hub cost"),
    "hub_capacity": ("Hub capacities", "unlimited"),
    "central_capacity": ("Central hub capacities", "λ2 × the hub capacity"),
    "link_costs": ("Hub link costs", "distance ÷ flow, scaled to at most 100"),
    "central_link_costs": ("Backbone link costs", "λ1 × the hub link cost"),
    "routing_costs": ("Routing costs", "the distances"),
    "ready_time": ("Ready times", "0"),
}
_SWITCHES = {
    "site_costs": ("hub_cost", "central_cost"),
    "link_costs": ("link_costs", "central_link_costs"),
    "capacitated": ("hub_capacity", "central_capacity"),
    "central_capacitated": ("central_capacity",),
    "transport_rate": ("routing_costs",),
}
"""The data that plays no part while a parameter is off."""


class _Fact(NamedTuple):
    title: str
    text: str
    doubtful: bool = False


def assumption_contents(project: Project) -> dict[str, Any]:
    problem = project.problem
    unused = {
        name for key, names in _SWITCHES.items() if not getattr(problem.parameters, key) for name in names
    }
    return {
        "settings": [_setting(problem, name) for name in parameters_in_use(problem.parameters)]
        + _pins(problem),
        "sources": [_source(problem, name) for name in _DEFAULTS if name not in unused],
        "own_values": list(differing_cells(project.scenarios[0].problem, problem)),
        "vehicles": _vehicles(problem),
    }


def _setting(problem: Problem, name: str) -> _Fact:
    units, text = problem.units, parameter_text(problem.parameters, name, problem.units.time)
    if name == "speed" and (assumed := assumed_speed(problem)):
        return _Fact(PARAMETER_TITLES[name], f"Assumed: {assumed}", doubtful=True)
    rate_unit = "" if "routing_costs" in problem.given else units.transport_rate
    unit = {
        "speed": units.speed,
        "transport_rate": rate_unit,
        "carbon_price": units.money,
        "emission_factors": f"kg CO2e per {units.one_flow} and {units.distance or 'unit of distance'}",
    }.get(name, "")
    return _Fact(PARAMETER_TITLES[name], f"{text} {unit}".strip())


def _source(problem: Problem, name: str) -> _Fact:
    title, default = _DEFAULTS[name]
    default = default.format(hub_cost=amount(DEFAULT_HUB_COST))
    if name == "distances" and problem.space == "schematic":
        default = "the travel times stand in"
    assumed = bool(assumed_cells(problem, name).any())
    if name not in problem.given:
        return _Fact(title, f"{'Assumed' if assumed else 'Not given'}: {default}", assumed)
    gaps, made_up = np.isnan(problem.given[name]), int(problem.is_made_up(name).sum())
    cells = np.ones_like(gaps) if gaps.ndim == 1 else ~np.eye(problem.size, dtype=bool)
    if name == "central_link_costs":
        cells = np.triu(cells)
    missing, filled = int((gaps & cells).sum()), int((~gaps & cells).sum())
    text = "Given"
    if made_up:
        text = "Made up" if made_up >= filled else f"Given, with {counted(made_up, 'made-up value')}"
    if missing:
        text += f", but for {counted(missing, 'value')}: {default}"
    return _Fact(title, text, assumed or made_up > 0)


def _pins(problem: Problem) -> list[_Fact]:
    facts = [
        _Fact(f"Candidates for {role}", f"{amount(flags.sum())} of {amount(problem.size)}")
        for role, flags in (("a hub", problem.may_be_hub), ("a central hub", problem.may_be_central))
    ]
    for role, flags in (("a hub", problem.must_be_hub), ("central", problem.must_be_central)):
        if names := [problem.named(node) for node in np.flatnonzero(flags).tolist()]:
            facts.append(_Fact(f"Must be {role}", listing(names, 12)))
    return facts


def _vehicles(problem: Problem) -> str:
    """A sentence on the emission factors that are those of a known vehicle."""
    legs = zip(("spokes", "hub links", "the backbone"), problem.parameters.emission_factors, strict=True)
    known = [
        f"{vehicle.name.lower()} on {leg}"
        for leg, factor in legs
        if (vehicle := vehicle_of(factor, problem.unit_weight, problem.units.distance))
    ]
    if not known or not problem.unit_weight:
        return ""
    weight = f"{amount(problem.unit_weight, 'kg')} per {problem.units.one_flow}"
    return f"Emissions are for {weight}: {'; '.join(known)}. Source: {SOURCE}."
