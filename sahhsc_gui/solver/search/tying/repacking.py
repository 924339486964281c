"""Relieves overloaded hubs by dividing the nodes of two hubs anew, as a subset-sum problem."""

import math
from random import Random

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints

_UNITS = 2**13
"""A hub's room is counted in this many units."""
_POOL = 24
"""The most nodes that are divided anew: their sums already fill nearly every unit."""
_SAMPLED, _ROOMIEST, _PASS_ON, _ROUND_UP = 4, 0.6, 0.7, 0.9
"""A partner is drawn from the hubs of so many nodes. The chances keep the steps from repeating: of taking
the partner with the most room, of passing an overload on, and of rounding weights up."""


class Repacking:
    """Plain lists and integers, which beat arrays at this size. Hubs are numbered as in `allowed`."""

    def __init__(self, weights: Floats, capacity: Floats, allowed: Flags, place: Ints, seed: int) -> None:
        self.weights, self.place, self.random = weights.tolist(), place.tolist(), Random(seed)
        self.room: list[float] = (capacity - np.bincount(place, weights, len(capacity))).tolist()
        self.options: list[list[int]] = [[] for _ in self.place]
        self.members: list[list[int]] = [[] for _ in self.room]
        """Only the nodes that can move."""
        movable = allowed & ((allowed.sum(axis=1) > 1) & (weights > 0))[:, None]
        for node, hub in np.argwhere(movable).tolist():
            self.options[node].append(hub)
            if hub == self.place[node]:
                self.members[hub].append(node)

    def step(self) -> bool:
        """Pass some overload on. False once there is none, or none that can move."""
        random, room = self.random, self.room
        full = [hub for hub, left in enumerate(room) if left < 0]
        if not full or not self.members[hub := random.choice(full)]:
            return False
        nodes = random.choices(self.members[hub], k=_SAMPLED)
        others = [other for node in nodes for other in self.options[node] if other != hub]
        other = max(others, key=room.__getitem__) if random.random() < _ROOMIEST else random.choice(others)
        self._fill(other, hub)
        if room[hub] < 0 and random.random() < _PASS_ON:
            # The overload moves next door, where other nodes and hubs can take it.
            self._fill(hub, other)
        return True

    def _fill(self, hub: int, other: int) -> None:
        """Of the nodes that both can serve, `hub` takes as much weight as fits, and `other` the rest."""
        weights, members, room, random = self.weights, self.members, self.room, self.random
        pool = [node for node in members[hub] if other in self.options[node]]
        pool += [node for node in members[other] if hub in self.options[node]]
        random.shuffle(pool)
        del pool[_POOL:]
        for node in pool:
            members[self.place[node]].remove(node)
            room[self.place[node]] += weights[node]
        # Rounding up never overloads; rounding down finds the fits that are exact.
        rounded = math.ceil if random.random() < _ROUND_UP else math.floor
        unit = max(room[hub], 1e-30) / _UNITS
        sizes = [rounded(min(weights[node] / unit, _UNITS + 1)) for node in pool]
        sums, mask = [1], (2 << _UNITS) - 1
        for size in sizes:
            sums.append((sums[-1] | sums[-1] << size) & mask)
        total = sums.pop().bit_length() - 1
        for node, size in zip(reversed(pool), reversed(sizes), strict=True):
            taken = not sums.pop() >> total & 1
            total -= size * taken
            self.place[node] = home = hub if taken else other
            members[home].append(node)
            room[home] -= weights[node]
