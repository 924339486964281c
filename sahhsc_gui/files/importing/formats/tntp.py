"""TNTP, the format of the Transportation Networks collection: trips, links and nodes."""

import re
from collections.abc import Iterator

import numpy as np

from sahhsc_gui.files.importing.sheet import Sheet, grid, quoted
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.wording import amount

Rows = Iterator[tuple[int, list[str]]]
"""Each with the number of its line."""

_METADATA = re.compile(r"(?im)^[ \t]*<(number of (zones|nodes|links)|total od flow|end of metadata)>")
_NODE_HEADER = re.compile(r"(?i)\s*~?\s*node(id)?[ \t]+x[ \t]+y[ \t]*;[ \t]*\n")
_LINK_COLUMNS = ("from", "to", "road capacity", "length", "free-run time")
_ROUNDING = 1e-3


def read_tntp(file: str, text: str) -> list[Sheet]:
    """Nothing if the text is in another format."""
    if _NODE_HEADER.match(text):
        return [_sheet(file, "nodes", ("id", "x", "y"), _records(text))]
    if not _METADATA.search(text[:4096]):
        return []
    if not re.search(r"(?im)^\s*origin\s+\d", text):
        return [_sheet(file, "links", _LINK_COLUMNS, _records(text))]
    trips = _sheet(file, "flows", ("origin", "destination", "trips"), _trips(file, text))
    _check_total(trips, text)
    return [trips]


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Without metadata and comments."""
    for number, line in enumerate(text.split("\n"), 1):
        if (line := line.partition("~")[0].strip()) and not line.startswith("<"):
            yield number, line


def _records(text: str) -> Rows:
    for number, line in _lines(text):
        if not line[0].isalpha():
            yield number, line.replace(";", " ").split()


def _trips(file: str, text: str) -> Rows:
    origin = ""
    for number, line in _lines(text):
        if start := re.match(r"(?i)origin\s+(\d+)", line):
            origin, line = start[1], line[start.end() :]
        for entry in filter(str.strip, line.split(";")):
            destination, colon, value = entry.partition(":")
            if not origin or not colon:
                cause = "is not 'destination : trips', below a line such as 'Origin 1'"
                raise InputError(f"{file}, row {number}: {quoted(entry.strip())} {cause}.")
            yield number, [origin, destination.strip(), value.strip()]


def _sheet(file: str, name: str, header: tuple[str, ...], rows: Rows) -> Sheet:
    numbers = [1]

    def cells() -> Iterator[list[str]]:
        yield list(header)
        for number, row in rows:
            numbers.append(number)
            yield row[: len(header)]

    table = grid(file, cells(), strip=True)[0]
    return Sheet(file, table, name=name, delimiter=" ", row_numbers=np.array(numbers), is_alone=False)


def _check_total(trips: Sheet, text: str) -> None:
    """The stated total is all that tells of a file that is cut short."""
    stated = re.search(r"(?i)<total od flow>[ \t]*(\S+)", text[:4096])
    try:
        total, found = float(stated[1] if stated else ""), sum(map(float, trips.cells[1:, 2]))
    except ValueError:
        return  # What is no number is refused when it is read, with its place.
    if abs(total - found) > _ROUNDING * total + 0.5:
        raise InputError(
            f"{trips.file}: its trips sum to {amount(found)}, but its <TOTAL OD FLOW> is {amount(total)}. "
            "Is the file cut short? If not, correct that line."
        )
