"""Ernst and Krishnamoorthy's flow model of the classic two-level problems, in HiGHS, to measure against."""

import time
from itertools import permutations, product

import mip
import numpy as np

from sahhsc_gui import Network, evaluate


def solve(problem, time_limit, threads):
    started, nodes = time.monotonic(), range(problem.size)
    legs, flows, sent, count = problem.leg_costs, problem.flows, problem.sent, problem.parameters.hub_count
    spokes = sent[:, None] * legs.collect + problem.received[:, None] * legs.distribute.T
    spokes += np.diag(problem.central_cost)
    model = mip.Model(solver_name="HIGHS")
    model.verbose, model.threads, model.max_mip_gap = 0, threads, 1e-6
    tie = {(i, k): model.add_var(var_type="B", obj=spokes[i, k]) for i, k in product(nodes, nodes)}
    # The flow that starts at i and goes from hub k to hub m.
    carried = {
        (i, k, m): model.add_var(obj=legs.backbone[k, m]) for i in nodes for k, m in permutations(nodes, 2)
    }
    for i in nodes:
        model += mip.xsum(tie[i, k] for k in nodes) == 1
        for k in nodes:
            if i != k:
                model += tie[i, k] <= tie[k, k]
            out = mip.xsum(carried[i, k, m] - carried[i, m, k] for m in nodes if m != k)
            model += out == sent[i] * tie[i, k] - mip.xsum(flows[i, j] * tie[j, k] for j in nodes)
    for k in np.flatnonzero(np.isfinite(problem.hub_capacity)).tolist():
        model += (
            mip.xsum(problem.traffic[i] * tie[i, k] for i in nodes) <= problem.hub_capacity[k] * tie[k, k]
        )
    if not count.free:
        model += mip.xsum(tie[k, k] for k in nodes) == count.least
    status = model.optimize(max_seconds=time_limit - (time.monotonic() - started))
    cost = None
    if status in (mip.OptimizationStatus.OPTIMAL, mip.OptimizationStatus.FEASIBLE):
        hub_of = [k for (_, k), chosen in tie.items() if chosen.x > 0.5]
        figures = evaluate(problem, Network(hub_of, hub_of))
        cost = figures.cost.total if figures.valid else None
    proven = status == mip.OptimizationStatus.OPTIMAL
    return {
        "status": "unknown" if cost is None else "optimal" if proven else "feasible",
        "cost": cost,
        "bound": cost if proven else model.objective_bound or 0.0,
        "seconds": time.monotonic() - started,
    }
