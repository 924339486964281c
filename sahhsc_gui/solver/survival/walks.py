"""Sets up walks of the annealer, and reads their networks."""

from dataclasses import replace

import numpy as np

from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network, Recovery
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.kernels.chance import new_chance
from sahhsc_gui.solver.survival.compiled.annealing import Schedule, anneal
from sahhsc_gui.solver.survival.compiled.arrays import Arrays, network_of
from sahhsc_gui.solver.survival.compiled.state import Tally

_HEATS = (0.3, 0.1, 0.03)
"""At the start of a walk, in costs of an average hub. The first forgets its start, the last mends it."""
_LAST_HEAT = 0.002
_PRICES = (2.0, 400.0)
"""The first and the highest price of a breach of 1, in costs of an average hub."""
_PRICE_PACE = 0.05
"""How much the price changes while each node gets about one move."""
_GUIDANCE = 1.0
"""Where carrying is free, all of it still weighs as much as this many hubs, which keeps clusters compact."""


def walk(problem: Problem, arrays: Arrays, start: Network | None, seed: int, steps: int) -> Network | None:
    """The best surviving network on the way, if there was one."""
    random = np.random.default_rng(seed)
    state = _state(start) if start else _fresh_state(arrays, random)
    state = _with_two_centrals(arrays, state)
    figures = evaluate(problem, network_of(state))
    scale = figures.cost.total / (len(figures.network.hubs) + 2) or 1.0
    priced, heat = arrays.costs.prices_flow, _HEATS[seed % len(_HEATS)]
    weight = 1.0 if priced else _GUIDANCE * scale / (figures.routing_cost or 1.0)
    cooling = (_LAST_HEAT / heat) ** (1 / steps)
    schedule = Schedule(
        chance=new_chance(random),
        steps=steps,
        heat=heat * scale,
        cooling=cooling,
        price=_PRICES[0] * scale,
        price_factor=1 + _PRICE_PACE / problem.size,
        highest_price=_PRICES[1] * scale,
        carrying_weight=weight,
        merit_weight=1.0 if priced else 1e-7 * weight,
        kept_cost=-1.0,
    )
    return _annealed(arrays, state, schedule)


def untangled(problem: Problem, arrays: Arrays, network: Network, steps: int) -> Network:
    """Where carrying is free: a network of the same cost that routes more cheaply, if one is found."""
    figures = evaluate(problem, network)
    scale = figures.cost.total or 1.0
    weight = scale / (figures.routing_cost or 1.0)
    schedule = Schedule(
        chance=new_chance(np.random.default_rng(0)),
        steps=steps,
        heat=_HEATS[1] * scale / problem.size,
        cooling=(_LAST_HEAT / _HEATS[1]) ** (1 / steps),
        price=scale,
        price_factor=1 + _PRICE_PACE / problem.size,
        highest_price=np.inf,
        carrying_weight=weight,
        merit_weight=weight,
        kept_cost=figures.cost.total,
    )
    found = _annealed(arrays, _state(network), schedule)
    return found if found and evaluate(problem, found).routing_cost < figures.routing_cost else network


def _annealed(arrays: Arrays, state: Ints, schedule: Schedule) -> Network | None:
    size = state.shape[1]
    states, recoveries = np.zeros((5, 4, size), dtype=np.intp), np.zeros((size, 4, size), dtype=np.intp)
    states[0] = state
    tallies, candidates = (Tally.empty(size), Tally.empty(size)), np.flatnonzero(arrays.sites.may_be_hub)
    if anneal(*arrays, candidates, states, tallies, recoveries, schedule) == np.inf:
        return None
    network = network_of(states[1])
    return replace(
        network, recoveries=tuple(Recovery(hub, network_of(recoveries[hub])) for hub in network.hubs)
    )


def _state(network: Network) -> Ints:
    state = np.full((4, len(network.hub_of)), -1, dtype=np.intp)
    state[:2] = network.hub_of, network.central_of
    for recovery in network.recoveries:
        backups = np.array([recovery.network.hub_of, recovery.network.central_of])
        np.copyto(state[2:], backups, where=state[:2] == recovery.hub)
    return state


def _fresh_state(arrays: Arrays, random: np.random.Generator) -> Ints:
    """Random sites that have room for all, with each node at the nearest."""
    sites, day = arrays.sites, arrays.normal
    is_central = sites.must_be_central.copy()
    for site in random.permutation(np.flatnonzero(sites.may_be_central)):
        is_central[site] |= is_central.sum() < sites.least_centrals
    is_hub = sites.must_be_hub | is_central
    for site in random.permutation(np.flatnonzero(sites.may_be_hub)):
        is_short = is_hub.sum() < sites.least_hubs or day.hub_room[is_hub].sum() < 1.3 * day.traffic.sum()
        is_hub[site] |= is_short and is_hub.sum() < sites.most_hubs
    levels = (is_hub, day.spoke_in), (is_hub if sites.two_levels else is_central, day.link_in)
    nodes = np.arange(len(is_hub))
    ties = [
        np.where(opened, nodes, np.where(opened, times, np.inf).argmin(axis=1)) for opened, times in levels
    ]
    return _state(network_of(np.array(ties)))


def _with_two_centrals(arrays: Arrays, state: Ints) -> Ints:
    nodes = np.arange(state.shape[1])
    is_central = (state[:2] == nodes).all(axis=0)
    if is_central.sum() < 2:
        dearness = arrays.costs.role.diagonal() * np.where(state[0] == nodes, 0.5, 1)
        site = np.where(arrays.sites.may_be_central & ~is_central, dearness, np.inf).argmin()
        state[:2, site] = site
    return state
