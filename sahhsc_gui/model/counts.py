"""How many sites a network may have."""

import re
from dataclasses import dataclass
from numbers import Real
from typing import Any

from sahhsc_gui.model.errors import InputError


@dataclass(frozen=True)
class Count:
    """A least and a largest number. Every network has one site of each level, so 1 asks for nothing."""

    least: int = 1
    most: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "least", _whole(self.least))
        if self.most is not None:
            object.__setattr__(self, "most", _whole(self.most))
            if self.least > self.most:
                raise InputError(f"The least number, {self.least}, is above the largest, {self.most}.")

    @staticmethod
    def parse(text: str) -> "Count":
        """From `4`, `3..5`, `3..`, `..5` or `any`."""
        text = text.strip()
        if text.lower() in ("", "any"):
            return Count()
        if re.fullmatch(r"\d{1,9}", text):
            return Count(int(text), int(text))
        if found := re.fullmatch(r"(\d{0,9})\s*(?:\.\.|…|–|(?<=\d)-(?=\d))\s*(\d{0,9})", text):
            return Count(int(found[1] or 1), int(found[2]) if found[2] else None)
        raise InputError(f"{text!r} is neither a whole number nor a range such as 3..5.")

    @staticmethod
    def of(value: Any) -> "Count":
        """From a number, a pair, text, or None for any number."""
        if isinstance(value, Count):
            return value
        if value is None or isinstance(value, str):
            return Count.parse(value or "")
        if isinstance(value, tuple | list) and len(value) == 2:
            return Count(1 if value[0] is None else value[0], value[1])
        return Count(value, value)

    @property
    def free(self) -> bool:
        return self == Count()

    def __contains__(self, number: int) -> bool:
        return self.least <= number and (self.most is None or number <= self.most)

    def __str__(self) -> str:
        """What `parse` reads."""
        if self.free:
            return "any"
        return str(self.least) if self.least == self.most else f"{self.least}..{self.most or ''}"

    @property
    def words(self) -> str:
        if self.most is None:
            return f"at least {self.least}"
        if self.least == self.most:
            return f"exactly {self.least}"
        return f"at most {self.most}" if self.least == 1 else f"{self.least} to {self.most}"


def _whole(number: Any) -> int:
    if not isinstance(number, Real) or not 1 <= float(number) < 1e9 or not float(number).is_integer():
        raise InputError(f"A number of sites must be a whole number, 1 or more, not {number!r}.")
    return int(float(number))
