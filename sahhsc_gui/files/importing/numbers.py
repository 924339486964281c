"""Numbers as people write them: the one parser, for files and for what is typed or pasted.

Many cells are joined into one text, a cell a line, so that regexes do the looping.
"""

import math
import re
from contextlib import suppress
from typing import Any

import numpy as np

from sahhsc_gui.files.importing.vocabulary import CURRENCY, SECONDS, UNITS
from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.errors import InputError

MARKS = {"point": (".", ","), "comma": (",", ".")}
"""The decimal mark, and the sign between thousands that goes with it."""
DASHES = ("-", "–", "—")
UNLIMITED = ("unlimited", "inf", "+inf", "infinity", "infinite", "no limit", "∞")
_CLOCK = re.compile(
    r"(?:(\d{1,4}) ?d(?:ays?)?,? |1900-01-(\d\d)[ T])?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?"
)
_SIXTIETHS = r"([0-5]?\d(?:\.\d+)?)"
_ANGLE = re.compile(rf"""(-)?(\d{{1,3}})[°º] ?{_SIXTIETHS}['′] ?(?:{_SIXTIETHS}(?:"|″|''))? ?([NSEW])?""")
_PLAIN = str.maketrans(
    "−\xa0\u202f\u2009’٫٬．，۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩０１２３４５６７８９", "-   '.,.," + "0123456789" * 3
)
_ERROR_VALUE = re.compile(
    r"#(N/A|NV|(DIV/0|VALUE|WERT|REF|BEZUG|NUM|ZAHL|NULL|SPILL|CALC)!|NAME\?)|Err:\d{3}"
)


def _number(mark: str) -> str:
    decimal, group = map(re.escape, MARKS[mark])
    # Groups of three, or India's groups of two before the last three.
    whole = rf"\d++|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})++|[1-9]\d?(?:[{group} ]\d\d)+[{group} ]\d{{3}}"
    return rf"[-+]?(?:(?:{whole})(?:{decimal}\d*+)?|{decimal}\d++)(?:[eE][-+]?\d+)?"


NOT_NUMBER = {mark: re.compile(rf"^(?!{_number(mark)}$).*", re.M | re.A) for mark in MARKS}
PROOF_OF = {
    mark: re.compile(rf"^(?=.*[.,])(?={_number(mark)}$)(?!{_number(other)}$)", re.M | re.A)
    for mark, other in (("point", "comma"), ("comma", "point"))
}
"""Finds a line that is a number with this decimal mark only."""
TWO_READINGS = re.compile(r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$", re.M)
_NUMBER_LIKE = re.compile(rf"(?:{CURRENCY})?[-+− ]*[.,]?\d[\d.,:'’٫٬．，\s]*(?:[eE][-+]?\d+)?(?:{CURRENCY})?")


def parse_number(
    text: str, mark: str | None = None, *, time_unit: str | None = None, field: str = ""
) -> float:
    """One cell's value; infinite for "unlimited". Either decimal mark will do where there is one reading.

    `mark`, "." or ",", settles the others, such as `1,000`. With a `time_unit` the cell is a time, and may
    be written as `2:45`; that is given in hours if the unit is none that we know.
    """
    plain, shown = without_currency(plain_signs(text).strip()), f"“{text.strip()[:40]}”"
    if plain.casefold() in UNLIMITED:
        return math.inf
    if time_unit is not None and (seconds := clock_seconds(plain)) is not None:
        return seconds / SECONDS[_known_time_unit(time_unit)]
    values = readings(text, field)
    if not values:
        raise InputError(f"{shown} is not a number." if plain else "A number is needed.")
    if len(set(values.values())) > 1 and mark not in values:
        whole = re.sub("[.,]", "", plain)
        raise InputError(f"{shown} can be read two ways: write {whole} or {plain}0.")
    value = values.get(mark or "", next(iter(values.values())))
    if math.isinf(value):
        raise InputError(f"{shown} is too large.")
    return value + 0.0


def readings(text: str, field: str = "") -> dict[str, float]:
    """A cell's value by each decimal mark, "." or ",", under which it is a number.

    For the `field` "lat" or "lon" it may be an angle, such as `33.5 S` or `50°30'N`.
    """
    plain = without_currency(plain_signs(text).strip()).replace("\n", "?")
    if field in ("lat", "lon"):
        plain = signed_degrees(plain, field)
        if (angle := degrees(plain)) is not None:
            return dict.fromkeys(".,", angle)
    values = {MARKS[mark][0]: float(parse_lines(plain, mark)[0]) for mark in MARKS} if plain else {}
    return {sign: value for sign, value in values.items() if not math.isnan(value)}


def _known_time_unit(unit: str) -> str:
    known = UNITS.get(unit.strip().casefold(), "")
    return known if known in SECONDS else "h"


def parse_lines(lines: str, mark: str) -> Floats:
    """NaN for a line that is no number."""
    if mark == "point" and is_plain(lines):
        with suppress(ValueError):
            return np.array(lines.split("\n"), dtype=float)
    lines = NOT_NUMBER[mark].sub("nan", lines)
    for sign in (MARKS[mark][1], " ", "'"):
        lines = lines.replace(sign, "")
    return np.array(lines.replace(",", ".").split("\n"), dtype=float)


def is_plain(lines: str, signs: bytes = b".") -> bool:
    """Whether there is nothing but digits and these signs. A regex would take ten times as long."""
    return lines.isascii() and not lines.encode().translate(None, b"0123456789\n" + signs)


def plain_signs(lines: str) -> str:
    """With the digits, spaces and marks of other scripts as ASCII."""
    return lines.translate(_PLAIN)


def without_currency(lines: str) -> str:
    return re.sub(rf"(?m)^(-?)(?:{CURRENCY}) *(?=.)|(?<=[\d-]) *(?:{CURRENCY})$", r"\1", lines)


def clock_seconds(text: str) -> float | None:
    """Of `2:45`, `1 day, 8:15:00`, or `1900-01-01 08:15`, which is how a spreadsheet shows 32:15."""
    if not (clock := _CLOCK.fullmatch(text)):
        return None
    hours = 24 * int(clock[1] or clock[2] or 0) + int(clock[3])
    return hours * 3600 + int(clock[4]) * 60 + float(clock[5] or 0)


def signed_degrees(lines: str, axis: str) -> str:
    """`33.5 S` as `-33.5`, for the axis "lat" or "lon"."""
    plus, minus = "NS" if axis == "lat" else "EW"
    lines = re.sub(rf"(?m)^([\d.,]+)°? ?{minus}$", r"-\1", lines)
    return re.sub(rf"(?m)(?<=\d)(°|°? ?{plus})$", "", lines)


def degrees(text: str) -> float | None:
    """Of an angle such as `50°30'N`."""
    if not (angle := _ANGLE.fullmatch(text.replace(",", "."))):
        return None
    size = sum(float(angle[part] or 0) / 60**n for n, part in enumerate((2, 3, 4)))
    return -size if angle[1] or angle[5] in ("S", "W") else size


class Fault(str):
    """What stands in a workbook's cell that has no value: an error, or a formula that was not calculated."""


def fault_in(cell: Any) -> str | None:
    """Why a cell has no value, if a spreadsheet failed to give it one."""
    if isinstance(cell, Fault) and cell.startswith("="):
        return "is a formula that was never calculated. Calculate the workbook and save it again."
    if isinstance(cell, Fault) or (isinstance(cell, str) and _ERROR_VALUE.fullmatch(cell)):
        return "is a spreadsheet's error, and no value. Mend the cell, or empty it."
    return None


def looks_numeric(cell: Any) -> bool:
    return not isinstance(cell, str) or bool(_NUMBER_LIKE.fullmatch(cell))


def is_word(cell: Any) -> bool:
    """Text that is no value, not even a faulty one. A code with a leading zero, such as 007, is a word."""
    if not isinstance(cell, str) or not cell or cell in DASHES or fault_in(cell):
        return False
    return not _NUMBER_LIKE.fullmatch(cell) or (cell[0] == "0" and len(cell) > 1 and cell.isdecimal())
