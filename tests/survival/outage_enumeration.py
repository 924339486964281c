"""Which networks of a small problem survive, by trying every recovery. Shares no code with the package."""

from functools import cached_property

import numpy as np

from tests.enumeration import SLACK, Enumeration, awkward_problem, with_options


class Survival:
    def __init__(self, problem):
        self.problem, self.all = problem, Enumeration(problem)
        every, parameters = self.all, problem.parameters
        wider = parameters.outage_overload * SLACK
        self.spans = Enumeration(problem.with_parameters(rule="arrival")).deadline
        self.in_time = self.spans <= parameters.deadline * parameters.outage_delay * SLACK
        self.fits = (every.hub_load <= problem.hub_capacity * wider).all(axis=1)
        self.fits &= (every.central_load <= problem.central_capacity * wider).all(axis=1)
        bits = 2 ** np.arange(problem.size)
        self._hubs, self._centrals = every.is_hub @ bits, every.is_central @ bits

    def plans(self, row, lost):
        """The rows that a recovery may choose from, within the limits or not."""
        every, rest = self.all, ~(1 << lost)
        same_sites = (self._hubs == self._hubs[row] & rest) & (self._centrals == self._centrals[row] & rest)
        rows = np.flatnonzero(same_sites)
        stay = every.hub[row] != lost
        linked = stay & (every.central[row] != lost)
        kept = (every.hub[rows] == every.hub[row])[:, stay].all(axis=1)
        return rows[kept & (every.central[rows] == every.central[row])[:, linked].all(axis=1)]

    def recoveries(self, row, lost):
        rows = self.plans(row, lost)
        return rows[self.in_time[rows] & self.fits[rows]]

    def survives(self, row):
        return all(len(self.recoveries(row, hub)) for hub in np.flatnonzero(self.all.is_hub[row]))

    @cached_property
    def optimum(self):
        rows = np.flatnonzero(self.all.valid & (self.all.is_central.sum(axis=1) > 1))
        rows = rows[np.argsort(self.all.cost[rows])]
        return next((float(self.all.cost[row]) for row in rows if self.survives(row)), None)


def telling_problem(seed):
    """An awkward problem whose limits, on normal days and in outages, are near to binding."""
    random = np.random.default_rng([seed, 3])
    problem = awkward_problem(seed, size=int(random.choice([2, 4, 5, 6], p=[0.03, 0.12, 0.65, 0.2])))
    if random.random() < 0.6:
        problem = with_options(problem, seed, transport=random.random() < 0.7)
    if random.random() < 0.8:
        needs = Enumeration(problem).deadline
        share = random.choice([0.003, 0.03, 0.1, 0.4])
        problem = problem.with_parameters(deadline=float(np.quantile(needs, share, method="lower")))
    return problem.with_parameters(
        outage_delay=float(random.choice([0.9, 1, 1.1, 1.5, 1.5])),
        outage_overload=float(random.choice([0.9, 1, 1.2, 1.2, 2])),
    )
