"""The exact model of a box whose central hubs are decided: it ties the nodes as well."""

import math
from dataclasses import dataclass

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.engine import COST_SCALE, Program
from sahhsc_gui.solver.search.bounding.cover import Cover

_LOADS_SLOWNESS = 8
"""A model with central loads takes the engine about this many times as long, for its size."""


@dataclass(frozen=True)
class Assigned:
    bound: float
    network: Network | None
    """Within all capacities. It is in time if the box allows only such ties."""
    finished: bool


def assign(cover: Cover, cutoff: float, nodes: int, most_terms: float) -> Assigned:
    """Central capacities join the model once they are broken, unless that takes more than `most_terms`."""
    instance = cover.instance
    if cover.reach.serves.sum() * 5 > most_terms:
        return Assigned(0.0, None, False)
    with Program(instance.options) as program:
        model = _Model(cover, program, cutoff)
        bound = 0.0
        while True:
            outcome = program.solve((cutoff - cover.fixed) * model.scale, nodes, pump=True)
            size = (5 + program.model.num_nz / 300) * (_LOADS_SLOWNESS if model.limited else 1)
            instance.work += size * (1 if outcome.finished else nodes / 30)
            if outcome.values is None and outcome.finished:
                return Assigned(math.inf, None, True)
            noise = 1e-10 * COST_SCALE
            bound = max(bound, cover.fixed + (outcome.bound - noise) / model.scale)
            if outcome.values is None:
                return Assigned(bound, None, False)
            taken = np.flatnonzero(outcome.values[: len(model.node)] > 0.5)
            figures = evaluate(instance.problem, model.network(taken))
            overloads = [v for v in figures.violations if v.kind.endswith("capacity")]
            if not overloads:
                if outcome.finished:
                    bound = figures.cost.total - noise / model.scale
                return Assigned(bound, figures.network, outcome.finished)
            for overload in overloads:
                site = overload.nodes[0]
                if overload.kind == "hub_capacity":
                    model.forbid(taken[model.hub[taken] == site])
                elif site in model.limited:
                    model.forbid(taken[model.central[taken] == site])
                elif not model.limit_central(site, most_terms):
                    return Assigned(bound, None, False)


class _Model:
    """One binary for each node and each role that can serve it; a hub's own stands for the role."""

    def __init__(self, cover: Cover, program: Program, cutoff: float) -> None:
        self.instance, self.program = instance, _ = cover.instance, program
        reach = cover.reach
        self.role, self.node = np.nonzero(reach.serves)
        self.hub, self.central = reach.role_hub[self.role], reach.role_central[self.role]
        self.limited: set[int] = set()
        is_own = self.hub == self.node
        own = np.flatnonzero(is_own)
        self.scale = COST_SCALE / (min(cutoff, cover.costs.max() * 10) or 1.0)
        costs = np.where(is_own, np.minimum(cover.costs, 2 * cutoff)[self.role], 0)
        program.add_columns(costs * self.scale, integer=True)

        for node in instance.nodes:
            program.add_row(np.flatnonzero(self.node == node), 1.0, "=", 1)
        for hub in np.flatnonzero(cover.box.hub_open):
            program.add_row(own[reach.role_hub == hub], 1.0, "=", 1)
        certain = cover.box.hub_open & (np.bincount(reach.role_hub, minlength=instance.size) == 1)
        for column in np.flatnonzero(~is_own & ~certain[self.hub]):
            program.add_row(np.array([column, own[self.role[column]]]), [1.0, -1.0], "<", 0)
        for role, hub in enumerate(reach.role_hub):
            columns = np.flatnonzero(self.role == role)
            loads, capacity = instance.weights[self.node[columns]], instance.capacity[hub]
            if loads.sum() > capacity:
                program.add_row(columns, loads / capacity - is_own[columns], "<", 0)
        for row, need in zip(cover.rows, cover.needs, strict=True):
            program.add_row(own, np.where((row > 0) & (row < 1e-7), 1e-7, row), ">", need)

    def network(self, taken: Ints) -> Network:
        taken = taken[np.argsort(self.node[taken])]
        return Network(tuple(self.hub[taken].tolist()), tuple(self.central[taken].tolist()))

    def forbid(self, columns: Ints) -> None:
        """Cut off an overload that slipped through the engine's tolerance."""
        if len(np.unique(self.hub[columns])) == 1 and self.hub[columns[0]] not in self.limited:
            self.program.add_row(columns, 1.0, "<", len(columns) - 1)
            return
        # More nodes can lower a central load, so only this very region is ruled out.
        rest = np.setdiff1d(np.flatnonzero(self.central == self.central[columns[0]]), columns)
        factors = np.r_[np.ones(len(columns)), -np.ones(len(rest))]
        self.program.add_row(np.r_[columns, rest], factors, "<", len(columns) - 1)

    def limit_central(self, central: int, most_terms: float) -> bool:
        """Its load is its region's traffic, less half of what each node exchanges with region and hub."""
        instance, program = self.instance, self.program
        columns = np.flatnonzero(self.central == central)
        if (np.bincount(self.role[columns]) ** 2).sum() > most_terms:
            return False
        self.limited.add(central)
        members = np.unique(self.node[columns])
        inside = program.add_columns(np.zeros(len(members)))
        for node, column in zip(members, inside, strict=True):
            ties = columns[self.node[columns] == node]
            program.add_row(np.r_[ties, column], np.r_[np.ones(len(ties)), -1], "=", 0)
        savings = [self._exchanged(inside, members, instance.region_limits[central])]
        for role in np.unique(self.role[columns]):
            ties = np.flatnonzero(self.role == role)
            savings.append(self._exchanged(ties, self.node[ties], instance.capacity[self.hub[ties[0]]]))
        saved = np.concatenate([column for column, _ in savings])
        factors = np.r_[instance.volumes[members], -np.concatenate([most for _, most in savings]) / 2]
        program.add_row(np.r_[inside, saved], factors * 100, "<", instance.central_capacity[central] * 100)
        return True

    def _exchanged(self, columns: Ints, nodes: Ints, capacity: float) -> tuple[Ints, Floats]:
        """For each node of a group, the share that it exchanges with the group, and of what most."""
        weights, exchange = self.instance.weights[nodes], self.instance.exchange[np.ix_(nodes, nodes)]
        order = np.argsort(-exchange / np.maximum(weights, 1e-300), axis=1)
        before = weights[order].cumsum(axis=1) - weights[order]
        parts = np.clip((capacity - weights[:, None] - before) / np.maximum(weights[order], 1e-300), 0, 1)
        parts[weights[order] == 0] = 1
        most = (np.take_along_axis(exchange, order, axis=1) * parts).sum(axis=1)
        shares = self.program.add_columns(np.zeros(len(nodes)))
        for share, column, row, limit in zip(shares, columns, exchange, most, strict=True):
            if limit > 0:
                self.program.add_row(np.array([share, column]), [1.0, -1.0], "<", 0)
                partners = np.flatnonzero(row)
                factors = np.clip(row[partners] / limit, 1e-7, 1)
                self.program.add_row(np.r_[columns[partners], share], np.r_[-factors, 1], "<", 0)
        return shares, most
