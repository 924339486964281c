"""Networks that differ from a given one in a site or a link, and cost the same."""

from collections.abc import Iterator

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints, allowed
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.network import Network

SAME_COST = 1e-13
"""Costs that differ by less than this share differ only in the order of their sums."""


class SiteMoves:
    def __init__(self, start: Evaluation) -> None:
        self.problem, self.start = start.problem, start
        self.hub_of, self.central_of = start.hub_of, start.central_of
        self.hubs, self.centrals = np.array(start.network.hubs), np.array(start.network.central_hubs)
        self.plain_hubs = np.setdiff1d(self.hubs, self.centrals)
        self.noise = SAME_COST * start.cost.total

    def networks(self) -> Iterator[Network]:
        """They may be invalid. Those that are likely to save the most routing cost come first."""
        moves = sorted(move for hub in self.hubs.tolist() for move in self._places(hub))
        for _, hub, node in moves:
            yield self._moved(hub, node)
        for hub in self.plain_hubs.tolist():
            yield from self._relinked(hub)
            yield from self._promoted(hub)

    def _site_costs(self, hub: int) -> Floats:
        """What this hub's site and links would cost at each node."""
        problem, central = self.problem, self.central_of[hub]
        if central != hub:
            return problem.hub_cost + problem.link_costs[:, central]
        nodes, others = np.arange(problem.size), self.centrals[self.centrals != hub, None]
        backbone = problem.central_link_costs[np.minimum(nodes, others), np.maximum(nodes, others)]
        below = self.plain_hubs[self.central_of[self.plain_hubs] == hub]
        return problem.central_cost + backbone.sum(axis=0) + problem.link_costs[below].sum(axis=0)

    def _routing_costs(self, hub: int) -> Floats:
        """What the legs that meet at this hub would cost, if it stood at each node."""
        problem, central = self.problem, self.central_of[hub]
        collect, up, across, distribute = problem.parameters.leg_factors
        own, region = self.hub_of == hub, self.central_of == central
        inward, outward = collect * own * problem.sent, distribute * own * problem.received
        # The flows that cross each link: from the nodes at its one end to those beyond its other.
        if central != hub:
            links = [(central, up, ~own, own)]
        else:
            below = self.plain_hubs[self.central_of[self.plain_hubs] == hub]
            links = [(other, up, self.hub_of == other, self.hub_of != other) for other in below]
            links += [(k, across, self.central_of == k, region) for k in self.centrals if k != hub]
        for other, factor, far, near in links:
            inward[other] += factor * self._flow(far, near)
            outward[other] += factor * self._flow(near, far)
        ends = np.flatnonzero(inward + outward)
        return inward[ends] @ problem.routing_costs[ends] + problem.routing_costs[:, ends] @ outward[ends]

    def _flow(self, origins: Flags, destinations: Flags) -> float:
        if origins.sum() < destinations.sum():
            return float(self.problem.flows[origins].sum(axis=0) @ destinations)
        return float(origins @ self.problem.flows[:, destinations].sum(axis=1))

    def _places(self, hub: int) -> list[tuple[float, int, int]]:
        """The change in routing cost, the hub, and a plain node that could take its place."""
        problem, costs = self.problem, self._site_costs(hub)
        may = problem.may_be_central if self.central_of[hub] == hub else problem.may_be_hub
        load = self.start.hub_load[hub] + problem.traffic * (self.hub_of != hub)
        able = may & (np.abs(costs - costs[hub]) <= self.noise) & (load <= allowed(problem.hub_capacity))
        able[self.hubs] = False
        if problem.must_be_hub[hub] or not able.any():
            return []
        routing = self._routing_costs(hub)
        better = np.flatnonzero(able & (routing < routing[hub]))
        return [(float(routing[node] - routing[hub]), hub, node) for node in better.tolist()]

    def _moved(self, hub: int, node: int) -> Network:
        hub_of, central_of = self.hub_of.copy(), self.central_of.copy()
        hub_of[node], central_of[node] = hub, central_of[hub]
        return _network(np.where(hub_of == hub, node, hub_of), np.where(central_of == hub, node, central_of))

    def _relinked(self, hub: int) -> Iterator[Network]:
        costs, own = self.problem.link_costs[hub], self.central_of[hub]
        for central in self.centrals.tolist():
            if central != own and abs(costs[central] - costs[own]) <= self.noise:
                yield _network(self.hub_of, np.where(self.hub_of == hub, central, self.central_of))

    def _promoted(self, hub: int) -> Iterator[Network]:
        """The hub changes roles with its central hub."""
        problem, central = self.problem, int(self.central_of[hub])
        costs = self._site_costs(central)
        before = costs[central] + problem.hub_cost[hub]
        after = costs[hub] + problem.hub_cost[central] + problem.link_costs[central, hub]
        if problem.may_be_central[hub] and abs(after - before) <= self.noise:
            yield _network(self.hub_of, np.where(self.central_of == central, hub, self.central_of))


def _network(hub_of: Ints, central_of: Ints) -> Network:
    return Network(tuple(hub_of.tolist()), tuple(central_of.tolist()))
