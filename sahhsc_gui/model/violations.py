"""Every constraint that a network breaks, as a sentence."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sahhsc_gui.model.arrays import Floats, allowed
from sahhsc_gui.model.figures import Figures
from sahhsc_gui.model.wording import apart, counted

Kind = Literal[
    "structure", "site", "count", "hub_capacity", "central_capacity", "arrival", "radius", "outage"
]


@dataclass(frozen=True)
class Violation:
    kind: Kind
    nodes: tuple[int, ...]
    """The nodes to mark. For `arrival`: the origin and the destination that are late."""
    text: str


def find_violations(figures: Figures) -> Iterator[Violation]:
    yield from _structure(figures)
    yield from _sites(figures)
    yield from _counts(figures)
    yield from _capacities(figures)
    if np.isfinite(figures.problem.parameters.deadline):
        yield from _arrival(figures)
        if figures.problem.parameters.rule == "radius":
            yield from _radius(figures)


def _structure(figures: Figures) -> Iterator[Violation]:
    label, hub_of, central_of = figures.problem.named, figures.network.hub_of, figures.network.central_of
    for node, (hub, central) in enumerate(zip(hub_of, central_of, strict=True)):
        if hub_of[hub] != hub:
            text = f"{label(node)} is tied to {label(hub)}, which is not a hub."
        elif central_of[hub] != central:
            text = f"{label(node)} has another central hub than its hub, {label(hub)}."
        elif node == hub and (hub_of[central], central_of[central]) != (central, central):
            text = f"{label(node)} is linked to {label(central)}, which is not a central hub."
        else:
            continue
        yield Violation("structure", (node,), text)


def _sites(figures: Figures) -> Iterator[Violation]:
    problem, network = figures.problem, figures.network
    for role, sites, may, must in (
        ("a hub", network.hubs, problem.may_be_hub, problem.must_be_hub),
        ("a central hub", network.central_hubs, problem.may_be_central, problem.must_be_central),
    ):
        is_open = np.isin(np.arange(problem.size), sites)
        for node in np.flatnonzero(is_open & ~may).tolist():
            yield Violation("site", (node,), f"{problem.named(node)} is {role} but must never be one.")
        for node in np.flatnonzero(must & ~is_open).tolist():
            yield Violation("site", (node,), f"{problem.named(node)} must be {role} but is not.")


def _counts(figures: Figures) -> Iterator[Violation]:
    problem, network = figures.problem, figures.network
    for noun, sites, count in (
        ("hub", network.hubs, problem.parameters.hub_count),
        ("central hub", network.central_hubs, problem.parameters.central_count),
    ):
        if len(sites) not in count:
            text = f"The network has {counted(len(sites), noun)}, but must have {count.words}."
            yield Violation("count", (), text)
    if problem.parameters.levels == 2:
        for hub in sorted(set(network.hubs) - set(network.central_hubs)):
            text = f"{problem.named(hub)} is no central hub, but with two levels every hub must be one."
            yield Violation("site", (hub,), text)


def _capacities(figures: Figures) -> Iterator[Violation]:
    problem = figures.problem
    levels: list[tuple[Kind, str, Floats, Floats]] = [
        ("hub_capacity", "a hub", figures.hub_load, problem.hub_capacity),
        ("central_capacity", "a central hub", figures.central_load, problem.central_capacity),
    ]
    for kind, role, loads, capacities in levels:
        for node in np.flatnonzero(loads > allowed(capacities)).tolist():
            load, capacity = apart(loads[node], capacities[node], problem.units.flow)
            text = f"{problem.named(node)} carries {load} as {role}, above its capacity of {capacity}."
            yield Violation(kind, (node,), text)


def _arrival(figures: Figures) -> Iterator[Violation]:
    problem, centrals = figures.problem, figures.network.central_hubs
    deadline, label = problem.parameters.deadline, problem.named
    late = figures.arrival_spans > allowed(deadline)
    for column in np.flatnonzero(late.any(axis=0)):
        row = int(figures.arrival_spans[:, column].argmax())
        first, second = centrals[row], centrals[column]
        origin = int(np.where(figures.central_of == first, figures.inbound, -1).argmax())
        destination = int(np.where(figures.central_of == second, figures.outbound, -1).argmax())
        span, limit = apart(figures.arrival_spans[row, column], deadline, problem.units.time)
        text = (
            f"{label(first)} waits for the traffic of {label(origin)}, so {label(destination)} gets its "
            f"last delivery after {span}, past the deadline of {limit}."
        )
        yield Violation("arrival", (origin, destination), text)


def _radius(figures: Figures) -> Iterator[Violation]:
    problem = figures.problem
    span, first, second = figures.radius_span
    if span > allowed(problem.parameters.deadline):
        label = problem.named
        widest = int(figures.hub_radius.argmax())
        needed, limit = apart(span, problem.parameters.deadline, problem.units.time)
        place = f"at {label(first)}" if first == second else f"from {label(first)} to {label(second)}"
        text = (
            f"The radius rule counts {needed} {place}, past the deadline of {limit}. "
            f"The widest hub is {label(widest)}."
        )
        yield Violation("radius", tuple(dict.fromkeys((first, second, widest))), text)
