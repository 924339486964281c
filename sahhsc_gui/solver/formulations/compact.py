"""A plain two-index model of a network, its limits and its fixed cost."""
# ruff: noqa: E741

from collections.abc import Iterable
from itertools import combinations, product
from typing import Any

import numpy as np
from mip import xsum

from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.formulations.base import Formulation


class CompactModel(Formulation):
    """Central capacities are left out until `add_central_capacity` asks for them."""

    def __init__(
        self, problem: Problem, model: Any, *, overloads: bool = False, suffix: str = "", needed: Any = 1
    ) -> None:
        """With `overloads`, capacities may be exceeded, by the variables in the list of that name.

        If `needed` is a variable, the network is empty where that is 0.
        """
        super().__init__(problem, model, suffix)
        self.overloads: list[Any] | None = [] if overloads else None
        in_time = self.s[:, None] + self.t + self.t.T <= self.beta
        fits = (self.traffic[:, None] + self.traffic <= self.gamma_h) | overloads
        near = self.t_H + self.t_H.T <= self.beta
        if problem.parameters.levels == 2:
            near = np.eye(problem.size, dtype=bool)
        # Node i uses hub j, and hub j uses central hub l, where that is possible at all.
        self.x = {
            (i, j): self.variable("x", i, j, binary=True)
            for i, j in product(self.I, self.H)
            if i == j or (in_time[i, j] and fits[i, j])
        }
        self.y = {
            (j, l): self.variable("y", j, l, binary=True) for j, l in product(self.H, self.C) if near[j, l]
        }
        self._within_hub: dict[int, Any] = {}
        self._structure(needed)
        self._numbers_of_sites()
        if self.timed and problem.parameters.rule == "radius":
            self._radius_rule()
        if self.timed and (problem.parameters.rule == "arrival" or len(self.C) == 1):
            self._arrival_rule()

    def _structure(self, needed: Any) -> None:
        add, x, y, p = self.model.add_constr, self.x, self.y, self.problem
        for i in self.I:
            self.require((x[i, j] for j in self.H if (i, j) in x), needed)
        for (i, j), tie in x.items():
            if i != j:
                add(tie <= x[j, j])
        for (j, l), link in y.items():
            self.costs.append((p.central_cost[l] if j == l else p.hub_cost[j] + p.link_costs[j, l], link))
            if j != l:
                add(link <= y[l, l])
        for j in self.H:
            add(xsum(y[j, l] for l in self.C if (j, l) in y) == x[j, j])
            load = xsum(float(self.traffic[i]) * x[i, j] for i in self.I if (i, j) in x)
            add(load <= float(self.gamma_h[j]) * x[j, j] + self._overload("hub", j))
        self.g = {pair: self.variable("g", *pair) for pair in combinations(self.C, 2)}
        for (k, l), both in self.g.items():
            add(both >= y[k, k] + y[l, l] - 1)
            self.costs.append((p.central_link_costs[k, l], both))
        for j in np.flatnonzero(p.must_be_hub).tolist():
            self.require([x[j, j]] if j in self.H else [])
        for l in np.flatnonzero(p.must_be_central).tolist():
            self.require([y[l, l]] if l in self.C else [])

    def _numbers_of_sites(self) -> None:
        parameters = self.problem.parameters
        for count, sites in (
            (parameters.hub_count, [self.x[j, j] for j in self.H]),
            (parameters.central_count, [self.y[l, l] for l in self.C]),
        ):
            if sites and not count.free:
                self.model += xsum(sites) >= count.least
                self.model += xsum(sites) <= (count.most or len(sites))

    def _overload(self, level: str, site: int) -> Any:
        if self.overloads is None:
            return 0
        self.overloads.append(self.variable(f"{level}_overload", site, upper=2))
        return self.overloads[-1]

    def _largest(self, letter: str, spokes: Any) -> dict[int, Any]:
        """For each hub, a variable that is at least the largest of `spokes` over its nodes."""
        largest = {j: self.variable(letter, j) for j in self.H}
        for (i, j), tie in self.x.items():
            self.model += largest[j] >= float(spokes[i, j]) * tie
        return largest

    def _radius_rule(self) -> None:
        add, y = self.model.add_constr, self.y
        r = self._largest("r", self.s[:, None] + np.maximum(self.t, self.t.T))
        R = {l: self.variable("R", l) for l in self.C}
        E = {l: self.variable("E", l) for l in self.C}
        for (j, l), link in y.items():
            add(R[l] >= float(max(self.t_H[j, l], self.t_H[l, j])) * link)
        for j, k in product(self.H, self.C):
            add(E[k] >= R[k] + (r[j] if j != k else 0))
        for k, l in product(self.C, self.C):
            add(E[k] + float(self.t_C[k, l]) * y[k, k] + E[l] <= self.beta)

    def _arrival_rule(self) -> None:
        add = self.model.add_constr
        first, last = self._largest("first", self.s[:, None] + self.t), self._largest("last", self.t.T)
        collect = {k: self.variable("collect", k) for k in self.C}
        distribute = {k: self.variable("distribute", k) for k in self.C}
        for (j, k), link in self.y.items():
            add(collect[k] >= first[j] + float(self.t_H[j, k]) * link - self.beta * (1 - link))
            add(distribute[k] >= last[j] + float(self.t_H[k, j]) * link - self.beta * (1 - link))
        for k, l in product(self.C, self.C):
            trunk = float(self.t_C[k, l]) * self.g[min(k, l), max(k, l)] if k != l else 0
            add(collect[k] + trunk + distribute[l] <= self.beta)

    def _sent_within_hub(self, i: int) -> Any:
        """At most the flow from i to the other nodes of its hub."""
        if i not in self._within_hub:
            x, parts = self.x, []
            for j in (j for j in self.H if (i, j) in x):
                parts.append(part := self.variable("within", i, j))
                self.model += part <= float(self.f[i].sum()) * x[i, j]
                self.model += part <= xsum(float(self.f[i, m]) * x[m, j] for m in self.I if (m, j) in x)
            self._within_hub[i] = self.variable("within", i)
            self.model += self._within_hub[i] <= xsum(parts)
        return self._within_hub[i]

    def _central_capacity(self, central: int) -> None:
        add, f = self.model.add_constr, self.f
        inside = {i: self.variable("inside", i, central) for i in self.I}
        for (i, j), tie in self.x.items():
            link = self.y.get((j, central), 0)
            add(inside[i] >= tie + link - 1)
            add(inside[i] <= 1 - tie + link)
        loads = []
        for i in self.I:
            # A node inside the region adds what leaves its hub; one outside, what it sends in.
            sent = float(f[i].sum())
            loads.append(load := self.variable("load", i, central))
            add(load >= sent * inside[i] - self._sent_within_hub(i))
            add(load >= xsum(float(f[i, m]) * inside[m] for m in self.I if f[i, m]) - sent * inside[i])
        add(xsum(loads) <= float(self.gamma_c[central]) + self._overload("central", central))

    def network(self) -> Network:
        hub_of = [j for (_, j), tie in self.x.items() if tie.x > 0.5]
        central_of = {j: l for (j, l), link in self.y.items() if link.x > 0.5}
        return Network(tuple(hub_of), tuple(central_of[j] for j in hub_of))

    def forbid(self, network: Network, nodes: Iterable[int]) -> None:
        chosen = [self.x[i, network.hub_of[i]] for i in set(nodes)]
        chosen += [self.y[j, network.central_of[j]] for j in {network.hub_of[i] for i in nodes}]
        self.model += xsum(chosen) <= len(chosen) - 1
