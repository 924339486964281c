"""What is exported, and the one verdict on its network that every format carries."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from sahhsc_gui.model.assumptions import caveat
from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Method
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.saving import Saving
from sahhsc_gui.model.wording import counted, percent_up
from sahhsc_gui.solver.result import Result
from sahhsc_gui.studies.outages import Outage, Outages, find_outages, stored_outages

Status = Literal["optimal", "feasible", "invalid", "unknown"]
_OUTAGE_SECONDS = 20.0


def _ties(network: Network | None) -> Network | None:
    return network and replace(network, recoveries=())


@dataclass(frozen=True)
class Subject:
    project: Project
    result: Result | None = None
    method: Method = "auto"
    studied: Outages | None = None
    """The outages of the network, if they have been studied already."""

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
        if result and result.problem == self.problem and _ties(result.network) == _ties(self.project.network):
            return result
        return None

    @cached_property
    def saving(self) -> Saving | None:
        baseline = self.project.baseline_evaluation
        return Saving(baseline, self.figures) if baseline and self.figures else None

    @cached_property
    def caveat(self) -> str:
        return caveat(self.problem)

    @cached_property
    def outages(self) -> Outages | None:
        """None unless the network has to survive, or has recoveries from a study."""
        figures, survive = self.figures, self.problem.parameters.survive
        if self.studied or not figures or not (survive or figures.outage_days):
            return self.studied
        stored = stored_outages(self.problem, figures.network)
        if figures.valid and any(outage.recovers is None for outage in stored.outages):
            # Only recoveries are saved, and the reader needs to know why a hub has none.
            options = replace(self.project.options, time_limit=_OUTAGE_SECONDS)
            return find_outages(self.problem, figures.network, options)
        return stored

    @cached_property
    def backup_hubs(self) -> dict[int, int]:
        return {node: hub for outage in self._recovered for node, hub in outage.backup_hubs.items()}

    @cached_property
    def backup_centrals(self) -> dict[int, int]:
        return {hub: to for outage in self._recovered for hub, to in outage.backup_central_hubs.items()}

    @property
    def _recovered(self) -> list[Outage]:
        return [outage for outage in self.outages.outages if outage.recovers] if self.outages else []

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
        if self.proof and self.proof.exact:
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
