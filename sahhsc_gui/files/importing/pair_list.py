"""Reading a list of origin, destination and value."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sahhsc_gui.files.importing.blocks import read_numbers
from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.gaps import LENGTHS, Pairs
from sahhsc_gui.files.importing.node_list import Locate, NodeList
from sahhsc_gui.files.importing.records import Header, read_records
from sahhsc_gui.files.importing.settings import LIST_FIELDS
from sahhsc_gui.files.importing.sheet import label, quoted
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.wording import counted

ENDS = ("origin", "destination")


class PairList:
    def __init__(self, header: Header, roles: Sequence[str], context: Context) -> None:
        self._context, self.sheet = context, header.sheet
        matches = {field: columns for field, columns in header.matches.items() if field in (*ENDS, *roles)}
        self._records = read_records(replace(header, matches=matches), LIST_FIELDS, context)
        self._end_columns = [self._records.fields[end] for end in ENDS]
        cells = self.sheet.cells[np.ix_(self._records.rows, np.array(self._end_columns))].ravel()
        codes = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
        self._codes = np.fromiter(map(codes.__getitem__, cells), dtype=np.intp, count=cells.size)
        self.labels = [label(cell) for cell in codes]
        """Each once, in the order in which they first appear."""
        self.locate: Locate = self._first_cell
        context.finding(self.sheet).form = f"a list of {counted(len(self._records.rows), 'pair')}"

    def _first_cell(self, code: int) -> tuple[int, int]:
        row, end = divmod(int(np.argmax(self._codes == code)), 2)
        return int(self._records.rows[row]), self._end_columns[end]

    def read(self, roles: Sequence[str], nodes: NodeList) -> list[Pairs]:
        ends = nodes.resolve(self.sheet, self.labels, self.locate, self._context)[self._codes]
        keys = ends[::2] * len(nodes) + ends[1::2]
        caption = self.sheet.caption(max(self._records.header.row, 0))
        blocks = [self._records.block(role, caption) for role in roles]
        columns = read_numbers(self.sheet, blocks, self._context)
        return [
            self._pairs(r, keys, column.ravel(), len(nodes)) for r, column in zip(roles, columns, strict=True)
        ]

    def _pairs(self, role: str, keys: Ints, numbers: Floats, size: int) -> Pairs:
        sheet, context = self.sheet, self._context
        rows, column = self._records.rows, self._records.fields[role]
        given = ~np.isnan(numbers)
        uses = np.bincount(keys[given], minlength=size * size)
        repeats = counted(int((uses > 1).sum()), "pair") if (uses > 1).any() else ""
        values = np.full(size * size, np.nan)
        if role == "flows":
            values[uses > 0] = np.bincount(keys[given], numbers[given], size * size)[uses > 0]
            if repeats:
                context.note(sheet, f"Repeated pairs were summed: {repeats}.")
        else:
            np.fmin.at(values, keys, numbers)
        matrix = values.reshape(size, size)
        one_way = np.isnan(matrix) & ~np.isnan(matrix.T)
        both = (
            context.settings.directions == "both" if role == "flows" else context.settings.directions != "one"
        )
        if both and one_way.any():
            matrix = np.where(one_way, matrix.T, matrix)
            context.note(sheet, "A pair that is listed in one direction counts for both.")
        is_sparse = role in LENGTHS and bool((np.isnan(matrix) & ~np.eye(size, dtype=bool)).any())
        for index in np.flatnonzero(given & (numbers != values[keys]) & (role != "flows"))[:1]:
            if not is_sparse:
                other = rows[np.argmax((keys == keys[index]) & (numbers == values[keys]))]
                cause = f"this pair is repeated, with {quoted(sheet.cells[other, column])} in"
                raise sheet.error(f"{cause} {sheet.address(other, column)}.", rows[index], column)
            context.note(sheet, "Where a road is repeated, the shortest counts.")

        def place(origin: int, destination: int) -> str:
            listed = np.flatnonzero(keys == origin * size + destination)
            return sheet.place(rows[listed[0]], column) if len(listed) else sheet.place()

        blanks = keys[np.isnan(matrix.ravel()[keys]) & (keys % (size + 1) > 0)]
        return Pairs(sheet, role, matrix, place, True, divmod(int(blanks[0]), size) if len(blanks) else None)
