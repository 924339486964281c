"""A proposal for each table: what kind it is, and which data it could hold."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath
from typing import Literal

from sahhsc_gui.files.importing.columns import Known, columns_of
from sahhsc_gui.files.importing.dates import is_date
from sahhsc_gui.files.importing.ends import Columns, has_end_coordinates, has_plain_ends, with_ends
from sahhsc_gui.files.importing.frame import Frame, find_frame
from sahhsc_gui.files.importing.headers import ENDS, names_cargo, pair_field
from sahhsc_gui.files.importing.network_table import network_header
from sahhsc_gui.files.importing.node_columns import node_header, node_labels, with_areas, with_guesses
from sahhsc_gui.files.importing.node_list import folded
from sahhsc_gui.files.importing.numbers import is_word, looks_numeric
from sahhsc_gui.files.importing.parameter_table import parameter_cells
from sahhsc_gui.files.importing.quantities import find_quantities
from sahhsc_gui.files.importing.records import Header, find_header
from sahhsc_gui.files.importing.settings import LIST_FIELDS, NODE_FIELDS, Ambiguity, Settings
from sahhsc_gui.files.importing.sheet import Sheet
from sahhsc_gui.files.importing.vocabulary import (
    is_total,
    node_field,
    role_named,
    roles_named,
    vague_role,
    words,
)
from sahhsc_gui.model.problem import COLUMNS, MATRICES, MAX_NODES

Kind = Literal["parameters", "nodes", "network", "matrix", "list", "other"]

_SAMPLE = 50
_WIDEST_LIST = 200
_LOCATING = {"lat", "x"}


@dataclass(frozen=True)
class Shape:
    sheet: Sheet
    kind: Kind
    roles: tuple[str, ...] = ()
    """Empty if nothing tells what its values are."""
    header: Header | None = None
    spare_roles: tuple[str, ...] = ()
    """What it gives only if no other table does."""
    network: Header | None = None
    """Its columns of today's network, which a node table may have too."""
    labels: tuple[list[str], ...] = ()
    """Lines of folded ids or names, if it surely lists the nodes."""
    note: str = ""

    @property
    def is_located(self) -> bool:
        if self.header is None:
            return False
        return bool(_LOCATING & self.header.matches.keys()) or has_end_coordinates(self.header)


def shape_of(sheet: Sheet, chosen: tuple[str, ...], known: Known, settings: Settings) -> Shape:
    """`chosen` holds the roles that the user gave the sheet. The surer tests come first."""
    table = _Table(sheet, chosen, known, settings)
    if sheet.exact:
        return table.as_exported()
    return (
        table.as_parameters()
        or table.as_labelled_matrix()
        or table.as_network()
        or table.as_list(by_place=False)
        or table.as_nodes()
        or table.as_list(by_place=True)
        or table.as_bare_matrix()
        or table.as_last_resort()
    )


def _names(sheet: Sheet) -> list[str]:
    """The sheet's name, its file's name, its titles and its corner: the first that names a role counts."""
    names = [sheet.name, PurePath(sheet.file).stem if sheet.is_alone else ""]
    titles = []
    for row in sheet.rows[:5]:
        cells = [sheet.text(row, column) for column in sheet.filled[row].nonzero()[0][:_SAMPLE]]
        is_split = sheet.part and sheet.delimiter == " " and all(map(is_word, cells)) and len(cells) < 5
        titles.append(" ".join(cells) if is_split and row == sheet.rows[0] else cells[0])
        if len(cells) > 1:
            break
    if not sheet.part:
        return names + titles
    # The name of a sheet with several tables can only be that of the first.
    return titles + [name for name in names if sheet.part == 1 and len(roles_named(name)) < 2]


class _Table:
    def __init__(self, sheet: Sheet, chosen: tuple[str, ...], known: Known, settings: Settings) -> None:
        self.sheet, self.chosen, self.known, self.settings = sheet, chosen, known, settings
        self.names = _names(sheet)
        hints = list(chosen) or [role for name in self.names if (role := role_named(name))]
        self.hint = hints[0] if hints else None
        self.named = [role for role in hints if role in MATRICES][: len(chosen) or 1]
        name = f"{sheet.name} {PurePath(sheet.file).stem if sheet.is_alone else ''}"
        self.vague = vague_role(" ".join(self.names) if sheet.part else name)
        self.may_be_pairs = not chosen or bool(self.named)

    @cached_property
    def pairs(self) -> Header:
        header = find_header(self.sheet, LIST_FIELDS, pair_field, self.settings)
        if len(header.matches) > 1 and not any(is_date(text) for text in self._texts(header.row)):
            return header
        # A log may have no number that shows where its header ends, and a row of it may hold a word we know.
        rows = self.sheet.rows[:_SAMPLE]
        counts = self.sheet.filled[rows].sum(axis=1)
        top, *below = rows[(counts >= max(counts.max() - 1, min(counts.max(), 2))).argmax() :].tolist()
        if header.row >= 0 and not self._is_record(header.row):
            return header
        is_header = all(map(is_word, self._texts(top))) and not self._is_record(top)
        row = top if is_header and below and self._is_record(below[0]) else -1
        if row == header.row or (row < 0 and header.row <= top and not any(map(is_date, self._texts(top)))):
            return header
        return replace(header, row=row, matches={f: header.matches[f] for f in header.chosen})

    def _texts(self, row: int) -> list[str]:
        return [self.sheet.text(row, column) for column in self.sheet.filled[row].nonzero()[0][:_SAMPLE]]

    def _is_record(self, row: int) -> bool:
        texts = self._texts(row)
        return any(map(is_date, texts)) or sum(folded(text) in self.known for text in texts) > 1

    @cached_property
    def columns(self) -> Columns:
        return columns_of(self.pairs)

    @cached_property
    def nodes(self) -> Header:
        return node_header(self.sheet, self.hint, self.settings)

    @cached_property
    def facts(self) -> set[str]:
        return self.nodes.matches.keys() - {"id", "name"}

    def _matrix(self, frame: Frame | None = None) -> Shape:
        labels = (
            tuple(["" if is_total(label) else folded(label) for label in line] for line in frame.across())
            if frame
            else ()
        )
        return Shape(self.sheet, "matrix", tuple(self.named) or self.vague, labels=labels)

    def as_exported(self) -> Shape:
        sheet = self.sheet
        if sheet.name == "nodes":
            return self._node_table(find_header(sheet, NODE_FIELDS, node_field, self.settings), "nodes")
        if sheet.name == "network":
            return Shape(
                sheet, "network", ("network",), network=network_header(sheet, True, {}, self.settings)
            )
        if sheet.name == "parameters":
            return Shape(sheet, "parameters", ("parameters",))
        return Shape(sheet, "matrix", self.chosen or (sheet.name,))

    def as_parameters(self) -> Shape | None:
        sheet, found = self.sheet, Shape(self.sheet, "parameters", ("parameters",))
        if self.chosen:
            return found if self.chosen == ("parameters",) else None
        if self._is_one_number():
            return found if parameter_cells(sheet) else Shape(sheet, "other", note="it is a single number")
        if self.hint not in (None, "parameters") or len(sheet.columns) > 20:
            return None
        count = len(parameter_cells(sheet))
        return found if count >= (1 if self.hint else max(2, len(sheet.rows) / 2)) else None

    def _is_one_number(self) -> bool:
        """Models in the literature have a sheet for each symbol, and one for the number of nodes."""
        if self.hint not in (None, "nodes") or len(self.sheet.rows) > 2 or self.sheet.filled.sum() > 2:
            return False
        cells = self.sheet.cells[self.sheet.filled].tolist()
        says_count = {"num", "number", "count", "n", "nb"} & {*words(" ".join(self.names))}
        return looks_numeric(cells[-1]) and (len(cells) == 1 or bool(says_count))

    def as_labelled_matrix(self) -> Shape | None:
        """The same labels run down and across, as in no other kind of table."""
        sheet, pairs = self.sheet, self.pairs
        if not self.may_be_pairs or len(sheet.rows) > min(2 * len(sheet.columns) + 20, MAX_NODES + 100):
            return None
        # Headers such as i and j, or O and D, could as well be the ids of nodes.
        ends = [pairs.text(column) for end in ENDS for column in pairs.matches.get(end, ())[:1]]
        if has_plain_ends(pairs) and len(pairs.matches) > 2 and min(map(len, ends)) > 1:
            return None
        try:
            frame = find_frame(sheet)
        except Ambiguity:
            return self._matrix()
        return self._matrix(frame) if frame.is_mirrored else None

    def as_network(self) -> Shape | None:
        if (self.chosen and "network" not in self.chosen) or len(self.sheet.columns) > _WIDEST_LIST:
            return None
        is_named = any(
            re.search(r"(?i)network|assign|allocation|baseline|zuordnung", name) for name in self.names
        )
        is_named = is_named and not self.facts - {"hub", "central"}
        if not self.chosen and (has_plain_ends(self.pairs) or self.named):
            return None
        header = network_header(self.sheet, is_named, self.known, self.settings, is_chosen=bool(self.chosen))
        if header is None:
            return None
        # Its first header is Node, which does not make it the table of nodes.
        is_node_table = "nodes" in self.chosen or "nodes" in map(
            role_named, self.names[: 1 if self.sheet.part else 2]
        )
        if (
            _LOCATING & self.facts
            or (is_node_table and not is_named)
            or (self.hint == "nodes" and self.facts - {"hub", "central"})
        ):
            matches = {f: columns for f, columns in self.nodes.matches.items() if f not in ("hub", "central")}
            nodes = self._node_table(*self._guessed(replace(self.nodes, matches=matches), "nodes"))
            return replace(nodes, roles=("nodes", "network"), network=header)
        return Shape(self.sheet, "network", ("network",), network=header)

    def as_list(self, by_place: bool) -> Shape | None:
        if not self.may_be_pairs or len(self.sheet.columns) > _WIDEST_LIST:
            return None
        if not by_place and self._is_rather_nodes():
            return None
        header = with_ends(self.pairs, self.columns, self.known, by_place=by_place)
        return self._list(header) if header else None

    def _list(self, header: Header) -> Shape:
        found = find_quantities(header, self.columns, self.named, self.vague, bool(self.chosen))
        return Shape(self.sheet, "list", found.roles, found.header, found.spare_roles)

    def _is_rather_nodes(self) -> bool:
        """A table with one row a node may name a second node in each, such as its nearest port."""
        if has_plain_ends(self.pairs):
            return self.nodes.sheet.sideways and len(self.facts) > 1
        if has_end_coordinates(self.pairs) or (self.named and not _LOCATING & self.facts):
            return False
        if self.hint in ("nodes", *COLUMNS) or _LOCATING & self.facts:
            return True
        keys = [self.columns.get(c) for field in ("id", "name") for c in self.nodes.matches.get(field, ())]
        is_keyed = bool(keys) and not any(key and key.repeats for key in keys)
        return is_keyed and bool(self.facts or len(keys) > 1) and not self.pairs.matches.keys() & {*MATRICES}

    def as_nodes(self) -> Shape | None:
        hint, facts, is_located = self.hint, self.facts, bool(_LOCATING & self.facts)
        if self.chosen and self.named:
            return None
        if not (hint in ("nodes", *COLUMNS) or facts or len(self.nodes.matches) > 1):
            return None
        if self.named and not is_located and not (facts and hint not in MATRICES):
            return None
        header, role, note = self._guessed(self.nodes, hint if self.chosen or not is_located else "nodes")
        if header.matches.keys() - {"id", "name", "country", "region"} or hint == "nodes":
            return self._node_table(header, role, note)
        # A few columns of labels list the nodes, unless they are a mere summary beside another table.
        return (
            self._node_table(header, role, note)
            if len(self.sheet.columns) <= 3 and self.sheet.part < 2
            else None
        )

    def _guessed(self, header: Header, hint: str | None) -> tuple[Header, str, str]:
        header, note = with_guesses(header, hint, self.known)
        return header, self.hint if self.hint in COLUMNS and self.hint and not self.facts else "nodes", note

    def _node_table(self, header: Header, role: str, note: str = "") -> Shape:
        is_sure = role == "nodes" and (self.hint == "nodes" or bool(_LOCATING & header.matches.keys()))
        keys = [column for field in ("id", "name") for column in header.matches.get(field, ()) if is_sure]
        labels = tuple(node_labels(header, column) for column in keys)
        return Shape(self.sheet, "nodes", (role,), header, labels=labels, note=note)

    def as_bare_matrix(self) -> Shape | None:
        sheet = self.sheet
        numbers = sum(
            cell != "" and not is_word(cell) for cell in sheet.cells[sheet.rows[:_SAMPLE], :_SAMPLE].flat
        )
        if numbers > 3 and self._is_square():
            return self._matrix()
        is_named = self.named and (numbers or self.chosen or sheet.is_alone)
        return self._matrix() if is_named and not self._end_candidates() else None

    def _is_square(self) -> bool:
        if abs(len(self.sheet.rows) - len(self.sheet.columns)) > 20:
            return False
        frame = find_frame(self.sheet, labels="no")
        return len(frame.rows) == len(frame.columns) > 1

    def _end_candidates(self) -> list[int]:
        """Of a table under a header that has columns of words, and far fewer columns of numbers than rows."""
        if self.pairs.row < 0 or len(self.sheet.columns) > _WIDEST_LIST:
            return []
        texts = [n for n, c in self.columns.items() if c.is_dense and c.could_name_nodes and not c.is_numeric]
        height = int((self.sheet.rows > self.pairs.row).sum())
        is_matrix = len(self.columns) - len(texts) >= max(height - 1, 2) and not self.pairs.matches
        return texts if len(texts) > 1 and not is_matrix else []

    def as_last_resort(self) -> Shape:
        """What it could be, if the import would otherwise have no flows or no nodes."""
        has_flows = "flows" in self.pairs.matches or any(
            names_cargo(self.pairs.text(c)) for c in self.sheet.columns[:_SAMPLE]
        )
        if (texts := self._end_candidates()) and (self.named or self.vague or has_flows):
            named = {end: self.pairs.matches[end] for end in ENDS if end in self.pairs.chosen}
            ends = {end: [c for c in texts if [c] not in named.values()] for end in ENDS if end not in named}
            shape = self._list(
                replace(self.pairs, matches={**self.pairs.matches, **ends}, doubtful=tuple(ends))
            )
            is_asked_for = self.chosen or (self.named and not self.sheet.name)
            return (
                shape
                if is_asked_for
                else replace(
                    shape,
                    kind="list",
                    roles=(),
                    spare_roles=shape.roles,
                    note="it is no table of nodes or pairs",
                )
            )
        if "name" in self.nodes.matches and not self.nodes.sheet.sideways:
            return Shape(
                self.sheet,
                "nodes",
                (),
                with_areas(self.nodes),
                spare_roles=("nodes",),
                note="it is no table of nodes or pairs",
            )
        return Shape(self.sheet, "other")
