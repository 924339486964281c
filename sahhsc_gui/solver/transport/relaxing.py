"""A box as the arrays that the compiled Lagrangian works on."""

import numpy as np

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.transport.box import COLLECT, DISTRIBUTE, Box
from sahhsc_gui.solver.transport.budgets import ROUNDING, link_times, spoke_times
from sahhsc_gui.solver.transport.compiled.arrays import CORE, Ascent, Penalties, Relaxation

_COUNT_WEIGHT = 0.125
"""The price of a central hub moves as fast as those of this share of all nodes together."""


def relaxation_of(problem: FlatProblem, box: Box) -> Relaxation:
    duals, hubs, centrals = box.duals, box.hubs, box.centrals
    sent, received = problem.flows.sum(axis=1), problem.flows.sum(axis=0)
    column = np.full(len(hubs), -1)
    column[box.rows_of_centrals] = np.arange(len(centrals))
    inbound, outbound = spoke_times(problem, box)
    up, down = link_times(problem, box)
    budgets = box.high[:, centrals] + ROUNDING * problem.deadline
    return Relaxation(
        constant=duals.constant,
        spokes=np.where(box.ties, problem.spokes[hubs], np.inf),
        inside=duals.inside_hubs,
        backbone=np.where(box.regions, duals.backbone, np.inf),
        touching=(sent + received)[:, None] - duals.inside_regions,
        fixed=np.ascontiguousarray(np.where(box.roles, _fixed_costs(problem, box), np.inf)),
        up=problem.hub_legs[hubs].take(centrals, axis=1),
        down=problem.hub_legs.T[hubs].take(centrals, axis=1),
        time_in=np.ascontiguousarray(budgets[COLLECT] - up),
        time_out=np.ascontiguousarray(budgets[DISTRIBUTE] - down),
        inbound=inbound,
        outbound=outbound,
        sent=sent,
        received=received,
        traffic=problem.traffic,
        capacity=problem.hub_capacity[hubs],
        central_capacity=problem.central_capacity[centrals],
        site=hubs,
        column=column,
        first=box.roles.argmax(axis=1),
        last=len(centrals) - box.roles[:, ::-1].argmax(axis=1),
        is_open=box.is_hub,
        only_hub=np.where(box.ties.sum(axis=0) == 1, box.ties.argmax(axis=0), -1),
        least_hubs=box.hub_count[0],
        most_hubs=box.hub_count[1],
        least_centrals=box.central_count[0],
        most_centrals=box.central_count[1],
        central_limits=problem.central_limits,
        undecided_centrals=not (problem.two_levels or bool(box.is_central.all())),
    )


def _fixed_costs(problem: FlatProblem, box: Box) -> Floats:
    """[hub, central]. Links between undecided central hubs count only as far as their number demands."""
    centrals, is_open = box.centrals, box.is_central
    links = problem.central_links[centrals][:, centrals]
    backbone = (links @ is_open) * np.where(is_open, 0.5, 1)
    if (missing := box.central_count[0] - np.count_nonzero(is_open)) > 1:
        backbone += ~is_open * np.sort(links[:, ~is_open])[:, :missing].sum(axis=1) / 2
    fixed = problem.hub_cost[box.hubs, None] + problem.link_costs[box.hubs][:, centrals]
    fixed[box.rows_of_centrals, np.arange(len(centrals))] = problem.central_cost[centrals] + backbone
    return fixed


def ascent_of(box: Box, relaxation: Relaxation, weights: Floats, step: float) -> Ascent:
    """Each price moves in proportion to the weight of what it prices. A price without a scale stays 0."""
    duals, (height, size), width = box.duals, box.ties.shape, len(box.centrals)
    undecided, total = relaxation.undecided_centrals, relaxation.sent.sum() or 1.0
    prices = [duals.nodes, np.array([duals.count * undecided]), duals.capacities]
    scale = [
        weights,
        np.array([size * _COUNT_WEIGHT * undecided]),
        np.isfinite(relaxation.central_capacity) * size / total**2,
    ]
    if undecided:
        priced = box.regions & ~box.is_central
        prices.append((duals.fees * priced).ravel())
        scale.append((weights[:, None] * priced).ravel())
    start = np.concatenate(prices)
    return Ascent(
        prices=start,
        trial=np.zeros_like(start),
        slope=np.zeros_like(start),
        direction=np.zeros_like(start),
        scale=np.concatenate(scale),
        figures=np.array([0, step, np.inf]),
        ties=np.zeros((height, size)),
        roles=np.zeros((height, width)),
        regions=np.zeros((size, width)),
        region_cost=np.zeros((size, width)),
        bonus=np.zeros(width),
        floor=np.zeros((height, size)),
        value=np.zeros(height),
        role=np.zeros(height, dtype=np.intp),
        taken=np.zeros((height, size)),
        rent=np.zeros(height),
        chosen=np.zeros(height, dtype=bool),
        estimates=np.zeros(width),
        solved=np.zeros(width, dtype=bool),
        keen=np.zeros(size + 1, dtype=np.intp),
        cost=np.zeros(size),
        core=np.zeros(CORE + 1, dtype=np.intp),
        knapsack=np.zeros(3),
    )


def blank_penalties(box: Box) -> Penalties:
    shapes = box.roles.shape, box.ties.shape, box.regions.shape, box.hubs.shape, box.regions.shape
    return Penalties(*(np.full(shape, np.inf) for shape in shapes))
