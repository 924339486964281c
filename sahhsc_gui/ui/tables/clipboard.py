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
from sahhsc_gui.ui.numbers import common_mark, decimal_mark, parse_number

Block = list[list[str]]

_LARGEST_AS_HTML = 100_000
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
    if (text_rows or text_columns) and len(block) * len(block[0]) <= _LARGEST_AS_HTML:
        rows = (
            "".join(
                (_TEXT_CELL if row in text_rows or column in text_columns else "<td>")
                + f"{html.escape(cell)}</td>"
                for column, cell in enumerate(cells)
            )
            for row, cells in enumerate(block)
        )
        data.setHtml(f"<meta charset='utf-8'><table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>")
    return data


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
        raise InputError(f"The block has {len(rows):,} × {width:,} cells; the limit is {MAX_NODES:,} nodes.")
    return [[*map(str.strip, row), *[""] * (width - len(row))] for row in rows or [[]]]


def is_number(text: str) -> bool:
    try:
        parse_number(text, ".")
    except InputError:
        return False
    return True


def read_numbers(texts: Sequence[str]) -> tuple[Floats, str]:
    """NaN for an empty cell, and a sentence if the decimal mark was in doubt."""
    mark, joined = decimal_mark(), "\t".join(texts)
    if re.fullmatch(rf"[\d\t{mark}eE+-]*", joined):
        # A million plain numbers must not go through the patterns one by one.
        with suppress(ValueError):
            values = np.array([float(text or "nan") for text in joined.replace(",", ".").split("\t")]) + 0.0
            if len(values) == len(texts) and not np.isinf(values).any():
                return values, ""
    distinct = dict.fromkeys(texts, np.nan)
    # One number on its own is read like a typed one.
    shared, note = common_mark(distinct) if len(texts) > 1 else (None, "")
    for text in filter(None, distinct):
        try:
            distinct[text] = parse_number(text, shared)
        except InputError as error:
            raise CellError(texts.index(text), str(error)) from None
    return np.array([distinct[text] for text in texts]), note


def check_values(values: Floats, *, unlimited: bool = False) -> None:
    """Refuse what no cost, flow, time or capacity can be."""
    for wrong, cause in (
        (values < 0, "the value cannot be negative."),
        (np.isinf(values) & (not unlimited), "only a capacity can be unlimited."),
        (np.isfinite(values) & (values > LARGEST_VALUE), f"the value cannot be above {LARGEST_VALUE:g}."),
    ):
        if wrong.any():
            raise CellError(int(wrong.argmax()), cause)
