"""The covering relaxation of a box: choose roles that can serve every node, without tying the nodes."""

from dataclasses import dataclass
from itertools import compress

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.search.bounding.load_cuts import load_row
from sahhsc_gui.solver.search.bounding.reach import Reach
from sahhsc_gui.solver.search.bounding.remote import remote_nodes
from sahhsc_gui.solver.search.bounding.simplex import minimise
from sahhsc_gui.solver.search.box import LoadCut, PackingCut

_PIVOTS = 500
"""The work of a pivot grows with those before it. The prices give a true bound wherever they stop."""


@dataclass(frozen=True)
class Relaxed:
    bound: float
    values: Floats
    prices: Floats
    """Of the rows of `Cover.matrix`."""
    if_taken: Floats
    """For each role, a bound on the networks that have it."""
    if_closed: Floats
    """For each node, a bound on the networks in which it is no hub."""


@dataclass(frozen=True)
class Choice:
    bound: float
    roles: Ints | None
    finished: bool


class Cover:
    """Minimise `fixed + costs @ x`, with `rows @ x >= needs`, each node served, one role a hub at most."""

    def __init__(self, reach: Reach) -> None:
        self.reach, self.instance, self.box = reach, reach.instance, reach.box
        instance, box, hub, central = self.instance, self.box, reach.role_hub, reach.role_central
        self.is_central = hub == central
        self.is_new_central = self.is_central & ~box.central_open[hub]

        to_open = instance.backbone_costs[box.central_open].sum(axis=0)
        self.fixed = float(to_open[box.central_open].sum() / 2)
        self.costs = instance.role_costs[hub, central] + np.where(self.is_new_central, to_open[hub], 0)
        if (central < 0).any():
            options = instance.role_costs[hub[central < 0, None], reach.centrals]
            self.costs[central < 0] = options.min(
                axis=1, where=reach.loose[reach.role_rows[central < 0]], initial=np.inf
            )

        self.rows: list[Floats] = []
        self.needs: list[float] = []
        self.demand(np.ones(instance.size, dtype=bool))
        self._add_count(np.ones(len(hub)), instance.fewest_hubs, instance.most_hubs)
        if self.is_new_central.any():
            self._add_count(self.is_central * 1.0, instance.fewest_centrals, instance.most_centrals)
        for hubs in box.excluded:
            self._add(np.where(hubs[hub], -1.0, 1.0), 1.0 - hubs.sum())
        for cut in box.packing_cuts:
            self._resolve(cut)
        if self.is_new_central.any():
            self._add_central_rows()
        if instance.centrals_overflow:
            self._add_region_room()
        for load_cut in box.load_cuts:
            self._add(*load_row(reach, load_cut))
        self._cut_rows: list[int] = []
        """The place of each capacity cut among the prices."""
        capacity_cuts, box.capacity_cuts = box.capacity_cuts, ()
        for nodes in capacity_cuts:
            self.keep_capacity_cut(nodes)

    def matrix(self, roles: Ints) -> tuple[Floats, Floats]:
        """All rows over these roles, first one for each node, and what each row needs."""
        rows = np.reshape(self.rows, (-1, len(self.costs)))[:, roles]
        return np.concatenate([self.reach.serves[roles].T, rows]), np.r_[
            np.ones(self.instance.size), self.needs
        ]

    def keep_capacity_cut(self, nodes: Flags) -> None:
        """Demand room for some nodes, here and in the parts of the box."""
        self.box.capacity_cuts += (nodes,)
        self._cut_rows.append(self.instance.size + len(self.rows))
        self.demand(nodes)

    def keep_load_cut(self, cut: LoadCut) -> None:
        self.box.load_cuts += (cut,)
        self._add(*load_row(self.reach, cut))

    def keep_packing_cut(self, cut: PackingCut) -> None:
        self.box.packing_cuts += (cut,)
        self._resolve(cut)

    def forget_slack_cuts(self, relaxed: Relaxed) -> None:
        """For a box that is about to be divided."""
        box, prices = self.box, relaxed.prices
        priced = (row < len(prices) and prices[row] > 0 for row in self._cut_rows)
        box.capacity_cuts, box.load_cuts = tuple(compress(box.capacity_cuts, priced)), box.load_cuts[-1:]

    def _resolve(self, cut: PackingCut) -> None:
        """Some role must offer the cut's nodes a tie that was not tried."""
        tried = np.zeros((self.instance.size, len(cut.nodes)), dtype=bool)
        tried[cut.hubs] = cut.serves
        self._add((self.reach.serves[:, cut.nodes] & ~tried[self.reach.role_hub]).any(axis=1) * 1.0, 1.0)

    def _add(self, row: Floats, need: float) -> None:
        self.rows.append(row)
        self.needs.append(need)

    def _add_count(self, counted: Floats, fewest: int, most: int) -> None:
        if fewest > 1:
            self._add(counted, fewest)
        if most < self.instance.size:
            self._add(-counted, -most)

    def demand(self, nodes: Flags) -> None:
        """The hubs that can serve these nodes must have room for them."""
        instance, hub = self.instance, self.reach.role_hub
        weights = np.where(nodes, instance.weights, 0)
        if total := weights.sum():
            room = instance.capacity[hub] - np.where(nodes[hub], 0, instance.weights[hub])
            self._add(np.minimum(room, self.reach.serves @ weights) / total, 1 - 1e-12)

    def _add_region_room(self) -> None:
        """A hub adds no more room than its region has beyond the central hub's own."""
        instance, hub, central = self.instance, self.reach.role_hub, self.reach.role_central
        spare = np.maximum(instance.region_limits - instance.capacity, 0)
        room = np.where(central < 0, spare[self.box.undecided].max(initial=0), spare[central])
        room[self.is_central] = instance.region_limits[hub[self.is_central]]
        self._add(np.minimum(room, instance.capacity[hub]), 1 - 1e-12)
        if self.box.undecided.any() or len(regions := self.reach.regions) < 2:
            return
        # The hubs of one region, or of all but one, must hold what the other regions cannot.
        limits = {k: min(instance.region_limits[k], instance.weights @ nodes) for k, nodes in regions.items()}
        spare = sum(limits.values()) - 1
        for k, limit in limits.items():
            for own, need in ((central == k, limit - spare), (central != k, 1 - limit))[: len(limits) - 1]:
                if need > 1e-6:
                    self._add(own * np.minimum(instance.capacity[hub] / need, 1), 1 - 1e-6)

    def _add_central_rows(self) -> None:
        instance, box, hub = self.instance, self.box, self.reach.role_hub
        if box.needs_central:
            self._add(self.is_new_central * 1.0, 1.0)
        missing = self.reach.overflow
        if missing > 1e-6 and instance.central_binds:
            self._add(self.is_new_central * np.minimum(instance.region_limits[hub] / missing, 1), 1 - 1e-9)
        if instance.timing.region_measures:
            kind = instance.timing.region_measures[0]
            # A node that no open central hub can take needs one of the candidates that can.
            centrals, takes = self.reach.centrals, np.isfinite(remote_nodes(self.reach).needs(kind))
            unreached = takes[~takes[:, box.central_open[centrals]].any(axis=1)]
            for takers in {row.tobytes(): row for row in unreached}.values():
                wanted = np.zeros(instance.size, dtype=bool)
                wanted[centrals[takers]] = True
                self._add((self.is_new_central & wanted[hub]) * 1.0, 1.0)

    def relax(self, cutoff: float) -> Relaxed | None:
        """Solve the linear program. None if it shows that the box has nothing below the cutoff."""
        instance, hub = self.instance, self.reach.role_hub
        # Without a cutoff, a bound above the cost of all roles together shows that the box is empty.
        cutoff = min(cutoff, 2 * (self.fixed + self.costs.sum()) or 1.0)
        roles = np.flatnonzero(self.fixed + self.costs < cutoff)
        if not len(roles):
            return None
        rows, needs = self.matrix(roles)
        enough = (cutoff - self.fixed) * (1 + 1e-6)
        solution = minimise(self.costs[roles], rows, needs, hub[roles], enough, _PIVOTS)
        instance.spend(0.3 + 0.04 * solution.pivots, 4 * rows.size + solution.pivots**2 * len(roles) / 2)

        # The Lagrangian bound of the prices, which holds whatever they are.
        prices, reduced, values = solution.prices, np.full(len(hub), np.inf), np.zeros(len(hub))
        reduced[roles], values[roles] = self.costs[roles] - prices @ rows, solution.values
        best = np.where(self.box.hub_open, np.inf, 0)
        np.minimum.at(best, hub, reduced)
        if np.isinf(best).any():
            return None
        rounding = 1e-13 * (prices.sum() + np.abs(best).sum())
        bound = float(self.fixed + prices @ needs + best.sum() - rounding)
        if bound >= cutoff:
            return None
        return Relaxed(bound, values, prices, bound - best[hub] + reduced, bound - best)
