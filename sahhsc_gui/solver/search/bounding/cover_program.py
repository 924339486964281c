"""The covering relaxation in whole numbers, solved by the engine."""

import math

import numpy as np

from sahhsc_gui.model.arrays import Flags, Ints
from sahhsc_gui.solver.engine import COST_SCALE, Program
from sahhsc_gui.solver.search.bounding.cover import Choice, Cover, Relaxed

_MIP_TERMS = 40_000
"""Rows for single nodes join the model this many terms at a time, and only while some are broken."""
_FEWEST_ROWS, _COMPARED_ROWS = 8, 400
"""So many join in any case, and so many are compared with each other, which takes their square."""
_PRECISION = 1e-10
"""The engine's bounds are trusted to this share of the scale of its costs."""


def _load(cover: Cover, program: Program, roles: Ints, cutoff: float) -> float | None:
    """Put these roles and all rows but the nodes' into the program, and return the scale of its costs.

    None if some row plainly cannot hold.
    """
    hub, costs = cover.reach.role_hub[roles], cover.costs[roles]
    counts = np.bincount(hub, minlength=cover.instance.size)
    if not len(roles) or not counts[cover.box.hub_open].all():
        return None
    scale = COST_SCALE / (min(cutoff, costs.max() * 10) or 1.0)
    program.add_columns(costs * scale, integer=True)
    for row, need in zip(cover.rows, cover.needs, strict=True):
        factors = row[roles]
        # The engines drop tiny factors, which would tighten the row; raising them loosens it.
        factors[(factors > 0) & (factors < 1e-7)] = 1e-7
        if factors[factors > 0].sum() < need:
            return None
        columns = np.flatnonzero(factors) if factors.any() else np.arange(1)
        program.add_row(columns, factors[columns], ">", need)
    for node in np.flatnonzero((counts > 1) | cover.box.hub_open).tolist():
        program.add_row(np.flatnonzero(hub == node), 1.0, "=" if cover.box.hub_open[node] else "<", 1)
    return scale


def _most_telling(serves: Flags, nodes: Ints, terms: int) -> Ints:
    """Those of `nodes` that have the fewest roles, without any whose row follows from another's."""
    counts = serves[:, nodes].sum(axis=0)
    order = np.argsort(counts, kind="stable")[:_COMPARED_ROWS]
    nodes, counts = nodes[order], counts[order]
    rows = serves[:, nodes].astype(np.float32)
    needed = ~np.triu(rows.T @ rows == counts[:, None], 1).any(axis=0)
    nodes, counts = nodes[needed], counts[needed]
    return nodes[: max(_FEWEST_ROWS, int(np.searchsorted(counts.cumsum(), terms)))]


def choose(cover: Cover, roles: Ints, cutoff: float, nodes: int, relaxed: Relaxed) -> Choice:
    """Solve the integer program over these roles, within a limit on the engine's search nodes."""
    instance, serves = cover.instance, cover.reach.serves[roles]
    with Program(instance.options) as program:
        scale = _load(cover, program, roles, cutoff)
        if scale is None or not serves.any(axis=0).all():
            return Choice(math.inf, None, True)
        unserved = _most_telling(serves, instance.nodes, _MIP_TERMS)
        if serves[:, unserved].sum() > _MIP_TERMS * 0.9:
            unserved = np.union1d(
                np.flatnonzero(relaxed.prices[: instance.size]), unserved[: len(unserved) // 4]
            )
        while True:
            for node in unserved.tolist():
                program.add_row(np.flatnonzero(serves[:, node]), 1.0, ">", 1)
            outcome = program.solve((cutoff - cover.fixed) * scale, nodes)
            size = 1 + program.model.num_nz / 1500
            instance.work += 8 + size * (10 if outcome.finished else nodes / 5)
            noise = _PRECISION * COST_SCALE / scale
            if outcome.values is None:
                bound = cutoff if outcome.finished else cover.fixed + outcome.bound / scale - noise
                return Choice(bound, None, outcome.finished)
            taken = outcome.values > 0.5
            cost = cover.fixed + cover.costs[roles[taken]].sum()
            bound = min(
                cutoff, cost - noise if outcome.finished else cover.fixed + outcome.bound / scale - noise
            )
            if outcome.finished and cost >= cutoff:
                return Choice(cutoff, None, True)
            unserved = np.flatnonzero(~serves[taken].any(axis=0))
            if not len(unserved):
                return Choice(bound, roles[taken], outcome.finished)
            unserved = _most_telling(serves, unserved, _MIP_TERMS // 4)
