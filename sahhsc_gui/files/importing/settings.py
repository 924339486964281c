"""The user's corrections, and the questions that ask for them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import COLUMNS, MATRICES
from sahhsc_gui.places import country_code

IGNORE = "ignore"
NO_COLUMN = "none"
COUNT_ROWS = "rows"
"""In place of a column of flows: each row is one shipment."""
ROLES = ("nodes", *MATRICES, *COLUMNS, "network", "parameters")
NODE_FIELDS = ("id", "name", "lat", "lon", "x", "y", *COLUMNS, "hub", "central", "country", "region")
LIST_FIELDS = (
    "origin",
    "destination",
    *MATRICES,
    "date",
    "departures",
    *(
        f"{end}_{axis}"
        for axes in (("lat", "lon"), "xy")
        for end in ("origin", "destination")
        for axis in axes
    ),
)
NETWORK_FIELDS = ("node", "hub", "central")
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
    "period": ("total", "mean", "peak"),
    "keep": ("used", "all"),
    "others": (IGNORE,),
    "zeros": ("real",),
    "merged": ("each", "first"),
    "unlisted": ("nearest",),
    "locate": ("yes", "no"),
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
    period: str | None = None
    keep: str | None = None
    others: str | None = None
    zeros: str | None = None
    merged: str | None = None
    unlisted: str | None = None
    centrals: str | None = None
    """For a network without central hubs: "all", or some of its hubs with commas between."""
    locate: str | None = None
    country: str | None = None
    places: Mapping[str, str] = field(default_factory=dict)
    """From a node to another name for its place, or to "LAT,LON"."""

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, _SIGNS.get(given, str(given)))
                _require(getattr(self, name), allowed, flag(name))
        for role in self.tables:
            _require(role, (*ROLES, IGNORE), "--table")
        for key in self.columns:
            _require(key.rpartition(":")[2], (*NODE_FIELDS, *LIST_FIELDS, "node"), "--column")
        if self.country and not country_code(self.country):
            raise InputError(
                f"--country: {self.country!r} is no country. Give its ISO 3166 code, such as DE."
            )
        try:
            "a".encode(self.encoding or "utf-8")
        except (LookupError, ValueError):
            raise InputError(f"--encoding: {self.encoding!r} is not known; try utf-8 or cp1252.") from None

    @property
    def asks_for_places(self) -> bool:
        return self.locate == "yes" or (self.locate is None and bool(self.country or self.places))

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
            if answer.key in (*MATRICES, "network", "parameters"):
                return replace(self, tables={**self.tables, answer.key: answer.value})
            return self.with_table(answer.key, answer.value)
        if answer.setting == "column":
            return self.with_column(answer.key, answer.value)
        if answer.setting == "place":
            return replace(self, places={**self.places, answer.key: answer.value})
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
        is_plain = re.fullmatch(r"[\w.:=/\\-]+", word)
        return f"{flag(self.setting)} " + (word if is_plain else '"' + word.replace('"', '\\"') + '"')

    @property
    def line(self) -> str:
        """As the command line offers it."""
        return f"  {self.option}" + ("" if self.label == self.value else f": {self.label}")


class Ambiguity(InputError):
    """Input that can be read in several ways. The message ends with the option for each."""

    def __init__(self, question: str, answers: Sequence[Answer], typed: Answer | None = None) -> None:
        """`typed` is an answer whose value the user must supply."""
        lines = [question, *(answer.line for answer in answers)]
        if typed:
            lines.append(f"{typed.label}: give it with {typed.option}.")
        super().__init__("\n".join(lines))
        self.question, self.answers, self.typed = question, tuple(answers), typed
