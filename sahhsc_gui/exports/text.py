"""Titles that the exports share, and users' text in formats that cannot hold every character."""

import math

from sahhsc_gui.model.wording import fixed

TIMETABLE_TITLES = (
    "Leaves the hub",
    "Reaches the central hub",
    "Central hub dispatches",
    "Last load at the central hub",
    "Back at the hub",
    "Last delivery",
)

_SIGNS = {code: 0x2400 + code for code in range(32) if chr(code) not in "\t\n\r"}
_UNWRITABLE = dict.fromkeys([*range(0x7F, 0xA0), *range(0xD800, 0xE000), 0xFFFE, 0xFFFF], 0xFFFD)
_VISIBLE = _SIGNS | _UNWRITABLE


def visible(text: str) -> str:
    """Control characters, which XML forbids and terminals obey, become their Unicode signs, such as ␇."""
    return text.translate(_VISIBLE)


def one_line(text: str) -> str:
    return " ".join(visible(text).split())


def titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def column(value: float, largest: float) -> str:
    """A number with the decimals that the `largest` of its column needs, so that the column lines up."""
    return fixed(value, decimals_of(largest))


def decimals_of(largest: float) -> int:
    """For three significant digits."""
    return max(0, 2 - math.floor(math.log10(largest))) if largest else 0


def raised(value: float, decimals: int) -> float:
    """Rounded up, for a time that may be typed back in as a deadline."""
    return math.ceil(round(value * 10**decimals, 6)) / 10**decimals
