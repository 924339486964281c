"""Which columns of a list hold its values. A list of flows without any is a log, whose rows are counted."""

from dataclasses import dataclass, replace

from sahhsc_gui.files.importing.columns import Column
from sahhsc_gui.files.importing.ends import Columns
from sahhsc_gui.files.importing.headers import ENDS, names_cargo, names_identifier, names_shipment
from sahhsc_gui.files.importing.records import Header
from sahhsc_gui.files.importing.vocabulary import bare, node_field
from sahhsc_gui.model.problem import MATRICES

_SHORTEST_SERIAL = 6
"""Digits from which a number under `Parcel` may well be that of one parcel."""


@dataclass(frozen=True)
class Quantities:
    header: Header
    roles: tuple[str, ...]
    """Empty if nothing tells what its values are."""
    spare_roles: tuple[str, ...]
    """Further columns, which count only if no other table gives the like."""


def find_quantities(
    header: Header, columns: Columns, named: list[str], vague: tuple[str, ...], is_chosen: bool
) -> Quantities:
    """`named` is what the table's name says it holds, and `vague` what it only hints at."""
    log = _Log(header, columns)
    matches = _by_headers(header, columns, log)
    found = [role for role in MATRICES if role in matches]
    if found == ["flows"] and bare(header.text(matches["flows"][0])) == "weight" and (named or vague):
        # Graph tools call any value a weight.
        found = list(named[:1] or vague)
        matches[found[0]] = matches.pop("flows")
    if named and len(found) == 1 and "costs" in found[0] and "costs" in named[0]:
        matches[named[0]], found = matches.pop(found[0]), named[:1]
    ends = {c for field, cs in matches.items() if field not in MATRICES for c in cs}
    taken = ends | {c for cs in matches.values() for c in cs if not is_chosen}
    free = [
        column for number, column in columns.items() if number not in taken and not node_field(column.header)
    ]
    # Without a name, only a list that has nothing else to give, or a count, is taken for flows.
    amounts = [column for column in _quantities(free) if column.topic != "attribute"]
    is_unnamed = not (named or vague or found)
    is_log = header.counts_rows or log.names_shipments or (is_unnamed and log.is_dated and not amounts)
    if not named and (is_log or (is_unnamed and [column.topic for column in amounts] == ["count"])):
        vague = ("flows",)
    wanted = next((r for r in named or (vague if is_log or not found else ()) if r not in found), None)
    header = replace(header, matches=matches, may_count_rows=log.is_likely)
    if wanted == "flows":
        header = _with_flows(header, free, log, has_others=bool(found) and not is_chosen)
    elif wanted and wanted not in header.declined:
        header = _with_values(header, wanted, free, must=not found)
    found = [role for role in MATRICES if role in header.matches or (role == "flows" and header.counts_rows)]
    # What a log says that a shipment cost is no cost for each unit.
    roles = [role for role in found if role in named] or [r for r in found if not (is_log and "costs" in r)]
    spare = () if is_chosen else tuple(role for role in found if role not in roles)
    return Quantities(header, tuple(roles), spare)


class _Log:
    """The signs that each row is one shipment."""

    def __init__(self, header: Header, columns: Columns) -> None:
        ends = [columns[c] for end in ENDS for c in header.matches.get(end, ())[:1] if c in columns]
        others = [column for column in columns.values() if column not in ends]
        self.names_shipments = any(names_shipment(column.header) for column in others)
        self.is_dated = any(column.holds_dates or column.topic == "calendar" for column in others)
        self.is_numbered = any(column.topic == "serial" and not column.repeats for column in others)
        pairs = list(zip(*(column.cells for column in ends), strict=True))
        self.repeats_pairs = len({*pairs}) < len(pairs)
        self.is_likely = self.names_shipments or self.is_dated or self.is_numbered or self.repeats_pairs


def _by_headers(header: Header, columns: Columns, log: _Log) -> dict[str, list[int]]:
    matches = dict(header.matches)
    taken = {column for found in matches.values() for column in found}
    if "flows" not in (*header.chosen, *header.declined) and not header.counts_rows:
        cargo = [n for n, c in columns.items() if n not in taken and c.is_numeric and names_cargo(c.header)]
        matches["flows"] = sorted([*matches.get("flows", []), *cargo])
    for role in [role for role in MATRICES if role in matches and role not in header.chosen]:
        # In a log, Time may be when it left, and Traffic its kind.
        matches[role] = [
            n
            for n in matches[role]
            if n not in columns
            or not (columns[n].holds_dates or (log.is_dated and not columns[n].holds_amounts))
        ]
        matches[role] = _best(role, matches[role], header, columns)
    if "date" not in (*header.chosen, *header.declined):
        dated = [number for number, column in columns.items() if column.holds_dates]
        named = [columns[n] for n in matches.get("date", []) if n in columns]
        days = [c.number for c in named if log.repeats_pairs or not _may_be_misnamed(c, header)]
        matches["date"] = (dated or days)[:1]
    return {field: found for field, found in matches.items() if found}


def _best(role: str, found: list[int], header: Header, columns: Columns) -> list[int]:
    """A column with the plain name beats its synonyms, and those beat a weight, or words."""

    def rank(number: int) -> tuple[bool, bool, bool]:
        name = bare(header.text(number))
        is_text = number in columns and not columns[number].is_numeric
        return is_text, name not in (role, role[:-1]), "weight" in name

    return [number for number in found if rank(number) == min(map(rank, found))]


def _quantities(free: list[Column]) -> list[Column]:
    """A serial number, a year or a date is no quantity."""
    numeric = [
        c for c in free if c.holds_amounts and not c.holds_dates and c.topic not in ("serial", "calendar")
    ]
    return [c for c in numeric if c.is_dense and c.is_numeric] or numeric


def _may_be_misnamed(column: Column, header: Header) -> bool:
    """The last of three columns is where values stand, though `Parcel` or `Day` may also say which one."""
    return (
        header.sheet.columns.tolist()[2:] == [column.number]
        and column.is_numeric
        and not (column.holds_dates or column.counts_up or column.looks_like_label)
        and column.topic in ("calendar", "serial")
        and not names_identifier(column.header)
    )


def _with_values(header: Header, role: str, free: list[Column], must: bool) -> Header:
    plain = [column for column in free if bare(column.header) == "value"]
    numeric = [column for column in _quantities(free) if must or (column.is_dense and column.is_numeric)]
    found = [column.number for column in plain or numeric]
    if not found and must:
        # An empty column gives no values, and one of words is refused at its first cell.
        taken = {column for columns in header.matches.values() for column in columns}
        labels = [column for column in free if column.topic in ("serial", "calendar") or column.holds_dates]
        taken |= {column.number for column in labels if not _may_be_misnamed(column, header)}
        found = [column for column in header.sheet.columns.tolist() if column not in taken][-1:]
        if not found:
            raise header.sheet.error("the list has no column of values.", max(header.row, 0))
    return replace(header, matches={**header.matches, role: found}) if found else header


def _with_flows(header: Header, free: list[Column], log: _Log, has_others: bool) -> Header:
    if header.counts_rows or "flows" in header.declined:
        return replace(header, counts_rows=True)
    numeric = [column for column in _quantities(free) if column.topic != "attribute" or not log.is_likely]
    # A shipment's value or total is money.
    plain = [column for column in numeric if bare(column.header) == "value" and not log.names_shipments]
    plain = plain or [column for column in numeric if column.topic == "count"]
    if not (found := plain or numeric):
        if not log.repeats_pairs and (last := [c for c in free if _may_be_misnamed(c, header)]):
            are_few = max(map(len, last[0].labels)) < _SHORTEST_SERIAL
            doubtful = () if are_few and bare(last[0].header) in ("parcel", "package") else ("flows",)
            matches = {**header.matches, "flows": [last[0].number]}
            return replace(header, matches=matches, doubtful=(*header.doubtful, *doubtful))
        if log.is_likely and (log.is_dated or log.names_shipments or not has_others):
            return replace(header, counts_rows=True)
        if has_others or len(header.sheet.columns) > 2:
            header = _with_values(header, "flows", free, must=not has_others)
            # In a log, only such as days in transit or a price are left here.
            is_doubtful = log.is_likely and "flows" in header.matches
            return replace(header, doubtful=(*header.doubtful, "flows")) if is_doubtful else header
        return replace(header, counts_rows=True)
    column = found[0]
    is_doubtful = not plain and (
        column.looks_like_label or log.names_shipments or (log.is_numbered and log.is_dated)
    )
    return replace(
        header,
        matches={**header.matches, "flows": [column.number for column in found]},
        doubtful=(*header.doubtful, "flows") if is_doubtful else header.doubtful,
        may_count_rows=log.is_likely or is_doubtful,
    )
