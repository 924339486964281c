"""What scenarios share, and how an edit in one of them reaches the others.

The nodes, with their names and positions, and the units are the same in all. So is each cell of the
tables, unless a scenario has another value there than the first: that value is the scenario's own.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, sealed
from sahhsc_gui.model.problem import COLUMNS, MATRICES, Problem, Site

TABLES = COLUMNS + MATRICES

Reach = Literal["all", "followers", "none"]
"""Which other scenarios take an edited cell: all, those without a value of their own there, or none."""


def _unequal(first: Floats, second: Floats) -> Flags:
    return (first != second) & ~(np.isnan(first) & np.isnan(second))


def same_table(first: Problem, second: Problem, name: str) -> bool:
    """A quick test: problems share the arrays that no edit has touched."""
    return (
        first.given.get(name) is second.given.get(name)
        and first.made_up.get(name) is second.made_up.get(name)
        and first.ids == second.ids
    )


def differing_values(first: Problem, second: Problem, name: str) -> Flags:
    """The cells of a table in which two problems over the same nodes give different values."""
    if same_table(first, second, name):
        return np.zeros(first.shape_of(name), dtype=bool)
    return _unequal(first.given_values(name), second.given_values(name))


@dataclass(frozen=True)
class _Table:
    """A table's given values, with the marks on those that are made up."""

    values: Floats
    marks: Flags

    @staticmethod
    def of(problem: Problem, name: str, nodes: Problem) -> "_Table":
        """In the order of the nodes of `nodes`, with nothing given for those that `problem` lacks."""
        values, marks = problem.given_values(name), problem.is_made_up(name)
        if problem.ids == nodes.ids:
            return _Table(values, marks)
        places = np.array([problem.index.get(node, -1) for node in nodes.ids], dtype=np.intp)
        cells = np.ix_(*[places] * values.ndim)
        return _Table(np.pad(values, (0, 1), constant_values=np.nan)[cells], np.pad(marks, (0, 1))[cells])

    def differs_from(self, other: "_Table") -> Flags:
        return _unequal(self.values, other.values) | (self.marks != other.marks)

    def taking(self, cells: Flags, source: "_Table") -> "_Table":
        return _Table(np.where(cells, source.values, self.values), np.where(cells, source.marks, self.marks))


def with_cells_of(problem: Problem, source: Problem, name: str, cells: Flags) -> Problem:
    """`problem` with some cells of a table as `source` has them."""
    if same_table(problem, source, name) or not cells.any():
        return problem
    theirs = _Table.of(source, name, problem)
    table = _Table.of(problem, name, problem).taking(cells, theirs)
    if table.differs_from(theirs).any():
        return _with_table(problem, name, table)
    return _with_arrays(problem, name, source.given.get(name), source.made_up.get(name))


def _with_table(problem: Problem, name: str, table: _Table) -> Problem:
    made_up = sealed(np.where(table.marks, table.values, np.nan))
    return _with_arrays(problem, name, sealed(table.values), made_up)


def _with_arrays(problem: Problem, name: str, given: Floats | None, made_up: Floats | None) -> Problem:
    def put(arrays: Mapping[str, Floats], array: Floats | None) -> dict[str, Floats]:
        others = {key: kept for key, kept in arrays.items() if key != name}
        return others if array is None else others | {name: array}

    if given is problem.given.get(name) and made_up is problem.made_up.get(name):
        return problem
    return replace(problem, given=put(problem.given, given), made_up=put(problem.made_up, made_up))


def following(other: Problem, old: Problem, new: Problem, reach: Reach) -> Problem:
    """Another scenario's problem after the edit from `old` to `new`. Its settings stay its own."""
    result = replace(
        new,
        parameters=other.parameters,
        speed_assumed=other.speed_assumed,
        unit_weight=other.unit_weight,
        hub_sites=tuple(_sites(other, other.hub_sites, new, new.hub_sites)),
        central_sites=tuple(_sites(other, other.central_sites, new, new.central_sites)),
    )
    for name in TABLES:
        if same_table(old, new, name) and other.ids == new.ids:
            result = _with_arrays(result, name, other.given.get(name), other.made_up.get(name))
        elif reach == "none" or not same_table(other, old, name):
            result = _with_kept_cells(result, name, other, old, reach)
    return result


def _with_kept_cells(edited: Problem, name: str, other: Problem, old: Problem, reach: Reach) -> Problem:
    before, after, theirs = (_Table.of(problem, name, edited) for problem in (old, edited, other))
    taken = np.zeros(after.values.shape, dtype=bool) if reach == "none" else after.differs_from(before)
    if reach == "followers":
        taken &= ~theirs.differs_from(before)
    added = np.array([node not in other.index for node in edited.ids], dtype=bool)
    taken |= added if name in COLUMNS else added[:, None] | added
    table = theirs.taking(taken, after)
    if not table.differs_from(after).any():
        return edited
    if other.ids == edited.ids and not taken.any():
        return _with_arrays(edited, name, other.given.get(name), other.made_up.get(name))
    return _with_table(edited, name, table)


def _sites(
    own: Problem, own_sites: tuple[Site, ...], new: Problem, sites: tuple[Site, ...]
) -> Iterator[Site]:
    for node, site in zip(new.ids, sites, strict=True):
        yield own_sites[own.index[node]] if node in own.index else site
