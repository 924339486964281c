"""From the tables that were recognised to a problem."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.gaps import Pairs, completed
from sahhsc_gui.files.importing.limits import TooManyNodes, check_nodes
from sahhsc_gui.files.importing.matrix import Matrix
from sahhsc_gui.files.importing.network_table import NetworkTable
from sahhsc_gui.files.importing.node_columns import keyed_by
from sahhsc_gui.files.importing.node_list import NodeList, folded, is_count
from sahhsc_gui.files.importing.node_table import NodeTable
from sahhsc_gui.files.importing.pair_list import PairList
from sahhsc_gui.files.importing.settings import IGNORE, NO_COLUMN, Ambiguity, Answer
from sahhsc_gui.files.importing.shapes import Shape
from sahhsc_gui.model.arrays import Ints, sealed
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import SITES, Problem
from sahhsc_gui.model.wording import counted, listing

_MANY_UNUSED = 10


class Assembly:
    def __init__(self, shapes: Sequence[Shape], base: Problem, context: Context) -> None:
        self._shapes, self._base, self._context = shapes, base, context
        is_placed = any(s.is_located for s in shapes if s.kind == "nodes") or (
            base.size > 0 and base.space != "schematic"
        )
        context.is_located = is_placed or any(shape.is_located for shape in shapes)
        self._lists = [
            PairList(s.header, s.roles, context, is_located=is_placed)
            for s in shapes
            if s.kind == "list" and s.header
        ]
        self.network = next((NetworkTable(shape.network, context) for shape in shapes if shape.network), None)
        self.nodes = NodeList([], [], "")

    def problem(self) -> Problem:
        """The base with the tables' data. Without coordinates it is schematic, with all nodes at 0."""
        context, keep = self._context, self._context.settings.keep
        if keep == "used" and not context.is_addition:
            if not self._used:
                raise InputError(
                    "--keep used: no list or labelled matrix of flows says which nodes are in use."
                )
            context.offers.append(Answer("Keep all nodes", "keep", "all"))
            return self._problem(self._used)
        try:
            problem = self._problem(None)
        except InputError as error:
            raise self._with_offer_to_keep_used(error) from None
        if not context.is_addition and "flows" in problem.given and problem.size > _MANY_UNUSED:
            used = len({self.nodes.find(label) for label in self._used} - {None})
            if used and problem.size - used >= max(used, _MANY_UNUSED):
                context.assumptions.append(f"The flows use only {used:,} of the {problem.size:,} nodes.")
                context.offers.append(_keep_used(used))
        return problem

    def todays_network(self, problem: Problem) -> Network | None:
        nodes = NodeList(problem.ids, problem.names, self.nodes.source)
        nodes.add_aliases(self._context.aliases or {})
        return self.network.read(nodes, problem) if self.network else None

    @cached_property
    def _used(self) -> set[str]:
        """The folded labels of the nodes that the flows or today's network name."""
        used = {label for pairs in self._lists if "flows" in pairs.roles for label in pairs.used_labels()}
        for shape in self._shapes:
            if shape.kind == "matrix" and "flows" in shape.roles:
                used |= {label for line in shape.labels for label in line if label}
        return used | {folded(label) for label in self.network.labels} if used and self.network else used

    def _with_offer_to_keep_used(self, error: InputError) -> InputError:
        """A master list may be too long, or faulty where no flow cares."""
        context = self._context
        is_about_flows = any(s.sheet.is_subject_of(str(error)) for s in self._shapes if s.roles == ("flows",))
        if context.is_addition or not self._used or is_about_flows:
            return error
        trial = copy(self)
        findings = {key: replace(finding, notes=[]) for key, finding in context.findings.items()}
        trial._context = replace(context, findings=findings, units={}, assumptions=[], offers=[])
        trial.nodes = NodeList([], [], "")
        try:
            trial._problem(self._used)
        except InputError as other:
            if isinstance(error, Ambiguity) or not isinstance(other, Ambiguity) or not len(trial.nodes):
                # Past the limit, what is wrong with the nodes in use matters more.
                return other if isinstance(error, TooManyNodes) and len(trial.nodes) else error
        question, answers = (
            (error.question, error.answers) if isinstance(error, Ambiguity) else (str(error), ())
        )
        count = len(trial.nodes)
        return Ambiguity(
            f"{question} The flows use only {counted(count, 'node')}.", [_keep_used(count), *answers]
        )

    def _problem(self, used: set[str] | None) -> Problem:
        shapes, base, context = self._shapes, self._base, self._context
        tables = self._node_tables(used)
        nodes = _known_nodes(base, tables, [s for s in shapes if s.kind == "nodes"], context)
        matrices = [(Matrix(s.sheet, nodes, context), s.roles) for s in shapes if s.kind == "matrix"]
        if nodes is None:
            nodes = self._nodes_of_pairs(
                [m for m, roles in matrices if used is None or "flows" in roles], tables, used
            )
        if not len(nodes):
            raise shapes[0].sheet.error("there are no nodes in it.")
        self.nodes = nodes
        problem = _with_tables(_with_nodes(base, nodes), tables, nodes, context)
        partial = NodeList(nodes.ids, nodes.names, nodes.source, is_partial=used is not None)
        for pairs in self._lists:
            if pairs.axes and problem.space == "schematic" and (found := pairs.coordinates(partial)):
                problem = replace(problem, positions=found.positions, space=found.space)
        read: list[Pairs] = [
            matrix.read(role, nodes if "flows" in roles else partial)
            for matrix, roles in matrices
            for role in roles
        ]
        read += [p for pairs in self._lists for p in pairs.read(nodes if "flows" in pairs.roles else partial)]
        for table in sorted(read, key=lambda table: table.role != "distances"):
            if (values := completed(table, nodes, problem, context)) is not None:
                problem = problem.with_given(table.role, sealed(np.ascontiguousarray(values)))
        return problem

    def _node_tables(self, used: set[str] | None) -> list[NodeTable]:
        shapes = sorted(
            (s for s in self._shapes if s.kind == "nodes"), key=lambda shape: not shape.is_located
        )
        tables: list[NodeTable] = []
        wanted = used
        for shape in shapes:
            assert shape.header
            is_first = not tables and not self._context.is_addition
            header = keyed_by(shape.header, self._used) if is_first else shape.header
            tables.append(table := NodeTable(header, self._context, wanted))
            wanted = wanted and wanted | {folded(label) for label in (*table.ids, *table.names) if label}
        return sorted((t for t in tables if t.size), key=lambda t: (t.coordinates is None, -t.size))

    def _nodes_of_pairs(
        self, matrices: list[Matrix], tables: list[NodeTable], used: set[str] | None
    ) -> NodeList:
        labelled = [matrix for matrix in matrices if matrix.is_labelled]
        lists = [pairs for pairs in self._lists if used is None or "flows" in pairs.roles]
        if labelled:
            nodes = max(labelled, key=lambda matrix: matrix.size).own_nodes()
        elif tables:
            nodes = tables[0].own_nodes()
        elif matrices:
            nodes = matrices[0].own_nodes()
        elif lists or self.network:
            nodes = _nodes_named_by([*lists, *filter(None, [self.network])])
            self._context.aliases = {}
        else:
            return NodeList([], [], "")
        self._context.assumptions.append(f"There is no table of nodes: they are those of {nodes.source}.")
        return nodes


def _keep_used(count: int) -> Answer:
    return Answer(f"Keep only the {counted(count, 'node')} in use", "keep", "used")


def _nodes_named_by(tables: Sequence[PairList | NetworkTable]) -> NodeList:
    spellings: dict[str, str] = {}
    for label in (label for table in tables for label in table.labels if label):
        spellings.setdefault(folded(label), folded(label) if is_count(label) else label)
    ids = list(spellings.values())
    check_nodes(max(tables, key=lambda table: len(table.labels)).sheet.place(), len(ids))
    numbered = all(map(is_count, ids))
    source = listing([table.sheet.title for table in tables])
    return NodeList(sorted(ids, key=int) if numbered else ids, [] if numbered else ids, source)


def _known_nodes(
    base: Problem, tables: list[NodeTable], shapes: list[Shape], context: Context
) -> NodeList | None:
    """The nodes of the open project and of the node table. A mere column of costs does not list them."""
    if not base.size:
        named = {shape.sheet.key for shape in shapes if "nodes" in shape.roles}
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
        made_up={
            name: np.pad(marks, (0, added), constant_values=np.nan) for name, marks in base.made_up.items()
        },
        hub_sites=base.hub_sites + free,
        central_sites=base.central_sites + free,
    )


def _with_tables(problem: Problem, tables: list[NodeTable], nodes: NodeList, context: Context) -> Problem:
    names = list(problem.names)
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
        context.areas |= {
            nodes.ids[n]: area for n, area in zip(positions, table.areas, strict=True) if any(area)
        }
        for field, values in table.columns.items():
            claim(field, table, positions, values)
            known = ~np.isnan(values)
            problem = problem.with_cells(field, positions[known], values[known])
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
