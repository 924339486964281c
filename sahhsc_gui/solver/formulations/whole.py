"""The compact model with all that the parameters ask for. It is what `export` writes as LP or MPS."""

from dataclasses import replace
from typing import Any

from mip import xsum

from sahhsc_gui.model.network import Network, Recovery
from sahhsc_gui.model.outages import outage_problem
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.formulations.compact import CompactModel
from sahhsc_gui.solver.formulations.size import binding_centrals
from sahhsc_gui.solver.formulations.transport import add_transport


class WholeModel(CompactModel):
    def __init__(self, problem: Problem, model: Any) -> None:
        super().__init__(problem, model)
        if problem.parameters.prices_flow:
            add_transport(self)
        self._days: dict[int, CompactModel] = {}
        if problem.parameters.survive:
            # The recoveries imply this, but an engine would be slow to see it.
            self.model += xsum(self.y[central, central] for central in self.C) >= 2
            self._days = {out: self._day_without(out) for out in self.H}

    def _day_without(self, out: int) -> CompactModel:
        """A second network, which costs nothing, meets the limits of an outage and keeps all other ties."""
        problem, parameters = self.problem, self.problem.parameters
        limits = outage_problem(problem)
        limits = limits.with_sites([out, *set(self.I) - set(self.H)], hub="never")
        limits = limits.with_sites(list(set(self.I) - set(self.C)), central="never")
        # If `out` stays closed, the normal day is its own recovery, unless an outage has tighter limits.
        needed = 1 if min(parameters.outage_delay, parameters.outage_overload) >= 1 else self.x[out, out]
        day = CompactModel(limits, self.model, suffix=f"_without_{out + 1}", needed=needed)
        for central in binding_centrals(limits):
            day.add_central_capacity(central)
        for normal, backup in ((self.x, day.x), (self.y, day.y)):
            for (child, parent), tie in normal.items():
                if parent != out and (normal is self.x or child != out):
                    self.model += tie + needed - 1 <= backup.get((child, parent), 0)
                    if child == parent:
                        self.model += backup[child, parent] <= tie
        return day

    def network(self) -> Network:
        network = super().network()
        days = (Recovery(hub, day.network()) for hub, day in self._days.items() if hub in network.hubs)
        return replace(network, recoveries=tuple(days))
