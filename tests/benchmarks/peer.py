"""A compact CP-SAT model of the same problem, to measure our method against.

It runs in a process of its own, since CBC does not load beside OR-Tools. Data is rounded to
integers against the model, so that what it finds passes the evaluator. Central capacity is added
only where a network breaks it.
"""

import time

import numpy as np
from ortools.sat.python import cp_model

from sahhsc_gui import Network, evaluate

RESOLUTION = 1e7


class Peer:
    def __init__(self, problem):
        self.problem, self.model = problem, cp_model.CpModel()
        self.nodes = range(problem.size)
        self.centrals = np.flatnonzero(problem.may_be_central).tolist()
        self.flow_scale = RESOLUTION / max(problem.traffic.sum(), 1e-300)
        self.cost_scale = RESOLUTION * 10 / max(problem.central_cost.max(), problem.hub_cost.max(), 1e-300)
        self.add_structure()
        self.add_cost()
        if np.isfinite(problem.parameters.deadline):
            self.add_deadline()
        self.shares_hub = {}

    def add_structure(self):
        p, m = self.problem, self.model
        t, s, beta = p.times, p.ready_time, p.parameters.deadline
        hubs = np.flatnonzero(p.may_be_hub).tolist()
        fits = (s[:, None] + t + t.T <= beta) & (p.traffic[:, None] + p.traffic <= p.hub_capacity)
        self.x = x = {(i, j): m.new_bool_var("") for i in self.nodes for j in hubs if i == j or fits[i, j]}
        near = p.parameters.alpha_hub * (t + t.T) <= beta
        self.y = y = {(j, k): m.new_bool_var("") for j in hubs for k in self.centrals if near[j, k]}
        for i in self.nodes:
            m.add_exactly_one(x[i, j] for j in hubs if (i, j) in x)
        for (i, j), tie in x.items():
            if i != j:
                m.add_implication(tie, x[j, j])
        for (j, k), link in y.items():
            if j != k:
                m.add_implication(link, y[k, k])
        weight = np.ceil(p.traffic * self.flow_scale).astype(int).tolist()
        room = (np.minimum(p.hub_capacity * self.flow_scale, sum(weight))).astype(int).tolist()
        for j in hubs:
            m.add(sum(y[j, k] for k in self.centrals if (j, k) in y) == x[j, j])
            m.add(sum(weight[i] * x[i, j] for i in self.nodes if (i, j) in x) <= room[j] * x[j, j])
            if p.must_be_hub[j]:
                m.add(x[j, j] == 1)
            if p.must_be_central[j]:
                m.add(y[j, j] == 1)
        m.add(sum(room[j] * x[j, j] for j in hubs) >= sum(weight))

    def add_cost(self):
        p, m, y = self.problem, self.model, self.y
        terms = [
            (p.central_cost[k] if j == k else p.hub_cost[j] + p.link_costs[j, k], link)
            for (j, k), link in y.items()
        ]
        for k in self.centrals:
            for other in self.centrals:
                if k < other:
                    both = m.new_bool_var("")
                    m.add_bool_or([~y[k, k], ~y[other, other], both])
                    terms.append((p.central_link_costs[k, other], both))
        m.minimize(sum(int(cost * self.cost_scale) * variable for cost, variable in terms))

    def add_deadline(self):
        p, m, x, y = self.problem, self.model, self.x, self.y
        limit = int(RESOLUTION)

        def ticks(times):
            return np.ceil(times * limit / p.parameters.deadline).astype(int).tolist()

        def variables():
            return [m.new_int_var(0, limit, "") for _ in self.nodes]

        def at_least(variable, value, *conditions):
            m.add(variable >= value).only_enforce_if(*conditions)

        t, s, alpha = p.times, p.ready_time[:, None], p.parameters.alpha_hub
        trunk = ticks(p.parameters.alpha_central * t)
        if p.parameters.rule == "radius":
            spoke, link = ticks(s + np.maximum(t, t.T)), ticks(alpha * np.maximum(t, t.T))
            radius, reach, extent = variables(), variables(), variables()
            for (i, j), tie in x.items():
                at_least(radius[j], spoke[i][j], tie)
            for (j, k), tie in y.items():
                at_least(reach[k], link[j][k], tie)
            before, after = variables(), variables()
            for j in self.nodes[1:]:
                m.add_max_equality(before[j], [before[j - 1], radius[j - 1]])
                m.add_max_equality(after[j - 1], [after[j], radius[j]])
            for k in self.centrals:
                m.add(extent[k] >= reach[k] + before[k])
                m.add(extent[k] >= reach[k] + after[k])
                for other in self.centrals:
                    m.add(extent[k] + trunk[k][other] * y[k, k] + extent[other] <= limit)
            if len(self.centrals) > 1:
                return
        inward, outward, link = ticks(s + t), ticks(t), ticks(alpha * t)
        first, last, collect, distribute = variables(), variables(), variables(), variables()
        if np.array_equal(t, t.T) and not s.any():
            last, distribute = first, collect
        for (i, j), tie in x.items():
            at_least(first[j], inward[i][j], tie)
            at_least(last[j], outward[j][i], tie)
        for (j, k), tie in y.items():
            at_least(collect[k], first[j] + link[j][k], tie)
            at_least(distribute[k], last[j] + link[k][j], tie)
        for k in self.centrals:
            for other in self.centrals:
                span = collect[k] + trunk[k][other] + distribute[other]
                m.add(span <= limit).only_enforce_if(y[k, k], y[other, other])

    def add_central_capacity(self, k):
        p, m, x, y = self.problem, self.model, self.x, self.y
        if not self.shares_hub:
            self.hub_number = [m.new_int_var(0, p.size, "") for _ in self.nodes]
            for i in self.nodes:
                m.add(self.hub_number[i] == sum(j * x[i, j] for j in self.nodes if (i, j) in x))
        inside = [m.new_bool_var("") for _ in self.nodes]
        for (i, j), tie in x.items():
            if (j, k) in y:
                m.add_bool_or([~tie, ~y[j, k], inside[i]])
        load = []
        for i, other in np.argwhere(np.triu(p.flows + p.flows.T) > 0).tolist():
            if (i, other) not in self.shares_hub:
                same = self.shares_hub[i, other] = m.new_bool_var("")
                m.add(self.hub_number[i] == self.hub_number[other]).only_enforce_if(same)
            counted = m.new_bool_var("")
            for end in (i, other):
                m.add_bool_or([~inside[end], self.shares_hub[i, other], counted])
            load.append(int(np.ceil((p.flows[i, other] + p.flows[other, i]) * self.flow_scale)) * counted)
        m.add(sum(load) <= int(p.central_capacity[k] * self.flow_scale))

    def network(self, value):
        hub_of = [j for (_, j), tie in self.x.items() if value(tie)]
        central_of = {j: k for (j, k), link in self.y.items() if value(link)}
        return Network(hub_of, [central_of[j] for j in hub_of])


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, peer, started):
        super().__init__()
        self.peer, self.started = peer, started
        self.cost, self.first, self.overloaded = None, None, []

    def on_solution_callback(self):
        figures = evaluate(self.peer.problem, self.peer.network(self.value))
        if figures.valid:
            self.cost = min(figures.cost.total, self.cost or np.inf)
            self.first = self.first or time.monotonic() - self.started
        self.overloaded = [v.nodes[0] for v in figures.violations if v.kind == "central_capacity"]


def solve(problem, time_limit, threads):
    started = time.monotonic()
    peer = Peer(problem)
    collector, bound, status = Collector(peer, started), 0.0, None
    while status is None and (left := time_limit - (time.monotonic() - started)) > 0:
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.max_time_in_seconds = threads, left
        solver.parameters.relative_gap_limit = 1e-6
        outcome = solver.solve(peer.model, collector)
        if outcome == cp_model.INFEASIBLE:
            status = "infeasible"
            break
        bound = max(bound, solver.best_objective_bound / peer.cost_scale)
        if outcome == cp_model.OPTIMAL and not collector.overloaded:
            status = "optimal"
        for central in collector.overloaded if outcome == cp_model.OPTIMAL else []:
            peer.add_central_capacity(central)
    return {
        "status": status or ("unknown" if collector.cost is None else "feasible"),
        "cost": collector.cost,
        "bound": None if status == "infeasible" else bound,
        "seconds": time.monotonic() - started,
        "first": collector.first,
    }
