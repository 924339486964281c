"""The nearest numbers of sites, and the mildest terms of an outage, with which there is a network."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import rounded_up
from sahhsc_gui.solver.result import Result

Probe = Callable[[Problem], Result]
"""Looks briefly for any network."""

CountName = Literal["hub_count", "central_count"]
COUNT_NOUNS: dict[CountName, str] = {"hub_count": "hub", "central_count": "central hub"}
ANY_SHAPE: dict[str, Any] = {"hub_count": Count(), "central_count": Count(), "levels": 3}

OutageFactor = Literal["outage_overload", "outage_delay"]
NO_LIMIT = 1e9
"""A factor on an outage's capacities or deadline that leaves nothing of them."""
_HALVINGS = 6


@dataclass(frozen=True)
class OtherCount:
    allowed: int
    """The nearest number that the problem allows."""
    needed: int
    problem: Problem
    """Allows the number needed."""
    network: Network


def other_count(probe: Probe, problem: Problem, name: CountName) -> OtherCount | None:
    """For a problem without a network: the nearest number of such sites that was found to have one."""
    count: Count = getattr(problem.parameters, name)

    def sites(network: Network) -> int:
        return len(network.hubs if name == "hub_count" else network.central_hubs)

    if count.free or not (network := probe(problem.with_parameters(**{name: Count()})).network):
        return None
    if sites(network) in count:
        return None
    allowed = count.least if sites(network) < count.least else count.most or count.least
    # Halve the numbers between the one allowed and the one found.
    refuted = allowed
    while abs(sites(network) - refuted) > 1:
        middle = (sites(network) + refuted) // 2
        between = Count(min(allowed, middle), max(allowed, middle))
        if (nearer := probe(problem.with_parameters(**{name: between})).network) and sites(nearer) != allowed:
            network = nearer
        else:
            refuted = middle
    needed = sites(network)
    wider = Count(min(count.least, needed), count.most and max(count.most, needed))
    changed = problem.with_parameters(**{name: needed if count.least == count.most else wider})
    return OtherCount(allowed, needed, changed, network)


def _factor_needed(figures: Evaluation, name: OutageFactor) -> float:
    problem, days = figures.problem, figures.outage_days.values()
    if name == "outage_delay":
        return max(day.required_deadline for day in days) / problem.parameters.deadline
    loads = np.array([(day.hub_load, day.central_load) for day in days]).max(axis=0)
    capacities = np.array([problem.hub_capacity, problem.central_capacity])
    return float(np.divide(loads, capacities, out=np.zeros_like(loads), where=capacities > 0).max())


def milder_outage(probe: Probe, problem: Problem, name: OutageFactor) -> tuple[Problem, Network] | None:
    """The problem with that factor raised by little, and a network that then survives."""
    if name == "outage_delay" and not 0 < problem.parameters.deadline < np.inf:
        return None
    if not (best := probe(problem.with_parameters(**{name: NO_LIMIT})).evaluation):
        return None
    low = asked = getattr(problem.parameters, name)
    for _ in range(_HALVINGS):
        middle = (low + _factor_needed(best, name)) / 2
        if middle < 1.005 * low:
            break
        if found := probe(problem.with_parameters(**{name: middle})).evaluation:
            best = found
        else:
            low = middle
    factor = rounded_up(_factor_needed(best, name), 3)
    return (problem.with_parameters(**{name: factor}), best.network) if factor > asked else None
