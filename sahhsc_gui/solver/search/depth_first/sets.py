"""Sums over sets of nodes, and what all steps of the compiled search share."""

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.kernels.marks import first

# What a step of narrowing reports.
EMPTY, SAME, CHANGED = range(3)

NOISE = 1e-13
"""Loads are shares, and their sums are off by less than this."""


@inner
def is_single(nodes: int) -> bool:
    return nodes & (nodes - 1) == 0


@inner
def count_of(nodes: int) -> int:
    count = 0
    while nodes:
        nodes &= nodes - 1
        count += 1
    return count


@inner
def sum_of(values: Floats, nodes: int) -> float:
    total = 0.0
    while nodes:
        total += values[first(nodes)]
        nodes &= nodes - 1
    return total


@inner
def sum_of_largest(values: Floats, order: Ints, nodes: int, count: int) -> float:
    """The sum of the largest values of so many of these nodes."""
    total = 0.0
    for node in order:
        if count <= 0 or not nodes:
            break
        if nodes >> node & 1:
            total, nodes, count = total + values[node], nodes & ~(1 << node), count - 1
    return total


@inner
def how_many(budget: float, price: float, most: int) -> int:
    return most if price * most < budget else int(budget / price)
