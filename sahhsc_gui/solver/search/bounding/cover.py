"""The covering relaxation of a box: choose roles that can serve every node, without tying the nodes."""

import math
from dataclasses import dataclass
from itertools import compress

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.engine import COST_SCALE, Program
from sahhsc_gui.solver.search.box import PackingCut
from sahhsc_gui.solver.search.bounding.reach import Reach
from sahhsc_gui.solver.search.bounding.simplex import minimise

_PIVOTS = 500
_MIP_TERMS = 40_000
"""Rows for single nodes join the model this many terms at a time, and only while some are broken."""
_PRECISION = 1e-10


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
        for hubs in box.excluded:
            self._add(np.where(hubs[hub], -1.0, 1.0), 1.0 - hubs.sum())
        for conflict in box.packing_cuts:
            self._resolve(conflict)
        if self.is_new_central.any():
            self._add_central_rows()
        for crowd in box.capacity_cuts:
            self.demand(crowd)

    def matrix(self, roles: Ints) -> tuple[Floats, Floats]:
        """All rows over these roles, first one for each node, and what each row needs."""
        rows = np.reshape(self.rows, (-1, len(self.costs)))[:, roles]
        return np.concatenate([self.reach.serves[roles].T, rows]), np.r_[
            np.ones(self.instance.size), self.needs
        ]

    def keep_capacity_cut(self, crowd: Flags) -> None:
        """Demand room for a crowd, here and in the parts of the box."""
        self.box.capacity_cuts += (crowd,)
        self.demand(crowd)

    def keep_packing_cut(self, conflict: PackingCut) -> None:
        self.box.packing_cuts += (conflict,)
        self._resolve(conflict)

    def forget_slack_cuts(self, relaxed: Relaxed) -> None:
        """For a box that is about to be divided."""
        if capacity_cuts := self.box.capacity_cuts:
            self.box.capacity_cuts = tuple(compress(capacity_cuts, relaxed.prices[-len(capacity_cuts) :] > 0))

    def _resolve(self, conflict: PackingCut) -> None:
        """Some role must offer the conflict's nodes a tie that was not tried."""
        tried = np.zeros((self.instance.size, len(conflict.nodes)), dtype=bool)
        tried[conflict.hubs] = conflict.serves
        self._add((self.reach.serves[:, conflict.nodes] & ~tried[self.reach.role_hub]).any(axis=1) * 1.0, 1.0)

    def _add(self, row: Floats, need: float) -> None:
        self.rows.append(row)
        self.needs.append(need)

    def demand(self, crowd: Flags) -> None:
        """The hubs that can serve these nodes must have room for them."""
        instance, hub = self.instance, self.reach.role_hub
        weights = np.where(crowd, instance.weights, 0)
        if total := weights.sum():
            room = instance.capacity[hub] - np.where(crowd[hub], 0, instance.weights[hub])
            self._add(np.minimum(room, self.reach.serves @ weights) / total, 1 - 1e-12)

    def _add_central_rows(self) -> None:
        instance, box, hub = self.instance, self.box, self.reach.role_hub
        if box.needs_central:
            self._add(self.is_new_central * 1.0, 1.0)
        missing = instance.weights.sum() - instance.region_limits[box.central_open].sum()
        if missing > 1e-6 and instance.central_binds:
            self._add(self.is_new_central * np.minimum(instance.region_limits[hub] / missing, 1), 1 - 1e-9)
        for kind in instance.timing.region_measures[:1]:
            # A node that no open central hub can take needs one of the candidates that can.
            centrals, takes = self.reach.centrals, np.isfinite(self.reach.remote.needs(kind))
            strays = takes[~takes[:, box.central_open[centrals]].any(axis=1)]
            for takers in {row.tobytes(): row for row in strays}.values():
                wanted = np.zeros(instance.size, dtype=bool)
                wanted[centrals[takers]] = True
                self._add((self.is_new_central & wanted[hub]) * 1.0, 1.0)

    def _load(self, program: Program, roles: Ints, cutoff: float) -> float | None:
        """Put these roles and all rows but the nodes' into the program, and return the scale of its costs.

        None if some row plainly cannot hold.
        """
        hub, costs = self.reach.role_hub[roles], self.costs[roles]
        counts = np.bincount(hub, minlength=self.instance.size)
        if not len(roles) or not counts[self.box.hub_open].all():
            return None
        scale = COST_SCALE / (min(cutoff, costs.max() * 10) or 1.0)
        program.add_columns(costs * scale, integer=True)
        for row, need in zip(self.rows, self.needs, strict=True):
            factors = row[roles]
            # The engines drop tiny factors, which would tighten the row; raising them loosens it.
            factors[(factors > 0) & (factors < 1e-7)] = 1e-7
            if factors[factors > 0].sum() < need:
                return None
            columns = np.flatnonzero(factors) if factors.any() else np.arange(1)
            program.add_row(columns, factors[columns], ">", need)
        for node in np.flatnonzero((counts > 1) | self.box.hub_open).tolist():
            program.add_row(np.flatnonzero(hub == node), 1.0, "=" if self.box.hub_open[node] else "<", 1)
        return scale

    @staticmethod
    def _most_telling(serves: Flags, nodes: Ints, terms: int) -> Ints:
        """Those of `nodes` that have the fewest roles, without any whose row follows from another's."""
        counts = serves[:, nodes].sum(axis=0)
        order = np.argsort(counts, kind="stable")[:400]
        nodes, counts = nodes[order], counts[order]
        rows = serves[:, nodes].astype(np.float32)
        needed = ~np.triu(rows.T @ rows == counts[:, None], 1).any(axis=0)
        nodes, counts = nodes[needed], counts[needed]
        return nodes[: max(8, int(np.searchsorted(counts.cumsum(), terms)))]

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

    def choose(self, roles: Ints, cutoff: float, nodes: int, relaxed: Relaxed) -> Choice:
        """Solve the integer program over these roles, within a limit on the engine's search nodes."""
        instance, serves = self.instance, self.reach.serves[roles]
        with Program(instance.options) as program:
            scale = self._load(program, roles, cutoff)
            if scale is None or not serves.any(axis=0).all():
                return Choice(math.inf, None, True)
            unserved = self._most_telling(serves, instance.nodes, _MIP_TERMS)
            if serves[:, unserved].sum() > _MIP_TERMS * 0.9:
                unserved = np.union1d(
                    np.flatnonzero(relaxed.prices[: instance.size]), unserved[: len(unserved) // 4]
                )
            while True:
                for node in unserved.tolist():
                    program.add_row(np.flatnonzero(serves[:, node]), 1.0, ">", 1)
                outcome = program.solve((cutoff - self.fixed) * scale, nodes)
                size = 1 + program.model.num_nz / 1500
                instance.work += 8 + size * (10 if outcome.finished else nodes / 5)
                noise = _PRECISION * COST_SCALE / scale
                if outcome.values is None:
                    bound = cutoff if outcome.finished else self.fixed + outcome.bound / scale - noise
                    return Choice(bound, None, outcome.finished)
                taken = outcome.values > 0.5
                cost = self.fixed + self.costs[roles[taken]].sum()
                bound = min(
                    cutoff, cost - noise if outcome.finished else self.fixed + outcome.bound / scale - noise
                )
                if outcome.finished and cost >= cutoff:
                    return Choice(cutoff, None, True)
                unserved = np.flatnonzero(~serves[taken].any(axis=0))
                if not len(unserved):
                    return Choice(bound, roles[taken], outcome.finished)
                unserved = self._most_telling(serves, unserved, _MIP_TERMS // 4)
