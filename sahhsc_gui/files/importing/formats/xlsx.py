"""The survey of an xlsx workbook."""

import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache, reduce
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat

from sahhsc_gui.files.importing.formats.survey import Cell, Survey
from sahhsc_gui.files.importing.numbers import Fault
from sahhsc_gui.files.importing.sheet import Area, Progress, column_letters

_CHUNK = 2**18
_TRUE = ("1", "true")
_SIGNS_OF_NEWS = (b"<f", b":f", b'"e"', b"'e'", b'hidden="1', b'hidden="t', b"mergeCell", b"sheetData")
_DIGITS = "0123456789"


def survey_xlsx(file: str, archive: zipfile.ZipFile, progress: Progress) -> dict[str, Survey]:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    awaits_calculation = any(c.get("fullCalcOnLoad") in _TRUE for c in book.iterfind(".//{*}calcPr"))
    parts = {name.lower(): name for name in archive.namelist()}
    surveys = {}
    for sheet in book.iterfind(".//{*}sheet"):
        name = sheet.get("name", "")
        for target in [targets[value] for key, value in sheet.attrib.items() if key.endswith("}id")]:
            part = parts[("xl/" + target.removeprefix("/").removeprefix("xl/")).lower()]
            reader = _SheetReader(Survey(f"{file}, sheet {name!r}"))
            with archive.open(part) as stream:
                for chunk in _chunks(stream):
                    progress(
                        f"Checking {reader.survey.place}", stream.tell() / archive.getinfo(part).file_size
                    )
                    reader.feed(chunk)
            surveys[name] = reader.finish(awaits_calculation)
    return surveys


def _chunks(stream: IO[bytes]) -> Iterator[bytes]:
    """Each ends with a row, if one ends in it."""
    rest = b""
    while more := stream.read(_CHUNK):
        text = rest + more
        end = text.rfind(b"row>") + 4 if b"row>" in text else len(text)
        rest = text[end:]
        yield text[:end]
    if rest:
        yield rest


@lru_cache(maxsize=4096)
def _column(letters: str) -> int:
    return reduce(lambda total, letter: total * 26 + ord(letter) - 64, letters.upper(), 0) - 1


def _cell(reference: str) -> Cell:
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]) - 1, _column(letters)


class _SheetReader:
    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self._parser = expat.ParserCreate()
        self._row = self._column = -1
        self._type = self._element = ""
        self._texts: dict[str, str] = {}
        """Of the formula and the value of the cell that is being followed."""
        self._zeros: dict[Cell, Fault] = {}
        self._has_results = False

    def feed(self, chunk: bytes) -> None:
        # Python's calls take ten times as long as the parsing, so rows of mere values pass in silence.
        is_routine = self._is_routine(chunk)
        self._parser.StartElementHandler = None if is_routine else self._start
        self.survey.filled += is_routine * chunk.count(b"c>")
        self._parser.Parse(chunk)

    def _is_routine(self, chunk: bytes) -> bool:
        """Whether these rows surely have no fault, hide nothing, and reach little farther than others."""
        if not chunk.endswith(b"row>") or b'c r="' not in chunk or any(s in chunk for s in _SIGNS_OF_NEWS):
            return False
        letters, digits = column_letters(self.survey.rightmost[1]), len(str(self.survey.lowest[0] + 1))
        wider = rf"[A-Z]{{{len(letters) + 1}}}|[^A-{letters[0]}][A-Z]{{{len(letters) - 1}}}"
        return not re.search(rf'c r="(?:{wider}|[A-Z]++\d{{{digits + 1}}})'.encode(), chunk)

    def finish(self, awaits_calculation: bool) -> Survey:
        self._parser.Parse(b"", True)
        # Programs that cannot calculate store 0 for every formula, and ask the spreadsheet to do it.
        if awaits_calculation and not self._has_results:
            self.survey.faults |= self._zeros
        return self.survey

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = self._element = tag.rpartition(":")[2]
        if name == "c":
            reference, self._type = attributes.get("r"), attributes.get("t", "n")
            self._row, self._column = _cell(reference) if reference else (self._row, self._column + 1)
            if self._type == "e":
                self._follow_cell()
        elif name in ("v", "is"):
            self.survey.add(self._row, self._column)
        elif name == "f" and self._type:
            self._follow_cell()
            self._texts["f"] = ""
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in _TRUE:
                self.survey.hidden_rows.append(range(self._row, self._row + 1))
        elif name == "col" and attributes.get("hidden") in _TRUE:
            self.survey.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))
        elif name == "mergeCell" and ":" in attributes.get("ref", ""):
            (top, left), (bottom, right) = map(_cell, attributes["ref"].split(":"))
            self.survey.merged.append(Area(top, left, bottom + 1, right + 1))

    def _follow_cell(self) -> None:
        self._parser.CharacterDataHandler, self._parser.EndElementHandler = self._text, self._end

    def _text(self, text: str) -> None:
        self._texts[self._element] = self._texts.get(self._element, "") + text

    def _end(self, tag: str) -> None:
        self._element = ""
        if tag.rpartition(":")[2] != "c":
            return
        cell, value = (self._row, self._column), self._texts.get("v", "").strip()
        formula = Fault("=" + (self._texts.get("f") or "…"))
        if self._type == "e":
            self.survey.faults[cell] = Fault(value or "#N/A")
        elif not value and self._type not in ("str", "inlineStr"):
            self.survey.faults[cell] = formula
        elif value == "0":
            self._zeros[cell] = formula
        else:
            self._has_results = True
        self.survey.add(*cell, count=0)
        self._texts, self._type = {}, ""
        self._parser.CharacterDataHandler = self._parser.EndElementHandler = None
