"""A dual simplex method for the covering relaxation.

The search solves thousands of these programs, each with a small basis. An engine takes several times
longer to load one than this takes to solve it. Nothing rests on its precision: it only suggests
prices, and the bound is worked out from them afresh.
"""

from dataclasses import dataclass

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints

_FEASIBLE, _PIVOT = 1e-7, 1e-7
"""The shortage at which a row counts as met, and the smallest pivot: the engines' usual tolerances."""


@dataclass(frozen=True)
class Solution:
    values: Floats
    prices: Floats
    """One for each row, none negative."""
    pivots: int


def minimise(costs: Floats, rows: Floats, needs: Floats, groups: Ints, enough: float, most: int) -> Solution:
    """Minimise `costs @ x` with `rows @ x >= needs`, x >= 0, and each group's x summing to 1 at most.

    It stops once the prices prove `enough`, which an infeasible program does too, or after `most` pivots.
    The tableau has a line only for each column that has been basic.
    """
    count, size = rows.shape
    room = min(size, most)
    tableau, values = np.zeros((room, size)), np.zeros(room)
    touched, fresh = np.zeros(room, dtype=int), np.ones(size, dtype=bool)
    # Over the touched columns: the rows, then for each such column its sign and its group's limit.
    lines = np.zeros((count + 2 * room, room), order="F")
    limits = np.concatenate([needs, np.tile([0.0, -1.0], room)])
    weights = np.concatenate([(np.square(rows).sum(axis=1) + 1e-9) ** -0.5, np.ones(2 * room)])
    # Slightly uneven costs keep equal sites from stalling the method.
    reduced = costs * (1 - 1e-11 * np.sin(np.arange(size)) ** 2)
    tight = np.full(size, -1)
    used, objective, pivots = 0, 0.0, 0
    while pivots < most and objective < enough:
        end = count + 2 * used
        shortage = limits[:end] - lines[:end, :used] @ values[:used]
        leaving = int((shortage * weights[:end]).argmax())
        if shortage[leaving] < _FEASIBLE:
            break
        pivots += 1
        line = lines[leaving, :used] @ tableau[:used]
        if leaving < count:
            line += rows[leaving] * fresh
        elif (leaving - count) % 2:
            line -= fresh & (groups == groups[touched[(leaving - count) // 2]])
        ratios = np.where(line > _PIVOT, reduced, np.inf) / np.maximum(line, _PIVOT)
        entering = int(ratios.argmin())
        step = min(ratios[entering], 2 * (enough - objective) / shortage[leaving] + 1e-3 * enough)
        objective += step * shortage[leaving]
        reduced -= step * line
        np.maximum(reduced, 0, out=reduced)
        if step < ratios[entering]:
            reduced, tight = np.append(reduced, step), np.append(tight, leaving)
            break
        if fresh[entering]:
            fresh[entering], touched[used], tableau[used, entering] = False, entering, 1
            same = -1.0 * (groups[touched[: used + 1]] == groups[entering])
            lines[:count, used], lines[end, used] = rows[:, entering], 1
            lines[end + 1, : used + 1] = lines[count + 1 : end + 2 : 2, used] = same
            used += 1
        column = tableau[:used, entering] / line[entering]
        values[:used] += column * shortage[leaving]
        tableau[:used] -= column[:, None] * line
        tableau[:used, entering] = column
        reduced[entering], tight[entering] = step, leaving
    priced = (tight >= 0) & (tight < count)
    prices = np.bincount(tight[priced], reduced[priced], count).astype(float)
    return Solution(np.bincount(touched[:used], values[:used], size).astype(float), prices, pivots)
