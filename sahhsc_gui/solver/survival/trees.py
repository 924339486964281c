"""Sets up the branch and bound, for the whole problem or around one network, and reads its networks."""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sahhsc_gui.model.arrays import TOLERANCE, Flags
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network, Recovery
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.survival.compiled.arrays import Arrays, network_of
from sahhsc_gui.solver.survival.compiled.bounding import Prices
from sahhsc_gui.solver.survival.compiled.branching import Stack, explore
from sahhsc_gui.solver.survival.compiled.narrowing import View
from sahhsc_gui.solver.survival.compiled.sharing import Shares
from sahhsc_gui.solver.survival.reports import Box, Report

_PATIENCE = 10
"""For each node: the boxes that a search near a network spends on one choice of sites."""


@dataclass(frozen=True)
class Trees:
    problem: Problem
    arrays: Arrays
    completed: Callable[[Network], Network | None]
    """Finds the recoveries that a network lacks, or proves that one does not exist."""

    def explore(self, boxes: Sequence[Box] | None, liked: Network | None, cost: float, work: int) -> Report:
        """Search the boxes in their order, or the whole problem, for networks cheaper than `cost`."""
        return self._search(boxes or [_packed(self._allowed(), 0.0)], liked, cost, work, 0)

    def polish(self, network: Network, cost: float, work: int, seed: int) -> Network | None:
        """Search among the networks that differ from this one only around a few hubs, and in links."""
        box = _packed(self._around(network, np.random.default_rng(seed)), 0.0)
        return self._search([box], network, cost, work, _PATIENCE * self.problem.size).network

    def _allowed(self) -> Flags:
        sites = self.arrays.sites
        itself = np.eye(self.problem.size, dtype=bool)
        ties = sites.may_be_hub & (itself | ~sites.must_be_hub[:, None])
        links = sites.may_be_central & (itself | ~(sites.must_be_central[:, None] | sites.two_levels))
        return np.array([ties, links])

    def _around(self, network: Network, random: np.random.Generator) -> Flags:
        """Near a random node, sites are free. The other sites stay, and mostly their nodes too."""
        hub_of, hubs, nodes = np.array(network.hub_of), np.array(network.hubs), np.arange(self.problem.size)
        nearest = hubs[np.argsort(self.problem.times[random.choice(nodes), hubs], kind="stable")]
        freed = random.integers(2, 6)
        survives = len(network.recoveries) == len(hubs)
        keeps_site = ~np.isin(hub_of, nearest[:freed])
        keeps_tie = ~np.isin(hub_of, nearest[: random.integers(freed, 2 * freed + 1)]) & survives
        flags, itself = self._allowed(), np.eye(len(nodes), dtype=bool)
        flags[0] &= ~(keeps_tie | (keeps_site & (hub_of == nodes)))[:, None] | (hub_of[:, None] == nodes)
        flags[0, nodes, nodes] &= ~keeps_site | (hub_of == nodes)
        flags[1] &= ~(keeps_site & np.isin(nodes, network.central_hubs))[:, None] | itself
        return flags

    def _search(
        self, boxes: Sequence[Box], liked: Network | None, cost: float, work: int, patience: int
    ) -> Report:
        problem, (normal, outage, sites, costs, heaviest_first) = self.problem, self.arrays
        size, height, best = problem.size, len(boxes), None
        stack, views = _stack(size, boxes, liked), (View.empty(size), View.empty(size))
        prices, shares = Prices.empty(size), Shares.empty(size if costs.prices_flow else 0)
        order = heaviest_first if costs.prices_flow else np.argsort(-problem.hub_capacity, kind="stable")
        while height and work > 0:
            cutoff = cost * (1 - TOLERANCE / 2)
            height, work, found = explore(
                normal,
                outage,
                sites,
                costs,
                order,
                stack,
                views,
                prices,
                shares,
                height,
                cutoff,
                work,
                patience,
            )
            if not found:
                break
            network = network_of(views[0].parent)
            lost = network.hubs if sites.survives else ()
            recoveries = tuple(Recovery(hub, network_of(stack.recoveries[hub])) for hub in lost)
            figures = evaluate(problem, replace(network, recoveries=recoveries))
            if figures.cost.total < cost and (
                whole := figures.network if figures.valid else self.completed(figures.network)
            ):
                best, cost = whole, figures.cost.total
        return Report(best, tuple(map(_packed, stack.boxes[:height], stack.bounds[:height].tolist())))


def _packed(flags: Flags, bound: float) -> Box:
    return Box(bound, zlib.compress(np.packbits(flags).tobytes(), 1))


def _stack(size: int, boxes: Sequence[Box], liked: Network | None) -> Stack:
    # Each step up the stack decides a hub, a central hub, a link or a tie, once for each node.
    depth = len(boxes) + 4 * size + 2
    stack = Stack(
        boxes=np.zeros((depth, 2, size, size), dtype=bool),
        bounds=np.zeros(depth),
        outage_boxes=np.zeros((2 * size + 2, 2, size, size), dtype=bool),
        recoveries=np.zeros((size, 2, size), dtype=np.intp),
        liked=np.zeros((2, size), dtype=bool),
        memory=np.zeros(3, dtype=np.intp),
    )
    if liked:
        stack.liked[0, list(liked.hubs)] = stack.liked[1, list(liked.central_hubs)] = True
    for place, box in enumerate(reversed(boxes)):
        bits = np.frombuffer(zlib.decompress(box.packed), np.uint8)
        stack.boxes[place].flat = np.unpackbits(bits, count=2 * size**2)
        stack.bounds[place] = box.bound
    return stack
