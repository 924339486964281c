"""Reading blocks of a sheet's cells as numbers, with one decimal mark and in the problem's units."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.numbers import (
    DASHES,
    MARKS,
    NOT_NUMBER,
    PROOF_OF,
    TWO_READINGS,
    UNLIMITED,
    clock_seconds,
    degrees,
    fault_in,
    is_plain,
    parse_lines,
    plain_signs,
    signed_degrees,
    without_currency,
)
from sahhsc_gui.files.importing.settings import Ambiguity, Answer
from sahhsc_gui.files.importing.sheet import Sheet, quoted
from sahhsc_gui.files.importing.vocabulary import CURRENCY, MISSING, SECONDS
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import LARGEST_VALUE
from sahhsc_gui.model.wording import counted

COORDINATES = ("lat", "lon", "x", "y")
_TIMES = ("times", "ready_time", "deadline")
_CHUNK = 50_000


@dataclass(frozen=True)
class Block:
    """Cells of a sheet that hold one field."""

    field: str
    rows: Ints
    columns: Ints
    unit: str = ""

    def cell(self, position: int) -> tuple[int, int]:
        row, column = divmod(int(position), len(self.columns))
        return int(self.rows[row]), int(self.columns[column])


@dataclass(frozen=True)
class _Text:
    """Some of a block's text cells, one a line."""

    block: Block
    positions: Ints
    lines: str

    def find(self, pattern: re.Pattern[str]) -> tuple[int, int] | None:
        found = pattern.search(self.lines) if "." in self.lines or "," in self.lines else None
        return self.block.cell(self.positions[self.lines.count("\n", 0, found.start())]) if found else None


def read_numbers(sheet: Sheet, blocks: Sequence[Block], context: Context) -> list[Floats]:
    """Each block's values, NaN for an empty cell. The blocks share one decimal mark."""
    arrays, texts = [], []
    for block in blocks:
        cells = sheet.cells[np.ix_(block.rows, block.columns)].ravel()
        is_text = np.fromiter(map(str.__instancecheck__, cells), dtype=bool, count=cells.size)
        values = np.full(cells.size, np.nan)
        values[~is_text] = cells[~is_text]
        for position in np.flatnonzero(~is_text & ~np.isfinite(values))[:1]:
            raise sheet.error(f"{quoted(cells[position])} is not a number.", *block.cell(position))
        arrays.append(values)
        texts.append(list(_texts(sheet, block, cells, np.flatnonzero(is_text & (cells != "")))))
    mark = _decimal_mark(sheet, [text for parts in texts for text in parts], context)
    return [
        _finished(sheet, block, values, parts, mark, context).reshape(len(block.rows), len(block.columns))
        for block, values, parts in zip(blocks, arrays, texts, strict=True)
    ]


def _texts(sheet: Sheet, block: Block, cells: Any, positions: Ints) -> Iterator[_Text]:
    currencies: set[str] = set()
    for start in range(0, len(positions), _CHUNK):
        some = positions[start : start + _CHUNK]
        lines = "\n".join(cells[some])
        if lines.count("\n") >= len(some):
            lines = "\n".join(cell.replace("\n", "?") for cell in cells[some])
        if not is_plain(lines, b".,"):
            lines = plain_signs(lines)
            if block.field in ("lat", "lon"):
                lines = signed_degrees(lines, block.field)
            currencies |= set(re.findall(CURRENCY, lines))
            lines = without_currency(lines)
            if len(currencies) > 1 and not NOT_NUMBER["point"].search(lines.replace(",", "")):
                cause = f"the values are in several currencies: {', '.join(sorted(currencies))}."
                raise sheet.error(cause, None, block.cell(some[0])[1])
        yield _Text(block, some, lines)


def _decimal_mark(sheet: Sheet, texts: list[_Text], context: Context) -> str:
    def first(pattern: re.Pattern[str], among: Sequence[_Text] = texts) -> tuple[int, int] | None:
        return next(filter(None, (text.find(pattern) for text in among)), None)

    unclear = first(TWO_READINGS)
    if unclear and (context.settings.decimal or sheet.exact):
        return context.settings.decimal or "point"
    # With only one sign in use, a cell that wants it for thousands is an exception, found when it is read.
    signs = [sign for sign in ".," if any(sign in text.lines for text in texts)]
    proofs = {mark: first(PROOF_OF[mark]) for mark in MARKS if MARKS[mark][0] in signs}
    if not any(proofs.values()):
        proofs = {mark: first(PROOF_OF[mark]) for mark in MARKS}
    proven = sorted((cell, mark) for mark, cell in proofs.items() if cell)
    if len(proven) == 2:
        (one, _), (other, _) = proven
        raise sheet.error(
            f"{quoted(sheet.cells[other])} has another decimal mark than {quoted(sheet.cells[one])} "
            f"in {sheet.address(*one)}.",
            *other,
        )
    if proven and proven[0][1] == "point":
        context.point_delimiters.add(sheet.delimiter)
    if proven or not unclear:
        return proven[0][1] if proven else "point"
    # No latitude is in the thousands.
    if angle := first(TWO_READINGS, [text for text in texts if text.block.field in ("lat", "lon")]):
        return "comma" if "," in sheet.cells[angle] else "point"
    if signs == ["."] and sheet.delimiter in context.point_delimiters:
        return "point"
    text = re.sub(r"[^\d.,]", "", plain_signs(sheet.cells[unclear]))
    answers = [
        Answer(
            f"The decimal mark is a {mark}: {float(text.replace(group, '').replace(',', '.')):g}",
            "decimal",
            mark,
        )
        for mark, (_, group) in MARKS.items()
    ]
    raise Ambiguity(
        f"{sheet.place(*unclear)}: {quoted(sheet.cells[unclear])} can be read in two ways.", answers
    )


def _finished(
    sheet: Sheet, block: Block, values: Floats, texts: list[_Text], mark: str, context: Context
) -> Floats:
    clocks: dict[int, float] = {}
    unlimited, missing = [], []
    for done, text in enumerate(texts):
        context.progress(f"Reading the numbers of {sheet.title}", done / len(texts))
        parsed = parse_lines(text.lines, mark)
        values[text.positions] = parsed
        others = np.flatnonzero(np.isnan(parsed))
        words = text.lines.split("\n") if len(others) else []
        for line in others:
            word, position = words[line], text.positions[line]
            if block.field in _TIMES and (seconds := clock_seconds(word)) is not None:
                clocks[position] = seconds
            elif block.field in ("lat", "lon") and (angle := degrees(word)) is not None:
                values[position] = angle
            elif word.casefold() in UNLIMITED and block.field.endswith(("capacity", "deadline")):
                unlimited.append(position)
            elif _is_missing(word, block.field):
                missing.append(position)
            elif word not in DASHES:
                raise _no_number(sheet, *block.cell(position))
    if missing:
        first = block.cell(missing[0])
        cells = f"{counted(len(missing), 'cell')}, from {sheet.address(*first)} on"
        context.note(sheet, f"{quoted(sheet.cells[first])} was read as a missing value: {cells}.")
    negative = (values < 0) & (block.field not in COORDINATES)
    for position in np.flatnonzero(negative | (np.abs(values) > LARGEST_VALUE))[:1]:
        cell = block.cell(position)
        raise sheet.error(
            f"{quoted(sheet.cells[cell])} is {'negative' if negative[position] else 'too large'}.", *cell
        )
    values[unlimited] = math.inf
    if mark == "comma":
        context.note(sheet, "The decimal mark is a comma.")
    unit = block.unit or (context.settings.time_unit or "" if block.field in _TIMES else "")
    if clocks:
        unit = unit or _clock_unit(sheet, block, values, context)
        values[list(clocks)] = np.array(list(clocks.values())) / SECONDS[unit]
        context.note(sheet, f"Times written as h:mm were turned into {unit}.")
    return context.in_own_unit(sheet, block.field, values, unit)


def _is_missing(word: str, field: str) -> bool:
    """NaN and infinity stand for no route among lengths. Elsewhere they tell of a sum that went wrong."""
    word = word.casefold()
    return word in MISSING or (field in ("times", "distances") and word in ("nan", *UNLIMITED))


def _no_number(sheet: Sheet, row: int, column: int) -> InputError:
    cell = sheet.cells[row, column]
    hint = " Calculate the workbook and save it again." if cell.startswith("=") else ""
    return sheet.error(f"{quoted(cell)} {fault_in(cell) or f'is not a number.{hint}'}", row, column)


def _clock_unit(sheet: Sheet, block: Block, plain: Floats, context: Context) -> str:
    for position in np.flatnonzero(plain > 0)[:1]:
        cell = block.cell(position)
        raise Ambiguity(
            f"{sheet.place(*cell)}: {quoted(sheet.cells[cell])} stands among times written as h:mm. "
            "What is its unit?",
            [Answer("Hours", "time_unit", "h"), Answer("Minutes", "time_unit", "min")],
        )
    own = context.units.get("time", "")
    return own if own in SECONDS else "h"
