"""What every task of the search shares: its cutoff, its best network, and the bounding of a box."""

import math

import numpy as np

from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.bounding.cover import Cover, Relaxed
from sahhsc_gui.solver.search.bounding.capacity_cuts import capacity_cut
from sahhsc_gui.solver.search.instance import Instance
from sahhsc_gui.solver.search.bounding.reach import propagated
from sahhsc_gui.solver.search.running.messages import PackedBox, Report, cutoff_for

_CROWD_ROUNDS, _CROWD_SHORTAGE = 6, 0.02


class Bounder:
    def __init__(self, instance: Instance, cutoff: float, seed: int | list[int]) -> None:
        self.instance, self.cutoff = instance, cutoff
        self.random = np.random.default_rng(seed)
        self.best: Network | None = None
        self.cost = math.inf
        instance.work = 0.0

    def report(self, boxes: list[Box]) -> Report:
        return Report(self.best, self.cost, [PackedBox.of(box) for box in boxes], self.instance.work)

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
            crowd = capacity_cut(reach, roles, relaxed.values[roles], _CROWD_SHORTAGE)
            if crowd is None or rounds == _CROWD_ROUNDS:
                box.bound = max(box.bound, relaxed.bound)
                return cover, relaxed
            cover.keep_capacity_cut(crowd)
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
