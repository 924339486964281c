"""What a workbook says of its cells besides their values.

Calamine reads the values of every format, and fast. But it gives errors and uncalculated formulas as empty
cells, knows nothing of hidden rows, and allocates all that a sheet spans, so that one stray cell can end the
process. So each sheet is surveyed first, by a parser for its format.
"""

from dataclasses import dataclass, field

from sahhsc_gui.files.importing.limits import check_cells
from sahhsc_gui.files.importing.numbers import Fault
from sahhsc_gui.files.importing.sheet import Area, column_letters
from sahhsc_gui.model.errors import InputError

Cell = tuple[int, int]

_HARMLESS_SPAN = 3_000_000
"""Cells that take about 200 MB to read, however few of them are filled."""
_LEAST_FILLED = 0.01


@dataclass
class Survey:
    place: str
    faults: dict[Cell, Fault] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    filled: int = 0
    lowest: Cell = (0, 0)
    rightmost: Cell = (0, 0)

    def add(self, row: int, column: int, count: int = 1) -> None:
        """Count filled cells, the last of which is here."""
        self.filled += count
        if row >= self.lowest[0]:
            self.lowest = row, column
        if column >= self.rightmost[1]:
            self.rightmost = row, column

    def check_span(self) -> None:
        height, width = self.lowest[0] + 1, self.rightmost[1] + 1
        if height * width > max(_HARMLESS_SPAN, self.filled / _LEAST_FILLED):
            corners = dict.fromkeys(
                f"{column_letters(column)}{row + 1}" for row, column in (self.lowest, self.rightmost)
            )
            raise InputError(
                f"{self.place}: its {self.filled:,} filled cells span {height:,} rows and {width:,} columns. "
                f"Delete the stray cell far from the table: look at {' and '.join(corners)}."
            )
        check_cells(self.place, height, width)
