"""The least extra capacity that gives a problem a network, and where it goes."""

import numpy as np

from sahhsc_gui.model.arrays import Floats, allowed
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.studies.series import Series

LEVELS = ("hub_capacity", "central_capacity")
_EXACT_NODES = 60
"""Up to this size the engine tries to prove the least."""
_HALVINGS = 10


def _capacities(problem: Problem) -> Floats:
    return np.array([problem.hub_capacity, problem.central_capacity])


def overloads(problem: Problem, network: Network) -> Floats:
    """By how much each site is overloaded: a row for each of LEVELS."""
    figures, capacities = evaluate(problem, network), _capacities(problem)
    loads = np.array([figures.hub_load, figures.central_load])
    for day in figures.outage_days.values() if problem.parameters.survive else ():
        loads = np.maximum(
            loads, np.array([day.hub_load, day.central_load]) / problem.parameters.outage_overload
        )
    return np.where(loads > allowed(capacities), loads - capacities, 0)


def least_extra_capacity(series: Series, problem: Problem, seconds: float) -> tuple[Network, bool] | None:
    """A network that breaks nothing but capacities, by little in all, and whether that is proven least."""
    until, uncapacitated = series.seconds + seconds, problem.with_parameters(capacitated=False)
    if not (start := series.solve(uncapacitated, seconds / 3, any_network=True).network):
        return None
    found = [start]
    if problem.size <= _EXACT_NODES and not problem.parameters.survive:
        network, proven = series.least_overload(problem, seconds / 2)
        if network and evaluate(uncapacitated, network).valid:
            if proven:
                return network, True
            found.append(network)

    def best() -> Network:
        return min(found, key=lambda network: overloads(problem, network).sum())

    def lower(extra: Floats, sites: Floats) -> None:
        """Halve the one amount that the `sites` marked 1 get on top of `extra`."""
        low, high = 0.0, overloads(problem, best()).sum()
        for _ in range(_HALVINGS):
            if not series.left or series.seconds >= until:
                return
            middle, trial = (low + high) / 2, problem
            for level, capacity in zip(LEVELS, _capacities(problem) + extra + sites * middle, strict=True):
                trial = trial.with_given(level, capacity)
            if network := series.solve(trial, seconds / 40, start=found[-1], any_network=True).network:
                found.append(network)
                high = min(middle, (overloads(problem, network) * sites).max())
            else:
                low = middle

    # First the same extra everywhere, to see where it is needed; then each such site on its own.
    lower(np.zeros((2, problem.size)), np.ones((2, problem.size)))
    for place in np.argsort(-overloads(problem, best()), axis=None):
        extra, site = overloads(problem, best()), np.zeros((2, problem.size))
        site.flat[place] = 1
        if extra.flat[place]:
            lower(0 * extra, site)
            lower(overloads(problem, best()) * (1 - site), site)
    return best(), False
