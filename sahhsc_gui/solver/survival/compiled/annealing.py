"""Simulated annealing over networks, in which each outage is met greedily and what fails has a price."""

from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.solver.kernels import kernel
from sahhsc_gui.solver.kernels.chance import Chance, uniform
from sahhsc_gui.solver.kernels.marks import referenced
from sahhsc_gui.solver.survival.compiled.arrays import Costs, Day, Sites
from sahhsc_gui.solver.survival.compiled.figures import (
    carrying_cost,
    fixed_cost,
    normal_breach,
)
from sahhsc_gui.solver.survival.compiled.moves import move_backup, move_node, move_site
from sahhsc_gui.solver.survival.compiled.rehoming import rehome
from sahhsc_gui.solver.survival.compiled.state import Tally, copy_state, recount

_SITE_MOVES = 0.3
"""The share of the moves that change a site. The others retie or swap nodes."""
_BACKUP_MOVES = 0.2
"""While limits are broken, the share of those others that change a preferred backup instead."""


class Schedule(NamedTuple):
    chance: Chance
    steps: int
    heat: float
    cooling: float
    """Multiplies the heat in each step."""
    price: float
    """Of a breach of 1, at the start."""
    price_factor: float
    """In each step the price rises by this while limits are broken, and else falls."""
    highest_price: float
    """If even this mends nothing, the price starts anew, which lets the walk out."""
    carrying_weight: float
    """Of the carrying cost in the walk."""
    merit_weight: float
    """Of the carrying cost in the choice of the best state."""
    kept_cost: float
    """If not negative, only networks of this fixed cost are visited."""


@kernel
def anneal(
    normal: Day,
    outage: Day,
    sites: Sites,
    costs: Costs,
    order: Ints,
    candidates: Ints,
    states: Ints,
    tallies: tuple[Tally, Tally],
    recoveries: Ints,
    schedule: Schedule,
) -> float:
    """Walk from the first of `states`, and leave the best in the second with its `recoveries`, hub by hub.

    Returns its merit, which is infinite if no state survived.
    """
    chance = schedule.chance
    state, best, trial, spare, changed = states[0], states[1], states[2], states[3], states[4, 0]
    normal, outage = referenced(normal), referenced(outage)
    sites, costs = referenced(sites), referenced(costs)
    tally, trial_tally = referenced(tallies[0]), referenced(tallies[1])
    price, heat, best_merit = schedule.price, schedule.heat, np.inf
    cost = breach = carried = 0.0
    for step in range(schedule.steps):
        heat *= schedule.cooling
        price = price * schedule.price_factor if breach else price / schedule.price_factor
        if price > schedule.highest_price:
            price = schedule.price
        copy_state(state, trial)
        if step == 0:
            pass
        elif uniform(chance) < _SITE_MOVES:
            closed = move_site(chance, normal, sites, trial, tally, order, candidates)
            if closed == -2:
                continue
            if closed >= 0:
                recount(normal, trial, trial_tally)
                rehome(normal, order, trial, trial_tally, closed, spare)
                copy_state(spare, trial)
        elif breach and uniform(chance) < _BACKUP_MOVES:
            move_backup(chance, outage, trial, tally)
        elif not move_node(chance, normal, trial, tally, order):
            continue
        recount(normal, trial, trial_tally)
        limit = cost + price * breach - heat * np.log(uniform(chance) + 1e-300) if step else np.inf
        fixed = fixed_cost(costs, trial, trial_tally)
        if schedule.kept_cost >= 0 and abs(fixed - schedule.kept_cost) > 1e-13 * schedule.kept_cost:
            continue
        new_breach = normal_breach(normal, sites, trial, trial_tally)
        if trial_tally.counts[1] < 2 or fixed + price * new_breach > limit:
            continue
        for node in range(len(order)):
            hub = state[0, node]
            changed[node] = step == 0 or hub != trial[0, node] or state[1, hub] != trial[1, hub]
        new_carried = carrying_cost(costs, trial, changed) + (
            carried - carrying_cost(costs, state, changed) if step else 0
        )
        new_cost = fixed + schedule.carrying_weight * new_carried
        for place in range(trial_tally.counts[0]):
            if new_cost + price * new_breach <= limit:
                new_breach += rehome(outage, order, trial, trial_tally, trial_tally.hubs[place], spare)
        if new_cost + price * new_breach > limit:
            continue
        copy_state(trial, state)
        tally, trial_tally = trial_tally, tally
        cost, breach, carried = new_cost, new_breach, new_carried
        merit = fixed + schedule.merit_weight * carried
        if breach == 0 and merit < best_merit:
            best_merit = merit
            copy_state(state, best)
    if best_merit < np.inf:
        recount(normal, best, tally)
        for place in range(tally.counts[0]):
            rehome(outage, order, best, tally, tally.hubs[place], recoveries[tally.hubs[place]])
    return best_merit
