"""Any table of results as CSV or as a workbook."""

import csv
from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from sahhsc_gui.exports.sheets import new_book, plain_cell
from sahhsc_gui.exports.text import visible
from sahhsc_gui.files.atomic import replacing
from sahhsc_gui.model.errors import InputError

SUFFIXES = (".csv", ".xlsx")


def write_rows(path: str | PathLike[str], header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """The suffix picks the format. None and NaN are empty cells, and infinity is "unlimited"."""
    target = Path(path)
    if target.suffix.lower() not in SUFFIXES:
        raise InputError(f"{target}: the name must end in .csv or .xlsx.")
    with replacing(target) as scratch:
        if target.suffix.lower() == ".xlsx":
            with new_book(scratch) as book:
                book.add_sheet("results", header, rows)
        else:
            # Without the byte order mark, Excel takes UTF-8 for a legacy code page.
            with scratch.open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file).writerows(map(_csv_cell, row) for row in (header, *rows))


def _csv_cell(value: Any) -> Any:
    """CSV cannot mark text, so an apostrophe keeps a spreadsheet from computing it."""
    if not isinstance(value := plain_cell(value), str):
        return value
    return "'" * value.lstrip().startswith(("=", "+", "-", "@")) + visible(value)
