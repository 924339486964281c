"""Numbers as the user types and reads them, with the locale's decimal mark."""

import math
import re
from collections.abc import Iterable

from PySide6.QtCore import QLocale

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.wording import amount

_UNLIMITED = ("unlimited", "inf", "infinity", "∞")
_TIDY = str.maketrans("\u00a0\u202f\u2009'’\u066c\u066b−", "      .-", "$€£¥₺₹")
_OTHER = {".": ",", ",": "."}
_TWO_READINGS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
# Groups of three, or India's groups of two before the last three.
_WHOLE = r"\d*|[1-9]\d{0,2}(?:[G ]\d{3})+|[1-9]\d?(?:[G ]\d\d)+[G ]\d{3}"
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(?:{_WHOLE.replace('G', group)})(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?"
    )
    for mark, group in _OTHER.items()
}


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def _tidy(text: str) -> str:
    return text.translate(_TIDY).strip()


def _possible_marks(tidy: str) -> list[str]:
    return [mark for mark, form in _FORMS.items() if form.fullmatch(tidy)]


def parse_number(text: str, mark: str | None = None) -> float:
    """Infinite for "unlimited". Either decimal mark will do where there is only one reading.

    `mark` settles the others, such as `1,000`. Without it the locale does, but for `1.000` under a
    decimal comma: too many people type a decimal point there for it to be read as a thousand.
    """
    tidy = _tidy(text)
    if tidy.lower() in _UNLIMITED:
        return math.inf
    marks = _possible_marks(tidy)
    if not marks:
        raise InputError(f"“{text.strip()[:40]}” is not a number." if tidy else "A number is needed.")
    if len(marks) == 1:
        mark = marks[0]
    elif mark is None:
        mark = decimal_mark()
        if mark == "," and "." in tidy:
            raise InputError(
                f"“{tidy}” can be read two ways: write {tidy.replace('.', '')} or {tidy.replace('.', ',')}."
            )
    value = float(tidy.replace(_OTHER[mark], "").replace(" ", "").replace(mark, "."))
    if math.isinf(value):
        raise InputError(f"“{text.strip()[:40]}” is too large.")
    return value + 0.0


def common_mark(texts: Iterable[str]) -> tuple[str, str]:
    """The decimal mark of numbers that came together, and a sentence if it settles a real doubt."""
    evidence: dict[str, str] = {}
    doubtful: dict[str, str] = {}
    for tidy in (_tidy(text) for text in texts if "," in text or "." in text):
        if match := _TWO_READINGS.fullmatch(tidy):
            doubtful.setdefault(match[1], tidy)
        elif len(marks := _possible_marks(tidy)) == 1:
            evidence.setdefault(marks[0], tidy)
    if len(evidence) == 2 and doubtful:
        raise InputError(
            f"“{evidence['.']}” and “{evidence[',']}” have different decimal marks, "
            f"so “{next(iter(doubtful.values()))}” can be read in two ways."
        )
    mark = next(iter(evidence), decimal_mark())
    example = doubtful.get(",") or (doubtful.get(".") if mark == "," else None)
    reading = example and edit_text(parse_number(example, mark))
    return mark, f"“{example}” was read as {reading}." if reading != example else ""


def edit_text(value: float, mark: str | None = None) -> str:
    """Every digit, so that `parse_number` gives the same value back."""
    if math.isinf(value):
        return "unlimited"
    return repr(float(value)).removesuffix(".0").replace(".", mark or decimal_mark())


def display_text(value: float, digits: int = 6) -> str:
    """Rounded for reading, with thousands separators."""
    text = amount(value, digits=digits)
    if decimal_mark() == ".":
        return text
    # A space, since a point between thousands could not be typed back.
    return text.replace(",", "\u00a0").replace(".", ",")
