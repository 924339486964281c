"""The survey of an xls workbook."""

import io
import struct
from collections.abc import Iterator
from typing import Any

from sahhsc_gui.files.importing.formats.survey import Survey
from sahhsc_gui.files.importing.numbers import Fault
from sahhsc_gui.files.importing.sheet import Area, Progress

_FORMULA = 0x0006
_NO_RESULT = b"\x03\x00\x00\x00\x00\x00\xff\xff"
"""Empty text, which is what programs that cannot calculate store for every formula."""
_EMPTY_TEXT_TOKEN = b"\x17\x00"


def survey_xls(file: str, data: bytes, progress: Progress) -> dict[str, Survey]:
    import xlrd

    # It has no error of its own for most kinds of damage.
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
        )
        is_calculated = _is_calculated(data)
    except Exception as error:
        raise ValueError(str(error) or type(error).__name__) from error
    surveys = {}
    for done, sheet in enumerate(book.sheets()):
        progress(f"Checking {file}", done / book.nsheets)
        surveys[sheet.name] = _survey(Survey(f"{file}, sheet {sheet.name!r}"), sheet, is_calculated)
    return surveys


def _survey(survey: Survey, sheet: Any, is_calculated: bool) -> Survey:
    import xlrd

    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            survey.add(row, column)
            value = sheet.cell_value(row, column)
            if kind == xlrd.XL_CELL_ERROR:
                survey.faults[row, column] = Fault(xlrd.error_text_from_code.get(value, "#N/A"))
            elif value == "" and not is_calculated:
                survey.faults[row, column] = Fault("=…")
    survey.merged = [Area(top, left, bottom, right) for top, bottom, left, right in sheet.merged_cells]
    survey.hidden_rows = [range(n, n + 1) for n, row in sorted(sheet.rowinfo_map.items()) if row.hidden]
    survey.hidden_columns = [range(n, n + 1) for n, line in sorted(sheet.colinfo_map.items()) if line.hidden]
    return survey


def _is_calculated(data: bytes) -> bool:
    """Not if all formulas gave empty text, though none of them holds any."""
    formulas = list(_formula_records(data))
    return not formulas or any(f[6:14] != _NO_RESULT or _EMPTY_TEXT_TOKEN in f[22:] for f in formulas)


def _formula_records(data: bytes) -> Iterator[bytes]:
    """xlrd gives a formula's result, and does not tell that it is one."""
    from xlrd.compdoc import CompDoc

    stream, start = CompDoc(data, logfile=io.StringIO()).get_named_stream("Workbook") or b"", 0
    while start + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, start)
        if kind == _FORMULA:
            yield stream[start + 4 : start + 4 + length]
        start += 4 + length
