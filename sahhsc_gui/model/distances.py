"""Distances between positions."""

import numpy as np

from sahhsc_gui.model.arrays import Floats

EARTH_RADIUS_KM = 6371.0088


def straight_distances(points: Floats) -> Floats:
    """Euclidean distances between the rows of `points`."""
    squares = np.zeros((len(points), len(points)))
    for axis in points.T:
        step = np.subtract.outer(axis, axis)
        squares += np.square(step, out=step)
    return np.sqrt(squares, out=squares)


def great_circle_distances(lon_lat: Floats) -> Floats:
    """Kilometres between rows of longitude and latitude, in degrees."""
    lon, lat = np.radians(lon_lat).T
    on_sphere = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    half_chords = np.minimum(straight_distances(on_sphere / 2), 1.0)
    return 2 * EARTH_RADIUS_KM * np.arcsin(half_chords, out=half_chords)
