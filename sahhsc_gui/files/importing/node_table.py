"""Reading a table with one row a node."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sahhsc_gui.files.importing.blocks import COORDINATES, read_numbers
from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.limits import check_nodes
from sahhsc_gui.files.importing.node_list import NodeList, check_distinct, folded, is_count
from sahhsc_gui.files.importing.records import Header, Records, read_records
from sahhsc_gui.files.importing.settings import NODE_FIELDS, Ambiguity, Answer
from sahhsc_gui.files.importing.sheet import Sheet, quoted
from sahhsc_gui.files.importing.vocabulary import SITE_WORDS
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.problem import COLUMNS, Site, Space
from sahhsc_gui.model.wording import counted


@dataclass(frozen=True)
class Coordinates:
    space: Space
    positions: Floats


class NodeTable:
    def __init__(self, header: Header, context: Context, used: Collection[str] | None = None) -> None:
        """With `used`, only the rows with one of these folded ids or names are read."""
        self._context = context
        records = read_records(header, NODE_FIELDS, context)
        self.sheet = records.sheet
        self._key = next((field for field in ("id", "name") if field in records.fields), None)
        listed = len(records.rows)
        records = self._records = records if used is None else _in_use(records, used, context)
        self.size = len(records.rows)
        side = ", laid on its side" if self.sheet.sideways else ""
        among = f" in use, of {listed:,} rows" if listed > self.size else ""
        context.finding(self.sheet).form = counted(self.size, "node") + among + side
        self.names = records.texts("name", self.sheet.exact) if "name" in records.fields else [""] * self.size
        self.areas = list(
            zip(
                *(
                    records.texts(f) if f in records.fields else [""] * self.size
                    for f in ("country", "region")
                ),
                strict=True,
            )
        )
        self.ids = self._ids()
        check_nodes(self.sheet.place(), len(set(self.ids)))
        if self._key:
            check_distinct(self.sheet, self.ids, self.ids, self._locate)
        fields = [field for field in (*COORDINATES, *COLUMNS) if field in records.fields]
        caption = self.sheet.caption(max(header.row, 0)) if len(fields) == 1 else ""
        arrays = read_numbers(self.sheet, [records.block(field, caption) for field in fields], context)
        numbers = {f: a.ravel() for f, a in zip(fields, arrays, strict=True) if not np.isnan(a).all()}
        self.columns = {field: values for field, values in numbers.items() if field in COLUMNS}
        self.coordinates = _coordinates(records, numbers, context)
        self.sites = {level: self._sites(level) for level in ("hub", "central") if level in records.fields}

    def _ids(self) -> list[str]:
        if not self._key:
            return [str(number + 1) for number in range(self.size)]
        ids = self._records.texts(self._key, self.sheet.exact)
        if self.sheet.exact:
            return ids
        # Two towns of one name differ in their region or country.
        uses = Counter(ids if self._key == "name" else ())
        ids = [
            ", ".join(filter(None, [x, *area[::-1]])) if x and uses[x] > 1 else x
            for x, area in zip(ids, self.areas, strict=True)
        ]
        return [folded(node) if is_count(node) else node for node in ids]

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


def _in_use(records: Records, used: Collection[str], context: Context) -> Records:
    sheet, keys = (
        records.sheet,
        [records.fields[field] for field in ("id", "name") if field in records.fields],
    )
    is_used, left = np.full(len(records.rows), not keys), set(used)
    # A label is an id before it is a name, so that a namesake of an id stays out.
    for column in keys:
        labels = [folded(sheet.text(row, column)) for row in records.rows]
        is_used |= np.array([label in left for label in labels], dtype=bool)
        left -= {*labels}
    if not keys and all(map(is_count, used)):
        raise sheet.error("it has no ids, so its nodes in use cannot be told from the others.")
    finding = context.finding(sheet)
    finding.body = finding.body and (records.rows[is_used], finding.body[1])
    return replace(records, rows=records.rows[is_used])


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
    return checked_coordinates(
        sheet, positions, axes, lambda n, axis: (records.rows[n], records.fields[axes[axis]]), context
    )


def checked_coordinates(
    sheet: Sheet,
    positions: Floats,
    axes: Sequence[str],
    locate: Callable[[int, int], tuple[int, int]],
    context: Context,
) -> Coordinates:
    """`locate` gives the cell for a node and an axis."""
    choice = context.settings.coordinates
    if axes[0] == "x" or choice == "plane":
        return Coordinates("plane", positions)
    found = Coordinates("geographic", positions)
    if choice == "swapped":
        found = replace(found, positions=positions[:, ::-1])
    for node, axis in np.argwhere(np.abs(found.positions) > (360, 90))[:1]:
        cell = locate(node, 1 - axis if choice == "swapped" else axis)
        answers = [Answer("They are x and y on a plane", "coordinates", "plane")]
        if (np.abs(positions) <= (90, 360)).all():
            answers.insert(0, Answer("Latitude and longitude are swapped", "coordinates", "swapped"))
        what = ("longitude: it is beyond 360", "latitude: it is beyond 90")[axis]
        raise Ambiguity(f"{sheet.place(*cell)}: {quoted(sheet.cells[cell])} cannot be a {what}.", answers)
    return found
