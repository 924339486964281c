"""The user's corrections, and the questions that ask for them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import COLUMNS, MATRICES

IGNORE = "ignore"
NO_COLUMN = "none"
ROLES = ("nodes", *MATRICES, *COLUMNS, "parameters")
NODE_FIELDS = ("id", "name", "lat", "lon", "x", "y", *COLUMNS, "hub", "central")
LIST_FIELDS = ("origin", "destination", *MATRICES)
DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
CHOICES: Mapping[str, tuple[str, ...]] = {
    "decimal": ("point", "comma"),
    "delimiter": tuple(DELIMITERS),
    "coordinates": ("plane", "swapped"),
    "labels": ("yes", "no"),
    "count_from": ("0", "1"),
    "directions": ("one", "both"),
    "gaps": ("roads", "derive"),
    "time_unit": ("s", "min", "h", "d"),
}
_SIGNS = {".": "point", **{sign: word for word, sign in DELIMITERS.items()}}


@dataclass(frozen=True)
class Settings:
    """Each field is the command-line option of the same name; None leaves it to the importer."""

    tables: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    """From a role, or "ignore", to the sheets or files that have it."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """From FIELD or SHEET:FIELD to a header, a column's number, or "none"."""
    encoding: str | None = None
    decimal: str | None = None
    delimiter: str | None = None
    coordinates: str | None = None
    labels: str | None = None
    count_from: str | None = None
    directions: str | None = None
    gaps: str | None = None
    time_unit: str | None = None
    speed: float | None = None

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, _SIGNS.get(given, str(given)))
                _require(getattr(self, name), allowed, flag(name))
        for role in self.tables:
            _require(role, (*ROLES, IGNORE), "--table")
        for key in self.columns:
            _require(key.rpartition(":")[2], NODE_FIELDS + LIST_FIELDS, "--column")
        try:
            "a".encode(self.encoding or "utf-8")
        except (LookupError, ValueError):
            raise InputError(f"--encoding: {self.encoding!r} is not known; try utf-8 or cp1252.") from None

    def sheets_for(self, role: str) -> tuple[str, ...]:
        names = self.tables.get(role, ())
        return (names,) if isinstance(names, str) else tuple(names)

    def with_table(self, role: str, sheet: str) -> Self:
        return replace(self, tables={**self.tables, role: (*self.sheets_for(role), sheet)})

    def with_role(self, sheet: str, *roles: str) -> Self:
        """Give a sheet these roles alone, and take a matrix's role from any other sheet."""
        kept = [r for r in self.tables if r not in roles or r in ("nodes", IGNORE)]
        tables = {r: tuple(name for name in self.sheets_for(r) if name != sheet) for r in kept}
        return replace(self, tables=tables | {role: (*tables.get(role, ()), sheet) for role in roles})

    def with_column(self, key: str, column: str) -> Self:
        return replace(self, columns={**self.columns, key: column})

    def answered(self, answer: "Answer") -> Self:
        if answer.setting == "table":
            if answer.key in MATRICES:
                return replace(self, tables={**self.tables, answer.key: answer.value})
            return self.with_table(answer.key, answer.value)
        if answer.setting == "column":
            return self.with_column(answer.key, answer.value)
        change: dict[str, Any] = {answer.setting: answer.value}
        return replace(self, **change)


def flag(setting: str) -> str:
    return "--" + setting.replace("_", "-")


def _require(value: str, allowed: Sequence[str], flag: str) -> None:
    if value not in allowed:
        raise InputError(f"{flag}: {value!r} is not one of {', '.join(allowed)}.")


@dataclass(frozen=True)
class Answer:
    label: str
    setting: str
    value: str
    key: str = ""

    @property
    def option(self) -> str:
        word = f"{self.key}={self.value}" if self.key else self.value
        return f"{flag(self.setting)} " + (word if re.fullmatch(r"[\w.:=/\\-]+", word) else f'"{word}"')


class Ambiguity(InputError):
    """Input that can be read in several ways. The message ends with the option for each."""

    def __init__(self, question: str, answers: Sequence[Answer]) -> None:
        super().__init__(
            "\n".join([question, *(f"  {a.option}" + f": {a.label}" * (a.label != a.value) for a in answers)])
        )
        self.question, self.answers = question, tuple(answers)
