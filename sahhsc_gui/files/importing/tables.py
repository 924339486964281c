"""Finding the tables of a sheet, which may stand below or beside each other.

An empty row or column does not end a table, as people space out and group their rows. A sheet is cut only
where something begins that is a table of its own.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from sahhsc_gui.files.importing.numbers import is_word, looks_numeric
from sahhsc_gui.files.importing.sheet import Area, Sheet, label
from sahhsc_gui.files.importing.vocabulary import (
    PARAMETERS,
    bare,
    is_total,
    list_field,
    node_field,
    role_named,
)
from sahhsc_gui.model.arrays import Flags, Ints

_SAMPLE = 40
_MOST_TABLES = 50
_MOST_STARTS = 3000
"""Rows that are tried as the start of a table. A list with an empty row after each has a million."""
_TITLE_ROWS = 3


def find_tables(sheet: Sheet) -> list[Sheet]:
    if sheet.exact or sheet.is_bare or sheet.row_numbers is not None or sheet.row_word != "row":
        return [sheet]
    if not len(sheet.rows):
        return [sheet]
    whole = _Block(sheet, Area(0, 0, *sheet.cells.shape))
    blocks = [third for first in _beside(whole) for second in _stacked(first) for third in _beside(second)]
    if not 1 < len(blocks) <= _MOST_TABLES:
        return [sheet]
    blocks.sort(key=lambda block: (block.area.left > 0, block.area.top))
    return [sheet.cut(block.area, number) for number, block in enumerate(blocks, 1)]


class _Block:
    """A rectangle of a sheet, and what its first rows tell of it."""

    def __init__(self, sheet: Sheet, area: Area) -> None:
        self.sheet, self.area = sheet, area
        self.cells = sheet.cells[area.top : area.bottom, area.left : area.right]
        self.filled: Flags = sheet.filled[area.top : area.bottom, area.left : area.right]

    def between_rows(self, start: int, end: int) -> "_Block":
        return _Block(self.sheet, self.area._replace(top=self.area.top + start, bottom=self.area.top + end))

    def between_columns(self, start: int, end: int) -> "_Block":
        return _Block(self.sheet, self.area._replace(left=self.area.left + start, right=self.area.left + end))

    @cached_property
    def counts(self) -> Ints:
        return self.filled.sum(axis=1)

    def line(self, row: int) -> list[str | float]:
        """The first filled cells of a row."""
        return self.cells[row, np.flatnonzero(self.filled[row])[:_SAMPLE]].tolist()

    def is_text(self, row: int) -> bool:
        return all(map(is_word, self.line(row)))

    def is_title(self, row: int) -> bool:
        """A lone text, one over each of several tables, or words that a file split at their spaces."""
        if self.counts[row] == 1 or not self.is_text(row):
            return self.is_text(row)
        are_apart = not (self.filled[row, 1:] & self.filled[row, :-1]).any()
        is_shorter = self.counts[row] < self.counts[row + 1 : row + 3].max(initial=0) - 1
        return bool(is_shorter and (are_apart or self.sheet.delimiter == " "))

    @cached_property
    def titles(self) -> Ints:
        rows = np.flatnonzero(self.counts)[:_TITLE_ROWS]
        return rows[: next((n for n, row in enumerate(rows) if not self.is_title(row)), len(rows))]

    @cached_property
    def rows(self) -> Ints:
        """Those below the titles."""
        return np.flatnonzero(self.counts)[len(self.titles) :]

    @cached_property
    def header(self) -> list[str]:
        return [label(cell) for cell in self.line(self.rows[0])] if len(self.rows) else []

    @cached_property
    def role(self) -> str | None:
        """The table that its title names."""
        texts = (" ".join(map(label, self.line(row))) for row in self.titles)
        return next(filter(None, map(role_named, texts)), None)

    @cached_property
    def first_columns(self) -> list[list[str]]:
        rows = self.rows[: 3 * _SAMPLE]
        columns = np.flatnonzero(self.filled[rows].any(axis=0))[:3]
        return [[label(cell) for cell in self.cells[rows, column]] for column in columns]

    @cached_property
    def is_labelled_matrix(self) -> bool:
        """The labels of its first row come again down one of its first columns."""
        across = set(self.header)
        shared = [len(across & set(column[1:]) - {""}) for column in self.first_columns]
        if not shared or len(self.rows) < 3:
            return False
        if all(map(is_word, self.header[1:])):
            # So do the two ends in a row of a list, but those do not stand above numbers.
            columns = np.flatnonzero(self.filled[self.rows[0]])[1 + (len(across) > 3) : _SAMPLE]
            below = [cell for cell in self.cells[np.ix_(self.rows[2:5], columns)].flat if cell != ""]
            return max(shared) >= max(2, len(across) / 2) and 2 * sum(map(is_word, below)) < len(below)
        # Numbers come again by chance, so they must do so in order, and under a corner that is no number.
        down = self.first_columns[0]
        return (
            not looks_numeric(down[0])
            and self.header[bool(down[0]) :][:20] == down[1 : len(self.header) + (not down[0])][:20]
            and shared[0] > 1
        )

    @cached_property
    def lies_on_side(self) -> bool:
        """It is a node table with its fields down one of its first columns."""
        fields = [{node_field(text) for text in column if is_word(text)} for column in self.first_columns[:2]]
        return len(self.rows) < _SAMPLE and any(
            {"lat", "lon"} <= down or {"x", "y"} <= down for down in fields
        )

    @property
    def has_fields_down(self) -> bool:
        """It may be the first rows of a node table on its side, whose next row of names is no header."""
        return all(node_field(text) for text in self.first_columns[0])

    @cached_property
    def keys(self) -> set[str]:
        """The fields by which its header names nodes."""
        if self.lies_on_side:
            return {"id"}
        if len(self.rows) < 2 or any(map(looks_numeric, self.header)):
            return set()
        # A node may be called Depot or D, so one such word makes a header only above a number.
        known = [text for text in self.header if len(text) > 1 and (node_field(text) or list_field(text))]
        if len(known) < 2 and not any(map(looks_numeric, self.line(self.rows[1]))):
            return set()
        fields = {field for text in self.header for field in (node_field(text), list_field(text))}
        if {"origin", "destination"} <= fields and (known or len(self.header) > 2):
            return {"ends"}
        return {field for field in ("id", "name") if field in fields}

    @cached_property
    def holds_parameters(self) -> bool:
        names = self.first_columns[0] if self.first_columns else []
        return (
            sum(bare(name) in PARAMETERS for name in names) >= max(2, len(names) / 2)
            or self.role == "parameters"
        )

    @cached_property
    def bare_size(self) -> tuple[int, int]:
        """Its height and width, if it is a full rectangle of numbers alone; else zeros."""
        rows = self.rows
        is_full = len(rows) > 0 and (self.counts[rows] == self.counts[rows[0]]).all()
        if is_full and all(all(map(looks_numeric, self.line(row))) for row in rows[:3]):
            return len(rows), int(self.counts[rows[0]])
        return 0, 0

    @property
    def is_square(self) -> bool:
        return self.bare_size[0] == self.bare_size[1] > 1

    @property
    def is_table(self) -> bool:
        return self.is_labelled_matrix or self.is_square or bool(self.keys) or self.holds_parameters


def _stacked(block: _Block) -> Iterator[_Block]:
    starts = [*_possible_starts(block), len(block.cells)]
    top, first = 0, None
    for start, end in pairwise(starts):
        # Long tables are judged by their first stretch, so that the work does not grow with each start.
        above = first or block.between_rows(top, start)
        if (above.counts[above.rows] > 1).any() or len(above.rows) > 1:
            if _begins_table(block.between_rows(start, end), above, block.between_rows(top, start)):
                yield block.between_rows(top, start)
                top, first = start, None
            elif len(above.rows) > _SAMPLE:
                first = above
    yield from _squares(block.between_rows(top, len(block.cells)))


def _possible_starts(block: _Block) -> list[int]:
    """Rows after an empty one, and rows of text after numbers. A title belongs to what follows it."""
    rows = np.flatnonzero(block.counts)
    follows_gap = np.diff(rows, prepend=rows[:1]) > 1
    is_short = len(rows) <= 3 * _MOST_STARTS
    tried = np.flatnonzero(follows_gap | (block.counts[rows] == 1) | is_short)
    starts = []
    for index in tried[tried > 0][: None if is_short else _MOST_STARTS]:
        row, before = rows[index], rows[index - 1]
        last = block.cells[row, np.flatnonzero(block.filled[row])[-1]]
        if not follows_gap[index] and looks_numeric(last):
            continue
        if block.is_title(before) and not (follows_gap[index] and block.is_title(row)):
            continue
        if follows_gap[index] or block.is_title(row) or (block.is_text(row) and not block.is_text(before)):
            starts.append(int(row))
    return starts


def _begins_table(below: _Block, above: _Block, all_above: _Block) -> bool:
    """`above` is the start of the table so far."""
    if not len(below.rows) or is_total(below.header[0]):
        return False
    if below.is_labelled_matrix:
        # Two rows of labels, such as names and ids, may stand apart.
        return len(above.rows) > 1
    if below.header == above.header and above.is_text(above.rows[0]):
        # Printouts repeat the header on each page.
        return below.role not in (None, above.role) and above.role is not None
    if (
        below.holds_parameters
        and not above.keys
        and any(bare(x) in PARAMETERS for x in above.first_columns[0])
    ):
        return False  # Parameters are set out in groups.
    if below.keys or below.holds_parameters:
        follows_directly = not len(below.titles) and all_above.counts[-1] > 0
        is_header = sum(len(x) > 1 and bool(node_field(x) or list_field(x)) for x in below.header) > 2
        if (
            follows_directly
            and not above.is_labelled_matrix
            and (above.lies_on_side or above.has_fields_down or not (above.keys and is_header))
        ):
            return False
        return len(above.rows) > 1 and (below.keys != {"name"} or len(below.header) > 1)
    height, width = below.bare_size
    if below.is_square and not above.bare_size[0]:
        return above.is_labelled_matrix or "id" in above.keys or "name" in above.keys or bool(below.role)
    if height and above.bare_size[0] and len(all_above.cells) <= 2 * _MOST_STARTS:
        # Files of numbers alone give a matrix, a column or coordinates for the same nodes.
        sizes = {height, width} & {*all_above.bare_size} - {1}
        has_square = below.is_square or all_above.is_square
        is_rest = width == all_above.bare_size[1] and not all_above.is_square
        # One line below a square may be the last row of a matrix that has a header of numbers.
        if sizes and has_square and not is_rest and (height > 1 or below.role):
            return True
    return (
        bool(below.role)
        and below.role != above.role
        and (above.is_table or bool(above.role))
        and (len(below.rows) > 1 or height == 1)
    )


def _squares(block: _Block) -> Iterator[_Block]:
    """Matrices that follow each other with nothing between them show by their diagonals of zeros."""
    width = int(block.counts.max(initial=0))
    # Each may stand under the number of its nodes.
    sizes = [
        row
        for row in block.rows[block.counts[block.rows] == 1][:_MOST_TABLES]
        if label(block.line(row)[0]) == str(width)
    ]
    rows = np.setdiff1d(block.rows, sizes) if sizes else block.rows
    if width > 2 and len(rows) > width and len(rows) % width == 0 and (block.counts[rows] == width).all():
        columns = np.flatnonzero(block.filled[rows[0]])
        diagonals = block.cells[rows, np.tile(columns, len(rows) // width)].reshape(-1, width)
        zeros = [all(not label(cell).strip("0.,") for cell in diagonal) for diagonal in diagonals]
        # Flows may have a diagonal of their own, but lengths do not.
        if 2 * sum(zeros) >= len(zeros) and all(map(looks_numeric, block.line(rows[0]))):
            edges = [0, *(rows[width - 1 : -1 : width] + 1).tolist(), len(block.cells)]
            yield from (block.between_rows(a, b) for a, b in pairwise(edges))
            return
    yield block


def _beside(block: _Block) -> Iterator[_Block]:
    columns = np.flatnonzero(block.filled.any(axis=0))
    starts = [*columns[1:][np.diff(columns) > 1].tolist()[:_MOST_TABLES], block.cells.shape[1]]
    left = 0
    for start, end in pairwise(starts):
        one, other = block.between_columns(left, start), block.between_columns(start, end)
        if _are_neighbours(next(_stacked(one)), next(_stacked(other))):
            yield one
            left = start
    yield block.between_columns(left, block.cells.shape[1])


def _are_neighbours(left: _Block, right: _Block) -> bool:
    """Each must name its own nodes: the columns of one table may have a gap between them too."""
    if not left.is_table or not len(right.rows):
        return right.is_labelled_matrix and len(left.header) > 1
    if right.is_labelled_matrix or right.holds_parameters or left.holds_parameters or right.is_square:
        return right.is_table and not (
            right.is_square and left.keys and len(left.rows) == len(right.rows) + 1 and not right.role
        )
    if right.keys and len(right.header) > 1:
        is_level = left.rows[0] == right.rows[0] and len(left.rows) == len(right.rows)
        is_one_list = "ends" in left.keys and "ends" not in right.keys and len(right.header) < 3
        return (
            not is_level
            or bool(left.keys & right.keys)
            or not left.keys
            or ("ends" in left.keys | right.keys and not is_one_list and len(left.header) > 2)
        )
    return (
        bool(right.role)
        and right.role != left.role
        and len(right.titles) > 0
        and len(right.rows) > 1
        and left.role is not None
    )
