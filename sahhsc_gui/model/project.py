"""A project: named scenarios over the same nodes and data."""

from dataclasses import dataclass, field, replace
from typing import Self

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.network import Network, carried_over
from sahhsc_gui.model.problem import Problem, Site
from sahhsc_gui.model.staircase import Staircase


@dataclass(frozen=True)
class Scenario:
    """Its problem has parameters and site settings of its own, and shares all else with the others."""

    name: str = "Base"
    problem: Problem = field(default_factory=Problem)
    network: Network | None = None
    staircases: tuple[Staircase, ...] = ()
    """At most one a rule."""

    def with_problem(self, problem: Problem) -> Self:
        """The network follows its nodes by id. Staircases go, unless the edit cannot affect them."""
        keep = bool(self.staircases) and same_staircases(self.problem, problem)
        network = carried_over(self.network, self.problem, problem)
        return replace(self, problem=problem, network=network, staircases=self.staircases if keep else ())


def same_staircases(old: Problem, new: Problem) -> bool:
    parameters = replace(new.parameters, deadline=old.parameters.deadline, rule=old.parameters.rule)
    return old.ids == new.ids and old == replace(new, parameters=parameters, names=old.names, units=old.units)


@dataclass(frozen=True)
class Project:
    scenarios: tuple[Scenario, ...] = field(default_factory=lambda: (Scenario(),))
    active: int = 0
    title: str = ""
    notes: str = ""
    """Where the data comes from, and what was assumed."""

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

    def _with_active(self, scenario: Scenario) -> Self:
        scenarios = (*self.scenarios[: self.active], scenario, *self.scenarios[self.active + 1 :])
        return replace(self, scenarios=scenarios)

    def with_network(self, network: Network | None) -> Self:
        return self._with_active(replace(self.scenario, network=network))

    def with_staircase(self, staircase: Staircase) -> Self:
        others = tuple(s for s in self.scenario.staircases if s.rule != staircase.rule)
        return self._with_active(replace(self.scenario, staircases=(*others, staircase)))

    def with_problem(self, problem: Problem) -> Self:
        """Edit the active scenario. Changes to nodes and data reach the other scenarios too."""
        scenarios = tuple(
            scenario.with_problem(problem if index == self.active else _shared(problem, scenario.problem))
            for index, scenario in enumerate(self.scenarios)
        )
        return replace(self, scenarios=scenarios)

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


def _shared(data: Problem, own: Problem) -> Problem:
    """The nodes and data of `data`, with the parameters and site settings of `own`."""

    def merged(own_sites: tuple[Site, ...], new_sites: tuple[Site, ...]) -> tuple[Site, ...]:
        return tuple(
            own_sites[own.index[node]] if node in own.index else site
            for node, site in zip(data.ids, new_sites, strict=True)
        )

    return replace(
        data,
        parameters=own.parameters,
        hub_sites=merged(own.hub_sites, data.hub_sites),
        central_sites=merged(own.central_sites, data.central_sites),
    )
