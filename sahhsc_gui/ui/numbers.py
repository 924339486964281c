"""Numbers as the user types and reads them: the importer's parser, and the locale's decimal mark."""

import math
from collections.abc import Iterable

from PySide6.QtCore import QLocale

from sahhsc_gui.files.importing import numbers as importer
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.wording import amount, decimal_mark, use_decimal_mark


def follow_locale() -> None:
    """From here on every number in a cell or a sentence has the locale's decimal mark."""
    use_decimal_mark("," if QLocale().decimalPoint() == "," else ".")


def parse_number(
    text: str, mark: str | None = None, *, time_unit: str | None = None, field: str = ""
) -> float:
    """As the importer reads a cell. Without a `mark` the locale settles a number with two readings.

    It leaves open `1.000` under a decimal comma: too many people type a decimal point there for it to be
    read as a thousand.
    """
    if mark is None and not (decimal_mark() == "," and "." in text):
        mark = decimal_mark()
    return importer.parse_number(text, mark, time_unit=time_unit, field=field)


def common_mark(texts: Iterable[str]) -> tuple[str, str]:
    """The decimal mark of numbers that came together, and a sentence if it settles a real doubt."""
    evidence: dict[str, str] = {}
    doubtful: dict[str, str] = {}
    for text in (text for text in texts if "," in text or "." in text):
        readings = importer.readings(text)
        if len(readings) == 1:
            evidence.setdefault(next(iter(readings)), text)
        elif len(set(readings.values())) == 2:
            doubtful.setdefault("," if "," in text else ".", text)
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
    return amount(value, digits=digits)
