"""Cheap proofs that a problem has no network. They need no solver."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, allowed
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount, apart, listing

_ROUTE_WORK = 400_000
"""Routes are checked from the most remote origins only, as many as this many matrix cells allow."""

Kind = Literal["sites", "capacity", "deadline"]


@dataclass(frozen=True)
class Cause:
    kind: Kind
    text: str
    nodes: tuple[int, ...] = ()


def quick_causes(problem: Problem) -> tuple[Cause, ...]:
    if not problem.size:
        return ()
    return tuple(clashing_sites(problem)) or (*_capacity(problem), *_deadline(problem))


def _nodes(flags: Flags) -> list[int]:
    return np.flatnonzero(flags).tolist()


def clashing_sites(problem: Problem) -> Iterator[Cause]:
    for node in _nodes(problem.must_be_central & ~problem.may_be_hub):
        text = f"{problem.label(node)} must be a central hub but never a hub, and a central hub is a hub too."
        yield Cause("sites", text, (node,))
    if not problem.may_be_central.any():
        yield Cause("sites", "No node may be a central hub, and a network needs at least one.")


def _capacity(problem: Problem) -> Iterator[Cause]:
    traffic, unit = problem.traffic, problem.units.flow
    capacity = np.where(problem.may_be_hub, problem.hub_capacity, -1.0)
    usable = traffic <= allowed(capacity)
    room = (allowed(capacity) - traffic)[usable].max(initial=-1.0)
    heavy = _nodes(~usable & (traffic > room) & (traffic > 0) & ~problem.must_be_hub)
    if len(heavy) > 3:
        names = listing([problem.label(node) for node in heavy])
        yield Cause(
            "capacity", f"{names} each send and receive more than any hub has room for.", tuple(heavy)
        )
    for node in heavy if len(heavy) <= 3 else ():
        load, most = apart(traffic[node], max(room, capacity[node], 0), unit)
        text = f"{problem.label(node)} sends and receives {load}, but no hub has room for over {most}."
        yield Cause("capacity", text, (node,))
    for node in _nodes(problem.must_be_hub & ~usable):
        load, most = apart(traffic[node], capacity[node], unit)
        text = f"{problem.label(node)} must be a hub, but holds {most} and has traffic of {load} itself."
        yield Cause("capacity", text, (node,))
    if traffic.sum() > allowed(capacity[usable].sum()) * (1 + 1e-12):
        load, most = apart(traffic.sum(), capacity[usable].sum(), unit)
        text = f"The hubs must carry {load} in all, but the sites that can be hubs hold only {most} together."
        yield Cause("capacity", text, tuple(_nodes(usable)))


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
    end = "a central hub and back" if origin == destination else problem.label(destination)
    return f"from {problem.label(origin)} to {end}"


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
                f"{problem.label(central)} must be a central hub, and the radius rule counts its link to the "
                f"candidate {problem.label(other)}: {amount(trunks[row].max(), unit)}, past the deadline."
            )
            yield Cause("deadline", text, (central, other))
