"""A grid of raw cells that knows where each came from."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import chain, islice
from pathlib import PurePath
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from sahhsc_gui.files.importing.limits import check_cells
from sahhsc_gui.files.importing.numbers import fault_in
from sahhsc_gui.model.arrays import Flags, Ints
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import MAX_NODES

Cells = NDArray[np.object_]
"""Each is a float or stripped text; an empty cell is ""."""
Progress = Callable[[str, float], None]
"""Told what is under way and the share of it that is done. It may raise to cancel."""


def unobserved(stage: str, share: float) -> None:
    """The progress that nobody watches."""


_CONTROLS = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f]")
_BATCH_ROWS = 128
_NARROW = 60
_POOL = 50_000
_MARGIN = 20
"""Columns that labels, totals and remarks may add to the largest matrix."""


class Area(NamedTuple):
    """A rectangle of cells. `bottom` and `right` lie just outside it."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True, eq=False)
class Sheet:
    """A workbook's sheet, a text file, or one of several tables on either."""

    file: str
    cells: Cells
    name: str = ""
    """Empty where the file holds one table."""
    delimiter: str = ""
    lengths: Ints | None = None
    """The number of cells on each line of a text file."""
    ends_in_mid_line: bool = False
    padded: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """The text as it was, for the cells of a workbook that were stripped."""
    merged: tuple[Area, ...] = ()
    first_row: int = 1
    first_column: int = 1
    row_numbers: Ints | None = None
    """The line that each row is from, where lines and rows are not the same."""
    part: int = 0
    """Counts the tables of a sheet from 1, if it holds several."""
    row_word: str = "row"
    sideways: bool = False
    in_folder: bool = False
    is_hidden: bool = False
    is_bare: bool = False
    """The format says that it is a matrix without labels."""
    exact: bool = False
    """It is as our own export writes it: nothing is guessed, and an empty cell stays not given."""
    is_alone: bool = True
    """No other sheet of its file has content, so the file's name tells what it is."""
    notes: tuple[str, ...] = ()
    key: str = ""
    """The shortest name that tells it from the other sheets that are read with it."""

    @property
    def title(self) -> str:
        return (self.name or PurePath(self.file).name) + self.part_mark

    @property
    def part_mark(self) -> str:
        return f"#{self.part}" if self.part else ""

    def is_called(self, name: str) -> bool:
        path = PurePath(self.file)
        names = [self.key, self.name, path.name, path.stem, self.file, f"{path.name}:{self.name}"]
        names += [whole + self.part_mark for whole in names if whole]
        return bool(name) and name.strip().casefold() in {n.strip().casefold() for n in names}

    @cached_property
    def filled(self) -> Flags:
        return np.asarray(self.cells != "", dtype=bool)

    @cached_property
    def rows(self) -> Ints:
        """Those that are not empty."""
        return np.flatnonzero(self.filled.any(axis=1))

    @cached_property
    def columns(self) -> Ints:
        return np.flatnonzero(self.filled.any(axis=0))

    def transposed(self) -> Self:
        merged = tuple(Area(a.left, a.top, a.right, a.bottom) for a in self.merged)
        turned = replace(
            self, cells=self.cells.T, sideways=not self.sideways, lengths=None, padded={}, merged=merged
        )
        # Comparing millions of cells again would cost more than all that is done with the result.
        vars(turned)["filled"] = self.filled.T
        return turned

    def cut(self, area: Area, part: int) -> Self:
        """One of its tables, whose cells keep their addresses."""
        top, left, bottom, right = area
        reaches_right = right >= self.cells.shape[1] and not left
        table = replace(
            self,
            cells=self.cells[top:bottom, left:right],
            lengths=self.lengths[top:bottom] if self.lengths is not None and reaches_right else None,
            ends_in_mid_line=self.ends_in_mid_line and bottom >= len(self.cells),
            padded={},
            merged=tuple(
                Area(a.top - top, a.left - left, a.bottom - top, a.right - left)
                for a in self.merged
                if top <= a.top < bottom and left <= a.left < right
            ),
            first_row=self.first_row + top,
            first_column=self.first_column + left,
            part=part,
            notes=self.notes if part == 1 else (),
        )
        vars(table)["filled"] = self.filled[top:bottom, left:right]
        return table

    def row_number(self, row: int) -> int:
        return int(row + self.first_row if self.row_numbers is None else self.row_numbers[row])

    def column_name(self, column: int) -> str:
        return column_letters(column + self.first_column - 1)

    def caption(self, row: int) -> str:
        """The names and titles of a table that starts in this row, where a unit may stand."""
        titles = []
        for above in self.rows[self.rows < row][:5]:
            columns = np.flatnonzero(self.filled[above])
            titles.append(self.text(above, columns[0] if len(columns) == 1 else self.columns[0]))
        if self.part and any(titles):
            return " ".join(titles)
        return " ".join([*titles, PurePath(self.file).stem if self.is_alone else "", self.name])

    def text(self, row: int, column: int, *, verbatim: bool = False) -> str:
        cell = self.cells[row, column]
        return self.padded.get((row, column), cell_text(cell)) if verbatim else label(cell)

    def place(self, row: int | None = None, column: int | None = None) -> str:
        if self.sideways:
            row, column = column, row
        parts = [self.file, f"sheet {self.name!r}" if self.name else ""]
        if row is not None:
            parts.append(f"{self.row_word} {self.row_number(row)}")
        elif self.part and column is None:
            parts.append(f"table {self.part} (at {self.column_name(0)}{self.first_row})")
        if column is not None and self.row_word == "feature":
            parts.append(repr(self.text(0, column)))
        elif column is not None and self.row_numbers is None:
            parts.append(f"column {column + self.first_column} ({self.column_name(column)})")
        return ", ".join(filter(None, parts))

    def is_subject_of(self, message: str) -> bool:
        """Whether a message starts with a `place` on this sheet."""
        if message.startswith((self.place() + ":", self.place() + ",")):
            return True
        return bool(self.part) and self._line_and_column(message) is not None

    def cell_in(self, message: str) -> tuple[int, int] | None:
        """The cell whose `place` a message starts with."""
        row, column = self._line_and_column(message) or (0, None)
        return None if column is None else (row, column)

    def _line_and_column(self, message: str) -> tuple[int, int | None] | None:
        whole = re.escape(replace(self, part=0).place())
        if not (found := re.match(whole + r", row (\d+)(?:, column (\d+))?", message)):
            return None
        row, column = int(found[1]) - self.first_row, int(found[2] or self.first_column) - self.first_column
        is_inside = 0 <= row < len(self.cells) and 0 <= column <= self.cells.shape[1]
        return (row, column if found[2] else None) if is_inside else None

    def error(self, cause: str, row: int | None = None, column: int | None = None) -> InputError:
        return InputError(f"{self.place(row, column)}: {cause}")

    def check_label(self, row: int, column: int) -> None:
        """A failed lookup must not become a node called #N/A."""
        if not self.exact and (cause := fault_in(cell := self.cells[row, column])):
            raise self.error(f"{quoted(cell)} {cause}", row, column)

    def address(self, row: int, column: int) -> str:
        """Such as B7."""
        if self.sideways:
            row, column = column, row
        return f"{self.column_name(column)}{self.row_number(row)}"


def cell_text(cell: Any) -> str:
    return cell if isinstance(cell, str) else repr(float(cell)).removesuffix(".0")


@lru_cache(maxsize=8192)
def label(cell: Any) -> str:
    """A cell as an id or a name, without the wrapping that keeps `007` text in a spreadsheet."""
    text = cell_text(cell)
    if wrapped := re.fullmatch(r"""="(.*)"|'(\d+)""", text):
        text = wrapped[1] or wrapped[2] or ""
    return unicodedata.normalize("NFC", " ".join(_CONTROLS.sub(" ", text).split()))


def quoted(cell: Any) -> str:
    text = cell_text(cell)
    return repr(text if len(text) <= 40 else text[:39] + "…")


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def grid(place: str, rows: Iterable[Sequence[Any]], strip: bool = False) -> tuple[Cells, Ints]:
    """Rows of any lengths as a rectangle, and those lengths. Too large a table is refused on the way."""
    lengths: list[int] = []
    pool: dict[str, str] = {}

    def batches() -> Iterable[Iterable[Any]]:
        width, rest = 0, iter(rows)
        while batch := list(islice(rest, min(_BATCH_ROWS, 1 + len(lengths)))):
            lengths.extend(map(len, batch))
            widest = max(batch, key=len)
            width = max(width, len(widest))
            check_cells(place, len(lengths), width)
            if len(widest) - widest.count("") > MAX_NODES + _MARGIN:
                raise InputError(
                    f"{place}: it has {len(widest):,} columns; the limit is {MAX_NODES:,} nodes."
                )
            cells = list(map(str.strip, chain(*batch)) if strip else chain(*batch))
            # A list names each node thousands of times, and one copy of the name will do.
            if len(pool) > _POOL:
                pool.clear()
            yield map(pool.setdefault, cells, cells) if strip and width < _NARROW else cells

    flat = np.fromiter(chain.from_iterable(batches()), dtype=object)
    counts = np.array(lengths, dtype=np.intp)
    shape = len(counts), int(counts.max(initial=0))
    if flat.size == shape[0] * shape[1]:
        return flat.reshape(shape), counts
    cells = np.full(shape, "", dtype=object)
    cells[np.arange(shape[1]) < counts[:, None]] = flat
    return cells, counts
