"""What a recovery may choose, and what each choice costs."""

from collections.abc import Iterator

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints, allowed
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import LegCosts, Problem

_TRIALS = 20_000_000
"""Divided by the number of pairs, the most networks that a descent may judge."""


def carrying_costs(problem: Problem) -> LegCosts:
    """The objective's leg costs or, where it has none, the routing cost that breaks ties."""
    if problem.parameters.prices_flow:
        return problem.leg_costs
    return LegCosts(*(factor * problem.routing_costs for factor in problem.parameters.leg_factors))


class Choices:
    """Each *group* of nodes takes one *role*, a hub under a central hub. A *plan* lists their roles.

    The first groups are the hubs that are left, each with its nodes. Each node of the lost hub is a
    group of its own. Arrays have a row for each group and a column for each role.
    """

    def __init__(self, day: Problem, normal: Network, lost: int) -> None:
        """`day` has the limits of an outage. Another central hub must be left."""
        self.day = day
        hub_of = np.array(normal.hub_of)
        self.hubs = hubs = np.setdiff1d(normal.hubs, [lost])
        self.centrals = np.setdiff1d(normal.central_hubs, [lost])
        self.orphans = orphans = np.flatnonzero(hub_of == lost)
        self.group_of = np.searchsorted(hubs, hub_of)
        self.group_of[orphans] = len(hubs) + np.arange(len(orphans))
        self.size = len(hubs) + len(orphans)

        roles = [
            (hub, central)
            for hub in hubs
            for central in self.centrals
            if normal.central_of[hub] in (lost, central)
        ]
        self.hub, self.central = hub, central = np.array(roles).T
        self.owner: Ints = np.asarray(np.searchsorted(hubs, hub))
        """The group of each role's hub."""
        self.region: Ints = np.asarray(np.searchsorted(self.centrals, central))
        groups = np.arange(self.size)[:, None]
        self.possible = (groups >= len(hubs)) | (groups == self.owner)

        self.traffic = self.summed(day.traffic)
        self.flows = self.summed(self.summed(day.flows).T).T
        times, factor = day.times, day.parameters.alpha_hub
        self.inbound = self._largest(day.ready_time[:, None] + times[:, hub]) + factor * times[hub, central]
        self.outbound = self._largest(times[hub].T) + factor * times[central, hub]
        self.trunks = day.parameters.alpha_central * times[np.ix_(self.centrals, self.centrals)]

        legs = carrying_costs(day)
        self._spokes = self.summed(
            day.sent[:, None] * legs.collect[:, hub] + (legs.distribute[hub] * day.received).T
        )
        self._between = legs.backbone[np.ix_(central, central)] + legs.hub[central, hub]
        self._between += legs.hub[hub, central][:, None]
        self._between[hub[:, None] == hub] = 0

    def summed(self, values: Floats) -> Floats:
        """The nodes' rows, added up by group."""
        sums = np.zeros((self.size, *values.shape[1:]))
        np.add.at(sums, self.group_of, values)
        return sums

    def _largest(self, values: Floats) -> Floats:
        largest = np.zeros((self.size, values.shape[1]))
        np.maximum.at(largest, self.group_of, values)
        return largest

    def evaluation(self, plan: Ints) -> Evaluation:
        roles = plan[self.group_of]
        return Evaluation(self.day, Network(tuple(self.hub[roles]), tuple(self.central[roles])))

    def _plan_of(self, recovery: Network) -> Ints:
        nodes = np.concatenate([self.hubs, self.orphans])
        hubs, centrals = np.array(recovery.hub_of)[nodes], np.array(recovery.central_of)[nodes]
        return ((hubs[:, None] == self.hub) & (centrals[:, None] == self.central)).argmax(axis=1)

    def shortest_spans(self) -> Floats:
        """With a group in a role, the arrival rule counts at least this, whatever the others do."""
        inbound = np.where(self.possible, self.inbound, np.inf)[:, :, None] + self.trunks[self.region]
        outbound = np.where(self.possible, self.outbound, np.inf)[:, :, None] + self.trunks.T[self.region]
        last_in, last_out = (way.min(axis=1).max(axis=0)[self.region] for way in (inbound, outbound))
        return np.maximum(
            np.maximum(last_in, self.inbound) + self.outbound, self.inbound + last_out, dtype=np.float64
        )

    def transport(self, plan: Ints) -> float:
        spokes = self._spokes[np.arange(self.size), plan].sum()
        return float(spokes + (self.flows * self._between[np.ix_(plan, plan)]).sum())

    def costs_beside(self, plan: Ints) -> Floats:
        """What a group's traffic costs in each role, while the others keep theirs."""
        flows = self.flows - np.diag(self.flows.diagonal())
        costs = self._spokes + flows @ self._between[:, plan].T + flows.T @ self._between[plan]
        return np.where(self.possible, costs, np.inf)

    def nearest(self) -> Ints:
        """A plan in which each takes the role that is cheapest for itself."""
        plan = np.where(self.possible, self.inbound + self.outbound, np.inf).argmin(axis=1)
        return self._following(self.costs_beside(self._following(plan)).argmin(axis=1))

    def _following(self, plan: Ints) -> Ints:
        """Nodes go to the central hub that their hub has chosen."""
        return plan[self.owner[plan]]

    def cheapened(self, plan: Ints) -> Ints:
        """Lower the transport cost of a valid plan by moves and swaps that keep it valid."""
        trials, cost = max(_TRIALS // self.day.size**2, 20), self.transport(plan)
        while True:
            for other in self._promising(plan):
                if (trials := trials - 1) < 0:
                    return plan
                if (lower := self.transport(other)) < cost * (1 - 1e-12) and self.evaluation(other).valid:
                    plan, cost = other, lower
                    break
            else:
                return plan

    def cheapened_network(self, recovery: Network) -> Network:
        return self.evaluation(self.cheapened(self._plan_of(recovery))).network

    def _promising(self, plan: Ints) -> Iterator[Ints]:
        """Neighbours for which the hubs have room: moves that gain, new links, then swaps that gain."""
        count, costs, homes = len(self.hubs), self.costs_beside(plan), self.owner[plan]
        room = allowed(self.day.hub_capacity[self.hubs]) - np.bincount(homes, self.traffic)
        gains = (costs[np.arange(self.size), plan][:, None] - costs)[count:, plan[:count]]
        traffic, homes = self.traffic[count:], homes[count:]

        def changed(groups: list[int], roles: Ints) -> Ints:
            other = plan.copy()
            other[groups] = roles
            return self._following(other)

        for orphan, hub in _best_first(gains * (traffic[:, None] <= room)):
            yield changed([count + orphan], plan[[hub]])
        for role in np.flatnonzero(plan[self.owner] != np.arange(len(self.owner))):
            yield changed([self.owner[role]], np.array([role]))
        fits = traffic[:, None] - traffic <= room[homes]
        for first, second in _best_first(np.triu((gains[:, homes] + gains[:, homes].T) * (fits & fits.T))):
            yield changed([count + first, count + second], plan[[count + second, count + first]])


def _best_first(gains: Floats) -> list[list[int]]:
    return np.argwhere(gains > 0)[np.argsort(-gains[gains > 0], kind="stable")].tolist()
