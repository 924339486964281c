"""The exact search's step: bound a box, then close it or divide it."""

import math

import numpy as np

from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.assignment import assign
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.branching import settled, split_at, split_centrals, split_measure
from sahhsc_gui.solver.search.cover import Cover, Relaxed
from sahhsc_gui.solver.search.instance import Instance, instance_of
from sahhsc_gui.solver.search.packing import Packing
from sahhsc_gui.solver.search.reach import tightened
from sahhsc_gui.solver.search.report import Parcel, Report, cutoff_for
from sahhsc_gui.solver.search.timing import DEADLINE
from sahhsc_gui.solver.worker import Context

_TASK_WORK = 40
_COVER_NODES, _ASSIGN_NODES, _ASSIGN_TERMS = 200, 100, 40_000
"""First limits for the engine. They grow fourfold each time that a box outlasts them."""
_PACKING_STEPS = 300
import os
P = lambda name, default: float(os.environ.get(name, default))


def roots(context: Context) -> Report:
    """The task that starts the search."""
    instance = instance_of(context)
    boxes = [instance.root(widest, central=central) for widest, central in instance.root_keys()]
    for box in boxes:
        opened = box.central_open if box.central_open.any() else box.central_may
        box.bound = float(instance.problem.central_cost[opened].min(initial=math.inf))
    return Report(parcels=[Parcel.of(box) for box in boxes])


def explore(context: Context, parcels: list[Parcel], cutoff: float, horizon: float) -> Report:
    """The task that works on some boxes. One whose bound passes `horizon` can wait, and comes back."""
    explorer = Explorer(instance_of(context), cutoff, context.options.seed)
    boxes = explorer.search([parcel.box() for parcel in parcels], _TASK_WORK, horizon)
    return explorer.report([Parcel.of(box) for box in boxes])


class Explorer:
    def __init__(self, instance: Instance, cutoff: float, seed: int | list[int]) -> None:
        self.instance, self.cutoff = instance, cutoff
        self.random = np.random.default_rng(seed)
        self.best: Network | None = None
        self.cost = math.inf
        instance.work = 0.0

    def report(self, parcels: list[Parcel]) -> Report:
        return Report(self.best, self.cost, parcels, self.instance.work)

    def offer(self, network: Network | None) -> float:
        """Keep the network if it is valid and the best so far. Returns its cost, infinite if invalid."""
        if network is None:
            return math.inf
        figures = evaluate(self.instance.problem, network)
        self.instance.spend(0.3, 5 * self.instance.size**2)
        if not figures.valid:
            return math.inf
        if figures.cost.total < self.cutoff:
            self.best, self.cost, self.cutoff = network, figures.cost.total, cutoff_for(figures.cost.total)
        return figures.cost.total

    def search(self, boxes: list[Box], work: float, horizon: float = math.inf) -> list[Box]:
        """Expand the lowest box again and again, for about this much work. Returns what stays open."""
        until, waiting, first = self.instance.work + work, [], set(map(id, boxes))
        while boxes and self.instance.work < until:
            box = boxes.pop(min(reversed(range(len(boxes))), key=lambda place: boxes[place].bound))
            if id(box) not in first and (box.effort or box.bound > horizon):
                waiting.append(box)
            elif box.bound < self.cutoff:
                first.discard(id(box))
                boxes += self.expand(box, horizon)
        return [box for box in boxes + waiting if box.bound < self.cutoff]

    def expand(self, box: Box, horizon: float) -> list[Box]:
        if box.undecided.any() and not box.more:
            more = box.copy()
            more.more = True
            return [more, box.without_more_centrals()]
        if not (bounded := self._bounded(box)):
            return []
        cover, relaxed = bounded
        before, box.bound = box.bound, max(box.bound, relaxed.bound)
        if box.bound > max(horizon, before):
            return [box]
        if box.more:
            return self._divide_by_centrals(cover, relaxed)
        return self._close(cover, relaxed)

    def _bounded(self, box: Box) -> tuple[Cover, Relaxed] | None:
        if not (reach := tightened(self.instance, box)):
            return None
        cover = Cover(reach)
        relaxed = cover.relax(self.cutoff)
        return (cover, relaxed) if relaxed else None

    def _fix_sites(self, cover: Cover, relaxed: Relaxed) -> Ints:
        """Settle the sites that the prices decide, and return the roles that are left."""
        box, hub = cover.box, cover.reach.role_hub
        left = relaxed.if_taken < self.cutoff
        box.hub_may &= np.bincount(hub[left], minlength=self.instance.size) > 0
        box.hub_open |= relaxed.if_closed >= self.cutoff
        box.central_may[hub[cover.is_new_central & ~left]] = False
        return np.flatnonzero(left)

    def _divide_by_centrals(self, cover: Cover, relaxed: Relaxed) -> list[Box]:
        box, hub, new = cover.box, cover.reach.role_hub, cover.is_new_central
        if parts := self._divide_by_radius(box):
            return parts
        roles = self._fix_sites(cover, relaxed)
        if self.cutoff < math.inf and box.undecided.sum() > P("MU", 6) and box.bound > self.cutoff * P("MG", 0.85):
            box.bound = max(box.bound, cover.choose(roles, self.cutoff, _COVER_NODES // 4).bound)
            if box.bound >= self.cutoff:
                return []
        bounds, shares = np.full(self.instance.size, np.inf), np.zeros(self.instance.size)
        bounds[hub[new]], shares[hub[new]] = relaxed.if_taken[new], relaxed.values[new]
        return split_centrals(cover.reach, bounds, bounds * (1 - 1e-6 * shares))

    def _divide_by_radius(self, box: Box) -> list[Box]:
        """Split off small hub radii if they are much dearer: the rest then leaves the central hubs less."""
        radius = self.instance.timing.radius
        if not radius or box.radius_probed or self.cutoff == math.inf:
            return []
        low, high = box.low[radius.others], box.high[radius.others]
        for share in (0.5, 0.2) if high - low > P("RW", 0.02) * high else ():
            below, above = split_at(box, radius.others, low + (high - low) * share // 1)
            if not (bounded := self._bounded(below)):
                return [above]
            below.bound = max(below.bound, bounded[1].bound)
            if below.bound > box.bound + P("RG", 0.5) * (self.cutoff - box.bound):
                return [below, above]
        box.radius_probed = True
        return []

    def _close(self, cover: Cover, relaxed: Relaxed) -> list[Box]:
        """For a box whose central hubs are decided: choose hubs, and see whether they can be realised."""
        box, reach, growth = cover.box, cover.reach, 4**cover.box.effort
        overshoot = self.instance.timing.worst(box)[0]
        if overshoot > P("OS", 0.03) * DEADLINE and box.bound < self.cutoff * P("OG", 0.9):
            return split_measure(reach)
        roles = self._fix_sites(cover, relaxed)
        choice = cover.choose(roles, self.cutoff, _COVER_NODES * growth)
        box.bound = max(box.bound, choice.bound)
        if box.bound >= self.cutoff:
            return []
        if choice.roles is None:
            return self._harder(box)
        packing = Packing(self.instance, *self._sites(cover, choice.roles), reach.serves[choice.roles])
        if (crowd := packing.crowd()) is not None:
            box.crowds += (crowd,)
            return [box]
        network = packing.network(self.random, _PACKING_STEPS * growth)
        if network is None:
            return self._without_packing(cover, choice.roles)
        if self.offer(network) == math.inf and self._realise(cover, choice.roles) == math.inf:
            return self._late(cover)
        return [box] if choice.finished else self._harder(box)

    @staticmethod
    def _sites(cover: Cover, roles: Ints) -> tuple[Ints, Ints]:
        return cover.reach.role_hub[roles], cover.reach.role_central[roles]

    @staticmethod
    def _harder(box: Box) -> list[Box]:
        box.effort += 1
        return [box]

    def _late(self, cover: Cover) -> list[Box]:
        """The box allowed a network that misses the deadline."""
        if self.instance.timing.worst(cover.box)[0] > 0:
            return split_measure(cover.reach)
        # Only the rounding to ticks is to blame. The box stays open, so nothing false is claimed.
        return self._harder(cover.box)

    def _realise(self, cover: Cover, roles: Ints) -> float:
        """Try to meet the deadline with exactly these roles."""
        hubs, centrals = self._sites(cover, roles)
        links = np.full(self.instance.size, -1)
        links[hubs] = centrals
        reach = tightened(self.instance, cover.box.with_hubs(links >= 0), links)
        for _ in range(2):
            if reach and (part := settled(reach, self.random, None, links)):
                packing = Packing(self.instance, part.role_hub, part.role_central, part.serves)
                if packing.crowd() is None and (network := packing.network(self.random, _PACKING_STEPS // 3)):
                    return self.offer(network)
        return math.inf

    def _without_packing(self, cover: Cover, roles: Ints) -> list[Box]:
        """The local search could not tie the nodes to these roles, so the engine has to decide."""
        box, growth = cover.box, 4**cover.box.effort
        # A box whose hub sets keep failing gets a try as a whole, at ever longer intervals.
        if box.hubs_fixed or len(box.excluded) in (2, 16, 128, 1024):
            growth *= 1 + len(box.excluded) // 2
            assigned = assign(cover, self.cutoff, _ASSIGN_NODES * growth, _ASSIGN_TERMS * growth)
            box.bound = max(box.bound, assigned.bound)
            cost = self.offer(assigned.network)
            if box.bound >= self.cutoff:
                return []
            if assigned.network and cost == math.inf:
                return self._late(cover)
            if box.hubs_fixed:
                return [box] if assigned.finished else self._harder(box)
        hubs = np.zeros(self.instance.size, dtype=bool)
        hubs[cover.reach.role_hub[roles]] = True
        alone = box.with_hubs(hubs)
        box.excluded += (hubs,)
        return [box, alone]
