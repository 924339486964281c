"""What differs between two scenarios of one project."""

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.assumptions import TABLE_NOUNS
from sahhsc_gui.model.changes import Changes as Changes
from sahhsc_gui.model.changes import Move as Move
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Scenario
from sahhsc_gui.model.settings import PARAMETER_TITLES, parameter_text
from sahhsc_gui.model.sharing import TABLES, differing_values
from sahhsc_gui.model.wording import amount, counted, isolated, percent

_CELLS_LISTED = 12
"""A table with more differences than this is summed up in one row."""


def mean_delivery_time(figures: Evaluation) -> float:
    """Weighted by flow; over all pairs alike where there is none."""
    times, flows = figures.flow_times, figures.problem.flows
    if total := flows.sum():
        return float((times * flows).sum() / total)
    return float(times.sum() / max(1, times.size - len(times)))


# Key, title, attribute of Units, and how to read it.
_FIGURES: tuple[tuple[str, str, str, Callable[[Evaluation], float]], ...] = (
    ("cost", "Cost", "cost", lambda e: e.cost.total),
    ("central_hub_cost", "Cost of central hubs", "cost", lambda e: e.cost.central_hubs),
    ("hub_cost", "Cost of other hubs", "cost", lambda e: e.cost.hubs),
    ("link_cost", "Cost of links", "cost", lambda e: e.cost.hub_links + e.cost.central_links),
    ("transport_cost", "Cost of transport", "cost", lambda e: e.cost.transport),
    ("carbon_cost", "Cost of carbon", "cost", lambda e: e.cost.carbon),
    ("emissions", "Emissions", "emissions", lambda e: e.emissions),
    ("routing_cost", "Routing cost", "", lambda e: e.routing_cost),
    ("max_delivery_time", "Slowest delivery", "time", lambda e: e.max_delivery_time),
    ("mean_delivery_time", "Average delivery", "time", mean_delivery_time),
    ("hubs", "Hubs, with the central ones", "", lambda e: len(e.network.hubs)),
    ("central_hubs", "Central hubs", "", lambda e: len(e.network.central_hubs)),
)
_SWITCHED = ("transport_cost", "carbon_cost", "emissions")
"""Left out where they are 0 in both networks."""


def differing_cells(first: Problem, second: Problem) -> Iterator[tuple[str, str, str]]:
    """The values that two scenarios give differently: a title, and what each has there."""
    for name in TABLES:
        cells, noun = differing_values(first, second, name), TABLE_NOUNS[name].capitalize()
        if not (count := int(cells.sum())):
            continue
        old, new = (problem.given_values(name) for problem in (first, second))
        if count > _CELLS_LISTED:
            yield f"{noun}: {counted(count, 'value')}", _summed_up(old[cells]), _summed_up(new[cells])
            continue
        for cell in map(tuple, np.argwhere(cells).tolist()):
            yield f"{noun}: {' → '.join(map(first.named, cell))}", _given(old[cell]), _given(new[cell])


def _given(value: float) -> str:
    return "not given" if math.isnan(value) else amount(value, digits=9)


def _summed_up(values: Floats) -> str:
    given = values[~np.isnan(values)]
    return f"{amount(given.mean(), digits=6)} on average" if len(given) else "not given"


@dataclass(frozen=True)
class Difference:
    key: str
    """The name of a figure, or the id of the site whose load this is."""
    title: str
    unit: str
    first: float | None
    """None for the load of a site that is closed."""
    second: float | None

    @property
    def change(self) -> float:
        first, second = self.first or 0.0, self.second or 0.0
        return 0.0 if math.isclose(first, second) else second - first

    @property
    def texts(self) -> tuple[str, str, str]:
        """The two values and the change, without the unit: '80', '60', '−20 (−25.0%)'."""
        first, second = ("closed" if value is None else amount(value) for value in (self.first, self.second))
        if not self.change:
            return first, second, "the same"
        sign = "+" if self.change > 0 else "−"
        share = f" ({sign}{percent(abs(self.change / self.first))})" if self.first and self.second else ""
        return first, second, sign + amount(abs(self.change)) + share


class Comparison:
    """Changes, figures and loads are empty unless both scenarios have a network, valid or not."""

    def __init__(self, first: Scenario, second: Scenario) -> None:
        if first.problem.ids != second.problem.ids:
            raise InputError("Only scenarios with the same nodes can be compared.")
        self.scenarios, self.problem = (first, second), first.problem
        self.evaluations = tuple(
            evaluate(s.problem, s.network) if s.network else None for s in self.scenarios
        )
        self._both = [figures for figures in self.evaluations if figures] if all(self.evaluations) else []

    @property
    def valid(self) -> bool:
        return not self.warnings

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Why the figures cannot be taken at face value."""
        found = []
        for scenario, figures in zip(self.scenarios, self.evaluations, strict=True):
            if figures is None:
                found.append(f"“{isolated(scenario.name)}” has no network yet.")
            elif not figures.valid:
                found.append(
                    f"The network of “{isolated(scenario.name)}” is not valid: {figures.violations[0].text}"
                )
        return tuple(found)

    @cached_property
    def settings(self) -> tuple[tuple[str, str, str], ...]:
        """Each parameter, site setting and given value that differs: its title and its two values."""
        first, second = (scenario.problem for scenario in self.scenarios)
        rows = [
            (title, *(parameter_text(p.parameters, name, p.units.time) for p in (first, second)))
            for name, title in PARAMETER_TITLES.items()
            if getattr(first.parameters, name) != getattr(second.parameters, name)
        ]
        for role, name in (("hub", "hub_sites"), ("central hub", "central_sites")):
            pairs = enumerate(zip(getattr(first, name), getattr(second, name), strict=True))
            rows += [(f"{first.named(node)} as a {role}", a, b) for node, (a, b) in pairs if a != b]
        return (*((title, before, after) for title, before, after in rows), *differing_cells(first, second))

    @cached_property
    def changes(self) -> Changes:
        return Changes.between(*(figures.network for figures in self._both)) if self._both else Changes()

    @cached_property
    def figures(self) -> tuple[Difference, ...]:
        return tuple(
            Difference(key, title, getattr(self.problem.units, quantity, ""), *map(read, self._both))
            for key, title, quantity, read in (_FIGURES if self._both else ())
            if key not in _SWITCHED or any(map(read, self._both))
        )

    def _loads(self, sites: str, loads: str) -> tuple[Difference, ...]:
        problem = self.problem
        nodes = sorted({node for figures in self._both for node in getattr(figures.network, sites)})
        return tuple(
            Difference(
                problem.ids[node],
                problem.title(node),
                problem.units.flow,
                *(
                    float(getattr(e, loads)[node]) if node in getattr(e.network, sites) else None
                    for e in self._both
                ),
            )
            for node in nodes
        )

    @cached_property
    def hub_loads(self) -> tuple[Difference, ...]:
        """Of each hub of either network."""
        return self._loads("hubs", "hub_load")

    @cached_property
    def central_loads(self) -> tuple[Difference, ...]:
        return self._loads("central_hubs", "central_load")

    @cached_property
    def sentences(self) -> tuple[str, ...]:
        """The changes in words."""
        found = self.changes.sentences(self.problem)
        return found or (("The two networks are the same.",) if self._both else ())

    def to_json(self) -> dict[str, Any]:
        ids = self.problem.ids

        def named(entry: int | dict[str, int]) -> Any:
            return ids[entry] if isinstance(entry, int) else {key: ids[node] for key, node in entry.items()}

        def table(rows: tuple[Difference, ...]) -> dict[str, Any]:
            return {row.key: {"first": row.first, "second": row.second, "change": row.change} for row in rows}

        sides = {
            side: {"name": s.name, "status": ("feasible" if e.valid else "invalid") if e else "unknown"}
            for side, s, e in zip(("first", "second"), self.scenarios, self.evaluations, strict=True)
        }
        return {
            **sides,
            "settings": [
                dict(zip(("setting", "first", "second"), row, strict=True)) for row in self.settings
            ],
            **{name: [named(entry) for entry in entries] for name, entries in asdict(self.changes).items()},
            "figures": table(self.figures),
            "hub_loads": table(self.hub_loads),
            "central_loads": table(self.central_loads),
            "reasons": list(self.warnings),
        }
