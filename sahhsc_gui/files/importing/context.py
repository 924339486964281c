"""What the readers of one import share, and what they report."""

from collections.abc import Callable
from dataclasses import dataclass, field

from sahhsc_gui.files.importing.settings import Answer, Settings
from sahhsc_gui.files.importing.sheet import Progress, Sheet, quoted
from sahhsc_gui.files.importing.vocabulary import METRES, SECONDS
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.wording import listing

Spot = tuple[str, tuple[float, float]]
"""A name, with a longitude and a latitude."""


@dataclass
class Finding:
    """What was understood of one sheet."""

    sheet: Sheet
    roles: tuple[str, ...] = ()
    form: str = ""
    """Such as "a list of 240 pairs"."""
    choices: tuple[str, ...] = ()
    """The fields that its columns can be; empty for a matrix."""
    headers: dict[int, str] = field(default_factory=dict)
    fields: dict[str, int] = field(default_factory=dict)
    sideways: bool = False
    """Whether `headers` and `fields` count rows."""
    body: tuple[Ints, Ints] | None = None
    """The rows and columns that hold the data."""
    notes: list[str] = field(default_factory=list)

    @property
    def description(self) -> str:
        if not self.roles:
            return f"not used ({self.form})" if self.form else "not known"
        roles = listing([role.replace("_", " ") for role in self.roles])
        return f"{roles} ({self.form})" if self.form else roles

    @property
    def columns_line(self) -> str:
        """Such as `id, name = 'City', hub_cost = column 3`."""
        parts = []
        for name, column in sorted(self.fields.items(), key=lambda item: item[1]):
            header = self.headers.get(column, "")
            source = quoted(header) if header else f"column {column + self.sheet.first_column}"
            parts.append(name if header == name else f"{name} = {source}")
        return ", ".join(parts)


@dataclass
class Context:
    settings: Settings
    progress: Progress
    findings: dict[str, Finding]
    """By the sheet's key."""
    units: dict[str, str] = field(default_factory=dict)
    """The problem's, by the fields of Units. The first table to name a unit sets it."""
    is_addition: bool = False
    """The tables go into a project that has nodes already."""
    point_delimiters: set[str] = field(default_factory=lambda: {",", " "})
    """In tables with these delimiters, 1.250 is known not to be 1250."""
    is_node: Callable[[str], bool] = lambda label: False
    assumptions: list[str] = field(default_factory=list)
    offers: list[Answer] = field(default_factory=list)
    """Other readings that the user may prefer, though nothing is in doubt."""
    may_be_addition: bool = False
    """There is an open project that the tables could go into, should they be no whole problem."""
    is_located: bool = False
    """Some table, or the project, has coordinates."""
    areas: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The country and region that a table gives, by the node's id."""
    aliases: dict[str, str] | None = None
    """From other names of a town to its node. None if a table lists the nodes: each then stays one."""
    places: list[Spot] = field(default_factory=list)
    """The nodes that were found by name."""
    candidates: list[Spot] = field(default_factory=list)
    """The towns that a question offers."""

    def finding(self, sheet: Sheet) -> Finding:
        return self.findings[sheet.key]

    def note(self, sheet: Sheet, text: str) -> None:
        if text not in self.finding(sheet).notes:
            self.finding(sheet).notes.append(text)

    def in_own_unit(self, sheet: Sheet, role: str, values: Floats, unit: str) -> Floats:
        """Values that came in `unit`, in the unit that the problem has for their kind."""
        if not unit:
            return values
        kind = "cost" if "cost" in role else {"flows": "flow", "distances": "distance"}.get(role, "time")
        own = self.units[kind] = self.units.get(kind) or unit
        scale = SECONDS if kind == "time" else METRES
        if own == unit:
            return values
        if own in scale and unit in scale:
            self.note(sheet, f"Converted from {unit} to {own}.")
            return values * scale[unit] / scale[own]
        self.note(sheet, f"Its values are in {unit} and others in {own}; they were not converted.")
        return values
