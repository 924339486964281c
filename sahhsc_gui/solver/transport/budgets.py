"""The deadline in a box.

Both rules bound sums of measures, and a network that is within some budgets is within larger ones. So a box
holds the networks that fit some budgets between `low` and `high` which meet the rule. The budgets of a
candidate count only if it is open, but for OTHER_RADIUS.
"""

import numpy as np

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.transport.box import CENTRAL_RADIUS, COLLECT, DISTRIBUTE, OTHER_RADIUS, Box

ROUNDING = 1e-13
"""A share of the deadline. Sums here round otherwise than the evaluator's, and must never be the stricter."""


def spoke_times(problem: FlatProblem, box: Box) -> tuple[Floats, Floats]:
    """[hub, node]: until the node's traffic is at the hub, and from the hub to the node."""
    return problem.times.T[box.hubs] + problem.ready, problem.times[box.hubs]


def link_times(problem: FlatProblem, box: Box) -> tuple[Floats, Floats]:
    """[hub, central]: up, and down."""
    times, alpha = problem.times, problem.alpha_hub
    return alpha * times[box.hubs][:, box.centrals], alpha * times.T[box.hubs][:, box.centrals]


def narrow_by_time(problem: FlatProblem, box: Box) -> bool:
    """False if the box is empty."""
    return _by_arrival(problem, box) and (not problem.radius_rule or _by_radius(problem, box))


def _by_arrival(problem: FlatProblem, box: Box) -> bool:
    centrals, is_open, noise = box.centrals, box.is_central, ROUNDING * problem.deadline
    across = problem.alpha_central * problem.times[centrals][:, centrals]
    spokes, links = spoke_times(problem, box), link_times(problem, box)
    for measure, other, trunk in ((COLLECT, DISTRIBUTE, across), (DISTRIBUTE, COLLECT, across.T)):
        spoke, link = np.where(box.ties, spokes[measure], np.inf), np.where(box.roles, links[measure], np.inf)
        shortest = _min_plus(spoke.T, link)
        high = box.high[measure, centrals] + noise
        box.regions &= shortest <= high
        box.ties &= spoke <= (high - link).max(axis=1)[:, None]
        box.roles &= spoke[np.arange(len(spoke)), box.hubs, None] + link <= high
        # A region's measure is at least that of a node that no other region can take.
        only = box.regions & (box.regions.sum(axis=1) == 1)[:, None]
        low = np.maximum(box.low[measure, centrals], np.where(only, shortest - noise, 0).max(axis=0))
        box.low[measure, centrals] = low
        # Some region takes each node, and every open central hub must be in time for that one.
        through = _min_plus(np.where(box.regions, np.maximum(shortest, low), np.inf), trunk).max(axis=0)
        through = np.maximum(through, (low[is_open, None] + trunk[is_open]).max(axis=0, initial=0))
        left = problem.deadline + noise - np.maximum(through, low)
        box.high[other, centrals] = np.minimum(box.high[other, centrals], left)
    box.roles &= (box.low[:2, centrals] <= box.high[:2, centrals] + noise).all(axis=0)
    return True


def _min_plus(first: Floats, second: Floats) -> Floats:
    """The shortest way from each row of the first, by one of its columns, to each column of the second."""
    rows = max(1, 2**18 // second.size)
    parts = [(first[at : at + rows, :, None] + second).min(axis=1) for at in range(0, len(first), rows)]
    return np.concatenate(parts)


def _by_radius(problem: FlatProblem, box: Box) -> bool:
    """E[k] + α_C · t[k,l] + E[l] ≤ β for an open k and any candidate l; and 2 · E[l] ≤ β."""
    low, high, hubs, centrals = box.low, box.high, box.hubs, box.centrals
    candidates, noise = np.flatnonzero(problem.may_be_central), ROUNDING * problem.deadline
    reach = np.maximum(problem.times[hubs], problem.times.T[hubs]) + problem.ready
    link = np.maximum(*link_times(problem, box))

    # A hub's radius counts for every candidate but the hub itself.
    budgets = np.where(problem.may_be_central, high[OTHER_RADIUS], np.inf)
    box.ties &= reach <= _least_of_others(budgets)[hubs, None] + noise
    box.roles &= link <= high[CENTRAL_RADIUS, centrals] + noise
    nearest = np.where(box.ties, reach, np.inf).min(axis=0)
    needed = np.full(len(nearest), nearest.max())
    needed[hubs] = np.where(box.ties, 0, nearest).max(axis=1)
    low[OTHER_RADIUS] = np.maximum(low[OTHER_RADIUS], needed)
    settled = box.roles & (box.is_hub & (box.roles.sum(axis=1) == 1))[:, None]
    low[CENTRAL_RADIUS, centrals] = np.maximum(low[CENTRAL_RADIUS, centrals], (link * settled).max(axis=0))

    extent = low[OTHER_RADIUS].copy()
    opened = centrals[box.is_central]
    extent[opened] += low[CENTRAL_RADIUS, opened]
    trunk = problem.alpha_central * problem.times
    limit = problem.deadline + noise
    left = np.minimum(limit / 2, limit - (extent[opened, None] + trunk[opened]).max(axis=0, initial=0))
    left_if_open = np.minimum(
        left[centrals], limit - (trunk[centrals][:, candidates] + extent[candidates]).max(axis=1)
    )
    high[CENTRAL_RADIUS, centrals] = np.minimum(
        high[CENTRAL_RADIUS, centrals], left_if_open - low[OTHER_RADIUS, centrals]
    )
    left[opened] = left_if_open[box.is_central] - low[CENTRAL_RADIUS, opened]
    # Whichever candidates open, one of them is at least so far from each.
    left = np.minimum(left, limit - (low[OTHER_RADIUS, centrals, None] + trunk[centrals]).min(axis=0))
    high[OTHER_RADIUS] = np.minimum(high[OTHER_RADIUS], left)
    box.roles &= low[CENTRAL_RADIUS, centrals] <= high[CENTRAL_RADIUS, centrals] + noise
    return bool((low[OTHER_RADIUS, candidates] <= high[OTHER_RADIUS, candidates] + noise).all())


def _least_of_others(values: Floats) -> Floats:
    lowest = values.argmin()
    least = np.full(len(values), values[lowest])
    least[lowest] = np.delete(values, lowest).min(initial=np.inf)
    return least


def split_by_time(problem: FlatProblem, box: Box, late: Evaluation) -> list[Box]:
    """Two parts, on the way to excluding a late network. None if no budget explains its lateness."""
    centrals, arrival = late.network.central_hubs, float(late.arrival_spans.max())
    span, first, second = late.radius_span if problem.radius_rule else (0.0, 0, 0)
    if arrival >= span:
        row, column = divmod(int(late.arrival_spans.argmax()), len(centrals))
        first, second = centrals[row], centrals[column]
        terms = [(COLLECT, first, late.collect[first]), (DISTRIBUTE, second, late.distribute[second])]
    else:
        terms = [(CENTRAL_RADIUS, node, late.central_radius[node]) for node in (first, second)]
        terms += [(OTHER_RADIUS, k, np.delete(late.hub_radius, k).max(initial=0.0)) for k in (first, second)]
    excess = max(arrival, span) - problem.deadline
    measure, node, value = max(terms, key=lambda term: term[2] - box.low[term[0], term[1]])
    margin = min(excess, value - box.low[measure, node]) / 2
    if margin < 100 * ROUNDING * problem.deadline or value - margin >= box.high[measure, node]:
        return []
    below, above = box.part(), box.part()
    below.high[measure, node] = above.low[measure, node] = value - margin
    return [below, above]
