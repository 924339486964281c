"""What every task of the search has: its cutoff, its best network, and the bounding of a box."""

import math

import numpy as np

from sahhsc_gui.model.arrays import TOLERANCE, Ints
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.bounding.capacity_cuts import capacity_cut
from sahhsc_gui.solver.search.bounding.cover import Cover, Relaxed
from sahhsc_gui.solver.search.bounding.load_cuts import load_cut
from sahhsc_gui.solver.search.bounding.propagation import propagated
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.instance import Instance

TASK_WORK = 40
"""About the work of one task: long beside its trip to a child process, short enough to share news soon."""
_CUT_ROUNDS = 6
"""The most linear programs for one bound. Later cuts lift it less than dividing the box does."""
_CUT_SHORTAGE, _LOAD_SHORTAGE = 0.02, 0.002
"""A cut joins only if the relaxation misses it by this share. A little load can take a whole central hub."""


def cutoff_for(cost: float) -> float:
    """Only what is cheaper than this counts as better than a network of that cost."""
    return cost * (1 - TOLERANCE)


class Bounder:
    def __init__(
        self, instance: Instance, cutoff: float, seed: int | list[int], compiled: bool = False
    ) -> None:
        """`compiled` lets it use a kernel. An easy solve does without, so that it never waits for one."""
        self.compiled = compiled
        self.instance, self.cutoff = instance, cutoff
        self.random = np.random.default_rng(seed)
        self.best: Network | None = None
        self.cost = math.inf
        instance.work, instance.near_misses = 0.0, []

    def offer(self, network: Network | None) -> float:
        """Keep the network if it is valid and the best so far. Returns its cost, infinite if invalid."""
        if network is None:
            return math.inf
        figures = evaluate(self.instance.problem, network)
        self.instance.spend(0.6, 5 * self.instance.size**2)
        if not figures.valid:
            return math.inf
        if figures.cost.total < self.cutoff:
            self.best, self.cost, self.cutoff = network, figures.cost.total, cutoff_for(figures.cost.total)
        return figures.cost.total

    def bounded(self, box: Box) -> tuple[Cover, Relaxed] | None:
        """Narrow the box and raise its bound; None if it holds nothing below the cutoff."""
        if not (reach := propagated(self.instance, box)):
            return None
        cover, rounds = Cover(reach), 1
        while relaxed := cover.relax(self.cutoff):
            roles = np.flatnonzero(relaxed.values > 1e-6)
            nodes = capacity_cut(reach, roles, relaxed.values[roles], _CUT_SHORTAGE)
            loads = load_cut(reach, relaxed.values, _LOAD_SHORTAGE)
            if (nodes is None and loads is None) or rounds == _CUT_ROUNDS:
                box.bound = max(box.bound, relaxed.bound)
                return cover, relaxed
            if nodes is not None:
                cover.keep_capacity_cut(nodes)
            if loads:
                cover.keep_load_cut(loads)
            rounds += 1
        return None

    def roles_left(self, cover: Cover, relaxed: Relaxed) -> Ints:
        """Settle the sites that the prices decide, and return the roles that are left."""
        box, hub = cover.box, cover.reach.role_hub
        left = relaxed.if_taken < self.cutoff
        box.hub_may &= np.bincount(hub[left], minlength=self.instance.size) > 0
        box.hub_open |= relaxed.if_closed >= self.cutoff
        box.central_may[hub[cover.is_new_central & ~left]] = False
        return np.flatnonzero(left)
