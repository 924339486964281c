"""From a problem's positions to map coordinates, in which x runs east and y north."""

from dataclasses import dataclass

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints, group_max
from sahhsc_gui.model.distances import EARTH_RADIUS_KM
from sahhsc_gui.model.problem import Problem

Bounds = tuple[float, float, float, float]
"""Left, bottom, right and top."""

_HIGHEST_LATITUDE = 89.0


def mercator(latitudes: Floats) -> Floats:
    """Mercator's y, in degrees of longitude."""
    clipped = np.clip(latitudes, -_HIGHEST_LATITUDE, _HIGHEST_LATITUDE)
    return np.degrees(np.arcsinh(np.tan(np.radians(clipped))))


def _wrapped(longitudes: Floats, centre: float = 0.0) -> Floats:
    return longitudes - 360 * np.round((longitudes - centre) / 360)


@dataclass(frozen=True)
class Projection:
    """The identity for a plane; Mercator for the globe, with longitudes that run on past ±180°."""

    geographic: bool = False
    centre: float = 0.0
    """The meridian opposite the cut."""

    @staticmethod
    def of(problem: Problem) -> "Projection":
        """The globe is cut in the widest gap between the nodes."""
        if problem.space != "geographic" or not problem.size:
            return Projection(problem.space == "geographic")
        longitudes = np.sort(problem.positions[:, 0] % 360)
        gaps = np.diff(longitudes, append=longitudes[0] + 360)
        opposite = longitudes + gaps / 2 + 180
        return Projection(True, float(_wrapped(opposite)[gaps.argmax()]))

    def forward(self, positions: Floats) -> Floats:
        if not self.geographic:
            return positions
        return np.stack([_wrapped(positions[..., 0], self.centre), mercator(positions[..., 1])], axis=-1)

    def inverse(self, points: Floats, *, wrap: bool = True) -> Floats:
        """Without `wrap`, longitudes stay continuous across the date line."""
        if not self.geographic:
            return points
        latitudes = np.degrees(np.arctan(np.sinh(np.radians(np.clip(points[..., 1], -1000, 1000)))))
        return np.stack([_wrapped(points[..., 0]) if wrap else points[..., 0], latitudes], axis=-1)

    def distance_per_unit(self, y: float) -> float:
        """The true length of one map unit at height `y`: kilometres on the globe."""
        if not self.geographic:
            return 1.0
        latitude = self.inverse(np.array([0.0, y]))[1]
        return float(np.radians(EARTH_RADIUS_KM) * np.cos(np.radians(latitude)))

    def paths(self, starts: Floats, ends: Floats) -> Floats:
        """The shortest way between each pair of positions, with the shape (pairs, points, 2)."""
        straight = np.stack([self.forward(starts), self.forward(ends)], axis=1)
        if not self.geographic or not len(starts):
            return straight
        span = np.abs(straight[:, 1] - straight[:, 0]).max()
        share = np.linspace(0, 1, int(np.clip(span / 2, 2, 33)))[:, None]
        chords = _on_sphere(starts)[:, None] * (1 - share) + _on_sphere(ends)[:, None] * share
        arcs = self._continuous(chords, straight[:, :1, 0])
        # An arc over the cut would miss its node, so such a link goes straight across the map.
        lost = np.abs(arcs[:, [0, -1]] - straight).max(axis=(1, 2)) > 1e-6
        arcs[lost] = straight[lost, :1] * (1 - share) + straight[lost, 1:] * share
        return arcs

    def circles(self, centres: Floats, reached: Floats, owners: Ints) -> Floats:
        """The true circle about each centre through the farthest of the positions that it owns.

        The shape is (centres, points, 2). A circle is open if it holds a pole.
        """
        turn = np.linspace(0, 2 * np.pi, 97)[:, None]
        if not self.geographic:
            radii = group_max(owners, np.linalg.norm(reached - centres[owners], axis=1), len(centres))
            return centres[:, None] + radii[:, None, None] * np.hstack([np.sin(turn), -np.cos(turn)])
        up = _on_sphere(centres)
        chords = group_max(owners, np.linalg.norm(_on_sphere(reached) - up[owners], axis=1), len(centres))
        angles = 2 * np.arcsin(np.minimum(1.0, chords / 2))[:, None, None]
        east = _on_sphere(centres * (1, 0) + (90, 0))[:, None]
        # Starting at the nearer pole puts the ends of an open curve on the far side of the globe.
        poleward = _on_sphere(centres + np.copysign((0, 90), centres))[:, None]
        rings = np.cos(angles) * up[:, None] + np.sin(angles) * (
            np.cos(turn) * poleward + np.sin(turn) * east
        )
        points = self._continuous(rings, 0.0)
        strays = points[..., 0].mean(axis=1) - self.forward(centres)[:, 0]
        points[..., 0] -= 360 * np.round(strays / 360)[:, None]
        return points

    @staticmethod
    def _continuous(vectors: Floats, first_x: Floats | float) -> Floats:
        """Lines of vectors from the earth's centre, as map lines that start near `first_x`."""
        x, y, z = np.moveaxis(vectors, -1, 0)
        longitudes = np.degrees(np.unwrap(np.arctan2(y, x)))
        longitudes -= 360 * np.round((longitudes[..., :1] - first_x) / 360)
        return np.stack([longitudes, mercator(np.degrees(np.arctan2(z, np.hypot(x, y))))], axis=-1)


def _on_sphere(positions: Floats) -> Floats:
    lon, lat = np.radians(positions[..., 0]), np.radians(positions[..., 1])
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)
