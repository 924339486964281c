"""The problem as compiled code takes it. Matrices have the lower level in their rows."""

from typing import Any, NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints, allowed
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.survival.choices import carrying_costs


class Day(NamedTuple):
    """The loads, times and limits of a normal day, or of an outage. Limits include the tolerance."""

    traffic: Floats
    exchange: Floats
    """The flow between two nodes, both ways; 0 on the diagonal."""
    exchanged: Floats
    """The sums of its rows."""
    total: float
    """The whole traffic, or 1 if there is none."""
    hub_room: Floats
    central_room: Floats
    """Infinite where not even the whole flow exceeds it."""
    limits_centrals: bool
    spoke_in: Floats
    """When a node's traffic is at a hub."""
    spoke_out: Floats
    link_in: Floats
    link_out: Floats
    trunk: Floats
    deadline: float
    usual_time: float
    """A scale for times: their median, or 1."""


class Sites(NamedTuple):
    """What binds the choice of sites, on normal days only."""

    may_be_hub: Flags
    may_be_central: Flags
    must_be_hub: Flags
    must_be_central: Flags
    least_hubs: int
    most_hubs: int
    least_centrals: int
    most_centrals: int
    two_levels: bool
    radius_rule: bool
    survives: bool
    """Without it, the branch and bound looks at normal days alone."""


class Costs(NamedTuple):
    role: Floats
    """Of a hub and its link to a central hub; on the diagonal, of a central hub."""
    backbone: Floats
    """Of the link between two central hubs, in either order."""
    flows: Floats
    spoke: Floats
    """Of carrying all of a node's traffic to a hub and from it."""
    link_leg: Floats
    backbone_leg: Floats
    prices_flow: bool
    """If not, the carrying costs only break ties."""


class Arrays(NamedTuple):
    normal: Day
    outage: Day
    sites: Sites
    costs: Costs
    heaviest_first: Ints


def arrays_of(problem: Problem, outage: Problem) -> Arrays:
    order = np.argsort(-problem.traffic, kind="stable")
    return Arrays(_day(problem), _day(outage), _sites(problem), _costs(problem), order)


def network_of(parents: Ints) -> Network:
    """From a row of each node's hub, and one of each hub's central hub."""
    return Network(tuple(parents[0]), tuple(parents[1, parents[0]]))


def _copies(*arrays: Any) -> list[Any]:
    """A read-only or transposed array is another type to Numba, and would be compiled for anew."""
    return [np.array(array, order="C") for array in arrays]


def _day(problem: Problem) -> Day:
    times, parameters = problem.times, problem.parameters
    exchange = problem.flows + problem.flows.T
    np.fill_diagonal(exchange, 0)
    central_room = allowed(problem.central_capacity)
    central_room[central_room >= exchange.sum() / 2] = np.inf
    traffic, spoke_out, link_out = _copies(problem.traffic, times.T, parameters.alpha_hub * times.T)
    return Day(
        traffic=traffic,
        exchange=np.ascontiguousarray(exchange),
        exchanged=exchange.sum(axis=1),
        total=float(traffic.sum()) or 1.0,
        hub_room=allowed(problem.hub_capacity),
        central_room=central_room,
        limits_centrals=bool(np.isfinite(central_room).any()),
        spoke_in=problem.ready_time[:, None] + times,
        spoke_out=spoke_out,
        link_in=parameters.alpha_hub * times,
        link_out=link_out,
        trunk=parameters.alpha_central * times,
        deadline=float(allowed(parameters.deadline)),
        usual_time=float(np.median(times)) or 1.0,
    )


def _sites(problem: Problem) -> Sites:
    parameters = problem.parameters
    hubs, centrals, two_levels = parameters.hub_count, parameters.central_count, parameters.levels == 2
    may_be_hub, may_be_central, must_be_hub, must_be_central = _copies(
        problem.may_be_central if two_levels else problem.may_be_hub,
        problem.may_be_central,
        problem.must_be_hub,
        problem.must_be_hub if two_levels else problem.must_be_central,
    )
    least_centrals, most_hubs = max(1 + parameters.survive, centrals.least), hubs.most or problem.size
    least_hubs, most_centrals = max(hubs.least, least_centrals), min(centrals.most or most_hubs, most_hubs)
    return Sites(
        may_be_hub=may_be_hub,
        may_be_central=may_be_central,
        must_be_hub=must_be_hub,
        must_be_central=must_be_central,
        least_hubs=least_hubs,
        most_hubs=most_centrals if two_levels else most_hubs,
        least_centrals=least_hubs if two_levels else least_centrals,
        most_centrals=most_centrals,
        two_levels=two_levels,
        radius_rule=parameters.rule == "radius" and bool(np.isfinite(parameters.deadline)),
        survives=bool(parameters.survive),
    )


def _costs(problem: Problem) -> Costs:
    role = problem.hub_cost[:, None] + problem.link_costs
    np.fill_diagonal(role, problem.central_cost)
    backbone, legs = np.triu(problem.central_link_costs, 1), carrying_costs(problem)
    spoke = problem.sent[:, None] * legs.collect + (legs.distribute * problem.received).T
    role, backbone, flows, spoke, link_leg, backbone_leg = _copies(
        role, backbone + backbone.T, problem.flows, spoke, legs.hub, legs.backbone
    )
    return Costs(role, backbone, flows, spoke, link_leg, backbone_leg, problem.parameters.prices_flow)
