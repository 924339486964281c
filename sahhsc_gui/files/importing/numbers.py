"""Numbers as people write them. A block of cells is joined into one text, so that regexes do the looping."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.settings import Ambiguity, Answer
from sahhsc_gui.files.importing.sheet import Sheet, quoted
from sahhsc_gui.files.importing.vocabulary import CURRENCY, SECONDS
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.parameters import LARGEST_VALUE

COORDINATES = ("lat", "lon", "x", "y")
_TIMES = ("times", "ready_time", "deadline")
_CHUNK = 50_000
_MARKS = {"point": (".", ","), "comma": (",", ".")}
_EITHER = r"[-+]?[1-9]\d{0,2}[.,]\d{3}"
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_SIXTIETHS = r"([0-5]?\d(?:\.\d+)?)"
_ANGLE = re.compile(rf"""(-)?(\d{{1,3}})[°º] ?{_SIXTIETHS}['′] ?(?:{_SIXTIETHS}(?:"|″|''))? ?([NSEW])?""")
_DASHES = ("-", "–", "—")
_UNLIMITED = ("unlimited", "inf", "+inf", "infinity", "infinite", "no limit", "∞")
_PLAIN = str.maketrans(
    "−\xa0\u202f\u2009’٫٬．，۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩０１２３４５６７８９", "-   '.,.," + "0123456789" * 3
)


def _number(mark: str) -> str:
    decimal, group = map(re.escape, _MARKS[mark])
    whole = rf"\d++|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})++|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    return rf"[-+]?(?:(?:{whole})(?:{decimal}\d*+)?|{decimal}\d++)(?:[eE][-+]?\d+)?"


_NOT_NUMBER = {mark: re.compile(rf"^(?!{_number(mark)}$).*", re.M | re.A) for mark in _MARKS}
_ONLY = {
    mark: re.compile(rf"^(?=.*[.,])(?={_number(mark)}$)(?!{_number(other)}$)", re.M | re.A)
    for mark, other in (("point", "comma"), ("comma", "point"))
}
_BOTH = re.compile(rf"^{_EITHER}$", re.M)
_NUMBER_LIKE = re.compile(rf"(?:{CURRENCY})?[-+− ]*[.,]?\d[\d.,:'’٫٬．，\s]*(?:[eE][-+]?\d+)?(?:{CURRENCY})?")


def looks_numeric(cell: Any) -> bool:
    return not isinstance(cell, str) or bool(_NUMBER_LIKE.fullmatch(cell))


def is_word(cell: Any) -> bool:
    """Text that is no value. A code with a leading zero, such as 007, is a word."""
    if not isinstance(cell, str) or not cell or cell in _DASHES:
        return False
    return not _NUMBER_LIKE.fullmatch(cell) or (cell[0] == "0" and len(cell) > 1 and cell.isdecimal())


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
        if not _is_plain(lines, b".,"):
            lines = lines.translate(_PLAIN)
            if block.field in ("lat", "lon"):
                plus, minus = "NS" if block.field == "lat" else "EW"
                lines = re.sub(rf"(?m)^([\d.,]+)°? ?{minus}$", r"-\1", lines)
                lines = re.sub(rf"(?m)(?<=\d)(°|°? ?{plus})$", "", lines)
            currencies |= set(re.findall(CURRENCY, lines))
            lines = re.sub(rf"(?m)^(-?)(?:{CURRENCY}) *(?=.)|(?<=[\d-]) *(?:{CURRENCY})$", r"\1", lines)
            if len(currencies) > 1 and not _NOT_NUMBER["point"].search(lines.replace(",", "")):
                cause = f"the values are in several currencies: {', '.join(sorted(currencies))}."
                raise sheet.error(cause, None, block.cell(some[0])[1])
        yield _Text(block, some, lines)


def _decimal_mark(sheet: Sheet, texts: list[_Text], context: Context) -> str:
    def first(pattern: re.Pattern[str], among: Sequence[_Text] = texts) -> tuple[int, int] | None:
        return next(filter(None, (text.find(pattern) for text in among)), None)

    unclear = first(_BOTH)
    if unclear and (context.settings.decimal or sheet.exact):
        return context.settings.decimal or "point"
    # With only one sign in use, a cell that wants it for thousands is an exception, found when it is read.
    signs = [sign for sign in ".," if any(sign in text.lines for text in texts)]
    proofs = {mark: first(_ONLY[mark]) for mark in _MARKS if _MARKS[mark][0] in signs}
    if not any(proofs.values()):
        proofs = {mark: first(_ONLY[mark]) for mark in _MARKS}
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
    if degrees := first(_BOTH, [text for text in texts if text.block.field in ("lat", "lon")]):
        return "comma" if "," in sheet.cells[degrees] else "point"
    if signs == ["."] and sheet.delimiter in context.point_delimiters:
        return "point"
    text = re.sub(r"[^\d.,]", "", sheet.cells[unclear].translate(_PLAIN))
    answers = [
        Answer(
            f"The decimal mark is a {mark}: {float(text.replace(group, '').replace(',', '.')):g}",
            "decimal",
            mark,
        )
        for mark, (_, group) in _MARKS.items()
    ]
    raise Ambiguity(
        f"{sheet.place(*unclear)}: {quoted(sheet.cells[unclear])} can be read in two ways.", answers
    )


def _parsed(lines: str, mark: str) -> Floats:
    """NaN for a line that is no number."""
    if mark == "point" and _is_plain(lines):
        with suppress(ValueError):
            return np.array(lines.split("\n"), dtype=float)
    lines = _NOT_NUMBER[mark].sub("nan", lines)
    for sign in (_MARKS[mark][1], " ", "'"):
        lines = lines.replace(sign, "")
    return np.array(lines.replace(",", ".").split("\n"), dtype=float)


def _is_plain(lines: str, signs: bytes = b".") -> bool:
    """Whether there is nothing but digits and these signs. A regex would take ten times as long."""
    return lines.isascii() and not lines.encode().translate(None, b"0123456789\n" + signs)


def _finished(
    sheet: Sheet, block: Block, values: Floats, texts: list[_Text], mark: str, context: Context
) -> Floats:
    clocks: dict[int, float] = {}
    unlimited = []
    for done, text in enumerate(texts):
        context.progress(f"Reading the numbers of {sheet.title}", done / len(texts))
        parsed = _parsed(text.lines, mark)
        values[text.positions] = parsed
        others = np.flatnonzero(np.isnan(parsed))
        words = text.lines.split("\n") if len(others) else []
        for line in others:
            word, position = words[line], text.positions[line]
            if block.field in _TIMES and (clock := _CLOCK.fullmatch(word)):
                clocks[position] = int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3] or 0)
            elif block.field in ("lat", "lon") and (angle := _ANGLE.fullmatch(word.replace(",", "."))):
                degrees = sum(float(angle[part] or 0) / 60**n for n, part in enumerate((2, 3, 4)))
                values[position] = -degrees if angle[1] or angle[5] in ("S", "W") else degrees
            elif word.casefold() in _UNLIMITED and block.field.endswith(("capacity", "deadline")):
                unlimited.append(position)
            elif word not in _DASHES:
                cell = block.cell(position)
                hint = " Calculate the workbook and save it again." if word[0] == "=" else ""
                raise sheet.error(f"{quoted(sheet.cells[cell])} is not a number.{hint}", *cell)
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
