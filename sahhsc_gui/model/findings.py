"""What looks wrong in the data, although it can be solved."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sahhsc_gui.model.arrays import Flags, allowed
from sahhsc_gui.model.assumptions import TABLE_NOUNS, assumed_cells, assumed_speed
from sahhsc_gui.model.problem import COLUMNS, DEFAULT_HUB_COST, Problem
from sahhsc_gui.model.wording import amount, counted, listing

_LOPSIDED = 10
"""A way back that takes this many times as long is more likely a typing error than a fact."""


@dataclass(frozen=True)
class Finding:
    text: str
    nodes: tuple[int, ...] = ()
    table: str | None = None
    """A name from COLUMNS or MATRICES, or "nodes". The first nodes are the row and column there."""


def find_oddities(problem: Problem) -> Iterator[Finding]:
    yield from map(Finding, problem.parameters.warnings)
    if problem.size > 1:
        yield from _not_given(problem)
        yield from _nodes(problem)
        yield from _flows(problem)
        yield from _times(problem)


def _about_nodes(problem: Problem, flags: Flags, table: str, text: str) -> Iterator[Finding]:
    if nodes := tuple(np.flatnonzero(flags).tolist()):
        names = list(dict.fromkeys(map(problem.named, nodes)))
        yield Finding(f"{text}: {listing(names)}.", nodes, table)


def _about_pairs(problem: Problem, flags: Flags, table: str, text: str) -> Iterator[Finding]:
    np.fill_diagonal(flags, False)
    if total := int(np.count_nonzero(flags)):
        pair = divmod(int(flags.argmax()), problem.size)
        more = f" and {counted(total - 1, 'other pair')}" if total > 1 else ""
        yield Finding(f"{text}: {' → '.join(map(problem.named, pair))}{more}.", pair, table)


def _not_given(problem: Problem) -> Iterator[Finding]:
    for name, noun in TABLE_NOUNS.items():
        if name in problem.made_up:
            about = _about_nodes if name in COLUMNS else _about_pairs
            yield from about(problem, problem.is_made_up(name), name, f"Made-up {noun}, to be replaced")
    for name, text in (
        ("hub_cost", f"No hub cost is given, so {amount(DEFAULT_HUB_COST)} is assumed"),
        ("hub_capacity", "No capacity is given, so it is assumed to be unlimited"),
    ):
        yield from _about_nodes(problem, assumed_cells(problem, name), name, text)
    if speed := assumed_speed(problem):
        yield Finding(
            f"Travel times assume a speed of {speed}. Set the speed, or give the times.", (), "times"
        )


def _nodes(problem: Problem) -> Iterator[Finding]:
    uses = Counter(filter(None, problem.names))
    shared = np.array([uses[name] > 1 for name in problem.names])
    yield from _about_nodes(problem, shared, "nodes", "The same name is used twice")
    free = problem.may_be_hub & (problem.hub_cost == 0) & problem.parameters.site_costs
    yield from _about_nodes(problem, free, "hub_cost", "A hub costs nothing to open")
    small = problem.may_be_hub & (problem.traffic > allowed(problem.hub_capacity))
    yield from _about_nodes(problem, small, "hub_capacity", "Too small to be a hub even for its own traffic")


def _flows(problem: Problem) -> Iterator[Finding]:
    idle = problem.sent + problem.received == 0
    if idle.all():
        yield Finding("There are no flows, so no capacity matters. Paste or generate them.", (), "flows")
    else:
        yield from _about_nodes(problem, idle, "flows", "Nothing is sent or received")


def _times(problem: Problem) -> Iterator[Finding]:
    times = problem.times
    yield from _about_pairs(problem, times == 0, "times", "The travel time is 0")
    if "times" in problem.given:
        text = f"The way takes over {_LOPSIDED} times as long as the way back"
        yield from _about_pairs(problem, (times > _LOPSIDED * times.T) & (times.T > 0), "times", text)
        gaps = np.isnan(problem.given["times"])
        if gaps.sum() - gaps.trace() < problem.size * (problem.size - 1) / 2:
            text = "Most times are given, but this one comes from the distance and speed"
            yield from _about_pairs(problem, gaps, "times", text)
