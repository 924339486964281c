"""A problem as plain arrays and numbers, which is what compiled code can take."""

from typing import Any, NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, allowed
from sahhsc_gui.model.problem import Problem


class FlatProblem(NamedTuple):
    """Limits include the tolerance. A matrix over sites and nodes has the site as its row."""

    flows: Floats
    """Without local flows, which only use spokes."""
    spokes: Floats
    """What a node's flows cost on the way to and from a hub."""
    hub_legs: Floats
    backbone: Floats
    hub_cost: Floats
    central_cost: Floats
    link_costs: Floats
    central_links: Floats
    """Symmetric."""
    traffic: Floats
    hub_capacity: Floats
    central_capacity: Floats
    times: Floats
    ready: Floats
    may_be_hub: Flags
    may_be_central: Flags
    must_be_hub: Flags
    must_be_central: Flags
    alpha_hub: float
    alpha_central: float
    deadline: float
    radius_rule: bool
    two_levels: bool
    priced: bool
    central_limits: bool
    """Whether any central capacity can bind."""
    least_hubs: int
    most_hubs: int
    least_centrals: int
    most_centrals: int


def flattened(problem: Problem) -> FlatProblem:
    parameters, legs = problem.parameters, problem.leg_costs
    flows = np.array(problem.flows)
    np.fill_diagonal(flows, 0)
    upper = np.triu(problem.central_link_costs, 1)
    two_levels = parameters.levels == 2
    may_be_hub = problem.may_be_central if two_levels else problem.may_be_hub
    must_be_central = problem.must_be_hub if two_levels else problem.must_be_central
    hubs, centrals = parameters.hub_count, parameters.central_count
    least_centrals = max(centrals.least, int(must_be_central.sum()), hubs.least if two_levels else 1)
    most_hubs = min(hubs.most or problem.size, int(may_be_hub.sum()))
    most_centrals = min(centrals.most or problem.size, int(problem.may_be_central.sum()), most_hubs)
    central_capacity = np.where(problem.central_capacity < flows.sum(), problem.central_capacity, np.inf)
    arrays: dict[str, Any] = {
        "flows": flows,
        "spokes": problem.sent * legs.collect.T + problem.received * legs.distribute,
        "hub_legs": legs.hub,
        "backbone": legs.backbone,
        "hub_cost": problem.hub_cost,
        "central_cost": problem.central_cost,
        "link_costs": problem.link_costs,
        "central_links": upper + upper.T,
        "traffic": problem.traffic,
        "hub_capacity": allowed(problem.hub_capacity),
        "central_capacity": allowed(central_capacity),
        "times": problem.times,
        "ready": problem.ready_time,
        "may_be_hub": may_be_hub,
        "may_be_central": problem.may_be_central,
        "must_be_hub": problem.must_be_hub,
        "must_be_central": must_be_central,
    }
    return FlatProblem(
        # Read-only arrays are another type to Numba, and each type is compiled by itself.
        **{name: np.array(array, order="C") for name, array in arrays.items()},
        alpha_hub=float(parameters.alpha_hub),
        alpha_central=float(parameters.alpha_central),
        deadline=float(allowed(parameters.deadline)),
        radius_rule=parameters.rule == "radius",
        two_levels=two_levels,
        priced=bool(parameters.prices_flow),
        central_limits=bool(np.isfinite(central_capacity[problem.may_be_central]).any()),
        least_hubs=max(hubs.least, int(problem.must_be_hub.sum()), least_centrals),
        most_hubs=most_centrals if two_levels else most_hubs,
        least_centrals=least_centrals,
        most_centrals=most_centrals,
    )
