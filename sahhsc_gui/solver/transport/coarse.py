"""A bound for problems too large for charges on each pair of nodes.

It drops the deadline, the central capacities and the choice of central hubs. What a flow pays between its
hubs is at least the difference of their distances to any landmark, by the triangle inequality for shortest
paths.
"""

import numpy as np

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.transport.bounding import Bounder
from sahhsc_gui.solver.transport.narrowing import narrow

_LANDMARKS = 32
"""More lie better in line with each pair. Each costs one search for shortest paths."""
_ROUNDS = 3
"""The costs never change here, so the prices are soon within a thousandth of the best."""


def coarse_bound(problem: FlatProblem, cutoff: float) -> float:
    spokes = problem.spokes + _charges(problem)
    unavoidable = spokes.min(axis=0)
    as_central = np.where(problem.may_be_central, problem.central_cost, np.inf)
    site_cost = as_central if problem.two_levels else np.minimum(problem.hub_cost, as_central)
    surcharges = np.sort((as_central - site_cost)[problem.may_be_central])[: problem.least_centrals]
    constant = float(unavoidable.sum() + surcharges.sum())
    nothing = np.zeros_like(spokes)
    relaxed = problem._replace(
        spokes=spokes - unavoidable,
        hub_legs=nothing,
        backbone=nothing,
        central_links=nothing,
        central_cost=np.where(problem.may_be_hub, site_cost, 0),
        central_capacity=np.full(len(spokes), np.inf),
        may_be_central=problem.may_be_hub,
        must_be_central=problem.must_be_hub,
        deadline=np.inf,
        two_levels=True,
        central_limits=False,
        least_centrals=problem.least_hubs,
        most_centrals=problem.most_hubs,
    )
    bounder = Bounder(relaxed)
    box = bounder.whole()
    if not narrow(relaxed, box):
        return cutoff
    for _ in range(_ROUNDS):
        if not bounder.round(box, cutoff - constant):
            return cutoff
    return box.bound + constant


def _charges(problem: FlatProblem) -> Floats:
    """[hub, node]: over any network's ties, these sum to no more than its cost between hubs."""
    legs = problem.backbone if problem.two_levels else np.minimum(problem.backbone, problem.hub_legs)
    legs = np.minimum(legs, legs.T)
    distances = [_shortest_from(legs, int(legs.sum(axis=1).argmax()))]
    while len(distances) < _LANDMARKS:
        distances.append(_shortest_from(legs, int(np.min(distances, axis=0).argmax())))
    # Each pair takes the landmark that sets its own two nodes furthest apart.
    widest, landmark = np.zeros_like(legs), np.zeros(legs.shape, dtype=np.intp)
    for place, distance in enumerate(distances):
        apart = distance[:, None] - distance
        better = np.abs(apart) > np.abs(widest)
        widest[better], landmark[better] = apart[better], place
    pull = np.sign(widest) * (problem.flows + problem.flows.T)
    weights = np.array([np.bincount(row, own, _LANDMARKS) for row, own in zip(landmark, pull, strict=True)])
    return np.ascontiguousarray((weights @ np.array(distances)).T)


def _shortest_from(legs: Floats, source: int) -> Floats:
    """Dijkstra's method."""
    distances, settled = legs[source].copy(), np.zeros(len(legs))
    for _ in legs:
        nearest = int((distances + settled).argmin())
        settled[nearest] = np.inf
        np.minimum(distances, distances[nearest] + legs[nearest], out=distances)
    return distances
