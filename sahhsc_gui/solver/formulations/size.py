"""How much memory a formulation would take, worked out before it is built."""

import numpy as np

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import Problem

MEMORY_LIMIT = 4 * 2**30
_BYTES_PER_ROW, _BYTES_PER_TERM = 1200, 150
"""While the engine works on it: python-mip's objects, and the engine's copies of the matrix."""


def _counts(problem: Problem) -> tuple[int, int, int]:
    return problem.size, int(problem.may_be_hub.sum()), int(problem.may_be_central.sum())


def binding_centrals(problem: Problem) -> list[int]:
    """The candidates that cannot carry all flow."""
    return np.flatnonzero(problem.may_be_central & (problem.central_capacity < problem.flows.sum())).tolist()


def _check(name: str, rows: int, terms: int, advice: str) -> None:
    needed = rows * _BYTES_PER_ROW + terms * _BYTES_PER_TERM
    if needed > MEMORY_LIMIT:
        raise InputError(
            f"{name} would have {rows:,} constraints and need about {needed / 2**30:,.0f} GB of memory; "
            f"the limit is {MEMORY_LIMIT // 2**30} GB. {advice}"
        )


def check_paper_size(problem: Problem) -> None:
    nodes, hubs, centrals = _counts(problem)
    pair_rows = nodes**2 * hubs * len(binding_centrals(problem))
    rows = pair_rows + 2 * nodes * hubs * centrals + (nodes + hubs) * centrals**2
    terms = 3 * rows + nodes**2 * hubs * centrals + nodes * hubs * centrals**2
    _check("The paper's model", rows, terms, "Use the method auto.")


def check_compact_size(problem: Problem) -> None:
    nodes, hubs, centrals = _counts(problem)
    binding = len(binding_centrals(problem))
    capacity_rows = binding * nodes * (hubs + 4) + (nodes * hubs if binding else 0)
    rows = 2 * nodes * hubs + 4 * hubs * centrals + 2 * centrals**2 + capacity_rows
    terms = 4 * rows + (nodes**2 * (hubs + binding) if binding else 0)
    _check("The compact model", rows, terms, "Rule out more sites as hubs.")
