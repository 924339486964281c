"""The days of a shipment log, and which of them count."""

import math
import re
from typing import Any

import numpy as np

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.numbers import fault_in
from sahhsc_gui.files.importing.settings import Answer
from sahhsc_gui.files.importing.sheet import Sheet, cell_text, quoted
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.wording import counted

_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[^\W\d]*\.?"
_DATE = re.compile(
    r"(?i)(?:[^\W\d]{2,9}\.?, )?(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3(?:\d{4}|\d\d)|"
    rf"\d\d?\.?[- ]{_MONTH}[- ]\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}})(?=$|[T ,])"
)
_TIME_OF_DAY = re.compile(r"(?m)(?<=\d)(?:T|,? )\d\d?:\d\d.*$")
_CHUNK = 50_000
_UNIX_TIMES = (5e8, 5e9)
_PERIODS = {"total": "Take the total of all days", "mean": "Take the mean day", "peak": "Take the peak day"}


def is_date(text: str) -> bool:
    """Not one of 1900, which is a spreadsheet's time of over 24 hours."""
    return bool(_DATE.match(text)) and not text.startswith("1900-")


def _day(cell: Any) -> object:
    """The same for all spellings of one day, or None. Which part is the month does not matter for that."""
    text = cell_text(cell)
    if found := _DATE.match(text):
        return tuple(part.lstrip("0")[:4].casefold() for part in re.findall(r"[^\W_]+", found[1]))
    # A day may have a mere number or name, too.
    return text.casefold() if text and not fault_in(cell) else None


def _without_times(cells: list[Any]) -> list[str]:
    def whole_day(number: float) -> str:
        is_unix_time = _UNIX_TIMES[0] < number < _UNIX_TIMES[1]
        return str(math.floor(number / 86400 if is_unix_time else number)) if math.isfinite(number) else ""

    lines = "\n".join(c.replace("\n", " ") if isinstance(c, str) else whole_day(c) for c in cells)
    lines = re.sub(r"(?m)^(\d{5}(?=[.,]\d+$)).*|^\d{10}$", lambda m: m[1] or whole_day(int(m[0])), lines)
    return _TIME_OF_DAY.sub("", lines).split("\n")


def _day_numbers(sheet: Sheet, rows: Ints, column: int, context: Context) -> Ints:
    spellings: dict[str, int] = {}
    numbers = np.empty(len(rows), dtype=np.intp)
    for start in range(0, len(rows), _CHUNK):
        context.progress(f"Reading the dates of {sheet.title}", start / len(rows))
        texts = _without_times(sheet.cells[rows[start : start + _CHUNK], column].tolist())
        numbers[start : start + _CHUNK] = [spellings.setdefault(text, len(spellings)) for text in texts]
    days: dict[object, int] = {}
    for number, text in enumerate(spellings):
        if (day := _day(text)) is None:
            row = int(rows[np.argmax(numbers == number)])
            raise sheet.error(f"{quoted(text)} is no date." if text else "the date is missing.", row, column)
        spellings[text] = days.setdefault(day, len(days))
    return np.array(list(spellings.values()), dtype=np.intp)[numbers]


def for_period(flows: Floats, sheet: Sheet, rows: Ints, column: int, context: Context) -> Floats:
    """What each row adds to the flows of the period that was asked for."""
    period = context.settings.period or "total"
    context.offers += [Answer(text, "period", name) for name, text in _PERIODS.items() if name != period]
    if period == "total" or not len(rows):
        context.note(sheet, "The flows are the total of all its dates.")
        return flows
    days = _day_numbers(sheet, rows, column, context)
    sums = np.bincount(days, np.nan_to_num(flows))
    unit = context.units.get("flow", "")
    if unit and "/" not in unit and not context.is_addition:
        context.units["flow"] = f"{unit}/day"
    if period == "mean":
        context.note(sheet, f"The flows are the mean of the {counted(len(sums), 'day')} that it lists.")
        return flows / len(sums)
    is_peak = days == sums.argmax()
    (day,) = _without_times([sheet.cells[rows[is_peak.argmax()], column]])
    context.note(sheet, f"The flows are those of {day}, the busiest of its {counted(len(sums), 'day')}.")
    return np.where(is_peak, flows, np.nan)
