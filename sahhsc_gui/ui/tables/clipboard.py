"""Blocks of cells on the clipboard, as Excel and LibreOffice exchange them."""

import csv
import html
import io
import re
from collections.abc import Collection, Sequence
from contextlib import suppress

import numpy as np
from PySide6.QtCore import QMimeData

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import LARGEST_VALUE
from sahhsc_gui.model.problem import MAX_NODES
from sahhsc_gui.model.wording import amount, decimal_mark
from sahhsc_gui.ui.numbers import common_mark, parse_number

Block = list[list[str]]

_TIMES = ("times", "ready_time")
# Excel reads the style and LibreOffice the attribute.
_TEXT_CELL = """<td style='mso-number-format:"\\@"' sdnum="1033;0;@">"""


class CellError(InputError):
    """A bad value among several. Whoever knows the table adds the place."""

    def __init__(self, position: int, cause: str) -> None:
        super().__init__(cause)
        self.position = position


def block_data(block: Block, text_rows: Collection[int], text_columns: Collection[int]) -> QMimeData:
    """An HTML copy marks text as text, or a spreadsheet would compute `=1+1` and cut `007`."""
    plain = io.StringIO()
    csv.writer(plain, "excel-tab", lineterminator="\n").writerows(block)
    data = QMimeData()
    data.setText(plain.getvalue().removesuffix("\n"))
    if text_rows or text_columns:
        rows = (
            _html_row(cells, range(len(cells)) if row in text_rows else text_columns)
            for row, cells in enumerate(block)
        )
        data.setHtml(f"<meta charset='utf-8'><table>{''.join(rows)}</table>")
    return data


def _html_row(cells: list[str], text_columns: Collection[int]) -> str:
    """The other cells are numbers, perhaps millions of them, and need no escaping."""
    tagged = [f"<td>{cell}</td>" for cell in cells]
    for column in text_columns:
        tagged[column] = f"{_TEXT_CELL}{html.escape(cells[column])}</td>"
    return f"<tr>{''.join(tagged)}</tr>"


def read_block(text: str) -> Block:
    """A rectangle of trimmed cells."""
    if not text:
        raise InputError("The clipboard holds no text to paste.")
    try:
        rows = list(csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=""), "excel-tab", strict=True))
    except csv.Error:
        # Spreadsheets leave a cell such as `"Old" Town` unquoted.
        rows = [line.split("\t") for line in text.splitlines()]
    while len(rows) > 1 and not rows[-1]:
        rows.pop()
    width = max([1, *map(len, rows)])
    if max(len(rows), width) > MAX_NODES + 1:
        size = f"{amount(len(rows))} × {amount(width)}"
        raise InputError(f"The block has {size} cells; the limit is {amount(MAX_NODES)} nodes.")
    return [[*map(str.strip, row), *[""] * (width - len(row))] for row in rows or [[]]]


def is_number(text: str) -> bool:
    try:
        parse_number(text, ".", time_unit="")
    except InputError:
        return False
    return True


def read_numbers(
    texts: Sequence[str], keys: str | Sequence[str] = "", time_unit: str = ""
) -> tuple[Floats, str]:
    """NaN for an empty cell, and a sentence if the decimal mark was in doubt.

    `keys` names the field of all the cells, or of each: a time may be `2:45`, and a latitude `52°31′N`.
    """
    mark, joined = decimal_mark(), "\t".join(texts)
    if re.fullmatch(rf"[\d\t{mark}eE+-]*", joined):
        # A million plain numbers must not go through the patterns one by one.
        with suppress(ValueError):
            values = np.array([float(text or "nan") for text in joined.replace(",", ".").split("\t")]) + 0.0
            if len(values) == len(texts) and not np.isinf(values).any():
                return values, ""
    cells = list(zip(texts, [keys] * len(texts) if isinstance(keys, str) else keys, strict=True))
    distinct = dict.fromkeys(cells, np.nan)
    # One number on its own is read like a typed one.
    shared, note = common_mark(text for text, _ in distinct) if len(texts) > 1 else (None, "")
    for text, key in (cell for cell in distinct if cell[0]):
        try:
            unit = time_unit if key in _TIMES else None
            distinct[text, key] = parse_number(text, shared, time_unit=unit, field=key)
        except InputError as error:
            raise CellError(cells.index((text, key)), str(error)) from None
    return np.array([distinct[cell] for cell in cells]), note


def check_values(values: Floats, *, unlimited: bool = False) -> None:
    """Refuse what no cost, flow, time or capacity can be."""
    for wrong, cause in (
        (values < 0, "the value cannot be negative."),
        (np.isinf(values) & (not unlimited), "only a capacity can be unlimited."),
        (np.isfinite(values) & (values > LARGEST_VALUE), f"the value cannot be above {LARGEST_VALUE:g}."),
    ):
        if wrong.any():
            raise CellError(int(wrong.argmax()), cause)
