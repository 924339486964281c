"""What stands in for the data that the tables do not give. Each stand-in is stated."""

from dataclasses import replace

import numpy as np

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.layout import layout
from sahhsc_gui.files.importing.settings import Ambiguity
from sahhsc_gui.files.importing.vocabulary import SECONDS
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import DEFAULT_HUB_COST, Problem
from sahhsc_gui.model.wording import amount, listing

ROAD_SPEED = 70.0
"""In km/h, for nodes that have nothing but a latitude and a longitude."""


class NoTimes(InputError):
    """Tables that are no whole problem, though they may well add to one."""


class NoTimesYet(Ambiguity, NoTimes):
    """One of the tables could give them."""


def laid_out(problem: Problem, place: str, context: Context) -> Problem:
    role = next((role for role in ("times", "distances") if role in problem.given), None)
    if role is None:
        if problem.size == 1:
            return problem
        raise NoTimes(
            f"{place}: there are no coordinates, times or distances, and a missing time is never "
            "taken for 0. Add a table with one of them, or call the nodes by their towns."
        )
    lengths = problem.given[role]
    if np.isnan(lengths[~np.eye(problem.size, dtype=bool)]).any():
        raise NoTimes(f"{place}: there are no coordinates, and some of the {role} are missing.")
    context.assumptions.append(f"There are no coordinates: the map is a layout made from the {role}.")
    return replace(problem, positions=layout(lengths))


def with_speed(problem: Problem, is_stated: bool, context: Context) -> Problem:
    units, times = context.units, problem.given.get("times")
    measured = problem.space == "geographic" and "distances" not in problem.given
    if measured:
        units.setdefault("distance", "km")
    if times is not None and not np.isnan(times[~np.eye(problem.size, dtype=bool)]).any():
        return problem
    subject = "There are no times: they are" if times is None else "The missing times are"
    if measured and not is_stated:
        unit = units["time"] = units.get("time") or "h"
        context.assumptions.append(f"{subject} great-circle distances at {ROAD_SPEED:g} km/h, in {unit}.")
        return replace(
            problem.with_parameters(speed=ROAD_SPEED * SECONDS.get(unit, 3600) / 3600), speed_assumed=True
        )
    source = "the" if "distances" in problem.given else "great-circle" if measured else "straight-line"
    context.assumptions.append(
        f"{subject} {source} distances at a speed of {amount(problem.parameters.speed)}."
    )
    return problem


def state_defaults(problem: Problem, context: Context) -> None:
    if "flows" not in problem.given:
        context.assumptions.append("There are no flows: every flow is 0.")
    elif (
        local := float(np.nansum(problem.given["flows"].diagonal()))
    ) and not problem.parameters.local_flows:
        context.assumptions.append(
            f"A flow of {amount(local)} stays within its own node. "
            "It is kept, and counts only with local flows on."
        )
    default = amount(DEFAULT_HUB_COST)
    missing = np.flatnonzero(np.isnan(problem.given_values("hub_cost")) & problem.may_be_hub)
    if "hub_cost" not in problem.given:
        context.assumptions.append(f"There are no hub costs: each hub costs the default of {default}.")
    elif len(missing):
        nodes = listing([problem.named(node) for node in missing.tolist()])
        context.assumptions.append(f"There is no hub cost for {nodes}: the default of {default} counts.")
    if not problem.given.keys() & {"hub_capacity", "central_capacity"}:
        context.assumptions.append("There are no capacities: they are unlimited.")
