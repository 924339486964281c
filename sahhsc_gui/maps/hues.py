"""Choosing the clusters' colours, so that neighbours differ."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from sahhsc_gui.maps.palette import LIGHT
from sahhsc_gui.model.arrays import Floats, Ints

Neighbours = dict[int, set[int]]


def cluster_hues(
    points: Floats, hub_of: Ints, hubs: Sequence[int], kept: Mapping[int, int]
) -> dict[int, int]:
    """For each hub an index into `Palette.clusters`.

    Hubs that lie next to each other always differ, and clusters that touch do while the colours last.
    Within that, a hub has its `kept` hue, or else the one used farthest away.
    """
    sites = np.array(hubs)
    beside, touching = _neighbours(points[sites], sites), _neighbours(points, hub_of)
    hues = np.full(len(points), -1)
    hues[sites] = [kept.get(hub, -1) for hub in hubs]
    settled: set[int] = set()
    for hub in _colouring_order(hubs, beside):
        own, hues[hub] = hues[hub], -1
        barred = {hues[other] for other in beside[hub] & settled}
        # A hub that has its colour already yields only to those that were settled before it.
        others = (beside[hub] | touching[hub]) & (settled if own >= 0 else set(hubs))
        clashes = hues[list(others)].tolist()
        nearest, coloured = np.full(len(LIGHT.clusters), np.inf), sites[hues[sites] >= 0]
        np.minimum.at(nearest, hues[coloured], np.linalg.norm(points[coloured] - points[hub], axis=1))
        ranks = [(h in barred, clashes.count(h), h != own, -gap) for h, gap in enumerate(nearest.tolist())]
        hues[hub] = ranks.index(min(ranks))
        settled.add(hub)
    return {hub: int(hues[hub]) for hub in hubs}


def _neighbours(points: Floats, groups: Ints) -> Neighbours:
    """The groups that an edge of the points' Delaunay triangulation joins."""
    import shapely

    found: Neighbours = defaultdict(set)
    try:
        # Each point carries its group as its height.
        edges = shapely.delaunay_triangles(shapely.multipoints(np.c_[points, groups]), only_edges=True)
    except shapely.errors.GEOSException:
        # Nearly collinear points can defeat it. Distance alone then chooses.
        return found
    ends = shapely.get_coordinates(edges, include_z=True)[:, 2].astype(int).reshape(-1, 2)
    for first, second in ends[ends[:, 0] != ends[:, 1]].tolist():
        found[first].add(second)
        found[second].add(first)
    return found


def _colouring_order(hubs: Sequence[int], beside: Neighbours) -> list[int]:
    """An order in which each hub follows five of its neighbours at most, as any planar graph has."""
    degrees, order = {hub: len(beside[hub]) for hub in reversed(hubs)}, []
    while degrees:
        hub = next((hub for hub, degree in degrees.items() if degree <= 5), next(iter(degrees)))
        del degrees[hub]
        order.append(hub)
        for other in degrees.keys() & beside[hub]:
            degrees[other] -= 1
    return order[::-1]
