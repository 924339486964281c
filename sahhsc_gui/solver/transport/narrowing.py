"""Forbidding what no network of a box can have."""

import numpy as np

from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.transport.box import Box
from sahhsc_gui.solver.transport.budgets import narrow_by_time


def narrow(problem: FlatProblem, box: Box) -> bool:
    """Change the box in place. False if it is empty."""
    while True:
        before = box.freedom
        if not (_by_structure(problem, box) and _by_counts(box) and _by_capacity(problem, box)):
            return False
        if problem.deadline < np.inf and not narrow_by_time(problem, box):
            return False
        if box.freedom == before:
            return True


def _by_structure(problem: FlatProblem, box: Box) -> bool:
    rows, columns, own = np.arange(len(box.hubs)), np.arange(len(box.centrals)), box.rows_of_centrals
    box.is_hub[own[box.is_central]] = True
    # A hub is its own hub, and a central hub its own central hub.
    itself, leading = box.ties[rows, box.hubs], box.roles[own, columns]
    box.ties[:, box.hubs[box.is_hub]] = False
    box.ties[rows, box.hubs] = itself
    box.roles[own[box.is_central]] = False
    box.roles[own, columns] = leading
    box.roles &= box.regions[box.hubs] & itself[:, None]
    kept_columns = box.roles[own, columns]
    box.roles &= kept_columns
    kept_rows = box.roles.sum(axis=1) > 0
    if (box.is_hub & ~kept_rows).any() or (box.is_central & ~kept_columns).any() or not kept_columns.any():
        return False
    if not (kept_rows.all() and kept_columns.all()):
        box.keep(kept_rows, kept_columns)

    if problem.two_levels:
        box.ties &= box.regions.T
        box.regions &= box.ties.T
    else:
        roles = box.roles.astype(np.float32)
        box.regions &= box.ties.T @ roles > 0
        box.ties &= roles @ box.regions.T > 0
    hubs_left, centrals_left = box.ties.sum(axis=0), box.regions.sum(axis=1)
    box.is_hub |= box.ties[:, hubs_left == 1].any(axis=1)
    box.is_central |= box.regions[centrals_left == 1].any(axis=0)
    return bool(hubs_left.all() and centrals_left.all())


def _by_counts(box: Box) -> bool:
    hubs, centrals = np.count_nonzero(box.is_hub), np.count_nonzero(box.is_central)
    (least_hubs, most_hubs), (least_centrals, most_centrals) = box.hub_count, box.central_count
    box.central_count = least_centrals, most_centrals = (
        max(least_centrals, int(centrals)),
        min(most_centrals, most_hubs, len(box.centrals)),
    )
    box.hub_count = least_hubs, most_hubs = (
        max(least_hubs, int(hubs), least_centrals),
        min(most_hubs, len(box.hubs)),
    )
    if least_hubs > most_hubs or least_centrals > most_centrals:
        return False
    if hubs == most_hubs:
        box.roles[~box.is_hub] = False
    if centrals == most_centrals:
        box.roles[:, ~box.is_central] = False
    box.is_hub |= least_hubs == len(box.hubs)
    box.is_central |= least_centrals == len(box.centrals)
    return True


def _by_capacity(problem: FlatProblem, box: Box) -> bool:
    capacity, traffic = problem.hub_capacity[box.hubs], problem.traffic
    if np.isinf(capacity).all():
        return True
    tied = box.ties & (box.ties.sum(axis=0) == 1)
    tied[np.arange(len(tied)), box.hubs] = True
    box.ties &= np.where(tied, 0, traffic) <= (capacity - tied @ traffic)[:, None]
    room = np.minimum(capacity, box.ties @ traffic)
    largest_first = np.sort(np.where(box.is_hub, np.inf, room))[::-1]
    largest_first[: np.count_nonzero(box.is_hub)] = room[box.is_hub]
    needed = 1 + int(largest_first.cumsum().searchsorted(traffic.sum() * (1 - 1e-12)))
    box.hub_count = max(box.hub_count[0], needed), box.hub_count[1]
    return needed <= box.hub_count[1]
