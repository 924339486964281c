"""Lists and ranges of numbers, as the user types them."""

import math
import re
from decimal import Decimal

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.wording import amount, decimal_mark
from sahhsc_gui.studies.sweep import MAX_RUNS
from sahhsc_gui.ui.numbers import parse_number

_RANGE = re.compile(r"(.+?)(?:\bto\b|\.\.+|…)(.+?)(?:\b(?:by|step)\b(.+))?", re.IGNORECASE)
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:,\d{3})+(?![\d]|,\d)")


def parse_values(text: str, time_unit: str | None = None) -> list[float]:
    """`10; 12; unlimited` or `10 to 20 by 2`, also mixed. A comma outside a number separates too."""
    if decimal_mark() == ".":
        text = _THOUSANDS.sub(lambda match: match[0].replace(",", ""), text).replace(",", ";")
    entries = [entry.strip() for entry in re.split(r";|,(?!\d)", text)]
    return list(dict.fromkeys(value for entry in entries if entry for value in _entry(entry, time_unit)))


def _entry(text: str, time_unit: str | None) -> list[float]:
    if not (match := _RANGE.fullmatch(text)):
        return [parse_number(text, time_unit=time_unit)]
    numbers = [parse_number(part, time_unit=time_unit) for part in match.groups("1")]
    if not all(map(math.isfinite, numbers)) or numbers[2] <= 0:
        raise InputError("A range needs two finite ends and a step above 0.")
    # Decimals, so that 0.1 to 0.3 by 0.1 ends at 0.3.
    first, last, step = (Decimal(repr(number)) for number in numbers)
    count = int(abs(last - first) / step) + 1
    if count > MAX_RUNS:
        raise InputError(
            f"This range has more than {amount(MAX_RUNS)} values. Give a larger step after “by”."
        )
    if count == 1 and first != last:
        raise InputError("The step is larger than the range. Give a smaller one after “by”.")
    return [float(first + place * step.copy_sign(last - first)) for place in range(count)]
