"""The staircases, and the comparisons with other scenarios."""

from collections.abc import Iterator
from typing import Any

from sahhsc_gui.exports.report.charts import staircase_chart
from sahhsc_gui.exports.svg import Svg
from sahhsc_gui.exports.svg_map import draw_map
from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.model.project import Project
from sahhsc_gui.studies.comparison import Comparison


def study_contents(project: Project) -> dict[str, Any]:
    staircases = [staircase for staircase in project.scenario.staircases if staircase.steps]
    deadline, units = project.problem.parameters.deadline, project.problem.units
    return {
        "staircases": staircases,
        "staircase_chart": staircase_chart(staircases, deadline, units) if staircases else None,
        "comparisons": list(_comparisons(project)),
    }


def _comparisons(project: Project) -> Iterator[tuple[str, Comparison, list[Svg]]]:
    """With each other scenario, from the earlier of the two to the later, as in the window."""
    for place, other in enumerate(project.scenarios):
        if place != project.active:
            first, second = sorted((place, project.active))
            comparison = Comparison(project.scenarios[first], project.scenarios[second])
            yield other.name, comparison, _maps(comparison) if comparison.figures else []


def _maps(comparison: Comparison) -> list[Svg]:
    """A hub keeps its colour on both, and what changes is ringed."""
    changes = comparison.changes
    ringed = {
        *changes.hubs_opened,
        *changes.hubs_closed,
        *changes.central_hubs_opened,
        *changes.central_hubs_closed,
    }
    first = Drawing(comparison.scenarios[0].problem, comparison.evaluations[0])
    second = Drawing(comparison.scenarios[1].problem, comparison.evaluations[1], first.projection, first)
    sides = zip((first, second), comparison.scenarios, strict=True)
    return [draw_map(side, f"Map of {s.name}", 520, small=True, ringed=ringed) for side, s in sides]
