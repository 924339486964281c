"""The one judge of every network. It shares no code with the solver."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.figures import Cost, Figures, Leg, Level, Route, Timetable
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.outages import is_recovery_of, outage_problem
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.violations import Violation, find_violations

__all__ = ["Cost", "Evaluation", "Leg", "Level", "Route", "Timetable", "evaluate"]


@dataclass(frozen=True, eq=False)
class Evaluation(Figures):
    """The figures of a network, and every constraint that it breaks."""

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        return (*find_violations(self), *(self._outages() if self.problem.parameters.survive else ()))

    @property
    def valid(self) -> bool:
        return not self.violations

    @cached_property
    def outage_days(self) -> Mapping[int, "Evaluation"]:
        """For each hub with a stored recovery, that day under the limits of an outage. It may break them."""
        network = self.network
        recoveries = [r for r in network.recoveries if r.hub in network.hubs and is_recovery_of(network, r)]
        if not recoveries:
            return {}
        problem = outage_problem(self.problem)
        return {recovery.hub: Evaluation(problem, recovery.network) for recovery in recoveries}

    @property
    def smallest_deadline(self) -> float:
        """`required_deadline`, or more if the network must survive and its recoveries need more."""
        parameters = self.problem.parameters
        days = self.outage_days.values() if parameters.survive else ()
        return max(
            [self.required_deadline, *(day.required_deadline / parameters.outage_delay for day in days)]
        )

    def _outages(self) -> Iterator[Violation]:
        for hub in self.network.hubs:
            name, day = self.problem.named(hub), self.outage_days.get(hub)
            if self.network.central_hubs == (hub,):
                text = f"{name} is the only central hub, so the network cannot survive its loss."
            elif day is None:
                text = f"No recovery is known for the loss of {name}."
            elif not day.valid:
                text = f"The recovery for the loss of {name} fails. {day.violations[0].text}"
            else:
                continue
            yield Violation("outage", (hub,), text)


def evaluate(problem: Problem, network: Network) -> Evaluation:
    """Judge a network. Figures are worked out when first asked for."""
    for parents in (network.hub_of, network.central_of):
        if len(parents) != problem.size or not parents or min(parents) < 0 or max(parents) >= problem.size:
            raise InputError(f"The network does not fit a problem of {problem.size} nodes.")
    return Evaluation(problem, network)
