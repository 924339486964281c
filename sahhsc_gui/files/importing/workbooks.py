"""Workbooks: xlsx, xlsb, xls and ods."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from datetime import time, timedelta
from functools import reduce
from typing import Any
from xml.etree import ElementTree

from sahhsc_gui.files.importing.limits import check_cells
from sahhsc_gui.files.importing.sheet import Progress, Sheet, grid
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import MATRICES

Faults = dict[tuple[int, int], str]

_OUR_CORNERS = {"nodes": "id", "parameters": "parameter", **dict.fromkeys(MATRICES, "from \\ to")}
_CELL = re.compile(rb' r="([A-Z]{1,3})(\d+)"[^>]*+(?<!/)>')
_ERROR = re.compile(
    rb' r="([A-Z]{1,3})(\d+)"[^>]*? t="e"[^>]*+(?<!/)>(?:<f[^>]*+>(?:[^<]*+</f>)?)?<v>([^<]*)'
)
_UNCALCULATED = re.compile(
    rb' r="([A-Z]{1,3})(\d+)"(?![^>]*t="str")[^>]*+><f>([^<]*+)</f>(?:<v ?/>|<v></v>|</c>)'
)


def read_workbook(file: str, data: bytes, archive: zipfile.ZipFile | None, progress: Progress) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

    sheets = []
    try:
        parts = _sheet_parts(archive) if archive else {}
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            for name in [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]:
                place = f"{file}, sheet {name!r}"
                faults = _scan(place, archive, parts[name], progress) if archive and name in parts else {}
                padded: Faults = {}
                cells, _ = grid(place, _rows(place, book.get_sheet_by_name(name), faults, padded, progress))
                sheets.append(Sheet(file, cells, name=name, padded=padded))
    except BaseException as error:
        # A panic of the Rust library is no Exception, and its class cannot be imported.
        damaged = isinstance(
            error, CalamineError | OSError | KeyError | OverflowError | ElementTree.ParseError
        )
        if not damaged and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"{file}: the workbook is damaged, cut short or has a password ({error})."
        ) from error
    is_alone = sum(sheet.cells.size > 0 for sheet in sheets) == 1
    is_ours = any(sheet.name == "parameters" and "space" in sheet.cells[:, :1] for sheet in sheets)
    return [replace(sheet, is_alone=is_alone, exact=is_ours and _is_as_exported(sheet)) for sheet in sheets]


def _is_as_exported(sheet: Sheet) -> bool:
    """The sheets that a user adds to our workbook, or fills in on the template, are read like any other."""
    return sheet.cells.size > 0 and sheet.cells[0, 0] == _OUR_CORNERS.get(sheet.name)


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The XML file of each sheet of an xlsx workbook."""
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    return {
        sheet.get("name", ""): "xl/" + targets[value].removeprefix("/").removeprefix("xl/")
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }


def _index(letters: bytes) -> int:
    return reduce(lambda total, letter: total * 26 + letter - 64, letters, 0) - 1


def _scan(place: str, archive: zipfile.ZipFile, part: str, progress: Progress) -> Faults:
    """Find the cells such as #N/A, which calamine gives as empty, and refuse too wide a span.

    Calamine allocates the whole span, and a failed allocation would end the process.
    """
    faults: Faults = {}
    height = width = 0
    rest, size = b"", archive.getinfo(part).file_size
    with archive.open(part) as stream:
        while chunk := stream.read(2**20):
            progress(f"Checking {place}", stream.tell() / size)
            text = rest + chunk
            rest = text[-4096:]
            if found := _CELL.findall(text):
                height = max(height, int(found[-1][1]))
                width = max(width, 1 + max(map(_index, dict(found))))
                check_cells(place, height, width)
            for pattern, hint, sign in ((_UNCALCULATED, b"<f>", "="), (_ERROR, b't="e"', "")):
                for letters, row, content in pattern.findall(text) if hint in text else ():
                    faults[int(row) - 1, _index(letters)] = sign + content.decode(errors="replace")
    return faults


def _rows(place: str, source: Any, faults: Faults, padded: Faults, progress: Progress) -> Iterator[list[Any]]:
    if source.start is None:
        return
    check_cells(place, source.end[0] + 1, source.end[1] + 1)
    by_row: dict[int, list[int]] = {}
    for number, column in faults:
        by_row.setdefault(number, []).append(column)
    for number, cells in enumerate(source.iter_rows()):
        if number % 64 == 0:
            progress(f"Reading {place}", number / (source.end[0] + 1))
        row = [""] * (source.end[1] + 1 - len(cells)) + cells
        for column in [column for column, cell in enumerate(row) if type(cell) is not float and cell != ""]:
            cell = row[column]
            row[column] = _plain(cell)
            if isinstance(cell, str) and cell != row[column]:
                padded[number, column] = cell
        for column in by_row.get(number, ()):
            row += [""] * (column + 1 - len(row))
            row[column] = faults[number, column]
        yield row


def _plain(cell: Any) -> str | float:
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second + cell.microsecond / 1e6)
    if isinstance(cell, timedelta) and cell >= timedelta():
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}" + (f":{seconds:06.3f}" if seconds else "")
    if isinstance(cell, bool):
        return str(cell).upper()
    return float(cell) if isinstance(cell, int) else str(cell).strip()
