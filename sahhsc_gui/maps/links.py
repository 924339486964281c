"""The links of a network, and the flow that each carries."""

from dataclasses import dataclass

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.evaluation import Evaluation, Level


@dataclass(frozen=True, eq=False)
class Links:
    starts: Ints
    """The node of a spoke; the hub of a hub link."""
    ends: Ints
    paths: Floats
    """In map coordinates, with the shape (links, points, 2)."""


def link_ends(evaluation: Evaluation, level: Level) -> tuple[Ints, Ints]:
    if level == "backbone":
        centrals = np.array(evaluation.network.central_hubs)
        first, second = np.triu_indices(len(centrals), 1)
        return centrals[first], centrals[second]
    if level == "spoke":
        starts, parent_of = np.arange(evaluation.problem.size), evaluation.hub_of
    else:
        starts, parent_of = np.array(evaluation.network.hubs), evaluation.central_of
    starts = starts[parent_of[starts] != starts]
    return starts, parent_of[starts]


def carried_flows(evaluation: Evaluation, level: Level) -> Floats:
    """The flow over each link of `link_ends`, both directions together."""
    problem = evaluation.problem
    starts, ends = link_ends(evaluation, level)
    if level == "spoke":
        return problem.sent[starts] + problem.received[starts]
    group_of = evaluation.hub_of if level == "hub_link" else evaluation.central_of
    pairs = (group_of[:, None] * problem.size + group_of).ravel()
    sums = np.bincount(pairs, problem.flows.ravel(), problem.size**2).astype(np.float64, copy=False)
    between = sums.reshape(problem.size, -1)
    if level == "backbone":
        return between[starts, ends] + between[ends, starts]
    return between[starts].sum(axis=1) + between[:, starts].sum(axis=0) - 2 * between[starts, starts]
