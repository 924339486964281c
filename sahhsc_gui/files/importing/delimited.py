"""Text files: tables with any delimiter, and the CAB format."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from sahhsc_gui.files.importing.limits import check_nodes
from sahhsc_gui.files.importing.settings import DELIMITERS
from sahhsc_gui.files.importing.sheet import Cells, Progress, Sheet, grid
from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.model.errors import InputError

_SAMPLE_LINES = 60
_BLOCK = 2**18


def read_text(file: str, text: str, delimiter: str | None, progress: Progress) -> list[Sheet]:
    text = "" if text.isspace() else text
    if cab := _cab(file, text):
        return cab
    first_row, sign = 1, DELIMITERS.get(delimiter or "")
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text):
        text, first_row, sign = text[declared.end() :], 2, sign or declared[1]
    sign = sign or _delimiter(text)
    cells, lengths = _cells(file, text, sign, progress)
    return [
        Sheet(
            file,
            cells,
            delimiter=sign,
            lengths=lengths,
            first_row=first_row,
            ends_in_mid_line=text[-1:] != "\n",
        )
    ]


def _delimiter(text: str) -> str:
    """Commas and spaces occur within cells too, so any other sign that splits most lines wins."""
    sample = "\n".join(islice(filter(str.strip, text[:_BLOCK].split("\n")), _SAMPLE_LINES))
    lines = [line for line in re.sub(r'"[^"]*"', "_", sample).split("\n") if line and line[0] != "#"]
    counts = {sign: sum(sign in line for line in lines) for sign in "\t;|,"}
    most = max(counts.values())
    if 2 * most < len(lines) and 2 * sum(bool(re.search(r"\S +[-+.]?\d", line)) for line in lines) >= len(
        lines
    ):
        return " "
    return next(sign for sign, count in counts.items() if count >= 0.6 * most) if most else ","


def _cells(file: str, text: str, sign: str, progress: Progress) -> tuple[Cells, Ints]:
    def blocks() -> Iterator[Iterable[str]]:
        start = 0
        while start < len(text):
            progress(f"Reading {file}", start / len(text))
            end = text.find("\n", start + _BLOCK) + 1 or len(text)
            lines = io.StringIO(text[start:end])
            yield (line.replace("\t", " ").strip() + "\n" for line in lines) if sign == " " else lines
            start = end

    reader = csv.reader(chain.from_iterable(blocks()), delimiter=sign, skipinitialspace=True)
    try:
        cells, lengths = grid(file, reader, strip=True)
    except csv.Error:
        cause = "a quotation mark at or above it is not closed, or a cell is far too long."
        raise InputError(f"{file}, row {reader.line_num}: {cause}") from None
    if reader.line_num > len(cells):
        for position, cell in enumerate(cells.ravel().tolist()):
            # An address has line breaks and commas too, but an open quote swallows whole rows.
            if "\n" in cell and cell.count(sign) >= max(cells.shape[1] - 1, 2):
                raise InputError(
                    f"{file}, row {position // cells.shape[1] + 1}: a quotation mark is not closed."
                )
    return cells, lengths


def _cab(file: str, text: str) -> list[Sheet]:
    """The number of nodes on a line of its own, then the flows, then the distances."""
    start = re.match(
        r"(?:[ \t]*+(?:[^\W\d][^\t\n]*\t*|#.*)?\n)*+[ \t]*(\d{1,9})[ \t]*\n(?=\s*[\d.]\S*[ \t]+\d)",
        text[:_BLOCK],
    )
    if not start:
        return []
    size, body = int(start[1]), text[start.end() :]
    if [len(line.split()) for line in body.split("\n", 3)[:2]] == [2, 3]:
        return []  # The tip of a triangle.
    check_nodes(file, size)
    lines = [line.split() for line in body.split("\n")]
    while lines and (not lines[-1] or not lines[-1][0][0].isdigit()):
        lines.pop()
    ends = np.cumsum([len(line) for line in lines])
    count = int(ends[-1]) if lines else 0
    if count == size * size:
        return []
    if count != 2 * size * size:
        uneven = [number for number, line in enumerate(lines) if len(line) not in (0, size)]
        place = f"{file}, row {start[0].count(chr(10)) + 1 + uneven[0]}" if len(uneven) == 1 else file
        raise InputError(
            f"{place}: a CAB file of {size} nodes has {2 * size * size:,} numbers, flows and then distances; "
            f"this one has {count:,}."
        )
    words = np.array([word for line in lines for word in line], dtype=object).reshape(2, size, size)
    rows = start[0].count("\n") + 1 + np.searchsorted(ends, [0, size * size], side="right")
    return [
        Sheet(file, cells, name=name, delimiter=" ", first_row=int(row), is_cab=True, is_alone=False)
        for name, cells, row in zip(("flows", "distances"), words, rows, strict=True)
    ]
