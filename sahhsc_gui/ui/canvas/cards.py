"""What the cards on the map say: a node's figures, and a route's legs."""

from dataclasses import dataclass

import numpy as np

from sahhsc_gui.maps.drawing import CENTRAL, HUB, NODE, ROLE_NAMES, Drawing
from sahhsc_gui.model.arrays import Flags, Floats, allowed
from sahhsc_gui.model.assumptions import assumed_cells
from sahhsc_gui.model.evaluation import Route
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount, apart, percent


@dataclass(frozen=True)
class Card:
    title: str
    rows: tuple[tuple[str, str], ...] = ()
    warning: str = ""


def share_text(load: float, capacity: float) -> str:
    """Rounding never hides on which side of its capacity a load is."""
    if load > allowed(capacity):
        return percent(max(1.01, load / capacity), 0) if load < 10 * capacity else "over"
    return percent(min(0.99, load / capacity) if allowed(load) < capacity else 1, 0)


def load_text(load: float, capacity: float, unit: str) -> str:
    if np.isinf(capacity):
        return amount(load, unit)
    return f"{amount(load)} of {amount(capacity, unit)} ({share_text(load, capacity)})"


def node_card(drawing: Drawing, node: int) -> Card:
    problem, figures, role = drawing.problem, drawing.evaluation, drawing.roles[node]
    units, two_levels = problem.units, problem.parameters.levels == 2
    invented = problem.is_made_up("flows")
    rows = [
        (
            "Sends",
            amount(problem.sent[node], units.flow) + _share_made_up(problem.flows[node], invented[node]),
        ),
        (
            "Receives",
            amount(problem.received[node], units.flow)
            + _share_made_up(problem.flows[:, node], invented[:, node]),
        ),
    ]
    if figures and role != CENTRAL:
        kind, parent = (
            ("Hub", figures.hub_of[node]) if role == NODE else ("Central hub", figures.central_of[node])
        )
        time = problem.times[node, parent] * (problem.parameters.alpha_hub if role == HUB else 1)
        rows.append((kind, f"{problem.named(parent)}, {amount(time, units.time, 3)}"))
    if figures and role != NODE:
        load = load_text(figures.hub_load[node], problem.hub_capacity[node], units.flow)
        rows.append(("Hub load", load + _doubt(problem, "hub_capacity", node)))
        rows.append(("Hub radius", amount(figures.hub_radius[node], units.time, 3)))
    if figures and role == CENTRAL:
        load = load_text(figures.central_load[node], problem.central_capacity[node], units.flow)
        rows.append(("Central load", load + _doubt(problem, "central_capacity", node)))
        if not two_levels:
            rows.append(("Central radius", amount(figures.central_radius[node], units.time, 3)))
    if problem.may_be_hub[node]:
        cost = problem.central_cost[node] if role == CENTRAL else problem.hub_cost[node]
        own = role == CENTRAL and not np.isnan(problem.given_values("central_cost")[node])
        doubt = _doubt(problem, "central_cost" if own else "hub_cost", node)
        rows.append(("Cost as a hub" if role == NODE else "Cost", amount(cost, units.cost) + doubt))
    rows += [("Site", setting) for setting in _site_settings(problem, node)]
    broken = [v.text for v in figures.violations if node in v.nodes] if figures else []
    title = problem.named(node) + (
        "" if role == NODE else f" · {ROLE_NAMES[HUB if two_levels else role].lower()}"
    )
    return Card(title, tuple(rows), " ".join(broken[:2]))


def _doubt(problem: Problem, column: str, node: int) -> str:
    if problem.is_made_up(column)[node]:
        return ", made up"
    return ", assumed" if assumed_cells(problem, column)[node] else ""


def _share_made_up(flows: Floats, made_up: Flags) -> str:
    if not flows[made_up].any():
        return ""
    return ", partly made up" if flows[~made_up].any() else ", made up"


def _site_settings(problem: Problem, node: int) -> list[str]:
    settings = (("a hub", problem.hub_sites[node]), ("central", problem.central_sites[node]))
    said = [f"{'must be' if site == 'must' else 'never'} {role}" for role, site in settings if site != "may"]
    return said[:1] if said == ["never a hub", "never central"] else said


def route_card(problem: Problem, route: Route) -> Card:
    unit, deadline = problem.units.time, problem.parameters.deadline
    rows = [
        (f"{problem.named(leg.start)} → {problem.named(leg.end)}", amount(leg.time, unit, 3))
        for leg in route.legs
    ]
    if ready := problem.ready_time[route.origin]:
        rows.insert(0, ("Ready after", amount(ready, unit, 3)))
    total, limit = apart(route.time, deadline, unit)
    rows.append(("Delivered after", total if np.isinf(deadline) else f"{total} of {limit}"))
    late = route.time > allowed(deadline)
    return Card(
        f"{problem.named(route.origin)} to {problem.named(route.destination)}",
        tuple(rows),
        f"Late by {amount(route.time - deadline, unit, 3)}." if late else "",
    )
