"""Changes that give a problem a network. Each comes with a network that the evaluator has passed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount, counted, listing, percent, rounded_up
from sahhsc_gui.solver.causes import Cause, clashing_sites, quick_causes
from sahhsc_gui.solver.result import Status
from sahhsc_gui.solver.run import Stop
from sahhsc_gui.studies.diagnosis import count_verdict, diagnose, lifted, pins_to_lift
from sahhsc_gui.studies.extra_capacity import LEVELS, least_extra_capacity, overloads
from sahhsc_gui.studies.fastest import smallest_deadline
from sahhsc_gui.studies.relaxations import ANY_SHAPE, COUNT_NOUNS, Probe, milder_outage, other_count
from sahhsc_gui.studies.series import Series

_MOST_SECONDS = 12.0
"""For one remedy: a planner is waiting, and a remedy that is not the least still helps."""


@dataclass(frozen=True)
class Remedy:
    kind: Literal["deadline", "capacity", "sites", "rule", "several", "count", "outage"]
    text: str
    problem: Problem
    """With the change made."""
    network: Network
    """Valid for that problem, though not the cheapest."""
    nodes: tuple[int, ...] = ()


@dataclass(frozen=True)
class Explanation:
    problem: Problem
    status: Status
    """`feasible` if the problem has a network after all. Only `infeasible` has causes."""
    causes: tuple[Cause, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    error: str | None = None

    def to_json(self) -> dict[str, Any]:
        def entry(item: Cause | Remedy) -> dict[str, Any]:
            return {"kind": item.kind, "text": item.text, "nodes": [self.problem.ids[n] for n in item.nodes]}

        return {
            "status": self.status,
            "reasons": [*(cause.text for cause in self.causes), *filter(None, [self.error])],
            "causes": [entry(cause) for cause in self.causes],
            "remedies": [entry(remedy) for remedy in self.remedies],
        }


def explain(
    problem: Problem,
    options: Options,
    *,
    status: Status | None = None,
    on_progress: Callable[[Explanation], None] | None = None,
    stop: Stop | None = None,
) -> Explanation:
    """Causes, then remedies one by one. `status` is that of a solve of this problem, if there was one."""
    report = on_progress or (lambda _: None)
    with Series(replace(options, method="auto"), stop) as series:
        first = None if status else series.probe(problem, 0.4)
        if first and first.network:
            return Explanation(problem, "feasible")
        found = Explanation(problem, first.status if first else status or "unknown", quick_causes(problem))
        if found.status == "infeasible":
            report(found := replace(found, causes=diagnose(series, problem)))
        for remedy in _remedies(series, problem):
            if evaluate(remedy.problem, remedy.network).valid:
                report(found := replace(found, remedies=(*found.remedies, remedy)))
        return replace(found, error=series.error)


def _remedies(series: Series, problem: Problem) -> Iterator[Remedy]:
    singles = 0
    for find in (
        _no_survival,
        _other_shape,
        _more_overload,
        _more_delay,
        _arrival_rule,
        _later_deadline,
        _fewer_pins,
        _more_capacity,
    ):
        if series.left and (remedy := find(series, problem)):
            singles += 1
            yield remedy
    if not singles and series.left and (remedy := _several(series, problem)):
        yield remedy


def _seconds(series: Series) -> float:
    return min(_MOST_SECONDS, series.share(0.4))


def _prober(series: Series) -> Probe:
    """For the many short solves of one remedy."""
    until, seconds = series.seconds + _seconds(series), _seconds(series) / 3
    return lambda problem: series.solve(problem, min(seconds, until - series.seconds), any_network=True)


def _other_shape(series: Series, problem: Problem) -> Remedy | None:
    probe, parameters = _prober(series), problem.parameters
    for name, noun in COUNT_NOUNS.items():
        if other := other_count(probe, problem, name):
            text = f"Allow {counted(other.needed, noun)}"
            # A quick cause is a proof that says nothing of the number that works. A deeper one does.
            text += (
                f": {count_verdict(_prober(series), problem, name, other)}" if quick_causes(problem) else "."
            )
            return Remedy("count", text, other.problem, other.network)
    for lifting, text in (
        ({"levels": 3}, "Allow three levels."),
        (ANY_SHAPE, "Allow any numbers of sites and levels."),
    ):
        changed = problem.with_parameters(**lifting)
        if changed.parameters != parameters and (network := probe(changed).network):
            return Remedy("count", text, changed, network)
    return None


def _more_overload(series: Series, problem: Problem) -> Remedy | None:
    if not problem.parameters.survive or not (
        found := milder_outage(_prober(series), problem, "outage_overload")
    ):
        return None
    share = percent(found[0].parameters.outage_overload, 0)
    return Remedy("outage", f"In an outage, let sites carry {share} of their capacity.", *found)


def _more_delay(series: Series, problem: Problem) -> Remedy | None:
    if not problem.parameters.survive or not (
        found := milder_outage(_prober(series), problem, "outage_delay")
    ):
        return None
    factor = amount(found[0].parameters.outage_delay)
    return Remedy("outage", f"In an outage, allow {factor} times the deadline.", *found)


def _no_survival(series: Series, problem: Problem) -> Remedy | None:
    changed = problem.with_parameters(survive=False)
    if not problem.parameters.survive or not (network := _prober(series)(changed).network):
        return None
    return Remedy("outage", "Do not ask the network to survive the loss of a hub.", changed, network)


def _arrival_rule(series: Series, problem: Problem) -> Remedy | None:
    changed = problem.with_parameters(rule="arrival")
    if changed == problem or not (
        network := series.solve(changed, _seconds(series) / 2, any_network=True).network
    ):
        return None
    return Remedy("rule", "Use the arrival rule, which keeps the same deadline.", changed, network)


def _later_deadline(series: Series, problem: Problem) -> Remedy | None:
    if math.isinf(problem.parameters.deadline):
        return None
    fastest = smallest_deadline(series, problem, _seconds(series))
    if not fastest.result.network or (fastest.deadline or 0) <= problem.parameters.deadline:
        return None
    deadline = rounded_up(fastest.deadline or 0)
    claim = "the smallest deadline that works" if fastest.proven else "the smallest deadline found"
    text = f"Deliver within {amount(deadline, problem.units.time, 6)}, {claim}."
    return Remedy("deadline", text, problem.with_parameters(deadline=deadline), fastest.result.network)


def _fewer_pins(series: Series, problem: Problem) -> Remedy | None:
    if not (found := pins_to_lift(series, problem, _seconds(series))):
        return None
    pins, network = found
    settings = listing([pin.text(problem) for pin in pins])
    text = f"Lift the {'settings' if len(pins) > 1 else 'setting'} that {settings}."
    return Remedy(
        "sites", text, lifted(problem, pins), network, tuple(dict.fromkeys(pin.node for pin in pins))
    )


def _more_capacity(series: Series, problem: Problem) -> Remedy | None:
    if not problem.parameters.capacitated or not (
        found := least_extra_capacity(series, problem, _seconds(series))
    ):
        return None
    network, proven = found
    changed, parts, nodes = problem, [], []
    for level, extras in zip(LEVELS, overloads(problem, network), strict=True):
        for node in np.flatnonzero(extras).tolist():
            extra = rounded_up(extras[node], 4)
            capacity = max(getattr(problem, level)[node] + extra, getattr(changed, level)[node])
            changed = changed.with_cells(level, node, capacity)
            role = " as a central hub" if level == "central_capacity" else ""
            parts.append(f"{amount(extra, problem.units.flow)} at {problem.named(node)}{role}")
            nodes.append(node)
    if not parts:
        return None
    claim = "the least that works" if proven else "the least found"
    text = f"Add capacity, {claim}: {listing(parts)}."
    return Remedy("capacity", text, changed, network, tuple(dict.fromkeys(nodes)))


def _several(series: Series, problem: Problem) -> Remedy | None:
    """For more than one fault: mend one kind after another, each with the later kinds lifted."""
    steps: list[Remedy] = []
    changed = problem
    untimed: dict[str, Any] = {"survive": False, "deadline": math.inf}
    for find, lifting in (
        (_fewer_pins, untimed | {"capacitated": False} | ANY_SHAPE),
        (_more_capacity, untimed | ANY_SHAPE),
        (_other_shape, untimed),
        (_later_deadline, {"survive": False}),
        (_no_survival, {}),
    ):
        part = changed.with_parameters(**lifting)
        if find is _fewer_pins and not any(clashing_sites(part)):
            continue
        if network := series.probe(part, 0.1).network:
            continue
        if not (step := find(series, part)):
            return None
        steps.append(step)
        kept = {name: getattr(problem.parameters, name) for name in lifting}
        changed, network = step.problem.with_parameters(**kept), step.network
    if not steps or not network:
        return None
    nodes = tuple(dict.fromkeys(node for step in steps for node in step.nodes))
    return Remedy("several", " ".join(step.text for step in steps), changed, network, nodes)
