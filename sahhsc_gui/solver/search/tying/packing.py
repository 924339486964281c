"""Ties the nodes to given hubs within the capacities, by local search. Failing proves nothing."""

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.bounding.capacity_cuts import even_shares
from sahhsc_gui.solver.search.instance import Instance
from sahhsc_gui.solver.search.tying.repacking import Repacking

_NOISE = 1e-15
_HOPELESS = (0.11, 0.01)
"""The tabu search gives up at a central overload above this, from its first step to its last."""
_HUB_URGENCY, _HUB_EASE, _LEAST_URGENCY, _CENTRAL_URGENCY = 1.3, 0.97, 0.02, 1.05
"""Where no move helps, the price of an overload changes by these factors. Hubs are the easier to relieve."""
_TENURE = (2, 7)
"""A node that has moved rests for a number of steps in this range, so that the search does not circle."""


class Packing:
    """Hubs are numbered by their place in `hubs`."""

    def __init__(self, instance: Instance, hubs: Ints, centrals: Ints, serves: Flags) -> None:
        self.instance, self.hubs, self.centrals = instance, hubs, centrals
        self.weights, self.capacity = instance.weights, instance.capacity[hubs]
        self.allowed = serves.T.copy()
        self.allowed[hubs] = np.eye(len(hubs), dtype=bool)
        self.stuck: Flags | None = None
        """After a failure for hub capacity: the nodes of the hubs that stayed overloaded."""

    def network(self, random: np.random.Generator, steps: int) -> Network | None:
        """A network within the capacities of both levels."""
        place = self._rounded()
        if not self._relieve_hubs(place, random, steps * (2 + len(self.hubs) // 8)):
            return None
        if self.instance.central_binds and not self._relieve_centrals(place, random, steps):
            self.instance.near_misses.append(self._network(place))
            return None
        return self._network(place)

    def _network(self, place: Ints) -> Network:
        return Network(tuple(self.hubs[place].tolist()), tuple(self.centrals[place].tolist()))

    def _rounded(self) -> Ints:
        """Heavy nodes first, each to the hub that has the most room beside the shares yet to come."""
        shares = self.allowed * even_shares(self.allowed.T.astype(float), self.weights, self.capacity)
        shares /= shares.sum(axis=1, keepdims=True) + 1e-300
        expected = shares * self.weights[:, None]
        room = self.capacity - expected.sum(axis=0)
        place = (shares + self.allowed).argmax(axis=1)
        barred = np.where(self.allowed, 0, -np.inf)
        free = np.flatnonzero(self.allowed.sum(axis=1) > 1)
        for node in free[np.argsort(-self.weights[free], kind="stable")].tolist():
            room += expected[node]
            place[node] = hub = (room + barred[node]).argmax()
            room[hub] -= self.weights[node]
        self.instance.spend(0.4 + len(free) / 200, 20 * shares.size)
        return place

    def _overloaded(self, place: Ints) -> Flags:
        return np.bincount(place, self.weights, len(self.hubs)) > self.capacity

    def _relieve_hubs(self, place: Ints, random: np.random.Generator, steps: int) -> bool:
        if self._overloaded(place).any():
            repacking = Repacking(
                self.weights, self.capacity, self.allowed, place, int(random.integers(2**31))
            )
            done = next((step for step in range(steps) if not repacking.step()), steps)
            self.instance.spend(0.1 + 0.035 * done, 300 * self.allowed.sum())
            place[:] = repacking.place
        stuck = self._overloaded(place)[place]
        self.stuck = stuck if stuck.any() else None
        return self.stuck is None

    def _relieve_centrals(self, place: Ints, random: np.random.Generator, steps: int) -> bool:
        """Tabu search over single moves, on the overload of both levels."""
        instance, weights, count = self.instance, self.weights, len(self.hubs)
        regions, region_of = np.unique(self.centrals, return_inverse=True)
        limits, grouping = instance.central_capacity[regions], np.eye(len(regions))[region_of]
        with_hub = instance.exchange @ np.eye(count)[place]
        nodes, targets = np.nonzero(self.allowed & (self.allowed.sum(axis=1) > 1)[:, None])
        barred_until = np.zeros(len(nodes))
        urgency, central_urgency = np.ones(count), np.ones(len(regions))
        for step in range(steps):
            with_region, region = with_hub @ grouping, region_of[place]
            own = (
                instance.volumes - (with_hub[instance.nodes, place] + with_region[instance.nodes, region]) / 2
            )
            central_over = np.bincount(region, own, len(regions)) - limits
            over = np.bincount(place, weights, count) - self.capacity
            if central_over.max() <= 0 and over.max() <= 0:
                return True
            if not len(nodes) or central_over.max() > np.interp(step, (0, steps), _HOPELESS):
                return False
            homes, old, new, weight = place[nodes], region[nodes], region_of[targets], weights[nodes]
            leaves = instance.volumes[nodes] - with_hub[nodes, homes] - with_region[nodes, old]
            enters = instance.volumes[nodes] - with_hub[nodes, targets] - with_region[nodes, new]
            change = _penalty(over, urgency, homes, -weight) + _penalty(over, urgency, targets, weight)
            change += _penalty(
                central_over, central_urgency, old, np.where(old == new, enters - leaves, -leaves)
            )
            change += _penalty(central_over, central_urgency, new, np.where(old == new, 0, enters))
            change[(homes == targets) | (barred_until > step)] = np.inf
            move = int(change.argmin())
            instance.spend(0.15, 30 * len(nodes) + with_hub.size)
            if change[move] >= -_NOISE:
                urgency = np.where(
                    over > 0, urgency * _HUB_URGENCY, np.maximum(urgency * _HUB_EASE, _LEAST_URGENCY)
                )
                central_urgency[central_over > 0] *= _CENTRAL_URGENCY
            if change[move] < np.inf:
                node = nodes[move]
                barred_until[nodes == node] = step + random.integers(*_TENURE)
                with_hub[:, homes[move]] -= instance.exchange[node]
                with_hub[:, targets[move]] += instance.exchange[node]
                place[node] = targets[move]
        return False


def _penalty(over: Floats, urgency: Floats, sites: Ints, added: Floats) -> Floats:
    """How much the weighted overload grows if each site gets the load added."""
    before = over[sites]
    return urgency[sites] * (np.maximum(before + added, 0) - np.maximum(before, 0))
