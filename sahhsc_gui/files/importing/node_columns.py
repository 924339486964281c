"""Which columns of a node table are which field, where the headers do not tell."""

from collections.abc import Collection
from dataclasses import replace

from sahhsc_gui.files.importing.columns import Known, columns_of
from sahhsc_gui.files.importing.headers import area_field
from sahhsc_gui.files.importing.node_list import folded, is_count
from sahhsc_gui.files.importing.numbers import is_word
from sahhsc_gui.files.importing.records import Header, find_header
from sahhsc_gui.files.importing.settings import NODE_FIELDS, Settings
from sahhsc_gui.files.importing.sheet import Sheet, label
from sahhsc_gui.files.importing.vocabulary import bare, is_total, node_field
from sahhsc_gui.model.problem import COLUMNS, MAX_NODES

_MOST_FIELDS = 50
"""A table with more rows than this does not lie on its side."""


def node_header(sheet: Sheet, hint: str | None, settings: Settings) -> Header:
    turned = len(sheet.rows) <= _MOST_FIELDS and _lies_on_side(sheet, hint, settings)
    return find_header(sheet.transposed() if turned else sheet, NODE_FIELDS, node_field, settings)


def _lies_on_side(sheet: Sheet, hint: str | None, settings: Settings) -> bool:
    # A column that is chosen by its number fits either way, and must not turn the table.
    by_header = replace(
        settings, columns={k: v for k, v in settings.columns.items() if not str(v).isdecimal()}
    )
    upright, sideways = (
        len(find_header(s, NODE_FIELDS, node_field, by_header).matches) for s in (sheet, sheet.transposed())
    )
    is_row_of_values = hint in COLUMNS and not upright and len(sheet.rows) <= 2 < len(sheet.columns)
    return is_row_of_values or sideways > max(upright, 1)


def with_guesses(header: Header, hint: str | None, known: Known) -> tuple[Header, str]:
    """Fields for the columns whose headers say nothing, by their place and content, and a note on that."""
    header = _below_numbers(header, known) if hint in COLUMNS else header
    matches = dict(header.matches)
    columns = {number: column for number, column in columns_of(header).items() if column.is_dense}
    # In a table of central costs, a column that is called just "cost" is not the hub cost.
    twin = (hint or "").replace("central_", "hub_")
    is_misnamed = twin != hint and hint not in matches and twin in matches
    if hint and is_misnamed and "hub" not in bare(header.text(matches[twin][0])):
        matches[hint] = matches.pop(twin)
    free = [c for c in columns if not any(c in found for found in matches.values())]
    numeric = [c for c in free if columns[c].is_numeric]
    guesses: dict[str, int] = {}
    if hint and hint in COLUMNS and not matches.keys() & {*COLUMNS} and numeric:
        first = columns[numeric[0]]
        is_key = len(numeric) > 1 and first.number == min(columns) and first.is_whole and "id" not in matches
        is_key = is_key and (
            not known or first.counts_up or first.known_share(known) > 0.5 or first.topic == "serial"
        )
        values = [c for c in numeric[is_key:] if columns[c].topic not in ("serial", "calendar")] or numeric[
            -1:
        ]
        values = [c for c in values if bare(columns[c].header) == "value"] or values
        if len(values) > 1:
            matches[hint], free = values, [c for c in free if c not in values]
        else:
            guesses[hint] = values[0]
    elif header.row < 0 and not matches and len(numeric) in (2, 3):
        guesses = {"x": numeric[-2], "y": numeric[-1]}
    free = [column for column in free if column not in guesses.values()]
    # Beside names without coordinates, a country is where to look them up.
    is_area = (
        free and "name" in matches and area_field(header.text(free[0])) and not matches.keys() & {"lat", "x"}
    )
    if (
        "id" not in matches
        and free
        and free[0] == min(columns)
        and not is_area
        and _could_be_ids(header, free[0])
    ):
        guesses["id"] = free.pop(0)
    if "name" not in matches and free and not header.text(free[0]) and not columns[free[0]].is_numeric:
        guesses["name"] = free[0]
    guesses = {field: column for field, column in guesses.items() if field not in header.declined}
    header = with_areas(replace(header, matches={**matches, **{f: [c] for f, c in guesses.items()}}))
    taken = ", ".join(
        f"{'row' if header.sheet.sideways else 'column'} {c + 1} as the {f.replace('_', ' ')}"
        for f, c in sorted(guesses.items(), key=lambda x: x[1])
    )
    return header, f"No header names them, so it takes {taken}." if guesses else ""


def _below_numbers(header: Header, known: Known) -> Header:
    """A header may be numbers: years, or the 0 that pandas gives a column without a name."""
    sheet, first = header.sheet, int(header.sheet.rows[0])
    if header.row >= 0 or len(sheet.rows) < 3:
        return header
    corner, *others = (label(cell) for cell in sheet.cells[first, sheet.columns])
    if others:
        is_corner = not corner or (node_field(corner) in ("id", "name") and folded(corner) not in known)
        is_header = (
            is_corner and all(map(is_count, others)) and sheet.filled[sheet.rows[1:3], sheet.columns[0]].all()
        )
    else:
        is_header = corner == "0" and len(sheet.rows) == len(set(known.values())) + 1
    return replace(header, row=first) if is_header else header


def with_areas(header: Header) -> Header:
    """With the country and region, which serve only to find places that have no coordinates."""
    matches = dict(header.matches)
    if not matches.keys() & {"lat", "x"}:
        taken = {column for columns in matches.values() for column in columns}
        for column in header.sheet.columns.tolist():
            field = area_field(header.text(column))
            if field and column not in taken and field not in header.declined:
                matches.setdefault(field, [column])
    return replace(header, matches=matches)


def _could_be_ids(header: Header, column: int) -> bool:
    sheet, title = header.sheet, header.text(column)
    texts = [sheet.text(row, column) for row in sheet.rows[sheet.rows > header.row][: MAX_NODES + 1]]
    texts = [text for text in texts if text and not is_total(text)]
    is_numeric = 2 * sum(map(is_word, texts)) <= len(texts)
    if not texts or (is_numeric and not all(map(is_count, texts[:-1]))):
        return False
    if "name" not in header.matches:
        return 2 * len(set(texts)) > len(texts)
    # Beside names, a count from 0 under no header is the index that a program added.
    counts = texts == [str(number + 1) for number in range(len(texts))] or (not title and texts[0] != "0")
    return len(set(texts)) == len(texts) and (counts or not is_numeric)


def node_labels(header: Header, column: int) -> list[str]:
    """Folded, and without a row of totals. A node that is called SUM has a position."""
    axes = [number for axis in ("lat", "x") for number in header.matches.get(axis, ())]
    is_placed = header.sheet.filled[header.row + 1 :, axes].sum(axis=1) > 0
    labels = _column_labels(header, column)
    return [
        "" if not placed and is_total(text) else text for text, placed in zip(labels, is_placed, strict=True)
    ]


def _column_labels(header: Header, column: int) -> list[str]:
    """Folded, and of all rows."""
    return [folded(label(cell)) for cell in header.sheet.cells[header.row + 1 :, column].tolist()]


def keyed_by(header: Header, used: Collection[str]) -> Header:
    """A master list has several codes for each place. Its id is the one that the flows use."""
    if "id" in header.chosen or not used or header.sheet.exact or all(map(is_count, used)):
        return header

    def share(columns: list[int]) -> float:
        return len({*used} & {x for column in columns for x in _column_labels(header, column)}) / len(used)

    keys = [header.best(field) for field in ("id", "name") if field in header.matches]
    if not keys or share(keys) > 0.5:
        return header
    others = [n for n, column in columns_of(header).items() if not column.is_numeric and n not in keys]
    others += [n for n in header.matches.get("id", ()) if n not in (*others, *keys)]
    best = max(others, key=lambda number: share([number]), default=None)
    if best is None or share([best]) <= 0.5:
        return header
    matches = {
        field: kept for field, found in header.matches.items() if (kept := [n for n in found if n != best])
    }
    return replace(header, matches={**matches, "id": [best]})
