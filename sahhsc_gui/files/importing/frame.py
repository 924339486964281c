"""Where a matrix lies on its sheet: its header rows, label columns and values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sahhsc_gui.files.importing.node_list import NodeList, folded, is_count
from sahhsc_gui.files.importing.numbers import is_word
from sahhsc_gui.files.importing.settings import Ambiguity, Answer
from sahhsc_gui.files.importing.sheet import Sheet
from sahhsc_gui.files.importing.vocabulary import is_corner, is_total
from sahhsc_gui.model.arrays import Ints

_LABEL_DEPTH = 3
_SAMPLE = 60
_NONE = np.empty(0, dtype=np.intp)


@dataclass(frozen=True)
class Frame:
    sheet: Sheet
    headers: Ints
    """The rows that label the columns."""
    stubs: Ints
    """The columns that label the rows."""
    rows: Ints
    columns: Ints

    def across(self) -> list[list[str]]:
        return [[self.sheet.text(row, column) for column in self.columns] for row in self.headers]

    def down(self) -> list[list[str]]:
        return self.turned().across()

    def turned(self) -> "Frame":
        return Frame(self.sheet.transposed(), self.stubs, self.headers, self.columns, self.rows)

    def with_header(self, count: int = 1) -> "Frame":
        return replace(self, headers=np.r_[self.headers, self.rows[:count]], rows=self.rows[count:])

    def with_stub(self, count: int = 1) -> "Frame":
        return replace(self, stubs=np.r_[self.stubs, self.columns[:count]], columns=self.columns[count:])

    @property
    def is_mirrored(self) -> bool:
        """Whether the same labels run down and across, as in no other kind of table."""
        least = min(2, len(self.rows), len(self.sheet.columns) - 1)
        pairs = [(across, down) for across in self.across() for down in self.down()]
        return any(_alike(one, other) and len(_keys(one) & _keys(other)) >= least for one, other in pairs)


def _keys(labels: Sequence[str]) -> set[str]:
    return {folded(label) for label in labels if label and not is_total(label)}


def _alike(one: Sequence[str], other: Sequence[str]) -> bool:
    ones, others = _keys(one), _keys(other)
    return 2 * len(ones & others) >= max(len(ones), len(others), 1)


def _counts_up(labels: Sequence[str]) -> bool:
    keys = _keys(labels)
    return bool(keys) and any(keys == {str(start + n) for n in range(len(keys))} for start in (0, 1))


def _are_nodes(labels: Sequence[str], nodes: NodeList | None) -> bool:
    return nodes is not None and all(nodes.find(label) is not None for label in _keys(labels))


def _could_be_ids(labels: Sequence[str]) -> bool:
    given = [label for label in labels if label]
    return len(_keys(given)) >= 0.6 * len(given) > 0 and all(is_word(x) or is_count(x) for x in given)


def find_frame(sheet: Sheet, nodes: NodeList | None = None, labels: str | None = None) -> Frame:
    """`labels` says whether a first row and column of numbers are labels, where that is in doubt."""
    if sheet.is_bare:
        return Frame(sheet, _NONE, _NONE, sheet.rows, sheet.columns)
    frame = _without_margins(sheet)
    if labelled := _with_stub_elsewhere(frame):
        return labelled
    # The header rows have an empty corner, or are the first row.
    body = frame.rows[1:][sheet.filled[frame.rows[1:], frame.columns[0]]]
    frame = frame.with_stub(_word_lines(replace(frame, rows=body).turned()))
    frame = frame.with_header(_word_lines(frame))
    frame = replace(_without_data_lines(_without_data_lines(frame).turned()).turned(), sheet=sheet)
    if not len(frame.rows) or not len(frame.columns):
        return frame
    if not len(frame.headers) and not len(frame.stubs):
        shifted = _with_corner(frame.with_header().with_stub())
        if shifted.sheet is not sheet or _numbers_are_labels(frame, nodes, labels):
            return shifted
        return _with_index(frame)
    for _ in range(2):
        if _numbered_header(frame, nodes):
            frame = frame.with_header()
        if _numbered_header(frame.turned(), nodes):
            frame = frame.with_stub()
    return _with_corner(frame)


def _with_index(frame: Frame) -> Frame:
    """Programs such as pandas number the columns 0, 1, 2 in a row of their own, or the rows in a column."""
    height, width = len(frame.rows), len(frame.columns)
    if height == width + 1 and _is_index(frame.with_header().across()[0]):
        return frame.with_header()
    # Two rows of three numbers are more likely a list.
    if width == height + 1 > 3 and _is_index(frame.with_stub().down()[0]):
        return frame.with_stub()
    return frame


def _is_index(labels: Sequence[str]) -> bool:
    counts = [[str(start + number) for number in range(len(labels))] for start in (0, 1)]
    return len(labels) > 1 and [folded(label) for label in labels] in counts


def plain_frame(sheet: Sheet) -> Frame:
    return Frame(sheet, sheet.rows[:1], sheet.columns[:1], sheet.rows[1:], sheet.columns[1:])


def _without_margins(sheet: Sheet) -> Frame:
    """Without the titles above the table and the stray cells on its left."""
    rows, counts = sheet.rows, sheet.filled[sheet.rows].sum(axis=1)
    top = int(np.argmax(counts >= min(0.6 * counts.max(), max(counts.max() - 1, 2))))
    while top and any(test(sheet, rows[top - 1], rows[top]) for test in (_is_narrow_header, _is_short_data)):
        top -= 1
    filled = sheet.filled[rows[top:]]
    used = filled[0] | (filled.sum(axis=0) >= max(len(filled) / 3, 2))
    if top == 0 and not any(map(is_word, sheet.cells[rows[0]])):
        used |= filled.sum(axis=0) > 1
    columns = np.flatnonzero(filled.any(axis=0))
    if len(columns) > 2 and _has_title_beside(sheet, rows[top:], columns):
        columns = columns[1:]
    return Frame(sheet, _NONE, _NONE, rows[top:], columns[columns >= used.argmax()])


def _has_title_beside(sheet: Sheet, rows: Ints, columns: Ints) -> bool:
    """A title may stand to the left of the header, in a column of its own."""
    title, stub = sheet.filled[rows, columns[0]], sheet.filled[rows, columns[1]]
    is_lone = is_word(sheet.cells[rows[0], columns[0]]) and not title[1:].any()
    corner = sheet.text(rows[0], columns[1])
    return is_lone and len(rows) > 2 and bool(stub[1:3].all()) and (not corner or is_corner(corner))


def _is_narrow_header(sheet: Sheet, row: int, below: int) -> bool:
    """Labels under an empty corner, which fill less of a small table's width than its rows do."""
    own, next_row = np.flatnonzero(sheet.filled[row]), np.flatnonzero(sheet.filled[below])
    return (
        len(own) >= min(2, len(next_row) - 1)
        and row + 1 == below
        and own[0] >= max(next_row[0], 1)
        and own[-1] >= next_row[-1]
    )


def _is_short_data(sheet: Sheet, row: int, below: int) -> bool:
    """A row at the top of a triangle or of a sparse matrix has words only where the next row has them."""

    def word_columns(line: int) -> list[int]:
        return [column for column, cell in enumerate(sheet.cells[line, :_SAMPLE]) if is_word(cell)]

    count, next_count = sheet.filled[row].sum(), sheet.filled[below].sum()
    is_size = count == 1 and next_count > 2 and sheet.text(row, 0) == str(next_count)
    is_title = count == len(word_columns(row)) and next_count > count + 1
    return row + 1 == below and word_columns(row) == word_columns(below) and not is_size and not is_title


def _word_lines(frame: Frame) -> int:
    """How many of the first rows are labels because they, or a row below them, are mostly words."""
    depth = 0
    columns = frame.columns[:_SAMPLE]
    for number, row in enumerate(frame.rows[: min(_LABEL_DEPTH, len(frame.rows) - 1)]):
        cells = [cell for cell in frame.sheet.cells[row, columns] if cell != ""]
        words = [cell for cell in cells if is_word(cell)]
        words = list(set(words)) if number else words
        if 2 * len(words) > len(cells) and (2 * len(cells) >= len(columns) or number == 0):
            depth = number + 1
    return depth


def _with_stub_elsewhere(frame: Frame) -> Frame | None:
    """The frame of a matrix whose only column of labels is not its first."""
    headed = frame.with_header()
    (across,) = headed.across()
    if len(frame.rows) < 3 or not across[0]:
        return None
    for position, column in enumerate(frame.columns):
        if position and (is_corner(across[position]) or (not across[position] and is_word(across[0]))):
            found = replace(headed, stubs=np.array([column]), columns=np.delete(frame.columns, position))
            if across[0] in (down := found.down()[0]) and _keys(found.across()[0]) == _keys(down):
                return found
    return None


def _without_data_lines(frame: Frame) -> Frame:
    """A row of words that bears a node's label is a row of faulty values, and no header."""
    first = _keys(frame.across()[0]) if len(frame.headers) else set()
    for depth, row in enumerate(frame.headers):
        if depth and first & _keys([frame.sheet.text(row, column) for column in frame.stubs]):
            return replace(
                frame, headers=frame.headers[:depth], rows=np.r_[frame.headers[depth:], frame.rows]
            )
    return frame


def _numbered_header(frame: Frame, nodes: NodeList | None) -> bool:
    """Whether the first row of numbers is one of ids, on a sheet that has some other labels."""
    if len(frame.rows) < 2 or len(frame.headers) >= _LABEL_DEPTH:
        return False
    sheet, row = frame.sheet, frame.rows[0]
    peeled = frame.with_header()
    corner = [sheet.text(row, column) for column in frame.stubs]
    if not corner or _keys(corner) & {key for line in frame.across() for key in _keys(line)}:
        return False
    ids = peeled.across()[-1]
    if not _could_be_ids([label for label in ids[1:] or ids if not is_total(label)]):
        return False
    if any(_alike(ids, line) for line in peeled.down()) and not is_count(corner[0]):
        return True
    if not all(not text or is_corner(text) for text in corner):
        return _counts_up(ids) and len(peeled.rows) == len(ids) and not len(frame.headers)
    twin = _alike(ids[1:], peeled.with_stub().down()[-1])
    return twin or _counts_up(ids) or _counts_up(ids[1:]) or _are_nodes(ids, nodes)


def _numbers_are_labels(frame: Frame, nodes: NodeList | None, labels: str | None) -> bool:
    sheet, labelled = frame.sheet, frame.with_header().with_stub()
    corner = sheet.text(frame.rows[0], frame.columns[0])
    (across,), (down,) = labelled.across(), labelled.down()
    if is_word(corner):
        return is_corner(corner) or _alike(across, down) or _are_nodes(across, nodes)
    if labels:
        return labels == "yes"
    is_whole = nodes is not None and len(nodes) in (len(across), len(_keys(across)))
    if not corner and is_whole and (_alike(across, down) or _are_nodes(across + down, nodes)):
        return True
    if not _could_be_ids(across) or not _could_be_ids(down):
        return False
    size = len(_keys(across))
    if nodes and len(nodes) in (size, size + 1) and _alike(across, down):
        return len(nodes) == size
    if not _alike(across, down) or (corner and not _counts_up(across)):
        return not corner and _counts_up(across) and _counts_up(down)
    diagonal = sheet.filled[labelled.rows[:size], labelled.columns[:size]] if size <= len(down) else [True]
    if not corner and (_counts_up(across) or any(diagonal) or any(map(is_word, across))):
        return True
    raise Ambiguity(
        f"{sheet.place(frame.rows[0])}: the first row and column could be ids or values. Which are they?",
        [Answer("They are ids", "labels", "yes"), Answer("They are values", "labels", "no")],
    )


def _with_corner(frame: Frame) -> Frame:
    """R, and any file split by spaces, leaves out the corner: the header then starts a cell too early."""
    sheet = frame.sheet
    if len(frame.headers) != 1 or len(frame.stubs) != 1 or not len(frame.columns) or not len(frame.rows):
        return frame
    row, corner = frame.headers[0], sheet.text(frame.headers[0], frame.stubs[0])
    header, (down,) = [corner, *frame.across()[0]], frame.down()
    if not corner or header[-1] or _keys(header) != _keys(down) or re.fullmatch(r"[\d.]*\.\d+", corner):
        return frame
    cells = sheet.cells.copy()
    cells[row] = np.roll(cells[row], 1)
    return replace(frame, sheet=replace(sheet, cells=cells, lengths=None))
