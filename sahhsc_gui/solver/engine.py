"""python-mip behind arrays: the one place that knows the engines' settings and statuses."""

import math
from dataclasses import dataclass
from typing import Any, Literal, Self

import mip
import numpy as np
from numpy.typing import ArrayLike

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.options import Options
from sahhsc_gui.solver.workers import SolverError

COST_SCALE = 1e5
"""Objectives are scaled to about this size, so that the engines' absolute tolerances do not show."""

MOST_NODES = 10**8
"""A limit stays on a model until another is set, and CBC misreads those near the largest integer."""

_Status = mip.OptimizationStatus


def new_model(options: Options, threads: int = 1) -> Any:
    try:
        # Without a name python-mip would prefer an installed Gurobi.
        model = mip.Model(solver_name=options.engine.upper())
    except Exception as error:
        raise SolverError(
            f"The library of the {options.engine} engine does not load, so nothing can be solved with it. "
            "Choose the other engine, or install Hub Designer again."
        ) from error
    model.verbose = 0
    model.seed = options.seed
    model.max_mip_gap = model.max_mip_gap_abs = 1e-11
    # CBC's preprocessing has called feasible models infeasible.
    model.preprocess = 0
    if threads > 1 or options.engine == "highs":
        model.threads = threads
    return model


@dataclass(frozen=True)
class Outcome:
    values: Floats | None
    bound: float
    """No solution is cheaper. At most the cutoff."""
    finished: bool


def optimize(model: Any, cutoff: float = math.inf, **limits: float) -> Outcome:
    """Look for the cheapest integer solution below `cutoff`."""
    if cutoff < math.inf:
        model.cutoff = cutoff
    status = model.optimize(**limits)
    # All variables are bounded, and HiGHS reports "unbounded or infeasible" as unbounded.
    if status in (_Status.INFEASIBLE, _Status.INT_INFEASIBLE, _Status.CUTOFF, _Status.UNBOUNDED):
        return Outcome(None, cutoff, True)
    if status not in (_Status.OPTIMAL, _Status.FEASIBLE, _Status.NO_SOLUTION_FOUND):
        return Outcome(None, 0.0, False)
    values = None if status == _Status.NO_SOLUTION_FOUND else np.array([v.x for v in model.vars], dtype=float)
    if status == _Status.OPTIMAL:
        return Outcome(values, min(model.objective_value, cutoff), True)
    bound = model.objective_bound
    # An engine that stopped in its first LP reports no bound, or a huge one.
    return Outcome(values, min(bound, cutoff) if bound and 0 < bound < 1e20 else 0.0, False)


class Program:
    """A minimisation problem, built from arrays. Leaving the `with` block frees the engine's memory."""

    def __init__(self, options: Options) -> None:
        self.model = new_model(options)
        self.model.lp_method = mip.LP_Method.DUAL if options.engine == "cbc" else mip.LP_Method.AUTO
        self._variables: list[Any] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.model.solver = None

    def add_columns(self, costs: Floats, *, upper: ArrayLike = 1.0, integer: bool = False) -> Ints:
        first, kind = len(self._variables), "I" if integer else "C"
        uppers = np.broadcast_to(upper, len(costs)).tolist()
        self._variables += [
            self.model.add_var(obj=cost, ub=most, var_type=kind)
            for cost, most in zip(costs.tolist(), uppers, strict=True)
        ]
        return np.arange(first, len(self._variables))

    def add_row(self, columns: Ints, factors: ArrayLike, sense: Literal["<", "=", ">"], limit: float) -> None:
        variables = map(self._variables.__getitem__, columns.tolist())
        values = [factors] * len(columns) if isinstance(factors, float) else np.asarray(factors).tolist()
        row = mip.LinExpr(const=-float(limit), sense=sense)
        row.expr.update(zip(variables, values, strict=True))
        self.model.add_constr(row)

    def solve(self, cutoff: float, nodes: int, *, pump: bool = False) -> Outcome:
        """The limit is in nodes, not in seconds, so that every run takes the same path."""
        if not pump and self.model.solver_name == "CBC":
            self.model.pump_passes = 0
        return optimize(self.model, cutoff, max_nodes=min(nodes, MOST_NODES))
