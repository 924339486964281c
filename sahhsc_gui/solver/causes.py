"""Cheap proofs that a problem has no network. They need no solver."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, allowed
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount_up, apart, counted, listing

_ROUTE_WORK = 400_000
"""Routes are checked from the most remote origins only, as many as this many matrix cells allow."""

Kind = Literal["sites", "capacity", "deadline", "count", "outage"]


@dataclass(frozen=True)
class Cause:
    kind: Kind
    text: str
    nodes: tuple[int, ...] = ()


def quick_causes(problem: Problem) -> tuple[Cause, ...]:
    if not problem.size:
        return ()
    return (
        tuple(clashing_sites(problem))
        or tuple(_counts(problem))
        or (*(tuple(_capacity(problem)) or _room_in_all(problem)), *_deadline(problem))
    )


def _hub_candidates(problem: Problem) -> Flags:
    return problem.may_be_central if problem.parameters.levels == 2 else problem.may_be_hub


def _nodes(flags: Flags) -> list[int]:
    return np.flatnonzero(flags).tolist()


def clashing_sites(problem: Problem) -> Iterator[Cause]:
    for node in _nodes(problem.must_be_central & ~problem.may_be_hub):
        text = f"{problem.named(node)} must be a central hub but never a hub, and a central hub is a hub too."
        yield Cause("sites", text, (node,))
    if not problem.may_be_central.any():
        yield Cause("sites", "No node may be a central hub, and a network needs at least one.")
    elif problem.parameters.levels == 2:
        for node in _nodes(problem.must_be_hub & problem.may_be_hub & ~problem.may_be_central):
            text = f"{problem.named(node)} must be a hub but never central; with two levels all hubs are."
            yield Cause("sites", text, (node,))


def _counts(problem: Problem) -> Iterator[Cause]:
    parameters = problem.parameters
    hubs, centrals = parameters.hub_count, parameters.central_count
    must_be_central = problem.must_be_hub if parameters.levels == 2 else problem.must_be_central
    for noun, count, may, must in (
        ("hub", hubs, _hub_candidates(problem), problem.must_be_hub),
        ("central hub", centrals, problem.may_be_central, must_be_central),
    ):
        asked = f"The number of {noun}s must be {count.words}"
        if count.least > may.sum():
            yield Cause("count", f"{asked}, but only {counted(int(may.sum()), 'node')} may be one.")
        elif count.most and count.most < must.sum():
            names = listing([problem.named(node) for node in _nodes(must)])
            yield Cause("count", f"{asked}, but {names} must each be one.", tuple(_nodes(must)))
        elif parameters.survive and count.most == 1:
            yield Cause("outage", f"{asked}, but it takes two to survive the loss of one.")
    both = f"The number of hubs must be {hubs.words}, and that of central hubs {centrals.words}"
    if hubs.most and centrals.least > hubs.most:
        yield Cause("count", f"{both}, but a central hub counts as a hub too.")
    if parameters.levels == 2 and centrals.most and hubs.least > centrals.most:
        yield Cause("count", f"{both}, but with two levels every hub is central.")
    if parameters.survive and problem.may_be_central.sum() == 1:
        (node,) = _nodes(problem.may_be_central)
        text = (
            f"Only {problem.named(node)} may be a central hub, and it takes two to survive the loss of one."
        )
        yield Cause("outage", text, (node,))


def _capacity(problem: Problem) -> Iterator[Cause]:
    traffic, unit = problem.traffic, problem.units.flow
    sends_only = problem.parameters.hub_load == "sent"
    capacity = np.where(_hub_candidates(problem), problem.hub_capacity, -1.0)
    usable = traffic <= allowed(capacity)
    room = (allowed(capacity) - traffic)[usable].max(initial=-1.0)
    heavy = _nodes(~usable & (traffic > room) & (traffic > 0) & ~problem.must_be_hub)
    if len(heavy) > 3:
        names = listing([problem.named(node) for node in heavy])
        text = f"{names} each {'send' if sends_only else 'send and receive'} more than any hub has room for."
        yield Cause("capacity", text, tuple(heavy))
    for node in heavy if len(heavy) <= 3 else ():
        load, most = apart(traffic[node], max(room, capacity[node], 0), unit)
        verb = "sends" if sends_only else "sends and receives"
        text = f"{problem.named(node)} {verb} {load}, but no hub has room for over {most}."
        yield Cause("capacity", text, (node,))
    for node in _nodes(problem.must_be_hub & ~usable):
        load, most = apart(traffic[node], capacity[node], unit)
        text = f"{problem.named(node)} must be a hub, but holds {most} and has traffic of {load} itself."
        yield Cause("capacity", text, (node,))
    if traffic.sum() > allowed(capacity[usable].sum()) * (1 + 1e-12):
        load, most = apart(traffic.sum(), capacity[usable].sum(), unit)
        text = f"The hubs must carry {load} in all, but the sites that can be hubs hold only {most} together."
        yield Cause("capacity", text, tuple(_nodes(usable)))


def _room_in_all(problem: Problem) -> Iterator[Cause]:
    """What the largest hubs hold, as many as are allowed; and what is left of it when the largest is out."""
    parameters, unit, total = problem.parameters, problem.units.flow, problem.traffic.sum()
    sites = np.flatnonzero(_hub_candidates(problem) & (problem.traffic <= allowed(problem.hub_capacity)))
    sites = sites[np.argsort(-problem.hub_capacity[sites], kind="stable")]
    most = min(len(sites), parameters.hub_count.most or len(sites))
    if parameters.levels == 2:
        most = min(most, parameters.central_count.most or most)
    held = np.cumsum(problem.hub_capacity[sites])
    too_few = int((total > allowed(held) * (1 + 1e-12)).sum())
    if 0 < most <= too_few:
        load, room = apart(total, held[most - 1], unit)
        text = (
            f"{counted(most, 'hub')} cannot hold the traffic of {load}: there is room for {room} at most. "
            f"It takes at least {too_few + 1}."
        )
        yield Cause("count", text, tuple(sites[:most].tolist()))
    elif parameters.survive and most:
        left = parameters.outage_overload * problem.hub_capacity[sites[1:most]].sum()
        if total > allowed(left) * (1 + 1e-12):
            load, room = apart(total, left, unit)
            text = (
                f"When the largest hub is out, the others hold {room} at most, overload included, "
                f"and the traffic is {load}."
            )
            yield Cause("outage", text, (int(sites[0]),))


def _then(arrivals: Floats, legs: Floats) -> Floats:
    """The earliest arrivals after one more leg."""
    return np.array([(row[:, None] + legs).min(axis=0) for row in arrivals])


def hardest_pair(problem: Problem) -> tuple[int, int, float]:
    """An origin and a destination that are far apart, and the time below which no network joins them."""
    parameters, times = problem.parameters, problem.times
    hubs, centrals = np.flatnonzero(problem.may_be_hub), np.flatnonzero(problem.may_be_central)
    remoteness = problem.ready_time + times.max(axis=1)
    origins = np.argsort(-remoteness)[: max(2, _ROUTE_WORK // problem.size**2)]
    arrivals = problem.ready_time[origins, None] + times[np.ix_(origins, hubs)]
    arrivals = _then(arrivals, parameters.alpha_hub * times[np.ix_(hubs, centrals)])
    arrivals = _then(arrivals, parameters.alpha_central * times[np.ix_(centrals, centrals)])
    arrivals = _then(arrivals, parameters.alpha_hub * times[np.ix_(centrals, hubs)])
    arrivals = _then(arrivals, times[hubs])
    row, destination = divmod(int(arrivals.argmax()), problem.size)
    return int(origins[row]), destination, float(arrivals.max())


def journey(problem: Problem, origin: int, destination: int) -> str:
    end = "a central hub and back" if origin == destination else problem.named(destination)
    return f"from {problem.named(origin)} to {end}"


def _deadline(problem: Problem) -> Iterator[Cause]:
    parameters, times, unit = problem.parameters, problem.times, problem.units.time
    if np.isinf(parameters.deadline):
        return
    limit = allowed(parameters.deadline) * (1 + 1e-12)
    centrals = np.flatnonzero(problem.may_be_central)
    origin, destination, time = hardest_pair(problem)
    if time > limit:
        fastest, deadline = apart(time, parameters.deadline, unit)
        text = (
            f"No route {journey(problem, origin, destination)} is in time: the fastest possible takes "
            f"{fastest}, and the deadline is {deadline}."
        )
        yield Cause("deadline", text, tuple(dict.fromkeys((origin, destination))))
    elif parameters.rule == "radius":
        trunks = parameters.alpha_central * times[np.ix_(centrals, centrals)]
        for row in _nodes(problem.must_be_central[centrals] & (trunks.max(axis=1) > limit))[:3]:
            central, other = int(centrals[row]), int(centrals[trunks[row].argmax()])
            text = (
                f"{problem.named(central)} must be a central hub, and the radius rule counts its link to the "
                f"candidate {problem.named(other)}: {amount_up(trunks[row].max(), unit)}, past the deadline."
            )
            yield Cause("deadline", text, (central, other))
