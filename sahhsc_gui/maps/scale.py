"""The scale bar."""

import math

from sahhsc_gui.maps.projection import Projection
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount


def round_down(value: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that does not exceed `value`."""
    power = 10.0 ** math.floor(math.log10(value))
    return next((step * power for step in (5, 2) if step * power <= value), power)


def scale_bar(problem: Problem, y: float, longest: float) -> tuple[float, str] | None:
    """The length in map units, at most `longest`, and the text of a bar that is true at height `y`.

    None for a schematic layout, which has no scale.
    """
    if problem.space == "schematic":
        return None
    geographic = problem.space == "geographic"
    per_unit = Projection(geographic).distance_per_unit(y)
    distance = round_down(longest * per_unit)
    return distance / per_unit, amount(distance, "km" if geographic else problem.units.distance)
