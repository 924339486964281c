"""The name that a clicked node takes from a town near it."""

from sahhsc_gui import places
from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.wording import amount, isolated

_AIM_PIXELS = 12
"""A click this near to a city means it, and not one of the towns about it."""
_LEAST_REACH_KM, _MOST_REACH_KM = 60, 150
"""How far the town may lie. Between these it depends on the zoom."""


def suggested_name(drawing: Drawing, position: Floats, scale: float) -> tuple[str, str]:
    """The name, and a sentence on the nearest town. No name if that is far, or its name is taken."""
    projection = drawing.projection
    if not projection.geographic:
        return "", ""
    aim = _AIM_PIXELS / scale * projection.distance_per_unit(projection.forward(position)[1])
    town, distance = places.nearest_town((position[0], position[1]), slack_km=min(aim, _MOST_REACH_KM))
    where = f"{isolated(town.name)}, {amount(distance, 'km', 1)} away"
    if distance > min(max(2 * aim, _LEAST_REACH_KM), _MOST_REACH_KM) or town.name in drawing.problem.names:
        return "", f"The nearest town is {where}; F2 names the node."
    return town.name, f"Named after {where}; F2 renames it."
