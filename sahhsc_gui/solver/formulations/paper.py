"""The linearized three-index model of Korani, Eydi and Nakhai Kamalabadi, by its equation numbers.

docs/model.md lists the slips of the printed model that are mended here.
"""
# ruff: noqa: E741

from collections.abc import Iterable
from itertools import combinations, permutations, product
from typing import Any

import numpy as np
from mip import xsum

from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.formulations.base import Formulation


class PaperModel(Formulation):
    """The rows of the flows and of Y only serve a central hub's capacity, and slow the engine down.

    So they join the model when `add_central_capacity` asks for them. With all of them from the
    start, CBC leaves rows of the paper's own Table 1 open after a minute.
    """

    def __init__(self, problem: Problem, model: Any) -> None:
        super().__init__(problem, model)
        # 2.6: node i uses hub j under central hub l.
        self.X = {key: self.variable("X", *key, binary=True) for key in product(self.I, self.H, self.C)}
        # 2.10: central hubs k and l are linked.
        self.g = {key: self.variable("g", *key, binary=True) for key in combinations(self.C, 2)}
        # 2.12: the flow from origin i on the link from central hub k to central hub l.
        self.v = {
            (i, *link): self.variable("v", i, *link) for i in self.I for link in permutations(self.C, 2)
        }
        self._objective()
        self._assignment()
        self._top_level_links()
        self._hub_capacities()
        if self.timed and problem.parameters.rule == "radius":
            self._radius_rule()
        if self.timed and (problem.parameters.rule == "arrival" or len(self.C) == 1):
            self._arrival_rule()

    def _objective(self) -> None:
        p, X = self.problem, self.X
        # 2.1
        for j, l in product(self.H, self.C):
            self.costs.append(
                (p.central_cost[l] if j == l else p.hub_cost[j] + p.link_costs[j, l], X[j, j, l])
            )
        self.costs += [(p.central_link_costs[k, l], link) for (k, l), link in self.g.items()]

    def _assignment(self) -> None:
        add, X, I, H, C = self.model.add_constr, self.X, self.I, self.H, self.C
        for i in I:
            self.require(X[i, j, l] for j, l in product(H, C))  # 2.2
        for i, j, l in product(I, H, C):
            if i != j:
                add(X[i, j, l] <= X[j, j, l])  # 2.3
        for j, l in product(H, C):
            if j != l:
                add(xsum(X[j, m, l] for m in H) <= X[l, l, l])  # 2.4
                add(X[l, j, l] == 0)  # 2.5
        # Not in the paper: sites that must be open.
        for j in np.flatnonzero(self.problem.must_be_hub).tolist():
            self.require(X[j, j, l] for l in C if j in H)
        for l in np.flatnonzero(self.problem.must_be_central).tolist():
            self.require([X[l, l, l]] if l in C else [])

    def _top_level_links(self) -> None:
        add, X = self.model.add_constr, self.X
        for (k, l), g in self.g.items():
            add(g <= X[l, l, l])  # 2.7
            add(g <= X[k, k, k])  # 2.8
            add(X[k, k, k] + X[l, l, l] - 1 <= g)  # 2.22, for 2.9
            add(X[k, k, k] + X[l, l, l] >= 2 * g)  # 2.23

    def _hub_capacities(self) -> None:
        X = self.X
        for j in self.H:
            if np.isfinite(self.problem.hub_capacity[j]):
                load = xsum(self.traffic[i] * X[i, j, l] for i, l in product(self.I, self.C))
                self.model += load <= xsum(self.gamma_h[j] * X[j, j, l] for l in self.C)  # 2.14

    def _flows_at(self, l: int) -> Any:
        """The balance of the backbone's flows at l. Returns all that enters l from other regions."""
        add, X, I, f, v = self.model.add_constr, self.X, self.I, self.f, self.v
        others, sent = [k for k in self.C if k != l], f.sum(axis=1).tolist()
        under = [xsum(X[i, j, l] for j in self.H) for i in I]
        for i in I if others else ():
            leaving, entering = xsum(v[i, l, k] for k in others), xsum(v[i, k, l] for k in others)
            received = xsum(float(f[i, r]) * under[r] for r in I if f[i, r])
            add(leaving - entering == sent[i] * under[i] - received)  # 2.11
            add(leaving <= sent[i] * under[i])  # 2.13, which implies 2.25
        return xsum(v[i, k, l] for i, k in product(I, others))

    def _central_capacity(self, l: int) -> None:
        add, X, f = self.model.add_constr, self.X, self.f
        within_hubs = []
        for (i, m), j in product(combinations(self.I, 2), self.H):
            # 2.28: i and m share hub j under central hub l. The rows make it 0 or 1.
            Y = self.variable("Y", i, m, j, l)
            add(X[i, j, l] + X[m, j, l] - 1 <= Y)  # 2.26
            add(X[i, j, l] >= Y)  # 2.27, as two rows
            add(X[m, j, l] >= Y)
            within_hubs.append(float(f[i, m] + f[m, i]) * Y)
        sent = xsum(float(f[i].sum()) * X[i, j, l] for i, j in product(self.I, self.H))
        add(sent - xsum(within_hubs) + self._flows_at(l) <= self.gamma_c[l])  # 2.24, for 2.15

    def _radius_rule(self) -> None:
        add, X, I, H, C = self.model.add_constr, self.X, self.I, self.H, self.C
        T, T_H = np.maximum(self.t, self.t.T), np.maximum(self.t_H, self.t_H.T)
        # 2.20, 2.21
        r = {j: self.variable("r", j) for j in H}
        R = {l: self.variable("R", l) for l in C}
        D = {l: self.variable("D", l) for l in C}
        for i, j in product(I, H):
            add(xsum(float(self.s[i] + T[i, j]) * X[i, j, l] for l in C) <= r[j])  # 2.16, summed over l
        for j, l in product(H, C):
            add(float(T_H[j, l]) * X[j, j, l] <= R[l])  # 2.17
        for j, k, l in product(H, C, C):
            if j != k:
                add(r[j] + R[k] + float(self.t_C[k, l]) * X[k, k, k] <= D[l])  # 2.18
        for j, l in product(H, C):
            if j != l:
                add(D[l] + R[l] + r[j] <= self.beta)  # 2.19

    def _arrival_rule(self) -> None:
        """Not in the paper: the latest-arrival rule over the same variables."""
        add, X, I, H, C = self.model.add_constr, self.X, self.I, self.H, self.C
        collect = {k: self.variable("collect", k) for k in C}
        distribute = {k: self.variable("distribute", k) for k in C}
        for i, k in product(I, C):
            add(xsum(float(self.s[i] + self.t[i, j] + self.t_H[j, k]) * X[i, j, k] for j in H) <= collect[k])
            add(xsum(float(self.t_H[k, j] + self.t[j, i]) * X[i, j, k] for j in H) <= distribute[k])
        for k, l in product(C, C):
            trunk = float(self.t_C[k, l]) * self.g[min(k, l), max(k, l)] if k != l else 0
            add(collect[k] + trunk + distribute[l] <= self.beta)

    def network(self) -> Network:
        ties = [(j, l) for (_, j, l), variable in self.X.items() if variable.x > 0.5]
        return Network(tuple(j for j, _ in ties), tuple(l for _, l in ties))

    def forbid(self, network: Network, nodes: Iterable[int]) -> None:
        chosen = [self.X[i, network.hub_of[i], network.central_of[i]] for i in set(nodes)]
        self.model += xsum(chosen) <= len(chosen) - 1
