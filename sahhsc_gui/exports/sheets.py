"""Writing worksheets in which text stays text and numbers keep every digit."""

import io
import math
import tempfile
import traceback
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from sahhsc_gui.model.errors import InputError

_LONGEST_TEXT = 32_767
_PATTERNS = {1000: "#,##0", 1: "0.00", 0: "General"}
"""How a column is shown, by the least that its largest number is. The cells keep every digit."""


class _Exact(float):
    """XlsxWriter formats a number with 16 digits, and a float can need 17."""

    def __format__(self, _: str) -> str:
        return repr(self).removesuffix(".0")


class Book:
    """Rows go straight to disk, so each sheet must be written from top to bottom."""

    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self._head = workbook.add_format({"bold": True, "bg_color": "#e5e9ef", "num_format": "@"})
        self._text = workbook.add_format({"num_format": "@"})
        prose = {"text_wrap": True, "valign": "top", "align": "left"}
        self._prose = workbook.add_format(prose | {"num_format": "[>=100000]#,##0;General"})
        title = {"bold": True, "bg_color": "#e5e9ef", "text_wrap": True, "valign": "bottom"}
        self._titles = [workbook.add_format(title | {"align": side}) for side in ("left", "right")]
        self._figures = {
            least: workbook.add_format({"num_format": pattern, "align": "right"})
            for least, pattern in _PATTERNS.items()
        }

    def add_sheet(
        self,
        name: str,
        header: Sequence[str],
        rows: Iterable[Sequence[Any]],
        *,
        widths: Sequence[float] = (),
        text_columns: int = 0,
    ) -> Any:
        """A sheet with `widths` holds prose, which wraps. `text_columns` keep a typed 007 as it is."""
        sheet = self.workbook.add_worksheet(name)
        sheet.freeze_panes(bool(header) * 1, 0 if widths else 1)
        for column, width in enumerate(widths or [min(max(12, len(title) + 3), 32) for title in header]):
            sheet.set_column(column, column, width, self._text if column < text_columns else None)
        for column, title in enumerate(header):
            self._write(sheet, 0, column, title, self._head)
        style = self._prose if widths else None
        for row, cells in enumerate(rows, bool(header)):
            for column, value in enumerate(cells):
                self._write(sheet, row, column, value, style)
        return sheet

    def add_table(self, name: str, columns: Mapping[str, Sequence[Any]]) -> None:
        """A sheet to be read by people: its columns fit, and its figures are shown rounded."""
        sheet = self.workbook.add_worksheet(name)
        sheet.freeze_panes(1, 1)
        sheet.set_row(0, 46 if max(map(len, columns)) > 24 else 32)
        styles = []
        for place, (title, cells) in enumerate(columns.items()):
            sizes = [abs(cell) for cell in cells if isinstance(cell, float) and math.isfinite(cell)]
            longest = max((len(cell) for cell in map(plain_cell, cells) if isinstance(cell, str)), default=0)
            sheet.set_column(place, place, min(max(17, longest + 2), 80))
            styles.append(self._figures[max(n for n in _PATTERNS if n <= max(sizes))] if sizes else None)
            self._write(sheet, 0, place, title, self._titles[bool(sizes) or not longest])
        rows = list(zip(*columns.values(), strict=True))
        for row, cells in enumerate(rows, 1):
            for place, (value, style) in enumerate(zip(cells, styles, strict=True)):
                self._write(sheet, row, place, value, style)

    def _write(self, sheet: Any, row: int, column: int, value: Any, style: Any) -> None:
        if isinstance(value, float) and math.isfinite(value):
            sheet.write_number(row, column, _Exact(value), style)
        elif isinstance(value := plain_cell(value), str):
            self._write_text(sheet, row, column, value, style or self._text)
        elif value is not None:
            sheet.write_number(row, column, _Exact(value), style)

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        if len(text) > _LONGEST_TEXT:
            raise InputError(
                f"“{text[:30]}…” is longer than the {_LONGEST_TEXT:,} characters that a cell holds."
            )
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy this into the file as its own markup.
            sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
        elif text:
            sheet.write_string(row, column, text, style)


def plain_cell(value: Any) -> str | int | float | None:
    """What a spreadsheet can hold. NaN is an empty cell."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, int | float):
        return None if value is None else str(value)
    return None if math.isnan(value) else "unlimited" if math.isinf(value) else value


@contextmanager
def new_book(path: Path) -> Iterator[Book]:
    """It is packed in memory, so that a full temporary folder and a full disk can be told apart."""
    packed = io.BytesIO()
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            workbook = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": folder})
            try:
                yield Book(workbook)
                workbook.close()
            finally:
                for sheet in workbook.worksheets():
                    with suppress(OSError):
                        sheet.row_data_fh.close()
    except (OSError, FileCreateError) as error:
        cause = error if isinstance(error, OSError) else error.args[0]
        # This closes the archive now. At exit it would do so with a traceback.
        traceback.clear_frames(cause.__traceback__)
        raise OSError(cause.errno, f"{cause.strerror} in the temporary folder {tempfile.tempdir}") from error
    path.write_bytes(packed.getbuffer())
