"""Which columns of a list are the two ends of its pairs."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from sahhsc_gui.files.importing.columns import Column, Known
from sahhsc_gui.files.importing.headers import ENDS, is_plain_end, names_place, twin_of
from sahhsc_gui.files.importing.node_list import folded
from sahhsc_gui.files.importing.records import Header
from sahhsc_gui.model.problem import MATRICES

Columns = dict[int, Column]

_WIDEST_BARE_LIST = 12


def has_plain_ends(header: Header) -> bool:
    return all(
        end in header.chosen or any(is_plain_end(header.text(c)) for c in header.matches.get(end, ()))
        for end in ENDS
    )


def has_end_coordinates(header: Header) -> bool:
    return any(
        all(f"{end}_{axis}" in header.matches for end in ENDS for axis in axes)
        for axes in (("lat", "lon"), ("x", "y"))
    )


def with_ends(header: Header, columns: Columns, known: Known, *, by_place: bool = False) -> Header | None:
    """The header with both ends, by their headers or as the columns that name nodes; None if it has none.

    `by_place` also takes columns that merely look like ends, for a table that can be nothing else.
    """
    named = {end: found for end in ENDS if (found := _named(header, end, columns, known))}
    if len(named) == 1 and not header.chosen & {*ENDS}:
        ((end, (first, *_)),) = named.items()
        others = replace(header, matches={f: found for f, found in header.matches.items() if f != end})
        # A lone D is more likely a node than the destination, and `Delivery type` is no end at all.
        if len(header.text(first)) == 1:
            return with_ends(others, columns, known, by_place=by_place)
        if not is_plain_end(header.text(first)) and not columns[first].names_nodes(known):
            rest = {number: column for number, column in columns.items() if number != first}
            if with_ends(others, rest, known, by_place=True):
                return with_ends(others, rest, known, by_place=by_place)
    if len(named) < 2:
        taken = {c for field, cs in header.matches.items() if field not in ENDS for c in cs}
        taken |= {c for cs in named.values() for c in cs}
        free = [column for c, column in columns.items() if c not in taken and _may_be_end(column)]
        other = next((columns.get(found[0]) for found in named.values()), None)
        pool = _twins(free, known) if not named else []
        pool = pool or _naming_nodes(header, free, other, columns, known)
        if not pool and (by_place or named or has_end_coordinates(header)):
            pool = _lookalikes(header, free, other, columns)
        if len(pool) + len(named) < 2:
            return _with(header, {}, ()) if has_end_coordinates(header) and not named else None
        return _from_pool(header, named, pool, columns)
    # Several plain headers, or several columns of nodes, are the id and the name of the same end.
    doubtful = [
        end
        for end, found in named.items()
        if len(found) > 1
        and not is_plain_end(header.text(found[0]))
        and not columns[found[0]].names_nodes(known)
    ]
    return _with(header, named, doubtful)


def _with(header: Header, ends: dict[str, list[int]], doubtful: Sequence[str]) -> Header:
    others = {field: columns for field, columns in header.matches.items() if field not in ENDS}
    return replace(header, matches={**others, **ends}, doubtful=(*header.doubtful, *doubtful))


def _named(header: Header, end: str, columns: Columns, known: Known) -> list[int]:
    """The best of the columns whose header names this end."""
    found = header.matches.get(end, [])
    if end in header.chosen:
        return found

    def rank(number: int) -> tuple[bool, bool, bool] | None:
        column, is_plain = columns.get(number), is_plain_end(header.text(number))
        if column is None:
            return (False, True, False) if is_plain else None
        # Start and End may be dates, and `Open from` an hour.
        is_label = column.could_name_nodes and (not column.is_numeric or names_place(column.header))
        if column.holds_dates or not (is_plain or is_label or column.names_nodes(known)):
            return None
        names_nodes = column.names_nodes(known) and (is_plain or not column.is_numeric or is_label)
        return names_nodes, is_plain, names_place(column.header)

    ranks = {number: found_rank for number in found if (found_rank := rank(number))}
    best = max(ranks.values(), default=(False, False, False))
    best_columns = [n for n, r in ranks.items() if r[:2] == best[:2] and (r[1] or r[2] == best[2])]
    # Source may be the system that a row came from, and Origin a country.
    is_foreign = all(
        n in columns and not columns[n].is_numeric and not columns[n].known_share(known) for n in best_columns
    )
    others = [c for n, c in columns.items() if not c.is_numeric and c.names_nodes(known) and n not in found]
    return [] if is_foreign and len(others) > 1 else best_columns


def _may_be_end(column: Column) -> bool:
    """Months, link numbers and counts are small numbers, as ids are."""
    if not column.could_name_nodes or column.topic == "calendar":
        return False
    is_serial = (
        column.topic == "serial"
        and not column.repeats
        and not (names_place(column.header.lower().replace("id", "")))
    )
    is_value = column.topic in ("count", "amount") or (
        column.topic == "attribute" and not names_place(column.header)
    )
    return not is_serial and not (column.is_numeric and is_value)


def _twins(free: list[Column], known: Known) -> list[Column]:
    """Such as `port1` and `port2`, or `A` and `B`, unless those are nodes and head a matrix."""
    twins = {twin_of(column.header): column for column in free if folded(column.header) not in known}
    for stem in [key[0] for key in twins if key and key[1] == ENDS[0]]:
        one, other = twins[stem, ENDS[0]], twins.get((stem, ENDS[1]))
        is_series = any(folded(column.header) in (f"{stem} 3".strip(), f"{stem}3", "c") for column in free)
        if (
            other
            and not is_series
            and (names_place(stem) or (one.names_nodes(known) and other.names_nodes(known)))
        ):
            return [one, other]
    return []


def _naming_nodes(
    header: Header, free: list[Column], other: Column | None, columns: Columns, known: Known
) -> list[Column]:
    """A column whose values are nodes is an end, whatever it is called."""
    pool = [column for column in free if column.names_nodes(known)]
    pool = (
        [column for column in pool if not column.is_numeric]
        if sum(not c.is_numeric for c in [*pool, *filter(None, [other])]) > 1
        else pool
    )
    # A node's id and its name may stand side by side.
    distinct: list[Column] = []
    for column in pool:
        if not any(_are_same_nodes(column, kept, known) for kept in filter(None, [*distinct, other])):
            distinct.append(column)
    if (
        any(column.is_numeric for column in distinct)
        and not other
        and _could_be_matrix(header, columns, known)
    ):
        return []
    return distinct if len(distinct) + bool(other) > 1 else []


def _are_same_nodes(one: Column, other: Column, known: Known) -> bool:
    pairs = [(folded(a), folded(b)) for a, b in zip(one.cells, other.cells, strict=True) if a and b]
    return all(known.get(a, a) == known.get(b, b) for a, b in pairs)


def _could_be_matrix(header: Header, columns: Columns, known: Known) -> bool:
    height = int((header.sheet.rows > header.row).sum())
    if height > len(columns) + 1:
        return False
    is_headed = header.row >= 0 and not any(folded(column.header) in known for column in columns.values())
    return not is_headed or (height >= len(columns) - 1 and not header.matches)


def _lookalikes(header: Header, free: list[Column], other: Column | None, columns: Columns) -> list[Column]:
    """With no nodes to go by: columns that name the same things again and again."""
    free = [column for column in free if column.is_dense or header.sheet.merged]
    texts = [column for column in free if not column.is_numeric and column.topic != "attribute"]
    if other:
        alike = [column for column in free if column.is_numeric == other.is_numeric]
        sharing = [column for column in alike if column.labels & other.labels]
        return (
            sharing
            or [column for column in alike if names_place(column.header)]
            or ([] if other.is_numeric else texts)
        )
    if header.row < 0 and len(columns) > _WIDEST_BARE_LIST:
        return []
    if sharing := [c for pair in combinations(texts, 2) if _share_labels(*pair) for c in pair]:
        return list(dict.fromkeys(sharing)) if len(columns) > 2 or any(c.repeats for c in sharing) else []
    if len(texts) == 2 and (
        has_end_coordinates(header) or (len(columns) == 3 and columns[max(columns)] not in texts)
    ):
        return texts
    numbers = [column for column in free if column.is_numeric and column.topic != "attribute"]
    has_values = any(
        c in columns and columns[c].is_numeric for role in MATRICES for c in header.matches.get(role, ())
    )
    is_tall = has_values or int((header.sheet.rows > header.row).sum()) > len(columns) + 1
    leads = not texts or (len(numbers) > 1 and numbers[1].number < texts[0].number) or bool(header.matches)
    return (
        numbers
        if is_tall and leads and 3 <= len(columns) <= _WIDEST_BARE_LIST and not has_end_coordinates(header)
        else []
    )


def _share_labels(one: Column, other: Column) -> bool:
    return bool(one.labels & other.labels) and not _are_same_nodes(one, other, {})


def _from_pool(header: Header, named: dict[str, list[int]], pool: list[Column], columns: Columns) -> Header:
    wanted = [end for end in ENDS if end not in named]
    if len(pool) > len(wanted) and pool[-1].is_numeric and _is_only_value(pool[-1], header, columns):
        pool = pool[:-1]
    if len(pool) > 2 and len(wanted) == 2:
        # The two ends stand side by side, and draw on the same nodes.
        neighbours = [pair for pair in pairwise(pool) if pair[0].number + 1 == pair[1].number]
        likely = [pair for pair in neighbours if _have_one_range(*pair)] or neighbours
        pool = list(likely[0]) if len(likely) == 1 else pool
    if len(pool) == len(wanted):
        return _with(header, {**named, **{e: [c.number] for e, c in zip(wanted, pool, strict=True)}}, ())
    return _with(header, {**named, **{end: [column.number for column in pool] for end in wanted}}, wanted)


def _is_only_value(column: Column, header: Header, columns: Columns) -> bool:
    """A list of three columns of numbers has its values last."""
    later = [
        c
        for c in columns.values()
        if c.number > column.number and c.is_numeric and c.topic in ("", "count", "amount")
    ]
    return not later and not header.matches.keys() & {*MATRICES}


def _have_one_range(one: Column, other: Column) -> bool:
    if not one.is_numeric or not other.is_numeric:
        return bool(one.labels & other.labels)
    low, high = sorted(
        max((int(x) for x in column.labels if x.isdecimal() and len(x) < 19), default=0)
        for column in (one, other)
    )
    return bool(one.labels & other.labels) and high <= 3 * low
