"""Why a problem has no network: found by lifting one kind of constraint at a time."""

import math
from dataclasses import dataclass, replace

import numpy as np

from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount, listing
from sahhsc_gui.solver.causes import Cause, hardest_pair, journey, quick_causes
from sahhsc_gui.solver.result import Result
from sahhsc_gui.studies.series import Series

_PROBE_SECONDS = 1.5
"""The causes come with every failed solve, so they must come soon."""


@dataclass(frozen=True)
class Pin:
    """A site setting other than may."""

    node: int
    central: bool

    def text(self, problem: Problem) -> str:
        setting = (problem.central_sites if self.central else problem.hub_sites)[self.node]
        verb = "must be" if setting == "must" else "must never be"
        return f"{problem.label(self.node)} {verb} a {'central hub' if self.central else 'hub'}"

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
    untimed = _any_network(series, problem.with_parameters(deadline=math.inf))
    if untimed.status == "infeasible" or math.isinf(problem.parameters.deadline):
        causes = (_capacity_cause(series, untimed.problem),)
    else:
        causes = (_deadline_cause(series, problem),)
    if found := pins_to_lift(series, problem, _PROBE_SECONDS):
        settings = listing([pin.text(problem) for pin in found[0]])
        nodes = tuple(dict.fromkeys(pin.node for pin in found[0]))
        causes += (Cause("sites", f"There would be a network but for the site settings: {settings}.", nodes),)
    return causes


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
            f"The largest candidate, {problem.label(nodes[0])}, holds "
            f"{amount(problem.central_capacity[nodes[0]], unit)}; "
            f"the total flow is {amount(problem.flows.sum(), unit)}."
        )
        return Cause("capacity", text, tuple(nodes))
    heaviest = np.argsort(-problem.traffic, kind="stable")[:3].tolist()
    names = listing([f"{problem.label(node)} ({amount(problem.traffic[node])})" for node in heaviest])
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
            f"One network that is in time overloads {listing([problem.label(node) for node in nodes])}."
        )
        return Cause("capacity", text, nodes)
    origin, destination, time = hardest_pair(problem)
    pair = tuple(dict.fromkeys((origin, destination)))
    hardest = (
        f"The hardest trip, {journey(problem, origin, destination)}, takes at least {amount(time, unit)}."
    )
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
