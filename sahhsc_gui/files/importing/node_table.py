"""Reading a table with one row a node."""

from dataclasses import dataclass, replace

import numpy as np

from sahhsc_gui.files.importing.blocks import COORDINATES, read_numbers
from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.limits import check_nodes
from sahhsc_gui.files.importing.node_list import NodeList, check_distinct, folded, is_count
from sahhsc_gui.files.importing.records import Header, Records, read_records
from sahhsc_gui.files.importing.settings import NODE_FIELDS, Ambiguity, Answer
from sahhsc_gui.files.importing.sheet import quoted
from sahhsc_gui.files.importing.vocabulary import SITE_WORDS
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.problem import COLUMNS, MAX_NODES, Site, Space
from sahhsc_gui.model.wording import counted


@dataclass(frozen=True)
class Coordinates:
    space: Space
    positions: Floats


class NodeTable:
    def __init__(self, header: Header, context: Context) -> None:
        self._context, self.sheet = context, header.sheet
        # Far too long a table is refused before its rows are sorted from its totals and remarks.
        if (count := int((self.sheet.rows > header.row).sum())) > 2 * MAX_NODES:
            check_nodes(self.sheet.place(), count)
        records = self._records = read_records(header, NODE_FIELDS, context)
        self.size = len(records.rows)
        check_nodes(self.sheet.place(), self.size)
        side = ", laid on its side" if self.sheet.sideways else ""
        context.finding(self.sheet).form = counted(self.size, "node") + side
        self._key = next((field for field in ("id", "name") if field in records.fields), None)
        self.names = records.texts("name", self.sheet.exact) if "name" in records.fields else [""] * self.size
        self.ids = [str(number + 1) for number in range(self.size)]
        if self._key:
            self.ids = records.texts(self._key, self.sheet.exact)
            if not self.sheet.exact:
                self.ids = [folded(node) if is_count(node) else node for node in self.ids]
            check_distinct(self.sheet, self.ids, self.ids, self._locate)
        fields = [field for field in (*COORDINATES, *COLUMNS) if field in records.fields]
        caption = self.sheet.caption(max(header.row, 0)) if len(fields) == 1 else ""
        arrays = read_numbers(self.sheet, [records.block(field, caption) for field in fields], context)
        numbers = {f: a.ravel() for f, a in zip(fields, arrays, strict=True) if not np.isnan(a).all()}
        self.columns = {field: values for field, values in numbers.items() if field in COLUMNS}
        self.coordinates = _coordinates(records, numbers, context)
        self.sites = {level: self._sites(level) for level in ("hub", "central") if level in records.fields}

    def _locate(self, position: int) -> tuple[int, int]:
        return int(self._records.rows[position]), self._records.fields[self._key or "id"]

    def own_nodes(self) -> NodeList:
        return NodeList(self.ids, self.names, self.sheet.title)

    def positions_in(self, nodes: NodeList) -> Ints:
        if not self._key:
            if self.size != len(nodes):
                cause = (
                    f"it has no ids, and {self.size:,} rows for the {len(nodes):,} nodes of {nodes.source}."
                )
                raise self.sheet.error(cause)
            return np.arange(self.size)
        by_name = [nodes.find(name) for name in self.names]
        by_id = [nodes.find(node) for node in self.ids]
        labels = self.names if None in by_id and None not in by_name else self.ids
        positions = nodes.resolve(self.sheet, labels, self._locate, self._context)
        check_distinct(self.sheet, labels, positions.tolist(), self._locate)
        for index, node in enumerate(by_name):
            if node not in (None, positions[index]) and nodes.names[node or 0] == self.names[index]:
                cause = f"{quoted(self.names[index])} has another id in {nodes.source}."
                raise self.sheet.error(cause, *self._locate(index))
        return positions

    def _sites(self, level: str) -> list[Site]:
        records, sites = self._records, []
        for row, text in zip(records.rows, records.texts(level), strict=True):
            if (site := SITE_WORDS.get(folded(text))) is None:
                raise self.sheet.error(
                    f"{quoted(text)} is not may, must or never.", row, records.fields[level]
                )
            if text and site == "may" != text.casefold():
                self._context.note(self.sheet, f"In the {level} column, {quoted(text)} was read as may.")
            sites.append(site)
        return sites


def _coordinates(records: Records, numbers: dict[str, Floats], context: Context) -> Coordinates | None:
    sheet = records.sheet
    axes = next((pair for pair in (("lon", "lat"), ("x", "y")) if {*pair} <= numbers.keys()), None)
    if axes is None:
        for one, other in (("lon", "lat"), ("lat", "lon"), ("x", "y"), ("y", "x")):
            if one in numbers:
                raise sheet.error(
                    f"it has {one} but no {other}.", max(records.header.row, 0), records.fields[one]
                )
        return None
    positions = np.column_stack([numbers[axis] for axis in axes])
    for node, axis in np.argwhere(np.isnan(positions))[:1]:
        raise sheet.error(f"the {axes[axis]} is missing.", records.rows[node], records.fields[axes[axis]])
    choice = context.settings.coordinates
    if axes[0] == "x" or choice == "plane":
        return Coordinates("plane", positions)
    found = Coordinates("geographic", positions)
    if choice == "swapped":
        found, axes = replace(found, positions=positions[:, ::-1]), (axes[1], axes[0])
    for node, axis in np.argwhere(np.abs(found.positions) > (360, 90))[:1]:
        cell = records.rows[node], records.fields[axes[axis]]
        answers = [Answer("They are x and y on a plane", "coordinates", "plane")]
        if (np.abs(positions) <= (90, 360)).all():
            answers.insert(0, Answer("Latitude and longitude are swapped", "coordinates", "swapped"))
        what = ("longitude: it is beyond 360", "latitude: it is beyond 90")[axis]
        raise Ambiguity(f"{sheet.place(*cell)}: {quoted(sheet.cells[cell])} cannot be a {what}.", answers)
    return found
