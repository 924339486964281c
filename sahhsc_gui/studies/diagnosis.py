"""Why a problem has no network: found by lifting one kind of constraint at a time."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount, amount_down, counted, listing, percent
from sahhsc_gui.solver.causes import Cause, hardest_pair, journey, quick_causes
from sahhsc_gui.solver.result import Result
from sahhsc_gui.studies.relaxations import (
    ANY_SHAPE,
    COUNT_NOUNS,
    NO_LIMIT,
    CountName,
    OtherCount,
    Probe,
    other_count,
)
from sahhsc_gui.studies.series import Series

_PROBE_SECONDS = 1.5
"""The causes come with every failed solve, so they must come soon."""
_ALL_TOGETHER = "No network meets all the demands together. Time ran out before one was found to blame."


@dataclass(frozen=True)
class Pin:
    """A site setting other than may."""

    node: int
    central: bool

    def text(self, problem: Problem) -> str:
        setting = (problem.central_sites if self.central else problem.hub_sites)[self.node]
        verb = "must be" if setting == "must" else "must never be"
        return f"{problem.named(self.node)} {verb} a {'central hub' if self.central else 'hub'}"

    def kept_by(self, problem: Problem, network: Network) -> bool:
        setting = (problem.central_sites if self.central else problem.hub_sites)[self.node]
        return (self.node in (network.central_hubs if self.central else network.hubs)) == (setting == "must")


def lifted(problem: Problem, pins: list[Pin]) -> Problem:
    problem = problem.with_sites([pin.node for pin in pins if not pin.central], hub="may")
    return problem.with_sites([pin.node for pin in pins if pin.central], central="may")


def _any_network(series: Series, problem: Problem, start: Network | None = None) -> Result:
    return series.solve(problem, min(_PROBE_SECONDS, series.share(0.3)), start=start, any_network=True)


def pins_to_lift(series: Series, problem: Problem, seconds: float) -> tuple[list[Pin], Network] | None:
    """Few site settings without which there is a network, and that network."""
    until = series.seconds + seconds
    pins = [
        Pin(node, central)
        for central, sites in ((False, problem.hub_sites), (True, problem.central_sites))
        for node, site in enumerate(sites)
        if site != "may"
    ]
    if not pins or not (network := _any_network(series, lifted(problem, pins)).network):
        return None
    # Put the settings back, many at a time while that works.
    groups = [pins]
    while groups and series.left and series.seconds < until:
        group = [pin for pin in groups.pop() if pin in pins]
        rest = [pin for pin in pins if pin not in group]
        if rest and (found := _any_network(series, lifted(problem, rest), network).network):
            network, pins = found, rest
        elif len(group) > 1:
            groups += [group[: len(group) // 2], group[len(group) // 2 :]]
    pins = [pin for pin in pins if not pin.kept_by(problem, network)]
    return (pins, network) if pins else None


def diagnose(series: Series, problem: Problem) -> tuple[Cause, ...]:
    """For a problem that is proven to have no network."""
    if causes := quick_causes(problem):
        return causes
    causes = _deeper_causes(series, problem)
    if found := pins_to_lift(series, problem, _PROBE_SECONDS):
        settings = listing([pin.text(problem) for pin in found[0]])
        nodes = tuple(dict.fromkeys(pin.node for pin in found[0]))
        causes += (Cause("sites", f"There would be a network but for the site settings: {settings}.", nodes),)
    return causes


def _deeper_causes(series: Series, problem: Problem) -> tuple[Cause, ...]:
    """A demand is to blame if there is a network without it. If there is none, the fault lies deeper."""
    for lifting, blame in (({"survive": False}, _outage_cause), (ANY_SHAPE, _shape_cause)):
        plainer = problem.with_parameters(**lifting)
        if plainer.parameters == problem.parameters:
            continue
        result = _any_network(series, plainer)
        if result.network:
            return (blame(partial(_any_network, series), problem),)
        if result.status != "infeasible":
            return (Cause("count" if blame is _shape_cause else "outage", _ALL_TOGETHER),)
        problem = plainer
    untimed = _any_network(series, problem.with_parameters(deadline=math.inf))
    if untimed.status == "infeasible" or math.isinf(problem.parameters.deadline):
        return quick_causes(problem) or (_capacity_cause(series, untimed.problem),)
    return (_deadline_cause(series, problem),)


def _outage_cause(probe: Probe, problem: Problem) -> Cause:
    parameters = problem.parameters
    fault = "within the capacities and the deadline of an outage"
    if probe(problem.with_parameters(outage_overload=NO_LIMIT)).network:
        fault = (
            f"without loading another site beyond {percent(parameters.outage_overload, 0)} of its capacity"
        )
    elif probe(problem.with_parameters(outage_delay=NO_LIMIT)).network:
        limit = amount(parameters.deadline * parameters.outage_delay, problem.units.time)
        fault = f"in a way that delivers within the {limit} allowed in an outage"
    elif (
        probe(problem.with_parameters(outage_overload=NO_LIMIT, outage_delay=NO_LIMIT)).status == "infeasible"
    ):
        return Cause(
            "outage", "No network has two central hubs, and it takes two to survive the loss of one."
        )
    return Cause("outage", f"There are networks, but each has a hub that cannot be replaced {fault}.")


def count_verdict(probe: Probe, problem: Problem, name: CountName, other: OtherCount) -> str:
    """'4 hubs cannot hold the traffic; 5 can.'"""
    task = "meet all the limits"
    if probe(problem.with_parameters(capacitated=False)).network:
        task = "hold the traffic" if other.needed > other.allowed else "keep within the capacities"
    elif probe(problem.with_parameters(deadline=math.inf)).network:
        task = "meet the deadline"
    return f"{counted(other.allowed, COUNT_NOUNS[name])} cannot {task}; {other.needed} can."


def _shape_cause(probe: Probe, problem: Problem) -> Cause:
    for name in COUNT_NOUNS:
        if other := other_count(probe, problem, name):
            return Cause("count", count_verdict(probe, problem, name, other))
    if problem.parameters.levels == 2 and probe(problem.with_parameters(levels=3)).network:
        return Cause(
            "count", "No network has only central hubs, as two levels demand. Three levels have one."
        )
    return Cause("count", "There are networks, but none with the numbers of sites and levels asked for.")


def with_causes(series: Series, result: Result) -> Result:
    if result.status != "infeasible":
        return result
    return replace(result, reasons=tuple(cause.text for cause in diagnose(series, result.problem)))


def _capacity_cause(series: Series, problem: Problem) -> Cause:
    unit = problem.units.flow
    roomy = _any_network(series, problem.with_given("central_capacity", np.full(problem.size, np.inf)))
    if roomy.status != "infeasible":
        candidates = np.flatnonzero(problem.may_be_central)
        nodes = candidates[np.argsort(-problem.central_capacity[candidates], kind="stable")[:3]].tolist()
        blame = "The central hubs are" if roomy.network else "The hubs or the central hubs are"
        text = (
            f"{blame} too small for the flow between hubs, however the nodes are grouped. "
            f"The largest candidate, {problem.named(nodes[0])}, holds "
            f"{amount(problem.central_capacity[nodes[0]], unit)}; "
            f"the total flow is {amount(problem.flows.sum(), unit)}."
        )
        return Cause("capacity", text, tuple(nodes))
    heaviest = np.argsort(-problem.traffic, kind="stable")[:3].tolist()
    names = listing([f"{problem.named(node)} ({amount(problem.traffic[node])})" for node in heaviest])
    text = (
        f"The hubs have room in total for the traffic of {amount(problem.traffic.sum(), unit)}, but "
        f"each node uses a single hub, and the nodes cannot be packed into them. The heaviest are {names}."
    )
    return Cause("capacity", text, tuple(heaviest))


def _deadline_cause(series: Series, problem: Problem) -> Cause:
    unit = problem.units.time
    deadline = amount(problem.parameters.deadline, unit)
    limited = np.isfinite(problem.hub_capacity).any() or np.isfinite(problem.central_capacity).any()
    if limited and (network := _any_network(series, problem.with_parameters(capacitated=False)).network):
        nodes = tuple(dict.fromkeys(v.nodes[0] for v in evaluate(problem, network).violations))
        text = (
            f"The deadline of {deadline} can be met, but only by overloading a site. "
            f"One network that is in time overloads {listing([problem.named(node) for node in nodes])}."
        )
        return Cause("capacity", text, nodes)
    origin, destination, time = hardest_pair(problem)
    pair = tuple(dict.fromkeys((origin, destination)))
    trip = journey(problem, origin, destination)
    hardest = f"The hardest trip, {trip}, takes at least {amount_down(time, unit)}."
    arrival = problem.with_parameters(rule="arrival")
    if problem.parameters.rule == "radius" and _any_network(series, arrival).network:
        text = (
            f"The radius rule cannot be met within {deadline}: it adds the widest hub's radius to both "
            f"ends of every route. The arrival rule keeps the same promise, and has a network. {hardest}"
        )
        return Cause("deadline", text, pair)
    return Cause(
        "deadline", f"No choice of hubs serves all pairs together within {deadline}. {hardest}", pair
    )
