"""Numbers and lists as they appear in sentences."""

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, Decimal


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
    return f"{text} {unit}" if unit else text


def rounded_up(value: float, digits: int = 6) -> float:
    """The next number that `amount` shows exactly with that many digits."""
    exact = Decimal(f"{value:.13g}")
    return float(exact.quantize(Decimal(1).scaleb(exact.adjusted() - digits + 1), ROUND_CEILING))


def apart(value: float, limit: float, unit: str = "") -> tuple[str, str]:
    """Two amounts, with as many digits as it takes to tell them apart."""
    digits = next((d for d in range(4, 13) if amount(value, digits=d) != amount(limit, digits=d)), 4)
    return amount(value, unit, digits), amount(limit, unit, digits)


def listing(words: Sequence[str], most: int = 6) -> str:
    """'A, B and C'; a long list ends in 'and 7 more'."""
    shown = list(words) if len(words) <= most else [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def counted(count: int, noun: str) -> str:
    """'1 hub', '3 hubs'."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
