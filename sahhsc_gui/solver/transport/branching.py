"""Dividing a box where its fractional network is least decided. The parts together are the box."""

import math
from dataclasses import replace

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.transport.box import Box, Mix
from sahhsc_gui.solver.transport.budgets import split_by_time

_COUNT_DOUBT = 0.2
"""A number of sites this far from a whole one is divided first: it parts the networks most evenly."""
_SITE_DOUBT = 0.1
"""A site that is decided to within this is left until those in use are settled."""
_CENTRAL_WEIGHT = 2.0
"""Against a hub of the same size. Settling a central hub also ends the need to price it."""


def rounded(problem: FlatProblem, box: Box, mix: Mix) -> Network:
    """The network nearest to the mix. It need not be valid. If the box holds only one, it is that."""
    own = box.rows_of_centrals
    columns = _likeliest(mix.roles[own, np.arange(len(own))], box.is_central, box.central_count)
    is_hub = box.is_hub.copy()
    is_hub[own[columns]] = True
    rows = own[columns] if problem.two_levels else _likeliest(mix.roles.sum(axis=1), is_hub, box.hub_count)
    hubs, centrals, times = box.hubs[rows], box.centrals[columns], problem.times
    nearness = 1e-6 / (times.max() or 1.0)
    hub_of = hubs[(mix.ties[rows] + box.ties[rows] - nearness * times[hubs]).argmax(axis=0)]
    central_of = np.zeros_like(hub_of)
    central_of[hubs] = centrals[
        ((mix.roles + box.roles)[rows][:, columns] - nearness * times[hubs][:, centrals]).argmax(axis=1)
    ]
    hub_of[hubs], central_of[centrals] = hubs, centrals
    return Network(tuple(hub_of.tolist()), tuple(central_of[hub_of].tolist()))


def _likeliest(openness: Floats, is_open: Flags, count: tuple[int, int]) -> Ints:
    number = max(min(round(float(openness.sum())), count[1]), count[0], int(np.count_nonzero(is_open)))
    return np.argsort(-(openness + 2 * is_open), kind="stable")[:number]


def parts_of(problem: FlatProblem, box: Box, mix: Mix, nearest: Evaluation, weights: Floats) -> list[Box]:
    """Two parts; none if the box holds no network but `nearest`."""
    own = box.rows_of_centrals
    as_hub, as_central = mix.roles.sum(axis=1), mix.roles[own, np.arange(len(own))]
    if halves := _halves(box.hub_count, float(as_hub.sum())):
        return [replace(box.part(), hub_count=half) for half in halves]
    if halves := _halves(box.central_count, float(as_central.sum())):
        return [replace(box.part(), central_count=half) for half in halves]

    # How much of the network each site stands for.
    share = (mix.ties @ weights + 1e-3) / (as_hub + 1e-3)
    region = (weights @ mix.regions + 1e-3) / (as_central + 1e-3)
    hub_doubt = np.where(box.is_hub, -1, _doubt(as_hub))
    central_doubt = np.where(box.is_central | problem.two_levels, -1, _doubt(as_central))
    hub_scores, central_scores = hub_doubt * share, _CENTRAL_WEIGHT * central_doubt * region
    if max(hub_doubt.max(), central_doubt.max()) > _SITE_DOUBT:
        if central_scores.max() > hub_scores.max():
            return _by_central(box, int(central_scores.argmax()))
        return _by_hub(box, int(hub_scores.argmax()))
    if (undecided := (as_central > 0.5) & ~box.is_central & (not problem.two_levels)).any():
        return _by_central(box, int(np.where(undecided, region, -1).argmax()))
    if (undecided := (as_hub > 0.5) & ~box.is_hub).any():
        return _by_hub(box, int(np.where(undecided, share, -1).argmax()))
    if nearest.required_deadline > problem.deadline and (parts := split_by_time(problem, box, nearest)):
        return parts

    role_scores = np.where(
        box.roles & (box.roles.sum(axis=1) > 1)[:, None], _doubt(mix.roles) * share[:, None], -1
    )
    tie_scores = np.where(box.ties & (box.ties.sum(axis=0) > 1), _doubt(mix.ties) * weights, -1)
    if max(role_scores.max(), tie_scores.max()) < 0:
        return []
    if role_scores.max() > tie_scores.max():
        return _by_role(box, *divmod(int(role_scores.argmax()), len(box.centrals)))
    return _by_tie(box, *divmod(int(tie_scores.argmax()), len(weights)))


def _doubt(fractions: Floats) -> Floats:
    """Highest at a half. Among decided choices, those in use come first."""
    return np.maximum(np.minimum(fractions, 1 - fractions), 0) + 1e-3 * fractions


def _halves(count: tuple[int, int], number: float) -> list[tuple[int, int]]:
    (least, most), whole = count, math.floor(number)
    if least <= whole < most and _COUNT_DOUBT < number - whole < 1 - _COUNT_DOUBT:
        return [(least, whole), (whole + 1, most)]
    return []


def _by_central(box: Box, column: int) -> list[Box]:
    opened, closed = box.part(), box.part()
    opened.is_central[column], closed.roles[:, column] = True, False
    return [opened, closed]


def _by_hub(box: Box, row: int) -> list[Box]:
    opened, closed = box.part(), box.part()
    opened.is_hub[row], closed.roles[row] = True, False
    return [opened, closed]


def _by_role(box: Box, row: int, column: int) -> list[Box]:
    """The hub has this role; or it has another, or is closed."""
    linked, apart = box.part(), box.part()
    linked.is_hub[row] = linked.is_central[column] = True
    linked.roles[row] = np.arange(len(box.centrals)) == column
    apart.roles[row, column] = False
    return [linked, apart]


def _by_tie(box: Box, row: int, node: int) -> list[Box]:
    tied, apart = box.part(), box.part()
    tied.ties[:, node] = np.arange(len(box.hubs)) == row
    apart.ties[row, node] = False
    return [tied, apart]
