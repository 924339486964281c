"""Workbooks: xlsx, xlsb, xls and ods."""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

import numpy as np

from sahhsc_gui.files.importing.formats.ods import survey_ods
from sahhsc_gui.files.importing.formats.survey import Cell, Survey
from sahhsc_gui.files.importing.formats.xls import survey_xls
from sahhsc_gui.files.importing.formats.xlsx import survey_xlsx
from sahhsc_gui.files.importing.limits import check_cells
from sahhsc_gui.files.importing.sheet import Progress, Sheet, column_letters, grid
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import MATRICES
from sahhsc_gui.model.wording import listing

_OUR_CORNERS = {
    "nodes": "id",
    "parameters": "parameter",
    "network": "node",
    **dict.fromkeys(MATRICES, "from \\ to"),
}
_DAMAGE = (OSError, LookupError, OverflowError, ValueError, ParseError, ExpatError)
_DAY_ZERO = {1899: datetime(1899, 12, 31), 1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
"""Spreadsheets count days from here, so a time of over 24 hours comes as a date in one of these years."""


def read_workbook(file: str, data: bytes, archive: zipfile.ZipFile | None, progress: Progress) -> list[Sheet]:
    from python_calamine import CalamineError

    try:
        sheets = _sheets(file, data, _surveys(file, data, archive, progress), progress)
    except InputError:
        raise
    except BaseException as error:
        # A panic of the Rust library is no Exception, and its class cannot be imported.
        if not isinstance(error, (CalamineError, *_DAMAGE)) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"{file}: the workbook is damaged, cut short or has a password ({error})."
        ) from error
    if not sheets:
        raise InputError(f"{file}: the workbook has no sheet of cells.")
    is_alone = sum(sheet.cells.size > 0 and not sheet.is_hidden for sheet in sheets) == 1
    is_ours = any(sheet.name == "parameters" and "space" in sheet.cells[:, :1] for sheet in sheets)
    return [replace(sheet, is_alone=is_alone, exact=is_ours and _is_as_exported(sheet)) for sheet in sheets]


def _is_as_exported(sheet: Sheet) -> bool:
    """The sheets that a user adds to our workbook, or fills in on the template, are read like any other."""
    return sheet.cells.size > 0 and sheet.cells[0, 0] == _OUR_CORNERS.get(sheet.name)


def _surveys(
    file: str, data: bytes, archive: zipfile.ZipFile | None, progress: Progress
) -> dict[str, Survey]:
    if archive is None:
        surveys = survey_xls(file, data, progress)
    elif "xl/workbook.xml" in archive.namelist():
        surveys = survey_xlsx(file, archive, progress)
    else:
        surveys = survey_ods(file, archive, progress) if "content.xml" in archive.namelist() else {}
    for survey in surveys.values():
        survey.check_span()
    return surveys


def _sheets(file: str, data: bytes, surveys: dict[str, Survey], progress: Progress) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for entry in [s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]:
            survey = surveys.get(entry.name) or Survey(f"{file}, sheet {entry.name!r}")
            padded: dict[Cell, str] = {}
            progress(f"Reading {survey.place}", 0)
            cells, _ = grid(survey.place, _rows(book.get_sheet_by_name(entry.name), survey, padded, progress))
            sheet = Sheet(
                file,
                cells,
                name=entry.name,
                padded=padded,
                merged=tuple(survey.merged),
                is_hidden=entry.visible != SheetVisibleEnum.Visible,
            )
            unseen = (
                "Error cells cannot be told from empty ones in this format. If in doubt, save it as xlsx.",
            )
            sheets.append(replace(sheet, notes=_hidden_lines(sheet, survey) if surveys else unseen))
    return sheets


def _hidden_lines(sheet: Sheet, survey: Survey) -> tuple[str, ...]:
    """A filter hides rows too, and the user may well think that those are left out."""
    notes = []
    for what, spans, name in (
        ("rows", survey.hidden_rows, lambda row: str(row + 1)),
        ("columns", survey.hidden_columns, column_letters),
    ):
        filled = (sheet.rows if what == "rows" else sheet.columns) if spans else np.empty(0, dtype=int)
        hidden = [
            name(int(n))
            for span in spans
            for n in filled[slice(*filled.searchsorted([span.start, span.stop]))]
        ]
        if hidden:
            notes.append(f"Its hidden {what} are read like the others: {listing(hidden)}.")
    return tuple(notes)


def _rows(source: Any, survey: Survey, padded: dict[Cell, str], progress: Progress) -> Iterator[list[Any]]:
    height, width = (source.end[0] + 1, source.end[1] + 1) if source.start is not None else (0, 0)
    check_cells(survey.place, height, width)
    faulty: dict[int, list[int]] = {}
    for number, column in survey.faults:
        faulty.setdefault(number, []).append(column)
    values = source.iter_rows() if height else iter(())
    for number in range(max(height, max(faulty, default=-1) + 1)):
        if number % 64 == 0:
            progress(f"Reading {survey.place}", number / max(height, number + 1))
        cells: list[Any] = next(values, [])
        cells = [""] * (width - len(cells)) + cells
        row = [cell if type(cell) is float else _plain(cell) for cell in cells]
        if row != cells:
            for column, cell in enumerate(cells):
                if type(cell) is str and cell != row[column]:
                    padded[number, column] = cell
        for column in faulty.get(number, ()):
            row += [""] * (column + 1 - len(row))
            row[column] = survey.faults[number, column]
        yield row


# A log names each node and day thousands of times, and one copy of the text will do.
@lru_cache(maxsize=16384, typed=True)
def _plain(cell: Any) -> str | float:
    if isinstance(cell, date) and cell.year in _DAY_ZERO:
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        cell = moment - _DAY_ZERO[cell.year]
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second + cell.microsecond / 1e6)
    if isinstance(cell, timedelta) and cell >= timedelta():
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}" + (f":{seconds:06.3f}" if seconds else "")
    if isinstance(cell, bool):
        return str(cell).upper()
    return float(cell) if isinstance(cell, int) else str(cell).strip()
