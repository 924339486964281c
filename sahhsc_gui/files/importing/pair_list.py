"""Reading a list of origin, destination and value, or a log with one row a shipment."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sahhsc_gui.files.importing.blocks import Block, read_numbers
from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.dates import for_period
from sahhsc_gui.files.importing.gaps import LENGTHS, Pairs, Roads
from sahhsc_gui.files.importing.headers import ENDS
from sahhsc_gui.files.importing.node_list import NodeList, folded
from sahhsc_gui.files.importing.node_table import Coordinates, checked_coordinates
from sahhsc_gui.files.importing.numbers import fault_in
from sahhsc_gui.files.importing.records import Header, read_records
from sahhsc_gui.files.importing.settings import COUNT_ROWS, LIST_FIELDS, Answer
from sahhsc_gui.files.importing.sheet import label, quoted
from sahhsc_gui.files.importing.trip_times import trip_times
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.wording import counted, listing

_AXES = (("lon", "lat"), ("x", "y"))
_SAME_SPOT = 1e-4
"""Of the map's extent: coordinates that differ by less were merely rounded otherwise."""


class PairList:
    def __init__(self, header: Header, roles: Sequence[str], context: Context, *, is_located: bool) -> None:
        """`is_located` says that the nodes have coordinates from elsewhere."""
        self._context, self.roles = context, tuple(roles)
        has_labels = all(end in header.matches for end in ENDS)
        axes = [a for a in _AXES if all(f"{end}_{axis}" in header.matches for end in ENDS for axis in a)]
        self.axes: tuple[str, ...] = axes[0] if axes and not (is_located and has_labels) else ()
        fields = [*ENDS, *roles, *(f"{end}_{axis}" for end in ENDS for axis in self.axes)]
        fields += ["date"] * ("flows" in roles) + ["departures"] * ("times" in roles)
        matches = {field: columns for field, columns in header.matches.items() if field in fields}
        self._records = read_records(replace(header, matches=matches), LIST_FIELDS, context)
        self.sheet = self._records.sheet
        self._end_columns = [
            self._records.fields[end if has_labels else f"{end}_{axes[0][0]}"] for end in ENDS
        ]
        context.progress(f"Reading the pairs of {self.sheet.title}", 0)
        self._points = self._end_points() if self.axes else np.empty((0, 2))
        self.labels, self._codes = self._labels() if has_labels else self._numbered_spots()
        """Each label once, in the order in which they first appear; and the label of each end of each row."""
        pairs = len(np.unique(self._codes[::2] * len(self.labels) + self._codes[1::2]))
        rows = len(self._records.rows)
        more = f", in {counted(rows, 'row')}" if rows > pairs else ""
        context.finding(self.sheet).form = f"a list of {counted(pairs, 'pair')}{more}"

    def _labels(self) -> tuple[list[str], Ints]:
        cells = self.sheet.cells[np.ix_(self._records.rows, np.array(self._end_columns))].ravel()
        codes = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
        self._codes = np.fromiter(map(codes.__getitem__, cells), dtype=np.intp, count=cells.size)
        for cell, code in codes.items():
            if fault_in(cell):
                self.sheet.check_label(*self.locate(code))
        return [label(cell) for cell in codes], self._codes

    def _end_points(self) -> Floats:
        """One row for each end of each row."""
        rows, fields = self._records.rows, self._records.fields
        blocks = [
            Block(axis, rows, np.array([fields[f"{end}_{axis}"] for end in ENDS])) for axis in self.axes
        ]
        return np.column_stack([values.ravel() for values in read_numbers(self.sheet, blocks, self._context)])

    def _point_cell(self, position: int, axis: int) -> tuple[int, int]:
        row, end = divmod(int(position), 2)
        return int(self._records.rows[row]), self._records.fields[f"{ENDS[end]}_{self.axes[axis]}"]

    def _numbered_spots(self) -> tuple[list[str], Ints]:
        for position, axis in np.argwhere(np.isnan(self._points))[:1]:
            raise self.sheet.error(f"the {self.axes[axis]} is missing.", *self._point_cell(position, axis))
        _, firsts, codes = np.unique(self._points @ [1, 1j], return_index=True, return_inverse=True)
        self._context.note(self.sheet, "It names no places, so each position is a node.")
        return [str(number + 1) for number in range(len(firsts))], firsts.argsort().argsort()[codes]

    def locate(self, code: int) -> tuple[int, int]:
        """The first cell with this label."""
        row, end = divmod(int(np.argmax(self._codes == code)), 2)
        return int(self._records.rows[row]), self._end_columns[end]

    def used_labels(self) -> set[str]:
        return {folded(text) for text in self.labels if text}

    def coordinates(self, nodes: NodeList) -> Coordinates | None:
        """Those that it gives beside its ends, in the order of the nodes; None unless it has all."""
        ends = nodes.resolve(self.sheet, self.labels, self.locate, self._context)[self._codes]
        given = np.flatnonzero(~np.isnan(self._points).any(axis=1) & (ends < len(nodes)))
        placed, firsts = np.unique(ends[given], return_index=True)
        if len(placed) < len(nodes):
            absent = listing([nodes.label(node) for node in np.setdiff1d(np.arange(len(nodes)), placed)])
            has_lengths = any({*LENGTHS} & {*finding.roles} for finding in self._context.findings.values())
            if len(placed) and not has_lengths:
                raise self.sheet.error(f"it gives coordinates, but none for {absent}.")
            self._context.note(self.sheet, f"Its coordinates are not used, as it has none for {absent}.")
            return None
        firsts = given[firsts]
        positions = self._points[firsts]
        moved = np.abs(self._points[given] - positions[ends[given]]).max(axis=1) > _SAME_SPOT * np.ptp(
            positions
        )
        if moved.any():
            unsteady = np.unique(ends[given][moved])
            for node in unsteady:
                positions[node] = np.median(self._points[given[ends[given] == node]], axis=0)
            names = listing([nodes.label(node) for node in unsteady])
            self._context.note(self.sheet, f"It gives several positions for {names}: the middle one counts.")
        return checked_coordinates(
            self.sheet, positions, self.axes, lambda n, axis: self._point_cell(firsts[n], axis), self._context
        )

    def read(self, nodes: NodeList) -> list[Pairs]:
        records, context = self._records, self._context
        ends = nodes.resolve(self.sheet, self.labels, self.locate, context)[self._codes].reshape(-1, 2)
        caption = self.sheet.caption(max(records.header.row, 0))
        roles = [role for role in self.roles if role in records.fields]
        blocks = read_numbers(self.sheet, [records.block(role, caption) for role in roles], context)
        numbers = {role: block.ravel() for role, block in zip(roles, blocks, strict=True)}
        if "flows" in self.roles:
            numbers["flows"] = self._flows(numbers.get("flows"))
        if "times" in numbers:
            numbers["times"] = trip_times(numbers, ends, records, context)
        return [self._pairs(role, ends, values, len(nodes)) for role, values in numbers.items()]

    def _flows(self, amounts: Floats | None) -> Floats:
        records, context = self._records, self._context
        if amounts is None:
            amounts = np.ones(len(records.rows))
            context.note(self.sheet, "Each row counts as one shipment.")
            if not context.is_addition:
                context.units["flow"] = context.units.get("flow") or "shipments"
        elif records.header.may_count_rows and "date" in records.fields:
            context.offers.append(
                Answer("Count the rows instead", "column", COUNT_ROWS, f"{self.sheet.key}:flows")
            )
        if "date" in records.fields:
            return for_period(amounts, self.sheet, records.rows, records.fields["date"], context)
        return amounts

    def _pairs(self, role: str, ends: Ints, numbers: Floats, size: int) -> Pairs:
        sheet, context = self.sheet, self._context
        is_inside = (ends < size).all(axis=1)
        beyond = ~is_inside & ~np.isnan(numbers)
        bypasses = Roads(ends[beyond], numbers[beyond]) if role in LENGTHS and beyond.any() else None
        rows, column = self._records.rows[is_inside], self._records.fields.get(role, self._end_columns[0])
        keys, numbers = ends[is_inside, 0] * size + ends[is_inside, 1], numbers[is_inside]
        values = self._combined(role, keys, numbers, rows, size)
        matrix = values.reshape(size, size)
        one_way = np.isnan(matrix) & ~np.isnan(matrix.T)
        directions = context.settings.directions
        if (directions == "both" if role == "flows" else directions != "one") and one_way.any():
            matrix = np.where(one_way, matrix.T, matrix)
            context.note(sheet, "A pair that is listed in one direction counts for both.")

        def place(origin: int, destination: int) -> str:
            listed = np.flatnonzero(keys == origin * size + destination)
            return sheet.place(rows[listed[0]], column) if len(listed) else sheet.place()

        blanks = keys[np.isnan(matrix.ravel()[keys]) & (keys % (size + 1) > 0)]
        blank = divmod(int(blanks[0]), size) if len(blanks) else None
        return Pairs(sheet, role, matrix, place, True, blank, bypasses)

    def _combined(self, role: str, keys: Ints, numbers: Floats, rows: Ints, size: int) -> Floats:
        """One value a pair, from all its rows."""
        sheet, given = self.sheet, ~np.isnan(numbers)
        values = np.full(size * size, np.nan)
        if role == "flows":
            uses = np.bincount(keys[given], minlength=size * size)
            values[uses > 0] = np.bincount(keys[given], numbers[given], size * size)[uses > 0]
            if (uses > 1).any() and role in self._records.fields:
                self._context.note(
                    sheet, f"Repeated pairs were summed: {counted(int((uses > 1).sum()), 'pair')}."
                )
            return values
        np.fmin.at(values, keys, numbers)
        for index in np.flatnonzero(given & (numbers != values[keys]))[:1]:
            # Two lengths for a pair are two routes. Two costs alone are more likely a slip.
            if not {*LENGTHS} & {*self.roles}:
                column = self._records.fields[role]
                other = rows[np.argmax((keys == keys[index]) & (numbers == values[keys]))]
                cause = f"this pair is repeated, with {quoted(sheet.cells[other, column])} in"
                raise sheet.error(f"{cause} {sheet.address(other, column)}.", rows[index], column)
            least = "shortest" if role in LENGTHS else "cheapest"
            self._context.note(sheet, f"Where a pair has several routes, the {least} counts.")
        return values
