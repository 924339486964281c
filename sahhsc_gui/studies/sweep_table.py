"""A sweep's results as rows."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from sahhsc_gui.model.wording import amount
from sahhsc_gui.solver.result import Result

PARAMETER_KEYS = {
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
"""What files and JSON call the fields of Parameters."""
_FIGURES = ("status", "cost", "bound", "seconds", "max_delivery_time")
HEADER = (
    *PARAMETER_KEYS.values(),
    *_FIGURES,
    "hub_count",
    "central_count",
    "hubs",
    "central_hubs",
    "reasons",
)


def value_text(value: float | bool | str) -> str:
    """A parameter's value, for people."""
    if isinstance(value, bool):
        return "on" if value else "off"
    return value if isinstance(value, str) else amount(value, digits=6)


def run_json(result: Result) -> dict[str, Any]:
    values = {key: getattr(result.problem.parameters, name) for name, key in PARAMETER_KEYS.items()}
    return values | result.to_json()


def run_row(result: Result) -> list[Any]:
    """The cells under HEADER."""
    facts = run_json(result)
    facts["beta"] = math.inf if facts["beta"] is None else facts["beta"]
    sites = facts["hubs"], facts["central_hubs"]
    return [
        *(facts[key] for key in (*PARAMETER_KEYS.values(), *_FIGURES)),
        *(len(ids) or None for ids in sites),
        *(", ".join(ids) for ids in sites),
        " ".join(facts["reasons"]),
    ]


def site_counts(results: Sequence[Result]) -> list[tuple[int, int, int]]:
    """Each site that some run opens, how many make it a hub, and how many a central hub; the most first."""
    networks = [result.network for result in results if result.network]
    hubs = Counter(hub for network in networks for hub in network.hubs)
    centrals = Counter(hub for network in networks for hub in network.central_hubs)
    return sorted(
        ((hub, hubs[hub], centrals[hub]) for hub in hubs), key=lambda row: (-row[1], -row[2], row[0])
    )
