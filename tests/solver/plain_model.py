"""The model's definitions, one by one, in CP-SAT. For `whole_numbers`; it shares no code with the solver.

Run as a program, since CBC does not load beside OR-Tools: it prints the optima of the seeds and sizes given.
"""

import json
import sys
from itertools import combinations, product

import numpy as np
from ortools.sat.python import cp_model

from tests.solver.whole_numbers import whole_problem, whole_problem_with_transport

TENTHS = 10


def whole(values):
    return np.round(TENTHS * values).astype(int).tolist()


def optimum(p):
    m, nodes = cp_model.CpModel(), range(p.size)
    tie, link, region = ([[m.new_bool_var("") for _ in nodes] for _ in nodes] for _ in range(3))
    traffic, hub_capacity = whole(p.traffic), whole(p.hub_capacity)
    for i in nodes:
        m.add_exactly_one(tie[i])
        m.add_exactly_one(region[i])
        m.add(sum(link[i]) == tie[i][i])
        m.add_linear_constraint(tie[i][i], int(p.must_be_hub[i]), int(p.may_be_hub[i]))
        m.add_linear_constraint(link[i][i], int(p.must_be_central[i]), int(p.may_be_central[i]))
        m.add(sum(traffic[u] * tie[u][i] for u in nodes) <= hub_capacity[i] * tie[i][i])
    for i, j in product(nodes, nodes):
        m.add_implication(tie[i][j], tie[j][j])
        m.add_implication(link[i][j], link[j][j])
        for k in nodes:
            m.add_bool_or(~tie[i][j], ~link[j][k], region[i][k])
    together = limit_central_loads(m, p, tie, region)
    (arrival_rule if p.parameters.rule == "arrival" else radius_rule)(m, p, tie, link)

    roles = p.hub_cost[:, None] + p.link_costs
    np.fill_diagonal(roles, p.central_cost)
    roles, backbone = whole(roles), whole(p.central_link_costs)
    cost = sum(roles[j][k] * link[j][k] for j, k in product(nodes, nodes))
    for k, other in combinations(nodes, 2):
        m.add_bool_or(~link[k][k], ~link[other][other], both := m.new_bool_var(""))
        cost += backbone[k][other] * both
    parts = round(1 / p.parameters.transport_rate) if p.parameters.transport_rate else 1
    m.minimize(parts * cost + (routing_cost(m, p, tie, link, region, together) if parts > 1 else 0))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 0
    status = solver.solve(m)
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return solver.objective_value / TENTHS / parts if status == cp_model.OPTIMAL else None


def limit_central_loads(m, p, tie, region):
    nodes, flows = range(p.size), whole(p.flows + p.flows.T)
    loads, pairs = [0] * p.size, {}
    for i, other in combinations(nodes, 2):
        together = pairs[i, other] = pairs[other, i] = m.new_bool_var("")
        for j in nodes:
            m.add(tie[i][j] == tie[other][j]).only_enforce_if(together)
        for k in nodes:
            counted = m.new_bool_var("")
            m.add_bool_or(~region[i][k], together, counted)
            m.add_bool_or(~region[other][k], together, counted)
            loads[k] += flows[i][other] * counted
    for load, capacity in zip(loads, whole(p.central_capacity), strict=True):
        m.add(load <= capacity)
    return pairs


def routing_cost(m, p, tie, link, region, together):
    q, nodes, flows = p.parameters, range(p.size), p.flows.astype(int).tolist()
    hubs, most = np.flatnonzero(p.may_be_hub).tolist(), 3 * TENTHS * int(p.times.max())
    spoke, up, across = (whole(factor * p.times) for factor in (1, q.alpha_hub, q.alpha_central))
    leaving, arriving = ([m.new_int_var(0, most, "") for _ in nodes] for _ in range(2))
    for i, j in product(nodes, hubs):
        m.add(leaving[i] == sum(up[j][k] * link[j][k] for k in hubs)).only_enforce_if(tie[i][j])
        m.add(arriving[i] == sum(up[k][j] * link[j][k] for k in hubs)).only_enforce_if(tie[i][j])
    cost = 0
    for i, other in np.argwhere(p.flows).tolist():
        between = m.new_int_var(0, most, "")
        for k in hubs:
            backbone = sum(across[k][far] * region[other][far] for far in hubs)
            way = leaving[i] + backbone + arriving[other]
            m.add(between >= way).only_enforce_if(region[i][k], ~together[i, other])
        spokes = sum(spoke[i][j] * tie[i][j] + spoke[j][other] * tie[other][j] for j in hubs)
        cost += flows[i][other] * (spokes + between)
    return cost


def measures(m, p, count):
    return ([m.new_int_var(0, TENTHS * int(p.parameters.deadline), "") for _ in p.ids] for _ in range(count))


def arrival_rule(m, p, tie, link):
    q, t, ready = p.parameters, whole(p.times), whole(p.ready_time)
    up, across = whole(q.alpha_hub * p.times), whole(q.alpha_central * p.times)
    first, last, collect, distribute = measures(m, p, 4)
    for a, b in product(range(p.size), repeat=2):
        m.add(first[b] >= ready[a] + t[a][b]).only_enforce_if(tie[a][b])
        m.add(last[b] >= t[b][a]).only_enforce_if(tie[a][b])
        m.add(collect[b] >= first[a] + up[a][b]).only_enforce_if(link[a][b])
        m.add(distribute[b] >= last[a] + up[b][a]).only_enforce_if(link[a][b])
        span = collect[a] + across[a][b] + distribute[b]
        m.add(span <= TENTHS * int(q.deadline)).only_enforce_if(link[a][a], link[b][b])


def radius_rule(m, p, tie, link):
    """With several central candidates, so that the arrival rule adds nothing."""
    q, longer = p.parameters, np.maximum(p.times, p.times.T)
    spoke, up = whole(p.ready_time[:, None] + longer), whole(q.alpha_hub * longer)
    across = whole(q.alpha_central * p.times)
    hub_radius, central_radius, extent = measures(m, p, 3)
    for a, b in product(range(p.size), repeat=2):
        m.add(hub_radius[b] >= spoke[a][b]).only_enforce_if(tie[a][b])
        m.add(central_radius[b] >= up[a][b]).only_enforce_if(link[a][b])
        m.add(extent[a] >= central_radius[a] + (hub_radius[b] if a != b else 0))
        if p.may_be_central[a] and p.may_be_central[b]:
            m.add(extent[a] + across[a][b] * link[a][a] + extent[b] <= TENTHS * int(q.deadline))


if __name__ == "__main__":
    made = whole_problem_with_transport if "--transport" in sys.argv else whole_problem
    print(json.dumps([optimum(made(*case)) for case in json.loads(sys.argv[1])]))
