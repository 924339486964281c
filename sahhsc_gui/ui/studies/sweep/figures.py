"""The figures of cost and carbon that a sweep shows: those that some run of it counts."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.ui.studies.parts import titled

Figures = dict[str, Callable[[Evaluation], float]]
"""By their titles."""


def cost_figures(problem: Problem, values: Mapping[str, Sequence[Any]]) -> Figures:
    parameters, units = problem.parameters, problem.units
    figures: Figures = {titled("Cost", units.cost): lambda network: network.cost.total}
    if any(values.get("transport_rate", [parameters.transport_rate])):
        figures["Transport"] = lambda network: network.cost.transport
    if parameters.counts_emissions:
        figures["Emissions (kg)"] = lambda network: network.emissions
    return figures
