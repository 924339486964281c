"""The survey of an OpenDocument spreadsheet."""

import zipfile
from xml.parsers import expat

from sahhsc_gui.files.importing.formats.survey import Survey
from sahhsc_gui.files.importing.numbers import Fault, fault_in
from sahhsc_gui.files.importing.sheet import Area, Progress

_CHUNK = 2**18
_OFFICE, _TABLE = (f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0 " for name in ("office", "table"))
_CALC_TYPE = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0 value-type"
_CELLS = (_TABLE + "table-cell", _TABLE + "covered-table-cell")
_MOST_REPEATED_FAULTS = 2000


def survey_ods(file: str, archive: zipfile.ZipFile, progress: Progress) -> dict[str, Survey]:
    reader = _BookReader(file)
    with archive.open("content.xml") as stream:
        while chunk := stream.read(_CHUNK):
            progress(f"Checking {file}", stream.tell() / archive.getinfo("content.xml").file_size)
            reader.parser.Parse(chunk)
    reader.parser.Parse(b"", True)
    return reader.surveys


def _following(lines: range, attributes: dict[str, str], what: str) -> range:
    """The rows or columns of an element, which may stand for many that are alike."""
    return range(lines.stop, lines.stop + max(1, int(attributes.get(f"{_TABLE}number-{what}-repeated", 1))))


class _BookReader:
    def __init__(self, file: str) -> None:
        self.surveys: dict[str, Survey] = {}
        self.parser = expat.ParserCreate(namespace_separator=" ")
        self.parser.StartElementHandler = self._start
        self._file, self._survey = file, Survey(file)
        self._rows = self._columns = range(0)
        self._cell: dict[str, str] = {}
        self._shown = ""

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        is_hidden = attributes.get(_TABLE + "visibility", "visible") != "visible"
        if tag in _CELLS:
            self._columns = _following(self._columns, attributes, "columns")
            self._start_cell(attributes)
        elif tag == _TABLE + "table-row":
            self._rows, self._columns = _following(self._rows, attributes, "rows"), range(0)
            if is_hidden:
                self._survey.hidden_rows.append(self._rows)
        elif tag == _TABLE + "table-column":
            self._columns = _following(self._columns, attributes, "columns")
            if is_hidden:
                self._survey.hidden_columns.append(self._columns)
        elif tag == _TABLE + "table":
            name = attributes.get(_TABLE + "name", "")
            self._survey = self.surveys[name] = Survey(f"{self._file}, sheet {name!r}")
            self._rows = self._columns = range(0)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        rows, columns = self._rows, self._columns
        height, width = (int(attributes.get(f"{_TABLE}number-{x}-spanned", 1)) for x in ("rows", "columns"))
        if height * width > 1:
            self._survey.merged.append(
                Area(rows.start, columns.start, rows.start + height, columns.start + width)
            )
        may_be_faulty = _TABLE + "formula" in attributes or attributes.get(_CALC_TYPE) == "error"
        if may_be_faulty or any(key.startswith(_OFFICE) for key in attributes):
            self._survey.add(rows.stop - 1, columns.stop - 1, len(rows) * len(columns))
        if may_be_faulty:
            self._cell, self._shown = attributes, ""
            self.parser.CharacterDataHandler, self.parser.EndElementHandler = self._text, self._end

    def _text(self, text: str) -> None:
        self._shown += text

    def _end(self, tag: str) -> None:
        if tag not in _CELLS:
            return
        self.parser.CharacterDataHandler = self.parser.EndElementHandler = None
        if fault := self._fault(self._shown.strip()):
            for row in self._rows[:_MOST_REPEATED_FAULTS]:
                for column in self._columns[:_MOST_REPEATED_FAULTS]:
                    self._survey.faults[row, column] = fault

    def _fault(self, shown: str) -> Fault | None:
        # Only LibreOffice marks an error as such. Others show it, and may store a 0 beside it.
        if self._cell.get(_CALC_TYPE) == "error" or fault_in(shown):
            return Fault(shown or "#N/A")
        stored = [key for key in self._cell if key.startswith(_OFFICE) and key.endswith("value")]
        if stored or shown or self._cell.get(_OFFICE + "value-type") == "string":
            return None
        # LibreOffice gives no type to a formula whose result is empty text.
        formula = self._cell[_TABLE + "formula"]
        return None if '""' in formula else Fault("=" + formula.rpartition(":=")[2].lstrip("="))
