"""Text files: tables with any delimiter."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from sahhsc_gui.files.importing.settings import DELIMITERS
from sahhsc_gui.files.importing.sheet import Cells, Progress, Sheet, grid
from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.model.errors import InputError

_SAMPLE_LINES = 60
_BLOCK = 2**18


def read_delimited(file: str, text: str, delimiter: str | None, progress: Progress) -> list[Sheet]:
    text = "" if text.isspace() else text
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
