"""The flow on each link of a network."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.parameters import LEGS, LegKind
from sahhsc_gui.model.problem import Problem


@dataclass(frozen=True)
class Lane:
    """A link in one direction."""

    start: int
    end: int
    kind: LegKind
    flow: float
    distance: float
    time: float
    """With the level's time factor applied."""
    transport_cost: float
    emissions: float


class LegFlows(NamedTuple):
    """The lanes of one kind."""

    starts: Ints
    ends: Ints
    flows: Floats


def leg_flows(problem: Problem, hub_of: Ints, central_of: Ints) -> tuple[LegFlows, ...]:
    """In the order of LEGS."""
    plain = np.flatnonzero(hub_of != np.arange(problem.size))
    hubs, between_hubs = _between(hub_of, problem.flows)
    np.fill_diagonal(between_hubs, 0)
    centrals, between_centrals = _between(central_of[hubs], between_hubs)
    linked = central_of[hubs] != hubs
    lower, upper = hubs[linked], central_of[hubs[linked]]
    rows, columns = np.nonzero(~np.eye(len(centrals), dtype=bool))
    return (
        LegFlows(plain, hub_of[plain], problem.sent[plain]),
        LegFlows(
            np.concatenate([lower, upper]),
            np.concatenate([upper, lower]),
            np.concatenate([between_hubs.sum(axis=1)[linked], between_hubs.sum(axis=0)[linked]]),
        ),
        LegFlows(centrals[rows], centrals[columns], between_centrals[rows, columns]),
        LegFlows(hub_of[plain], plain, problem.received[plain]),
    )


def _between(groups: Ints, flows: Floats) -> tuple[Ints, Floats]:
    """The groups, and the flow from each to each."""
    order = np.argsort(groups, kind="stable")
    names, firsts = np.unique(groups[order], return_index=True)
    from_groups = np.add.reduceat(flows[order], firsts, axis=0)
    return names, np.add.reduceat(from_groups[:, order], firsts, axis=1)


def listed_lanes(problem: Problem, legs: tuple[LegFlows, ...]) -> tuple[Lane, ...]:
    parameters = problem.parameters
    time_factors = (1.0, parameters.alpha_hub, parameters.alpha_central, 1.0)
    lanes: list[Lane] = []
    for place, (starts, ends, flows) in enumerate(legs):
        distances = problem.distances[starts, ends]
        rate = parameters.transport_rate * parameters.leg_factors[place]
        figures = np.column_stack(
            [
                flows,
                distances,
                time_factors[place] * problem.times[starts, ends],
                rate * flows * problem.routing_costs[starts, ends],
                parameters.leg_emission_factors[place] * flows * distances,
            ]
        )
        rows = zip(starts.tolist(), ends.tolist(), figures.tolist(), strict=True)
        lanes += (Lane(start, end, LEGS[place], *row) for start, end, row in rows)
    return tuple(lanes)
