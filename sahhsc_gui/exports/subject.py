"""What is exported, and the one verdict on its network that every format carries."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import counted, percent_up
from sahhsc_gui.solver.options import Method
from sahhsc_gui.solver.result import Result

Status = Literal["optimal", "feasible", "invalid", "unknown"]
_PROVEN_GAP = 1e-5


@dataclass(frozen=True)
class Subject:
    project: Project
    result: Result | None = None
    method: Method = "auto"

    @property
    def problem(self) -> Problem:
        return self.project.problem

    @property
    def title(self) -> str:
        title = self.project.title or "Hub network"
        return f"{title}: {self.project.scenario.name}" if len(self.project.scenarios) > 1 else title

    @cached_property
    def figures(self) -> Evaluation | None:
        return evaluate(self.problem, self.project.network) if self.project.network else None

    @cached_property
    def proof(self) -> Result | None:
        """The solve, if it is about exactly this problem and network."""
        result = self.result
        return (
            result
            if result and (result.problem, result.network) == (self.problem, self.project.network)
            else None
        )

    @property
    def status(self) -> Status:
        if self.figures is None:
            return "unknown"
        if not self.figures.valid:
            return "invalid"
        return "optimal" if self.proof and self.proof.status == "optimal" else "feasible"

    @property
    def violations(self) -> list[str]:
        return [violation.text for violation in self.figures.violations] if self.figures else []

    @property
    def verdict(self) -> str:
        if self.status == "invalid":
            return f"This network is not valid: it breaks {counted(len(self.violations), 'limit')}."
        if self.status == "unknown":
            proven = self.proof and self.proof.status == "infeasible"
            return "No network can meet these limits." if proven else "There is no network yet."
        # A solve may end as optimal at a wider gap that the user accepted.
        if self.status == "optimal" and self.proof and (self.proof.gap or 0) <= _PROVEN_GAP:
            return "This network meets every limit and is proven to be the cheapest."
        if self.proof and self.proof.gap is not None:
            return f"This network meets every limit; another could save {percent_up(self.proof.gap)} at most."
        return "This network meets every limit."

    def role(self, node: int) -> str:
        network = self.project.network
        if not network or node not in network.hubs:
            return "node"
        return "central hub" if node in network.central_hubs else "hub"

    def name(self, node: int) -> str:
        return self.problem.names[node] or self.problem.ids[node]
