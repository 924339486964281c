"""From the tables that were recognised to a problem."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.gaps import Pairs, completed
from sahhsc_gui.files.importing.limits import check_nodes
from sahhsc_gui.files.importing.matrix import Matrix
from sahhsc_gui.files.importing.node_list import NodeList, folded, is_count
from sahhsc_gui.files.importing.node_table import NodeTable
from sahhsc_gui.files.importing.pair_list import PairList
from sahhsc_gui.files.importing.settings import IGNORE, NO_COLUMN, Ambiguity, Answer
from sahhsc_gui.files.importing.shapes import Shape
from sahhsc_gui.model.arrays import Floats, Ints, sealed
from sahhsc_gui.model.problem import SITES, Problem
from sahhsc_gui.model.wording import counted, listing


def assembled(shapes: Sequence[Shape], base: Problem, context: Context) -> Problem:
    """`base` with the tables' data. Without coordinates it is schematic, with every node at the origin."""
    tables = [NodeTable(s.header, context) for s in shapes if s.kind == "nodes" and s.header]
    tables = sorted((t for t in tables if t.size), key=lambda t: (t.coordinates is None, -t.size))
    nodes = _known_nodes(base, tables, [s for s in shapes if s.kind == "nodes"], context)
    if nodes:
        context.is_node = nodes.has
    lists = [(PairList(s.header, s.roles, context), s.roles) for s in shapes if s.kind == "list" and s.header]
    matrices = [(Matrix(s.sheet, nodes, context), s.roles) for s in shapes if s.kind == "matrix"]
    if nodes is None:
        nodes = _nodes_of_pairs([m for m, _ in matrices], [pairs for pairs, _ in lists], tables, context)
    if not len(nodes):
        raise shapes[0].sheet.error("there are no nodes in it.")
    problem = _with_tables(_with_nodes(base, nodes), tables, nodes, context)
    read: list[Pairs] = [matrix.read(role, nodes) for matrix, roles in matrices for role in roles]
    read += [pairs for pair_list, roles in lists for pairs in pair_list.read(roles, nodes)]
    given = dict(problem.given)
    for pairs in sorted(read, key=lambda pairs: pairs.role != "distances"):
        can_derive = problem.space != "schematic" or (pairs.role == "times" and "distances" in given)
        if (values := completed(pairs, nodes, can_derive, context)) is not None:
            given[pairs.role] = sealed(np.ascontiguousarray(values))
    return replace(problem, given=given)


def _known_nodes(
    base: Problem, tables: list[NodeTable], shapes: list[Shape], context: Context
) -> NodeList | None:
    """The nodes of the open project and of the node table. A mere column of costs does not list them."""
    if not base.size:
        named = {shape.sheet.key for shape in shapes if shape.roles == ("nodes",)}
        tables.sort(key=lambda table: table.sheet.key not in named)
        return tables[0].own_nodes() if tables and tables[0].sheet.key in named else None
    nodes = NodeList(base.ids, base.names, "the project")
    if not tables or not tables[0].coordinates:
        return nodes
    table = tables[0]
    if all(nodes.find(name) is not None for name in table.names):
        return nodes
    new = [n for n, node in enumerate(table.ids) if nodes.find(node) is None]
    if new:
        check_nodes(f"The project with {table.sheet.title}", base.size + len(new))
        added = listing([repr(table.names[n] or table.ids[n]) for n in new])
        context.note(table.sheet, f"It adds {counted(len(new), 'node')}: {added}.")
    ids, names = [table.ids[n] for n in new], [table.names[n] for n in new]
    return NodeList([*base.ids, *ids], [*base.names, *names], "the project")


def _nodes_of_pairs(
    matrices: list[Matrix], lists: list[PairList], tables: list[NodeTable], context: Context
) -> NodeList:
    labelled = [matrix for matrix in matrices if matrix.is_labelled]
    if labelled:
        nodes = max(labelled, key=lambda matrix: matrix.size).own_nodes()
    elif tables:
        nodes = tables[0].own_nodes()
    elif matrices:
        nodes = matrices[0].own_nodes()
    elif lists:
        spellings: dict[str, str] = {}
        for label in (label for pairs in lists for label in pairs.labels if label):
            spellings.setdefault(folded(label), folded(label) if is_count(label) else label)
        ids = list(spellings.values())
        check_nodes(lists[0].sheet.place(), len(ids))
        numbered = all(map(is_count, ids))
        source = listing([pairs.sheet.title for pairs in lists])
        nodes = NodeList(sorted(ids, key=int) if numbered else ids, [] if numbered else ids, source)
    else:
        return NodeList([], [], "")
    context.assumptions.append(f"There is no table of nodes: they are those of {nodes.source}.")
    return nodes


def _with_nodes(base: Problem, nodes: NodeList) -> Problem:
    added = len(nodes) - base.size
    if not added:
        return base
    free = (SITES[0],) * added
    return replace(
        base,
        ids=tuple(nodes.ids),
        names=tuple(nodes.names),
        space=base.space if base.size else "schematic",
        positions=np.pad(base.positions, ((0, added), (0, 0))),
        given={
            name: np.pad(values, (0, added), constant_values=np.nan) for name, values in base.given.items()
        },
        hub_sites=base.hub_sites + free,
        central_sites=base.central_sites + free,
    )


def _with_tables(problem: Problem, tables: list[NodeTable], nodes: NodeList, context: Context) -> Problem:
    given, names = dict(problem.given), list(problem.names)
    sites = {"hub": list(problem.hub_sites), "central": list(problem.central_sites)}
    sources: dict[str, tuple[NodeTable, Any]] = {}

    def claim(field: str, table: NodeTable, positions: Ints, values: Any) -> None:
        own = dict(zip(positions.tolist(), map(str, values), strict=True))
        other, theirs = sources.setdefault(field, (table, own))
        if any(
            theirs.get(node, "nan") not in ("nan", value) for node, value in own.items() if value != "nan"
        ):
            raise _conflict(field, other, table)

    for table in tables:
        is_own = table.ids == nodes.ids
        positions = np.arange(len(nodes)) if is_own else table.positions_in(nodes)
        for node, name in zip(positions, table.names, strict=True):
            if (
                name
                and (context.is_addition or names[node] in ("", nodes.ids[node]))
                and name != nodes.ids[node]
            ):
                names[node] = name
        for field, values in table.columns.items():
            claim(field, table, positions, values)
            column: Floats = np.array(given.get(field, np.full(len(nodes), np.nan)))
            known = ~np.isnan(values)
            column[positions[known]] = values[known]
            given[field] = column
        for level, settings in table.sites.items():
            claim(level, table, positions, settings)
            for node, site in zip(positions, settings, strict=True):
                sites[level][node] = site
        if found := table.coordinates:
            claim("coordinates", table, positions, found.positions)
            if found.space != problem.space and table.size < len(nodes):
                absent = listing([nodes.label(n) for n in np.setdiff1d(np.arange(len(nodes)), positions)])
                raise table.sheet.error(
                    f"it has no coordinates for {absent}, and they have none of this kind."
                )
            points = np.array(problem.positions)
            points[positions] = found.positions
            problem = replace(problem, positions=points, space=found.space)
    return replace(
        problem,
        given=given,
        names=tuple(names),
        hub_sites=tuple(sites["hub"]),
        central_sites=tuple(sites["central"]),
    )


def _conflict(field: str, one: NodeTable, other: NodeTable) -> Ambiguity:
    def without(kept: NodeTable, dropped: NodeTable) -> Answer:
        if field == "coordinates":
            return Answer(kept.sheet.key, "table", dropped.sheet.key, IGNORE)
        return Answer(kept.sheet.key, "column", NO_COLUMN, f"{dropped.sheet.key}:{field}")

    return Ambiguity(
        f"{other.sheet.place()}: it and {one.sheet.title} differ in the {field.replace('_', ' ')}. "
        "Which counts?",
        [without(one, other), without(other, one)],
    )
