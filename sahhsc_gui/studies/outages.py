"""What the loss of each hub does to a network."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from threading import Event
from typing import Any

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network, Recovery
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.outages import is_recovery_of, late_flow, left_over, outage_problem, stranded_flow
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount, listing, percent
from sahhsc_gui.solver.run import Interrupted, Run, Stop
from sahhsc_gui.solver.survival import tasks
from sahhsc_gui.solver.survival.choices import Choices
from sahhsc_gui.solver.survival.reports import Verdict
from sahhsc_gui.solver.workers import SolverError, Workers

_ROUNDS = (1_000, tasks.ANY_NODES)
"""The engine's limits on nodes. The first is low, so that a hard outage holds up no other."""


@dataclass(frozen=True)
class Outage:
    """The day on which one hub is out."""

    normal: Evaluation
    hub: int
    recovers: bool | None = None
    """False only with a proof; None if undecided."""
    day: Evaluation | None = None
    """The recovery, or else the best effort, under the limits of an outage."""
    cause: str = ""
    """Why there is no recovery."""

    @property
    def answer(self) -> str:
        """Whether it recovers, in a word."""
        return {True: "Yes", False: "No", None: "Undecided"}[self.recovers]

    @cached_property
    def late_flow(self) -> float:
        return late_flow(self.day) if self.day else 0.0

    @cached_property
    def left_over(self) -> float:
        """The load above the capacities, or the flow that has no route at all."""
        if self.day:
            return left_over(self.day)
        normal = self.normal
        return stranded_flow(normal.problem, normal.network, self.hub) if self.recovers is False else 0.0

    @property
    def extra_transport(self) -> float | None:
        """Over a normal day, as a share of its routing cost."""
        usual = self.normal.routing_cost
        return self.day.routing_cost / usual - 1 if self.day and usual else None

    @property
    def extra_transport_text(self) -> str:
        extra = self.extra_transport
        return "" if extra is None else f"{'−' if extra < 0 else '+'}{percent(abs(extra))}"

    @property
    def extra_cost(self) -> float | None:
        """Of transport and carbon, over a normal day; None where they are not counted."""
        if not self.day or not self.normal.problem.parameters.prices_flow:
            return None
        day, usual = self.day.cost, self.normal.cost
        return day.transport + day.carbon - usual.transport - usual.carbon

    @property
    def harm(self) -> tuple[int, float, float]:
        """For ranking: no recovery first, then the flow that suffers, then the detours."""
        rank = {False: 2, None: 1, True: 0}[self.recovers]
        return rank, self.late_flow + self.left_over, self.extra_cost or self.extra_transport or 0.0

    @property
    def reasons(self) -> tuple[str, ...]:
        """The cause, and then what the best effort breaks."""
        broken = [v.text for v in self.day.violations if v.text not in self.cause] if self.day else []
        effort = [f"In the best effort, {broken[0]}", *broken[1:]] if broken else []
        return (*filter(None, [self.cause]), *effort)

    @property
    def damage(self) -> str:
        """'120 t late and 40 t left over', or nothing."""
        unit = self.normal.problem.units.flow
        parts = (self.late_flow, "late"), (self.left_over, "left over")
        return listing([f"{amount(flow, unit)} {fate}" for flow, fate in parts if flow])

    @property
    def backup_hubs(self) -> dict[int, int]:
        """For each node of the lost hub."""
        return self._moved(self.normal.network.hub_of, self.day.network.hub_of) if self.day else {}

    @property
    def backup_central_hubs(self) -> dict[int, int]:
        """For each other hub of a lost central hub."""
        if not self.day:
            return {}
        moved = self._moved(self.normal.network.central_of, self.day.network.central_of)
        return {hub: moved[hub] for hub in self.day.network.hubs if hub in moved}

    def _moved(self, before: tuple[int, ...], after: tuple[int, ...]) -> dict[int, int]:
        return {node: after[node] for node, parent in enumerate(before) if parent == self.hub}

    def to_json(self) -> dict[str, Any]:
        problem = self.normal.problem
        assignment = self.day.network.assignment(problem) if self.day else None
        return {
            "hub": problem.ids[self.hub],
            "recovers": self.recovers,
            "assignment": assignment if self.recovers else None,
            "best_effort": None if self.recovers else assignment,
            "late_flow": self.late_flow,
            "left_over": self.left_over,
            "extra_transport": self.extra_transport,
            "extra_cost": self.extra_cost,
            "reasons": list(self.reasons),
        }


@dataclass(frozen=True)
class Outages:
    normal: Evaluation
    outages: tuple[Outage, ...]
    """One for each hub, the most harmful first."""
    error: str | None = None

    @property
    def survives(self) -> bool | None:
        """None if no outage is proven to fail, but some are undecided."""
        answers = {outage.recovers for outage in self.outages}
        return False if False in answers else None if None in answers else True

    @property
    def decided(self) -> bool:
        return all(outage.recovers is not None for outage in self.outages)

    @property
    def network(self) -> Network:
        """The network with the recoveries that were found."""
        found = sorted((o for o in self.outages if o.recovers), key=lambda outage: outage.hub)
        recoveries = tuple(Recovery(outage.hub, outage.day.network) for outage in found if outage.day)
        return replace(self.normal.network, recoveries=recoveries)

    @property
    def headline(self) -> str:
        if self.survives:
            return "The network survives the loss of any one hub."
        label = self.normal.problem.named
        names = [label(outage.hub) for outage in self.outages if outage.recovers is self.survives]
        hubs = listing(names, 4) if len(names) == 1 else f"any one of {listing(names, 4)}"
        if self.survives is None:
            return f"It is undecided whether the network survives the loss of {hubs}."
        return f"The network does not survive the loss of {hubs}."

    def to_json(self) -> list[dict[str, Any]]:
        return [outage.to_json() for outage in self.outages]


OUTAGE_HEADER = ("Hub that is out", "Recovers", "Late flow", "Left over", "Extra transport (%)", "Cause")


def outage_rows(found: Outages) -> list[list[Any]]:
    return [
        [
            found.normal.problem.title(outage.hub),
            outage.answer,
            outage.late_flow,
            outage.left_over,
            None if outage.extra_transport is None else 100 * outage.extra_transport,
            outage.cause,
        ]
        for outage in found.outages
    ]


def stored_outages(problem: Problem, network: Network) -> Outages:
    """What is known without a solver: the network's own recoveries that hold."""
    normal = evaluate(problem, network)
    return _ranked(normal, {hub: _stored(normal, hub) for hub in network.hubs})


def _stored(normal: Evaluation, hub: int) -> Outage:
    if normal.network.central_hubs == (hub,):
        cause = f"{normal.problem.named(hub)} is the only central hub, and a recovery promotes no other."
        return Outage(normal, hub, False, cause=cause)
    day = normal.outage_days.get(hub)
    return Outage(normal, hub, True, day) if day and day.valid else Outage(normal, hub)


def _ranked(normal: Evaluation, outages: dict[int, Outage], error: str | None = None) -> Outages:
    return Outages(normal, tuple(sorted(outages.values(), key=lambda o: o.harm, reverse=True)), error)


def find_outages(
    problem: Problem,
    network: Network,
    options: Options,
    *,
    on_progress: Callable[[Outages], None] | None = None,
    stop: Stop | None = None,
    workers: Workers | None = None,
) -> Outages:
    """Take each hub out in turn. What the time limit or `stop` cuts short stays undecided."""
    normal, day = evaluate(problem, network), outage_problem(problem)
    for violation in evaluate(day, network).violations:
        if violation.kind in ("structure", "site"):
            raise InputError(f"Mend the network before its outages are studied. {violation.text}")
    outages = {hub: _cheapened(_stored(normal, hub)) for hub in network.hubs}
    with nullcontext(workers) if workers else Workers() as pool:
        run = Run(problem, options, pool, stop or Event(), None)
        try:
            for nodes in _ROUNDS:
                undecided = [hub for hub, outage in outages.items() if outage.recovers is None]
                for hub, verdict in _verdicts(run, network, undecided, nodes):
                    outages[hub] = _judged(normal, day, hub, verdict)
                    if on_progress:
                        on_progress(_ranked(normal, outages))
        except Interrupted:
            pass
        except SolverError as failure:
            return _ranked(normal, outages, str(failure))
    return _ranked(normal, outages)


def _cheapened(outage: Outage) -> Outage:
    """The prices may have changed since a recovery was stored."""
    if not outage.day:
        return outage
    choices = Choices(outage.day.problem, outage.normal.network, outage.hub)
    return replace(outage, day=evaluate(choices.day, choices.cheapened_network(outage.day.network)))


def _verdicts(run: Run, network: Network, hubs: list[int], nodes: int) -> Iterator[tuple[int, Verdict]]:
    if hubs:
        run.workers.begin(run.problem, run.options, min(run.options.threads, len(hubs)))
    tickets = {run.workers.submit(tasks.recover, network, hub, nodes, explained=True): hub for hub in hubs}
    for _ in hubs:
        ticket, verdict = run.receive()
        yield tickets[ticket], verdict


def _judged(normal: Evaluation, problem: Problem, hub: int, verdict: Verdict) -> Outage:
    day = evaluate(problem, verdict.network) if verdict.network else None
    passes = day is not None and day.valid and is_recovery_of(normal.network, Recovery(hub, day.network))
    if passes != bool(verdict.recovers):
        raise SolverError("The engine's answer contradicts the evaluator, so it proves nothing.")
    return Outage(normal, hub, verdict.recovers, day, verdict.cause)
