"""A sweep's results as rows."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.model.wording import amount
from sahhsc_gui.solver.result import Result

_FIRST_KEYS = {
    "deadline": "beta",
    "alpha_hub": "alpha_h",
    "alpha_central": "alpha_c",
    "lambda1": "lambda1",
    "lambda2": "lambda2",
    "rule": "rule",
    "capacitated": "capacitated",
    "demand_factor": "demand",
    "speed": "speed",
}
_LATER_KEYS = {f.name: f.name for f in fields(Parameters) if f.name not in _FIRST_KEYS} | {
    "hub_count": "hubs_allowed",
    "central_count": "central_hubs_allowed",
}
PARAMETER_KEYS = _FIRST_KEYS | _LATER_KEYS
"""What files and JSON call the fields of Parameters."""
HEADER = (
    *_FIRST_KEYS.values(),
    *("status", "cost", "bound", "seconds", "max_delivery_time"),
    *("hub_count", "central_count", "hubs", "central_hubs", "reasons"),
    *("fixed_cost", "transport_cost", "carbon_cost", "emissions"),
    *_LATER_KEYS.values(),
)
"""New columns go last, for the sake of programs that count them."""


def value_text(value: Any) -> str:
    """A parameter's value, for people."""
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, tuple):
        return "; ".join(map(value_text, value))
    if value is None:
        return "as α"
    return str(value) if isinstance(value, str | Count) else amount(value, digits=6)


def run_json(result: Result, baseline: Network | None = None) -> dict[str, Any]:
    parameters = result.problem.parameters
    values = {key: getattr(parameters, name) for name, key in PARAMETER_KEYS.items()}
    values |= {key: str(value) for key, value in values.items() if isinstance(value, Count)}
    values["hub_factor"], values["backbone_factor"] = parameters.leg_factors[1:3]
    return values | result.to_json(baseline)


def run_row(result: Result) -> list[Any]:
    """The cells under HEADER."""
    facts = run_json(result)
    facts |= {
        "beta": result.problem.parameters.deadline,
        "hub_count": len(facts["hubs"]) or None,
        "central_count": len(facts["central_hubs"]) or None,
        "reasons": " ".join(facts["reasons"]),
        **{key: ", ".join(map(str, facts[key])) for key in ("hubs", "central_hubs", "emission_factors")},
    }
    return [facts[key] for key in HEADER]


def site_counts(results: Sequence[Result]) -> list[tuple[int, int, int]]:
    """Each site that some run opens, how many make it a hub, and how many a central hub; the most first."""
    networks = [result.network for result in results if result.network]
    hubs = Counter(hub for network in networks for hub in network.hubs)
    centrals = Counter(hub for network in networks for hub in network.central_hubs)
    return sorted(
        ((hub, hubs[hub], centrals[hub]) for hub in hubs), key=lambda row: (-row[1], -row[2], row[0])
    )
