"""All that a map of a problem and its network shows, in map coordinates."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sahhsc_gui.maps.hues import cluster_hues
from sahhsc_gui.maps.links import Links, carried_flows, link_ends
from sahhsc_gui.maps.palette import Palette
from sahhsc_gui.maps.projection import Bounds, Projection
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.evaluation import Evaluation, Level
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount

NODE, HUB, CENTRAL = range(3)
ROLE_NAMES = ("Node", "Hub", "Central hub")
LEVELS: tuple[Level, ...] = ("spoke", "hub_link", "backbone")
_FEW_HUBS = {"radius": 6, "arrival": 3}
"""The circles of more would bury the map. They are worth more room under the rule that counts them."""


@dataclass(frozen=True, eq=False)
class Circle:
    """It reaches the farthest node or hub served."""

    site: int
    outline: Floats
    label: str
    """The radius as a time."""
    central: bool

    @property
    def label_spots(self) -> Floats:
        """Points of the outline, the best for its label first."""
        return self.outline[[48, 36, 60, 12, 84]]


class Drawing:
    """Each part is worked out when first asked for.

    Hubs keep the colours that they had in `previous`, unless neighbours then share one. While `dragging`
    they keep them even so.
    """

    def __init__(
        self,
        problem: Problem,
        evaluation: Evaluation | None = None,
        projection: Projection | None = None,
        previous: "Drawing | None" = None,
        *,
        dragging: bool = False,
    ) -> None:
        self.problem, self.evaluation = problem, evaluation
        self.projection = projection or Projection.of(problem)
        self.points = self.projection.forward(problem.positions)
        self.roles: Ints = np.full(problem.size, NODE)
        self.hues: Ints = np.full(problem.size, -1)
        """Each node's index into `Palette.clusters`; -1 without a network."""
        self._hub_hues: dict[str, int] = {}
        if evaluation:
            hubs = list(evaluation.network.hubs)
            self.roles[hubs] = HUB
            self.roles[list(evaluation.network.central_hubs)] = CENTRAL
            before = previous._hub_hues if previous else {}
            kept = {problem.index[hub]: hue for hub, hue in before.items() if hub in problem.index}
            steady = dragging and set(kept) == set(hubs)
            hues = kept if steady else cluster_hues(self.points, evaluation.hub_of, hubs, kept)
            self.hues[list(hues)] = list(hues.values())
            self.hues = self.hues[evaluation.hub_of]
            self._hub_hues = {problem.ids[hub]: hue for hub, hue in hues.items()}
            if previous and "areas" in vars(previous) and self._same_clusters(previous):
                self.areas = previous.areas

    def _same_clusters(self, other: "Drawing") -> bool:
        clusters = [each.evaluation and each.evaluation.network.hub_of for each in (self, other)]
        return clusters[0] == clusters[1] and np.array_equal(self.points, other.points)

    def hue(self, node: int, palette: Palette) -> str:
        """The colour of the node's cluster."""
        return palette.clusters[self.hues[node]] if self.evaluation else palette.muted

    def colour(self, node: int, palette: Palette) -> str:
        """Of the node's symbol, and of its link upwards."""
        return palette.broken if node in self.broken else self.hue(node, palette)

    def label(self, node: int) -> str:
        """On one line."""
        return " ".join((self.problem.names[node] or self.problem.ids[node]).split())

    @cached_property
    def extent(self) -> float:
        """The longer side of the box about the nodes; never 0."""
        side = float(np.ptp(self.points, axis=0).max()) if self.problem.size else 0.0
        return side or (10.0 if self.projection.geographic else 100.0)

    def bounds(self, padding: float = 0.08) -> Bounds:
        """What a map of everything shows; `padding` is a share of the extent."""
        if not self.problem.size:
            return (-130, -50, 150, 90) if self.projection.geographic else (0, 0, 1000, 600)
        room = self.extent * (padding if np.ptp(self.points, axis=0).any() else 1)
        (left, bottom), (right, top) = self.points.min(axis=0) - room, self.points.max(axis=0) + room
        return float(left), float(bottom), float(right), float(top)

    @cached_property
    def label_order(self) -> list[int]:
        """Central hubs, hubs, then nodes; the busiest first."""
        return np.lexsort((-self.problem.traffic, -self.roles)).tolist()

    @cached_property
    def broken(self) -> frozenset[int]:
        """What breaks a limit of a normal day fails most outages too, so it is then marked alone."""
        violations = self.evaluation.violations if self.evaluation else ()
        normal_day = [violation for violation in violations if violation.kind != "outage"]
        return frozenset(node for violation in normal_day or violations for node in violation.nodes)

    def between(self, starts: Ints, ends: Ints) -> Links:
        positions = self.problem.positions
        return Links(starts, ends, self.projection.paths(positions[starts], positions[ends]))

    @cached_property
    def links(self) -> dict[Level, Links]:
        """Empty without a network."""
        figures = self.evaluation
        return {level: self.between(*link_ends(figures, level)) for level in LEVELS} if figures else {}

    @cached_property
    def link_flows(self) -> dict[Level, Floats]:
        figures = self.evaluation
        return {level: carried_flows(figures, level) for level in LEVELS} if figures else {}

    @cached_property
    def largest_flows(self) -> tuple[Links, Floats]:
        """The 25 pairs that exchange the most, and how much."""
        both_ways = np.triu(self.problem.flows + self.problem.flows.T).ravel()
        pairs = np.flatnonzero(both_ways)
        if len(pairs) > 25:
            pairs = pairs[np.argpartition(both_ways[pairs], -25)[-25:]]
        return self.between(*np.divmod(pairs, max(1, self.problem.size))), both_ways[pairs]

    def _circles(self, level: Level, radii: Floats) -> list[Circle]:
        links, positions = self.links[level], self.problem.positions
        sites, owners = np.unique(links.ends, return_inverse=True)
        outlines = self.projection.circles(positions[sites], positions[links.starts], owners)
        return [
            Circle(site, outline, amount(radii[site], self.problem.units.time, 2), level == "hub_link")
            for site, outline in zip(sites.tolist(), outlines, strict=True)
        ]

    @cached_property
    def hub_circles(self) -> list[Circle]:
        return self._circles("spoke", self.evaluation.hub_radius) if self.evaluation else []

    @cached_property
    def central_circles(self) -> list[Circle]:
        return self._circles("hub_link", self.evaluation.central_radius) if self.evaluation else []

    @property
    def crowded(self) -> bool:
        """Whether the circles of all hubs would hide more than they tell."""
        most = _FEW_HUBS[self.problem.parameters.rule]
        return self.evaluation is not None and len(self.evaluation.network.hubs) > most

    def circles(self, about: Collection[int] | None = ()) -> list[Circle]:
        """Those to draw. On a crowded map, only those of the sites in `about`; with None, all."""
        if about is None or not self.crowded:
            return self.central_circles + self.hub_circles
        sites = {node for node in about if self.roles[node] != NODE}
        return [c for c in self.central_circles + self.hub_circles if c.site in sites] if sites else []

    @cached_property
    def areas(self) -> dict[int, Any]:
        """Each hub's service area as a shapely geometry; `areas.outlines` gives its rings."""
        if not self.evaluation:
            return {}
        from sahhsc_gui.maps.areas import service_areas

        margin = self.extent * min(0.05, 0.3 / np.sqrt(self.problem.size))
        return service_areas(self.points, self.evaluation.hub_of, margin)

    def areas_in_own_coordinates(self) -> dict[int, Any]:
        """In x and y, or longitude and latitude, cut at the date line as GeoJSON asks."""
        if not self.projection.geographic:
            return self.areas
        import shapely

        def unprojected(area: Any) -> Any:
            whole = shapely.transform(area, lambda points: self.projection.inverse(points, wrap=False))
            copies = [
                shapely.transform(whole, lambda p, s=shift: p + np.array([s, 0])) for shift in (-360, 0, 360)
            ]
            parts = shapely.get_parts(shapely.clip_by_rect(copies, -180, -90, 180, 90))
            return parts[0] if len(parts) == 1 else shapely.multipolygons(parts)

        return {hub: unprojected(area) for hub, area in self.areas.items()}
