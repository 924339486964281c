"""The values of a problem that nobody gave: those that the program made up, and its defaults."""

import numpy as np

from sahhsc_gui.model.arrays import Flags
from sahhsc_gui.model.problem import DEFAULT_HUB_COST, Problem
from sahhsc_gui.model.wording import amount, listing

TABLE_NOUNS = {
    "flows": "flows",
    "hub_cost": "hub costs",
    "central_cost": "central hub costs",
    "hub_capacity": "hub capacities",
    "central_capacity": "central hub capacities",
    "ready_time": "ready times",
    "times": "travel times",
    "distances": "distances",
    "link_costs": "link costs",
    "central_link_costs": "backbone costs",
    "routing_costs": "routing costs",
}


def assumed_cells(problem: Problem, name: str) -> Flags:
    """Where a default stands in for a value that decides the result."""
    if name == "hub_cost" and problem.parameters.site_costs:
        return problem.may_be_hub & np.isnan(problem.given_values(name))
    if name == "hub_capacity" and problem.parameters.capacitated:
        # No capacity at all is a choice. One that is missing among many draws all the traffic.
        missing = problem.may_be_hub & np.isnan(problem.given_values(name))
        if 2 * missing.sum() < problem.may_be_hub.sum():
            return missing
    return np.zeros(problem.shape_of(name), dtype=bool)


def doubtful_cells(problem: Problem, name: str) -> Flags:
    """The cells of a column or matrix to mark wherever they are shown: made up or assumed."""
    return problem.is_made_up(name) | assumed_cells(problem, name)


def assumed_speed(problem: Problem) -> str:
    """'70 km/h' if times rest on a speed that nobody set; else empty."""
    if not problem.speed_assumed or problem.size < 2:
        return ""
    if "times" in problem.given:
        gaps = np.isnan(problem.given["times"])
        if gaps.sum() == gaps.trace():
            return ""
    return amount(problem.parameters.speed, problem.units.speed)


def caveat(problem: Problem) -> str:
    """A sentence to go with any result of the problem. Empty if all that it rests on was given."""
    made_up = [noun for name, noun in TABLE_NOUNS.items() if name in problem.made_up]
    parts = (
        [f"made-up {noun}" for noun in made_up] if len(made_up) < 3 else [f"made-up {listing(made_up, 4)}"]
    )
    if assumed_cells(problem, "hub_cost").any():
        parts.append(f"an assumed hub cost of {amount(DEFAULT_HUB_COST, problem.units.cost)}")
    if assumed_cells(problem, "hub_capacity").any():
        parts.append("a capacity assumed to be unlimited")
    if speed := assumed_speed(problem):
        parts.append(f"an assumed speed of {speed}")
    return f"This rests on {listing(parts)}." if parts else ""
