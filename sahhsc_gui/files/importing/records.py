"""Tables with one record a row: finding the header, the columns and the rows."""

from collections.abc import Callable, Collection, Sequence, Set
from dataclasses import dataclass, replace

import numpy as np

from sahhsc_gui.files.importing.blocks import Block
from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.merged import unmerged
from sahhsc_gui.files.importing.numbers import looks_numeric
from sahhsc_gui.files.importing.settings import COUNT_ROWS, IGNORE, NO_COLUMN, Ambiguity, Answer, Settings
from sahhsc_gui.files.importing.sheet import Sheet, quoted
from sahhsc_gui.files.importing.vocabulary import is_remark, is_total, synonym_rank, unit_named, words
from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.model.wording import counted, listing

_HEADER_DEPTH = 40
_MOST_TOTALS = 10_000
_CODE_LENGTH = 4
"""Up to this length, a word such as SUM may be an airport's code."""
_LABELS = ("id", "name", "origin", "destination", "node")


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    row: int
    """-1 if the table has no header."""
    matches: dict[str, list[int]]
    """The columns that could be each field."""
    declined: Collection[str] = ()
    """The fields that the user wants from no column."""
    chosen: Set[str] = frozenset()
    """The fields whose column the user has named."""
    doubtful: Collection[str] = ()
    """The fields that must be asked about, however few columns could be each."""
    counts_rows: bool = False
    """Each row is a flow of 1."""
    may_count_rows: bool = False

    def text(self, column: int) -> str:
        return self.sheet.text(self.row, column) if self.row >= 0 else ""

    def best(self, field: str) -> int:
        """Of several columns that label the same thing, the one with the plainest header."""
        columns = self.matches[field]
        columns = [column for column in columns if self.sheet.filled[self.row + 1 :, column].any()] or columns
        return min(columns, key=lambda column: synonym_rank(self.text(column)))


def find_header(
    sheet: Sheet, fields: Sequence[str], meaning: Callable[[str], str | None], settings: Settings
) -> Header:
    """The row that names the most fields, with the user's corrections applied."""
    chosen = _chosen(sheet, fields, settings)
    if counts_rows := chosen.get("flows") == COUNT_ROWS:
        chosen["flows"] = ""
    wanted = {
        tuple(words(column)): field for field, column in chosen.items() if any(map(str.isalpha, column))
    }
    best, found = Header(sheet, -1, {}), set()
    for row in sheet.rows[:_HEADER_DEPTH]:
        matches: dict[str, list[int]] = {}
        for column in np.flatnonzero(sheet.filled[row]):
            if not looks_numeric(cell := sheet.cells[row, column]):
                if field := wanted.get(tuple(words(cell))) if wanted else None:
                    matches[field] = [int(column)]
                    found.add(field)
                elif (field := meaning(cell)) in fields and field and field not in wanted.values():
                    matches.setdefault(field, []).append(int(column))
        is_title = sheet.filled[row].sum() == 1 and len(sheet.columns) > 1
        # A row of data may well hold a node called D, or Depot.
        is_data = len(matches) == 1 and any(cell != "" and looks_numeric(cell) for cell in sheet.cells[row])
        if len(matches) > len(best.matches) and not is_title and not is_data:
            best = Header(sheet, int(row), matches)
    if best.row < 0:
        best = Header(sheet, _unknown_header(sheet), {})
    for field, name in chosen.items():
        if not name:
            best.matches.pop(field, None)
        elif name.isdecimal() and 0 < int(name) <= sheet.cells.shape[1]:
            for other, columns in best.matches.items():
                # A count of trips may be the flows, and also what their total time is divided by.
                if {field, other} != {"flows", "departures"}:
                    columns[:] = [column for column in columns if column != int(name) - 1]
            best.matches[field] = [int(name) - 1]
            found.add(field)
    matches = {field: columns for field, columns in best.matches.items() if columns}
    return Header(
        sheet,
        best.row,
        matches,
        [field for field, name in chosen.items() if not name],
        found & matches.keys(),
        counts_rows=counts_rows,
    )


def _chosen(sheet: Sheet, fields: Sequence[str], settings: Settings) -> dict[str, str]:
    chosen = {}
    for key in sorted(settings.columns, key=lambda key: ":" in key):
        scope, _, field = key.rpartition(":")
        if field in fields and (not scope or sheet.is_called(scope)):
            chosen[field] = "" if settings.columns[key] == NO_COLUMN else str(settings.columns[key])
    return chosen


def _unknown_header(sheet: Sheet) -> int:
    """The last row of text alone above the first row of numbers, if there is one."""
    above = -1
    for row in sheet.rows[:_HEADER_DEPTH]:
        if any(map(looks_numeric, sheet.cells[row])):
            return above
        above = int(row)
    return -1


@dataclass(frozen=True)
class Records:
    header: Header
    fields: dict[str, int]
    rows: Ints

    @property
    def sheet(self) -> Sheet:
        return self.header.sheet

    def block(self, field: str, caption: str = "") -> Block:
        column = self.fields[field]
        unit = unit_named(field, self.header.text(column)) or unit_named(field, caption)
        return Block(field, self.rows, np.array([column]), unit)

    def texts(self, field: str, verbatim: bool = False) -> list[str]:
        column = self.fields[field]
        for row in self.rows if field != "name" or "id" not in self.fields else ():
            self.sheet.check_label(row, column)
        return [self.sheet.text(row, column, verbatim=verbatim) for row in self.rows]


def read_records(header: Header, choices: Sequence[str], context: Context) -> Records:
    sheet, finding = header.sheet, context.finding(header.sheet)
    finding.choices, finding.sideways = tuple(choices), sheet.sideways
    finding.headers = {int(column): header.text(column) for column in sheet.columns}
    sure = {
        f: columns for f, columns in header.matches.items() if len(columns) == 1 and f not in header.doubtful
    }
    finding.fields = {field: columns[0] for field, columns in sure.items()}
    asked = sorted(header.matches, key=lambda field: (field not in _LABELS, field == "destination"))
    fields = {field: _one_column(header, field, context) for field in asked}
    fields = {field: fields[field] for field in header.matches}
    rows = sheet.rows[sheet.rows > header.row]
    if not sheet.exact:
        flows = np.array([fields[field] for field in fields if field == "flows"])
        sheet = unmerged(sheet, rows, np.array(sorted(fields.values())), flows, context)
        header = replace(header, sheet=sheet)
        rows = _data_rows(header, {f: column for f, column in fields.items() if f != "date"}, rows, context)
        _check_overflow(header, rows)
        _check_end(sheet, rows)
    finding.fields, finding.body = dict(fields), (rows, np.array(sorted(fields.values()), dtype=np.intp))
    unused = [
        quoted(text) if text else f"number {column + 1}"
        for column, text in finding.headers.items()
        if column not in fields.values() and sheet.filled[rows, column].any()
    ]
    if unused:
        context.note(sheet, f"Columns not used: {listing(unused)}.")
    return Records(header, fields, rows)


def _one_column(header: Header, field: str, context: Context) -> int:
    sheet, columns = header.sheet, header.matches[field]
    columns = [column for column in columns if sheet.filled[header.row + 1 :, column].any()] or columns[:1]
    are_synonyms = field in _LABELS and len({header.text(column) for column in columns}) == len(columns)
    if field not in header.doubtful and (len(columns) == 1 or are_synonyms):
        return header.best(field)
    key, what = f"{sheet.key}:{field}", field.replace("_", " ")
    answers = [
        Answer(f"Column {c + 1}: {quoted(header.text(c))}".removesuffix(": ''"), "column", str(c + 1), key)
        for c in columns
    ]
    doubt = f"several columns could be the {what}" if len(columns) > 1 else f"no header names the {what}"
    if field == "flows" and header.may_count_rows:
        answers.append(Answer("Count the rows: each is one shipment", "column", COUNT_ROWS, key))
    elif field == "origin" and field in header.doubtful and _has_other_tables(sheet, context):
        answers.append(Answer("Leave the table out", "table", sheet.key, IGNORE))
    raise Ambiguity(f"{sheet.place(header.row if header.row >= 0 else None)}: {doubt}. Which is it?", answers)


def _has_other_tables(sheet: Sheet, context: Context) -> bool:
    others = [finding for key, finding in context.findings.items() if key != sheet.key]
    return context.is_located or any({"times", "distances"} & {*finding.roles} for finding in others)


def _data_rows(header: Header, fields: dict[str, int], rows: Ints, context: Context) -> Ints:
    """Without totals, repeated headers, remarks and stray cells."""
    sheet, columns = header.sheet, sorted(fields.values())
    counts = sheet.filled[:, columns].sum(axis=1)
    if (
        header.counts_rows
        and (blank := rows[(counts[rows] == 0) & (sheet.filled[rows].sum(axis=1) > 1)]).size
    ):
        rest = f"{counted(len(blank), 'row')}, from row {sheet.row_number(blank[0])} on"
        context.note(sheet, f"Left out, as they have no origin and no destination: {rest}.")
    rows = rows[counts[rows] > 0]
    if not len(rows):
        return rows
    labels = [fields[field] for field in _LABELS if field in fields] or columns[:1]
    dropped = np.zeros(len(rows), dtype=bool)
    # A row with a position is a node, whatever its name.
    is_placed = sheet.filled[:, [fields[f] for f in ("lat", "x") if f in fields]].sum(axis=1)[rows] > 0
    if fields.keys() & _LABELS:
        is_bare = sheet.filled[:, labels].sum(axis=1)[rows] == 0
        dropped[-1] = is_bare[-1] and is_placed.any() and not is_placed[-1]
        # The word Total may stand in a column that is not used, such as the first of a log.
        for index in np.flatnonzero(is_bare & ~is_placed)[:_MOST_TOTALS]:
            dropped[index] |= any(
                isinstance(cell, str) and is_total(cell) for cell in sheet.cells[rows[index]]
            )
        # Units may stand in a row of their own below the header.
        dropped[0] |= is_bare[0] and not any(
            c != "" and looks_numeric(c) for c in sheet.cells[rows[0], columns]
        )
    is_list = not fields.keys() & {"id", "name"}
    for column in labels:
        cells = sheet.cells[rows, column]
        for text in [cell for cell in set(cells) if isinstance(cell, str) and cell]:
            if is_total(text):
                for index in np.flatnonzero(cells == text):
                    is_sum = index == len(rows) - 1 and len(text) > _CODE_LENGTH
                    dropped[index] |= not (is_list and context.is_node(text)) and (
                        is_sum or not is_placed[index]
                    )
            elif is_remark(text):
                dropped |= (cells == text) & (
                    (counts[rows] == 1) & (len(columns) > 1) | text.startswith("# ")
                )
    if header.row >= 0:
        for index in np.flatnonzero(sheet.cells[rows, columns[0]] == sheet.cells[header.row, columns[0]]):
            dropped[index] |= (sheet.cells[rows[index], columns] == sheet.cells[header.row, columns]).all()
    # Below the last record and an empty row, a lone cell is not part of the table.
    full = np.flatnonzero((counts[rows] > 1) & ~dropped)
    if len(full) and (counts[rows[: full[-1] + 1]] > 1).mean() > 0.8:
        apart = np.flatnonzero(np.diff(rows[full[-1] :]) > 1)
        if len(apart):
            dropped[full[-1] + 1 + apart[0] :] = True
    note_left_out(sheet, [(row, sheet.filled[row].argmax()) for row in rows[dropped]], context)
    return rows[~dropped]


def note_left_out(
    sheet: Sheet,
    cells: Sequence[tuple[int, int]],
    context: Context,
    why: str = "totals, remarks or stray cells",
) -> None:
    if len(cells):
        shown = [f"{quoted(sheet.cells[cell])} ({sheet.address(*cell)})" for cell in dict.fromkeys(cells)]
        context.note(sheet, f"Left out, as {why}: {listing(shown, 4)}.")


def _check_overflow(header: Header, rows: Ints) -> None:
    """An unquoted `1,500` in a file with commas pushes the rest of its row past the last header."""
    sheet = header.sheet
    if sheet.lengths is None or header.row < 0 or sheet.delimiter not in (",", " "):
        return
    if sheet.lengths[header.row] == 1 < sheet.lengths[rows].min(initial=2):
        return  # It is a title.
    end = int(np.flatnonzero(sheet.filled[header.row])[-1]) + 1
    for row in rows[sheet.lengths[rows] > sheet.lengths[header.row]]:
        if sheet.filled[row, end] or sheet.lengths[row] == end + 1 != np.median(sheet.lengths[rows]):
            raise overflow_error(sheet, row, end)


def _check_end(sheet: Sheet, rows: Ints) -> None:
    if (
        sheet.lengths is None
        or not sheet.ends_in_mid_line
        or len(rows) < 2
        or rows[-1] < len(sheet.cells) - 1
    ):
        return
    if sheet.lengths[-1] < sheet.lengths[rows[:-1]].min():
        raise short_error(sheet, rows[-1])


def short_error(sheet: Sheet, row: int) -> Exception:
    column = int(np.flatnonzero(sheet.filled[row])[-1]) + 1
    return sheet.error("the row has fewer cells than the others. Is the file cut short?", row, column)


def overflow_error(sheet: Sheet, row: int, column: int) -> Exception:
    return sheet.error(
        "the row has more cells than the header. "
        "If a name or a number holds the delimiter, put it in quotes.",
        row,
        column,
    )
