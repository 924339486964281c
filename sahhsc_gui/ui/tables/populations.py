"""The number of people in each node's town."""

import numpy as np

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import listing
from sahhsc_gui.places import Match, locate_all, nearest_town
from sahhsc_gui.places.searching import kilometres

_NEAR_KM = 30
_SAME_TOWN_KM = 10


def populations(problem: Problem) -> Floats:
    """Of the town of the node's name if that lies near, or else of the nearest. It takes some seconds."""
    matches = locate_all(problem.names)
    people = np.array(
        [_people(match, *place) for match, place in zip(matches, problem.positions, strict=True)]
    )
    if lost := [problem.named(node) for node in np.flatnonzero(people == 0).tolist()]:
        raise InputError(
            f"No town of known size lies near {listing(lost)}. Copy a column of sizes instead, and come back."
        )
    return people


def _people(match: Match, longitude: float, latitude: float) -> float:
    for town in match.namesakes:
        if town.population and kilometres(np.array([town.position]), (longitude, latitude))[0] <= _NEAR_KM:
            return town.population
    town, distance = nearest_town((longitude, latitude), slack_km=_SAME_TOWN_KM)
    return town.population if distance <= _NEAR_KM else 0
