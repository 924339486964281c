"""The cost of the cheapest network as a function of the deadline."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from sahhsc_gui.model.arrays import allowed
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.parameters import Rule
from sahhsc_gui.model.problem import Problem


@dataclass(frozen=True)
class Step:
    deadline: float
    """The step holds from this β up to that of the next."""
    cost: float
    network: Network


@dataclass(frozen=True)
class Staircase:
    rule: Rule
    steps: tuple[Step, ...]
    """From the fastest network to the cheapest."""
    proven: bool = False
    """Each step is optimal and none is missing. A staircase from a file never claims this."""

    @staticmethod
    def of(problem: Problem, rule: Rule, networks: Iterable[Network], proven: bool = False) -> "Staircase":
        """The steps among `networks`: those that are valid, and that no other beats in time and cost."""
        return replace(Staircase(rule, ()).including(problem, networks), proven=proven)

    def including(self, problem: Problem, networks: Iterable[Network]) -> "Staircase":
        relaxed = problem.with_parameters(rule=self.rule, deadline=float("inf"))
        judged = (evaluate(relaxed, network) for network in networks)
        candidates = [Step(e.smallest_deadline, e.cost.total, e.network) for e in judged if e.valid]
        steps: list[Step] = []
        for step in sorted([*self.steps, *candidates], key=lambda s: (s.deadline, s.cost)):
            if steps and allowed(step.cost) >= steps[-1].cost:
                continue
            if steps and step.deadline <= allowed(steps[-1].deadline):
                steps.pop()
            steps.append(step)
        return Staircase(self.rule, tuple(steps))
