"""The figures of an import that a user can check against their source."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount


@dataclass(frozen=True)
class Figure:
    key: str
    title: str
    value: float
    text: str
    pair: str = ""
    """Where a largest value is."""


def check_figures(problem: Problem) -> list[Figure]:
    units, pairs, total = problem.units, int(np.count_nonzero(problem.flows)), float(problem.flows.sum())
    return [
        Figure("nodes", "Nodes", problem.size, f"{problem.size:,}"),
        Figure("pairs", "Pairs with flow", pairs, f"{pairs:,}"),
        Figure("total_flow", "Total flow", total, amount(total, units.flow, 6)),
        _largest("largest_flow", problem.flows, units.flow, problem),
        _largest("longest_time", problem.times, units.time, problem),
    ]


def _largest(key: str, values: Floats, unit: str, problem: Problem) -> Figure:
    value = float(values.max(initial=0))
    pair = " → ".join(map(problem.named, divmod(int(values.argmax()), problem.size))) if value else ""
    return Figure(key, key.replace("_", " ").capitalize(), value, amount(value, unit), pair)


def figures_line(problem: Problem) -> str:
    parts = [
        f"{f.title.lower()} {f.text}" + (f" ({f.pair})" if f.pair else "") for f in check_figures(problem)
    ]
    return f"To check: {'; '.join(parts)}."


def figures_json(problem: Problem) -> dict[str, Any]:
    return {figure.key: figure.value for figure in check_figures(problem)}
