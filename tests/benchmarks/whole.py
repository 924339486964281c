"""The whole model as an LP export holds it, in HiGHS: the peer for three levels with transport."""

import time

from sahhsc_gui import evaluate
from sahhsc_gui.model.options import Options
from sahhsc_gui.solver.formulations.tasks import solve_whole
from sahhsc_gui.solver.worker import Context


def solve(problem, time_limit, threads):
    started = time.monotonic()
    context = Context(problem, Options(engine="highs", threads=threads))
    network, bound = solve_whole(context, "compact", time_limit)
    cost = evaluate(problem, network).cost.total if network else None
    return {
        "status": "unknown" if cost is None else "optimal" if bound >= cost * (1 - 1e-6) else "feasible",
        "cost": cost,
        "bound": bound,
        "seconds": time.monotonic() - started,
    }
