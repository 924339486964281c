"""A project: named scenarios over the same nodes, and today's network."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from sahhsc_gui.model.arrays import Flags
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network, carried_over
from sahhsc_gui.model.network_edits import repaired
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.sharing import TABLES, Reach, differing_values, following, with_cells_of
from sahhsc_gui.model.staircase import Staircase

Carrier = Callable[[Network | None, Problem, Problem], Network | None]


@dataclass(frozen=True)
class Scenario:
    """Its parameters and site settings are its own. `sharing` says what it shares with the others."""

    name: str = "Base"
    problem: Problem = field(default_factory=Problem)
    network: Network | None = None
    staircases: tuple[Staircase, ...] = ()
    """At most one a rule."""
    options: Options = field(default_factory=Options)
    """How to solve it."""

    def with_problem(self, problem: Problem, carry: Carrier = carried_over) -> Self:
        """The network follows its nodes by id. Staircases go, unless the edit cannot affect them."""
        keep = bool(self.staircases) and same_staircases(self.problem, problem)
        network = carry(self.network, self.problem, problem)
        return replace(self, problem=problem, network=network, staircases=self.staircases if keep else ())


def same_staircases(old: Problem, new: Problem) -> bool:
    parameters = replace(new.parameters, deadline=old.parameters.deadline, rule=old.parameters.rule)
    labels = {
        name: getattr(old, name) for name in ("names", "units", "made_up", "speed_assumed", "unit_weight")
    }
    return old.ids == new.ids and old == replace(new, parameters=parameters, **labels)


@dataclass(frozen=True)
class Project:
    scenarios: tuple[Scenario, ...] = field(default_factory=lambda: (Scenario(),))
    """The first holds the data."""
    active: int = 0
    title: str = ""
    notes: str = ""
    """Where the data comes from, and what was assumed."""
    baseline: Network | None = None
    """Today's network, the same in all scenarios. It need not be valid."""

    def __post_init__(self) -> None:
        names = [scenario.name for scenario in self.scenarios]
        for name in names:
            if not name.strip():
                raise InputError("A scenario needs a name.")
            if names.count(name) > 1:
                raise InputError(f"There is already a scenario named {name!r}.")
        if not 0 <= self.active < len(names):
            raise InputError("A project needs a scenario that is active.")

    @staticmethod
    def of(
        problem: Problem, network: Network | None = None, *, title: str = "", notes: str = ""
    ) -> "Project":
        return Project((Scenario(problem=problem, network=network),), title=title, notes=notes)

    @property
    def scenario(self) -> Scenario:
        return self.scenarios[self.active]

    @property
    def problem(self) -> Problem:
        return self.scenario.problem

    @property
    def network(self) -> Network | None:
        return self.scenario.network

    @property
    def options(self) -> Options:
        return self.scenario.options

    @property
    def baseline_evaluation(self) -> Evaluation | None:
        """Today's network under the active scenario's data. It has no plans for outages, and needs none."""
        if not self.baseline:
            return None
        problem = self.problem
        return evaluate(
            problem.with_parameters(survive=False) if problem.parameters.survive else problem, self.baseline
        )

    def _with_active(self, scenario: Scenario) -> Self:
        scenarios = (*self.scenarios[: self.active], scenario, *self.scenarios[self.active + 1 :])
        return replace(self, scenarios=scenarios)

    def with_network(self, network: Network | None) -> Self:
        return self._with_active(replace(self.scenario, network=network))

    def with_baseline(self, network: Network | None) -> Self:
        return replace(self, baseline=network and Network(network.hub_of, network.central_of))

    def with_options(self, options: Options) -> Self:
        return self._with_active(replace(self.scenario, options=options))

    def with_staircase(self, staircase: Staircase) -> Self:
        others = tuple(s for s in self.scenario.staircases if s.rule != staircase.rule)
        return self._with_active(replace(self.scenario, staircases=(*others, staircase)))

    def with_problem(self, problem: Problem) -> Self:
        """Edit the active scenario. Changes to nodes and data reach the other scenarios too."""
        return self._edited(problem, "all", carried_over)

    def with_edit(self, problem: Problem) -> Self:
        """Edit the active scenario as the window does.

        A value edited in the first scenario reaches those that have none of their own there. In any other
        it becomes that scenario's own. Changes to the nodes reach all, and every network is repaired.
        """
        return self._edited(problem, "none" if self.active else "followers", repaired)

    def _edited(self, problem: Problem, reach: Reach, carry: Carrier) -> Self:
        scenarios = tuple(
            scenario.with_problem(
                problem
                if index == self.active
                else following(scenario.problem, self.problem, problem, reach),
                carry,
            )
            for index, scenario in enumerate(self.scenarios)
        )
        return replace(self, scenarios=scenarios, baseline=repaired(self.baseline, self.problem, problem))

    def own_cells(self, name: str) -> Flags:
        """Where, in a column or matrix, the active scenario has another value than the first."""
        return differing_values(self.problem, self.scenarios[0].problem, name)

    @property
    def own_count(self) -> int:
        return sum(int(self.own_cells(name).sum()) for name in TABLES)

    def with_reset(self, name: str | None = None, cells: Any = ...) -> Self:
        """Take the first scenario's values again: in the cells that a numpy index selects, or everywhere."""
        return self._with_active(_taking(self.scenario, self.scenarios[0].problem, self._chosen(name, cells)))

    def with_applied_to_all(self, name: str | None = None, cells: Any = None) -> Self:
        """Give all scenarios the active one's values: in the cells selected, or wherever they are its own."""
        chosen = self._chosen(name, ... if cells is None else cells)
        if cells is None:
            chosen = {table: self.own_cells(table) for table in chosen}
        return replace(self, scenarios=tuple(_taking(s, self.problem, chosen) for s in self.scenarios))

    def _chosen(self, name: str | None, cells: Any) -> dict[str, Flags]:
        tables = {t: np.zeros(self.problem.shape_of(t), dtype=bool) for t in ([name] if name else TABLES)}
        for flags in tables.values():
            flags[cells] = True
        return tables

    def with_ids(self, ids: tuple[str, ...]) -> Self:
        """Give the same nodes other ids. `with_problem` would take them for new nodes."""
        scenarios = tuple(replace(s, problem=replace(s.problem, ids=ids)) for s in self.scenarios)
        return replace(self, scenarios=scenarios)

    def with_new_scenario(self, name: str) -> Self:
        """Add a copy of the active scenario, and make it active."""
        scenarios = (*self.scenarios, replace(self.scenario, name=name))
        return replace(self, scenarios=scenarios, active=len(self.scenarios))

    def with_scenario_name(self, name: str) -> Self:
        return self._with_active(replace(self.scenario, name=name))

    def without_scenario(self) -> Self:
        """Remove the active scenario."""
        if len(self.scenarios) == 1:
            raise InputError("The last scenario cannot be removed.")
        scenarios = self.scenarios[: self.active] + self.scenarios[self.active + 1 :]
        return replace(self, scenarios=scenarios, active=max(0, self.active - 1))

    def switched_to(self, name: str) -> Self:
        names = [scenario.name for scenario in self.scenarios]
        if name not in names:
            raise InputError(f"There is no scenario named {name!r}; the project has {', '.join(names)}.")
        return replace(self, active=names.index(name))


def _taking(scenario: Scenario, source: Problem, cells: dict[str, Flags]) -> Scenario:
    problem = scenario.problem
    for name, flags in cells.items():
        problem = with_cells_of(problem, source, name, flags)
    return scenario.with_problem(problem)
