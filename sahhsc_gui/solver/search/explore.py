"""The exact search's step: bound a box, then close it or divide it."""

import math
from dataclasses import replace

import numpy as np

from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.assignment import assign
from sahhsc_gui.solver.search.beam import try_all
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.branching import settled, split_at, split_centrals, split_measure
from sahhsc_gui.solver.search.cover import Choice, Cover, Relaxed
from sahhsc_gui.solver.search.crowds import short_crowd
from sahhsc_gui.solver.search.instance import Instance, instance_of
from sahhsc_gui.solver.search.packing import Packing
from sahhsc_gui.solver.search.reach import tightened
from sahhsc_gui.solver.search.report import TASK_WORK, Parcel, Report, cutoff_for
from sahhsc_gui.solver.search.role_sets import RoleSets, role_sets
from sahhsc_gui.solver.search.timing import DEADLINE
from sahhsc_gui.solver.worker import Context

_COVER_NODES, _ASSIGN_NODES, _ASSIGN_TERMS, _PACKING_STEPS, _BEAM_CELLS = 200, 100, 40_000, 300, 20_000
"""First limits on a step. They grow fourfold each time that a box outlasts them."""
_CROWD_ROUNDS = 6
import os

P = lambda name, default: float(os.environ.get(name, default))


def roots(context: Context) -> Report:
    """The task that starts the search."""
    instance = instance_of(context)
    boxes = instance.roots()
    for box in boxes:
        opened = box.central_open if box.central_open.any() else box.central_may
        box.bound = float(instance.problem.central_cost[opened].min(initial=math.inf))
    return Explorer(instance, math.inf, 0).report(boxes)


def explore(context: Context, parcels: list[Parcel], cutoff: float, horizon: float) -> Report:
    """The task that works on some boxes. One whose bound passes `horizon` can wait, and comes back."""
    explorer = Explorer(instance_of(context), cutoff, context.options.seed)
    return explorer.report(explorer.search([parcel.box() for parcel in parcels], TASK_WORK, horizon))


def decided_or_not(box: Box) -> list[Box]:
    if box.more or not box.undecided.any():
        return [box]
    return [replace(box.copy(), more=True), box.without_more_centrals()]


class Explorer:
    def __init__(self, instance: Instance, cutoff: float, seed: int | list[int]) -> None:
        self.instance, self.cutoff = instance, cutoff
        self.random = np.random.default_rng(seed)
        self.best: Network | None = None
        self.cost = math.inf
        instance.work = 0.0

    def report(self, boxes: list[Box]) -> Report:
        parcels = [Parcel.of(box, self.promise(box)) for box in boxes]
        return Report(self.best, self.cost, parcels, self.instance.work)

    def promise(self, box: Box) -> float:
        """A guess at the cost of the box's best network: bounds are weaker the more is left to decide."""
        return box.bound * (1 + P("PC", 0.15) * (box.central_open.sum() + 1.5 * box.more))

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

    def search(self, boxes: list[Box], work: float, horizon: float = math.inf) -> list[Box]:
        """Expand the lowest box again and again, for about this much work. Returns what stays open."""
        until, waiting, given = self.instance.work + work, [], list(boxes)
        while boxes and self.instance.work < until:
            box = boxes.pop(min(reversed(range(len(boxes))), key=lambda place: boxes[place].bound))
            if (box.effort or box.bound > horizon) and box not in given:
                waiting.append(box)
            elif box.bound < self.cutoff:
                given = [other for other in given if other is not box]
                boxes += self.expand(box, horizon)
        return [box for box in boxes + waiting if box.bound < self.cutoff]

    def expand(self, box: Box, horizon: float) -> list[Box]:
        if len(parts := decided_or_not(box)) > 1:
            return parts
        before = box.bound
        if not (bounded := self.bounded(box)):
            return []
        if box.bound > max(horizon, before):
            return [box]
        return self._divide_by_centrals(*bounded) if box.more else self._close(*bounded)

    def bounded(self, box: Box) -> tuple[Cover, Relaxed] | None:
        """Narrow the box and raise its bound; None if it holds nothing below the cutoff."""
        if not (reach := tightened(self.instance, box)):
            return None
        cover = Cover(reach)
        for remaining in reversed(range(_CROWD_ROUNDS)):
            if not (relaxed := cover.relax(self.cutoff)):
                return None
            roles = np.flatnonzero(relaxed.values > 1e-6)
            crowd = short_crowd(reach, roles, relaxed.values[roles], P("CM", 0.02)) if remaining else None
            if crowd is None:
                break
            cover.keep(crowd)
        assert relaxed
        box.bound = max(box.bound, relaxed.bound)
        return cover, relaxed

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
        cover.forget_slack_crowds(relaxed)
        if parts := self._divide_by_radius(box):
            return parts
        roles = self._fix_sites(cover, relaxed)
        if box.undecided.sum() > P("MU", 6) and box.bound > self.cutoff * P("MG", 0.85):
            box.bound = max(box.bound, self._choose(cover, relaxed, roles, _COVER_NODES // 4)[0].bound)
            if box.bound >= self.cutoff:
                return []
        bounds, shares = np.where(box.central_open, box.bound, np.inf), np.zeros(self.instance.size)
        bounds[hub[new]], shares[hub[new]] = relaxed.if_taken[new], relaxed.values[new]
        return split_centrals(cover.reach, bounds, bounds * (1 - 1e-6 * shares))

    def _divide_by_radius(self, box: Box) -> list[Box]:
        """Split off small hub radii if they are much dearer: the rest then leaves the central hubs less."""
        radius = self.instance.timing.radius
        if not radius or box.radius_probed:
            return []
        dear = box.bound + P("RG", 0.5) * (min(self.cutoff, P("RC", 2) * box.bound) - box.bound)
        for measure in dict.fromkeys((radius.ordinary(box), radius.largest)):
            low, high = box.low[measure], box.high[measure]
            for share in (0.5, 0.2) if high - low > P("RW", 0.02) * high else ():
                below, above = split_at(box, measure, low + (high - low) * share // 1)
                if not self.bounded(below):
                    return [above]
                if below.bound > dear:
                    return [below, above]
        box.radius_probed = True
        return []

    def _close(self, cover: Cover, relaxed: Relaxed) -> list[Box]:
        """For a box whose central hubs are decided: choose hubs, and see whether they can be realised."""
        box, reach, growth = cover.box, cover.reach, 4**cover.box.effort
        overshoot = self.instance.timing.worst(box)[0]
        if overshoot > P("OS", 0.03) * DEADLINE and box.bound < self.cutoff * P("OG", 0.9):
            cover.forget_slack_crowds(relaxed)
            return split_measure(reach)
        roles = self._fix_sites(cover, relaxed)
        choice, sets = self._choose(cover, relaxed, roles, _COVER_NODES * growth)
        box.bound = max(box.bound, choice.bound)
        if box.bound >= self.cutoff:
            return []
        if (roles := choice.roles) is None:
            return self._harder(box)
        if (crowd := short_crowd(reach, roles, np.ones(len(roles)), 1e-4)) is not None:
            cover.keep(crowd)
            return split_measure(reach) if overshoot > P("OC", 0.03) * DEADLINE else [box]
        packing = Packing(
            self.instance, reach.role_hub[roles], reach.role_central[roles], reach.serves[roles]
        )
        if not (
            network := packing.network(self.random, min(_PACKING_STEPS, 4 * self.instance.size) * growth)
        ):
            return self._without_packing(cover, roles, sets)
        if self.offer(network) == math.inf and self._realise(cover, roles) == math.inf:
            return self._late(cover)
        return [box] if choice.finished else self._harder(box)

    def _choose(self, cover: Cover, relaxed: Relaxed, roles: Ints, nodes: int) -> tuple[Choice, RoleSets]:
        """The cheapest roles that meet the cover: from the list if that settles it, or else by the engine."""
        sets = role_sets(cover, relaxed, roles, self.cutoff, int(P("LW", 2) * nodes))
        if len(sets.costs) and sets.costs[0] <= sets.complete_below:
            return Choice(sets.costs[0], sets.chosen(0), True), sets
        if sets.complete_below >= self.cutoff:
            return Choice(self.cutoff, None, True), sets
        choice = cover.choose(roles, self.cutoff, nodes, relaxed)
        return replace(choice, bound=max(choice.bound, sets.complete_below)), sets

    @staticmethod
    def _harder(box: Box) -> list[Box]:
        box.effort += 1
        return [box]

    def _late(self, cover: Cover) -> list[Box]:
        """The box allowed a network that misses the deadline."""
        if self.instance.timing.worst(cover.box)[0] > 0:
            return split_measure(cover.reach)
        # Only rounding is to blame. The box stays open, so nothing false is claimed.
        return self._harder(cover.box)

    def _realise(self, cover: Cover, roles: Ints) -> float:
        """Try to meet the deadline with exactly these roles."""
        links = np.full(self.instance.size, -1)
        links[cover.reach.role_hub[roles]] = cover.reach.role_central[roles]
        reach = tightened(self.instance, cover.box.with_hubs(links >= 0), links)
        for _ in range(2):
            if reach and (part := settled(reach, self.random, None, links)):
                packing = Packing(self.instance, part.role_hub, part.role_central, part.serves)
                if network := packing.network(self.random, _PACKING_STEPS // 6):
                    return self.offer(network)
        return math.inf

    def _without_packing(self, cover: Cover, roles: Ints, sets: RoleSets) -> list[Box]:
        """The local search could not tie the nodes to these roles. Try every way, or leave it to the engine."""
        box, reach, growth = cover.box, cover.reach, 4**cover.box.effort
        width = _BEAM_CELLS * min(growth, 64) // self.instance.size
        whole = sets.complete_below >= self.cutoff and (box.hubs_fixed or self.instance.size <= P("WH", 12))
        if whole:
            network, complete = try_all(reach, sets.hubs, sets.roles, 8 * width)
        else:
            network, complete = try_all(reach, reach.role_hub[roles], roles[None], width)
        if network and self.offer(network) == math.inf:
            return self._late(cover)
        if whole and complete:
            return []
        if network and not whole:
            return [box]
        if not box.hubs_fixed:
            hubs = np.isin(self.instance.nodes, reach.role_hub[roles])
            alone = box.with_hubs(hubs)
            box.excluded += (hubs,)
            return [box, alone]
        if not box.effort:
            # The engine may take long over this, and a better network may yet close the box.
            return self._harder(box)
        assigned = assign(cover, self.cutoff, _ASSIGN_NODES * growth // 4, _ASSIGN_TERMS * growth // 4)
        box.bound = max(box.bound, assigned.bound)
        if self.offer(assigned.network) == math.inf and assigned.network:
            return self._late(cover)
        return [] if assigned.finished else self._harder(box)
