"""Numbers and lists as they appear in sentences."""

import math
import unicodedata
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

_decimal_mark = "."


def use_decimal_mark(mark: str) -> None:
    """For the window, which follows the user's locale. With a comma, spaces separate the thousands."""
    global _decimal_mark
    _decimal_mark = mark


def decimal_mark() -> str:
    return _decimal_mark


def _localised(number: str) -> str:
    return number.replace(",", "\N{NO-BREAK SPACE}").replace(".", ",") if _decimal_mark == "," else number


def amount(value: float, unit: str = "", digits: int = 4) -> str:
    """`value` with thousands separators, its whole part and at least `digits` significant digits."""
    if math.isinf(value):
        return "unlimited"
    if value != 0 and not 1e-6 <= abs(value) < 1e15:
        text = f"{value:.{digits}g}"
    else:
        decimals = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
        text = f"{value:,.{decimals}f}"
        if decimals:
            text = text.rstrip("0").rstrip(".")
    return f"{_localised(text)} {unit}" if unit else _localised(text)


def fixed(value: float, decimals: int) -> str:
    """For a column whose numbers must line up."""
    return _localised(f"{value:,.{decimals}f}")


def percent(share: float, decimals: int = 1) -> str:
    return _localised(f"{share:,.{decimals}%}")


def _rounded(value: float, digits: int, direction: str) -> float:
    if not math.isfinite(value):
        return value
    exact = Decimal(f"{value:.13g}")
    return float(exact.quantize(Decimal(1).scaleb(exact.adjusted() - digits + 1), direction))


def rounded_up(value: float, digits: int = 6) -> float:
    """The next number that `amount` shows exactly with that many digits."""
    return _rounded(value, digits, ROUND_CEILING)


def rounded_down(value: float, digits: int = 6) -> float:
    return _rounded(value, digits, ROUND_FLOOR)


def _digits_shown(value: float, digits: int) -> int:
    return max(digits, len(str(int(value)))) if 1 <= value < 1e15 else digits


def amount_up(value: float, unit: str = "", digits: int = 4) -> str:
    """For what a network needs, such as a deadline or a capacity: typed back in, it is enough."""
    return amount(rounded_up(value, _digits_shown(value, digits)), unit, digits)


def amount_down(value: float, unit: str = "", digits: int = 4) -> str:
    """For a lower bound, or the room that is left: the sentence stays true of the number shown."""
    return amount(rounded_down(value, _digits_shown(value, digits)), unit, digits)


def percent_up(share: float) -> str:
    """For a gap, which must never look smaller than it is: '0.31%'."""
    return f"{amount_up(100 * share, digits=2)}%"


def apart(value: float, limit: float, unit: str = "") -> tuple[str, str]:
    """What is needed, rounded up, and the limit that it breaks, with as many digits as tell them apart."""
    digits = next((d for d in range(4, 13) if amount(value, digits=d) != amount(limit, digits=d)), 4)
    return amount_up(value, unit, digits), amount(limit, unit, digits)


def listing(words: Sequence[str], most: int = 6) -> str:
    """'A, B and C'; a long list ends in 'and 7 more'."""
    shown = list(words) if len(words) <= most else [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def counted(count: int, noun: str) -> str:
    """'1 hub', '3 hubs'."""
    return f"{amount(count)} {noun}" + ("" if count == 1 else "s")


def isolated(name: str) -> str:
    """A user's text for use in a sentence. One that runs from right to left cannot turn the rest around."""
    if name.isascii() or not any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in name):
        return name
    return f"\N{FIRST STRONG ISOLATE}{name}\N{POP DIRECTIONAL ISOLATE}"
