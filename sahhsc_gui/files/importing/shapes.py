"""What kind of table a sheet is, and which data it could hold."""

from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Literal

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.frame import find_frame
from sahhsc_gui.files.importing.node_list import is_count
from sahhsc_gui.files.importing.numbers import is_word
from sahhsc_gui.files.importing.pair_list import ENDS
from sahhsc_gui.files.importing.parameter_table import parameter_cells
from sahhsc_gui.files.importing.records import Header, find_header
from sahhsc_gui.files.importing.settings import LIST_FIELDS, NODE_FIELDS, Ambiguity
from sahhsc_gui.files.importing.sheet import Sheet
from sahhsc_gui.files.importing.vocabulary import (
    bare,
    is_total,
    list_field,
    node_field,
    role_named,
    vague_role,
)
from sahhsc_gui.model.problem import COLUMNS, MATRICES, MAX_NODES

Kind = Literal["parameters", "nodes", "matrix", "list", "other"]

_SAMPLE = 50
_WIDEST_LIST = 12


@dataclass(frozen=True)
class Shape:
    sheet: Sheet
    kind: Kind
    roles: tuple[str, ...] = ()
    """Empty if nothing tells what its values are."""
    header: Header | None = None
    spare_roles: tuple[str, ...] = ()
    """Further columns of a list, which count only if nothing else gives times."""


def _named_roles(sheet: Sheet) -> list[str]:
    """By the sheet's name, its file's name, its titles and its corner, in that order."""
    texts = [sheet.name, PurePath(sheet.file).stem if sheet.is_alone else ""]
    for row in sheet.rows[:5]:
        texts.append(sheet.text(row, int(sheet.filled[row].argmax())))
        if sheet.filled[row].sum() > 1:
            break
    return [role for text in texts if (role := role_named(text))]


def shape_of(sheet: Sheet, chosen: tuple[str, ...], context: Context) -> Shape:
    """`chosen` holds the roles that the user gave the sheet."""
    if sheet.exact:
        kind: Kind = (
            "nodes" if sheet.name == "nodes" else "parameters" if sheet.name == "parameters" else "matrix"
        )
        header = find_header(sheet, NODE_FIELDS, node_field, context.settings) if kind == "nodes" else None
        return Shape(sheet, kind, chosen if chosen and kind == "matrix" else (sheet.name,), header)
    hints = list(chosen) or _named_roles(sheet)
    hint = hints[0] if hints else None
    named = [role for role in hints if role in MATRICES][: len(chosen) or 1]
    vague = vague_role(sheet.name if not sheet.is_alone else f"{sheet.name} {PurePath(sheet.file).stem}")
    matrix = Shape(sheet, "matrix", tuple(named) or vague)
    if chosen == ("parameters",) or (not chosen and _holds_parameters(sheet, hint)):
        return Shape(sheet, "parameters", ("parameters",))
    may_be_pairs = not chosen or bool(named)
    pairs = find_header(sheet, LIST_FIELDS, list_field, context.settings)
    ends = [pairs.text(pairs.matches[end][0]) for end in ENDS if end in pairs.matches]
    has_ends = may_be_pairs and len(ends) == 2
    # Headers such as i and j, or O and D, could as well be the ids of nodes.
    is_surely_list = has_ends and min(map(len, ends)) > 1 and len(pairs.matches) > 2
    if may_be_pairs and not is_surely_list and _is_mirrored(sheet):
        return matrix
    nodes = _node_header(sheet, hint, context)
    facts = nodes.matches.keys() - {"id", "name"}
    if has_ends and not (nodes.sheet.sideways and len(facts) > 1):
        return _list(pairs, named, vague, bool(chosen))
    if not (chosen and named) and (hint in ("nodes", *COLUMNS) or facts or len(nodes.matches) > 1):
        is_located = bool(facts & {"lat", "x"})
        if is_located or not named or (facts and hint not in MATRICES):
            nodes = _with_guesses(nodes, hint if chosen or not is_located else "nodes", context)
            if nodes.matches.keys() - {"id", "name"} or hint == "nodes" or len(sheet.columns) <= 3:
                return Shape(
                    sheet, "nodes", (hint if hint and hint in COLUMNS and not facts else "nodes",), nodes
                )
    if guessed := _unnamed_ends(pairs):
        return _list(replace(pairs, matches={**pairs.matches, **guessed}), named, vague, bool(chosen))
    numbers = sum(
        cell != "" and not is_word(cell) for cell in sheet.cells[sheet.rows[:_SAMPLE], :_SAMPLE].flat
    )
    is_named = named and (numbers or chosen or sheet.is_alone)
    return matrix if is_named or (numbers > 3 and _is_square(sheet)) else Shape(sheet, "other")


def _is_square(sheet: Sheet) -> bool:
    if abs(len(sheet.rows) - len(sheet.columns)) > 20:
        return False
    frame = find_frame(sheet, labels="no")
    return len(frame.rows) == len(frame.columns) > 1


def _holds_parameters(sheet: Sheet, hint: str | None) -> bool:
    if hint not in (None, "parameters") or len(sheet.columns) > 20:
        return False
    count = len(parameter_cells(sheet))
    return count > 0 if hint else count >= max(2, len(sheet.rows) / 2)


def _is_mirrored(sheet: Sheet) -> bool:
    if len(sheet.rows) > 2 * len(sheet.columns) + 20 or len(sheet.rows) > MAX_NODES + 100:
        return False
    try:
        return find_frame(sheet).is_mirrored
    except Ambiguity:
        return True


def _node_header(sheet: Sheet, hint: str | None, context: Context) -> Header:
    upright = find_header(sheet, NODE_FIELDS, node_field, context.settings)
    if len(sheet.rows) > _SAMPLE:
        return upright
    sideways = find_header(sheet.transposed(), NODE_FIELDS, node_field, context.settings)
    is_row_of_values = hint in COLUMNS and not upright.matches and len(sheet.rows) <= 2 < len(sheet.columns)
    return sideways if is_row_of_values or len(sideways.matches) > max(len(upright.matches), 1) else upright


def _samples(header: Header) -> dict[int, list[str]]:
    """The first values of each column that is filled in most rows."""
    sheet = header.sheet
    rows = sheet.rows[sheet.rows > header.row][:_SAMPLE]
    columns = [c for c in sheet.columns if 2 * sheet.filled[rows, c].sum() >= max(len(rows), 1)]
    return {int(c): [text for row in rows if (text := sheet.text(row, c))] for c in columns}


def _is_numeric(texts: list[str]) -> bool:
    return 2 * sum(map(is_word, texts)) <= len(texts)


def _with_guesses(header: Header, hint: str | None, context: Context) -> Header:
    """Fields for the columns whose headers say nothing, by their place and content."""
    sheet, matches = header.sheet, dict(header.matches)
    samples = _samples(header)
    # In a table of central costs, a column that is called just "cost" is not the hub cost.
    twin = (hint or "").replace("central_", "hub_")
    if (
        hint
        and twin != hint
        and hint not in matches
        and twin in matches
        and "hub" not in bare(header.text(matches[twin][0]))
    ):
        matches[hint] = matches.pop(twin)
    free = [c for c in samples if not any(c in columns for columns in matches.values())]
    numeric = [c for c in free if _is_numeric(samples[c])]
    guesses = {}
    if hint and hint in COLUMNS and not matches.keys() & {*COLUMNS} and numeric:
        guesses[hint] = numeric[-1]
    elif header.row < 0 and not matches and len(numeric) in (2, 3):
        guesses = {"x": numeric[-2], "y": numeric[-1]}
    free = [column for column in free if column not in guesses.values()]
    if "id" not in matches and free and free[0] == min(samples) and _could_be_ids(header, free[0]):
        guesses["id"] = free.pop(0)
    if "name" not in matches and free and not header.text(free[0]) and not _is_numeric(samples[free[0]]):
        guesses["name"] = free[0]
    guesses = {field: column for field, column in guesses.items() if field not in header.declined}
    if guesses:
        taken = ", ".join(
            f"column {c + 1} as the {f.replace('_', ' ')}"
            for f, c in sorted(guesses.items(), key=lambda x: x[1])
        )
        context.note(sheet, f"No header names them, so it takes {taken}.")
    return replace(header, matches={**matches, **{field: [column] for field, column in guesses.items()}})


def _could_be_ids(header: Header, column: int) -> bool:
    sheet, title = header.sheet, header.text(column)
    texts = [sheet.text(row, column) for row in sheet.rows[sheet.rows > header.row][: MAX_NODES + 1]]
    texts = [text for text in texts if text and not is_total(text)]
    if not texts or (_is_numeric(texts) and not all(map(is_count, texts[:-1]))):
        return False
    if "name" not in header.matches:
        return 2 * len(set(texts)) > len(texts)
    # Beside names, a count from 0 under no header is the index that a program added.
    counts = texts == [str(number + 1) for number in range(len(texts))] or (not title and texts[0] != "0")
    return len(set(texts)) == len(texts) and (counts or not _is_numeric(texts))


def _unnamed_ends(header: Header) -> dict[str, list[int]]:
    """The first two columns, if they name the same nodes again and again."""
    samples = _samples(header)
    if not 3 <= len(samples) <= _WIDEST_LIST:
        return {}
    (origin, origins), (destination, destinations) = list(samples.items())[:2]
    are_words = not _is_numeric(origins) and not _is_numeric(destinations)
    is_tall = len(origins) > len(samples) + 1 and all(map(is_count, origins[:-1] + destinations[:-1]))
    if (are_words and (len(samples) == 3 or {*origins} & {*destinations})) or is_tall:
        return {"origin": [origin], "destination": [destination]}
    return {}


def _list(header: Header, named: list[str], vague: tuple[str, ...], is_chosen: bool) -> Shape:
    matches = {field: _best_columns(header, field) for field in header.matches}
    found = [role for role in MATRICES if role in matches]
    if found == ["flows"] and bare(header.text(matches["flows"][0])) == "weight" and (named or vague):
        # Graph tools call any value a weight.
        found = list(named[:1] or vague)
        matches[found[0]] = matches.pop("flows")
    if named and len(found) == 1 and "costs" in found[0] and "costs" in named[0]:
        matches[named[0]], found = matches.pop(found[0]), named[:1]
    wanted = [role for role in named or (() if found else vague) if role not in found][:1]
    if wanted:
        taken = {
            column
            for field, columns in matches.items()
            if field in ENDS or not is_chosen
            for column in columns
        }
        free = [column for column in header.sheet.columns.tolist() if column not in taken]
        samples = _samples(header)
        numeric = [
            c for c in free if c in samples and _is_numeric(samples[c]) and not node_field(header.text(c))
        ]
        plain = [column for column in free if bare(header.text(column)) == "value"]
        if columns := plain or numeric or ([] if found else free[-1:]):
            matches[wanted[0]] = columns
            found.append(wanted[0])
        elif not found:
            raise header.sheet.error("the list has no column of values.", max(header.row, 0))
    roles = [role for role in found if role in named] or found
    spare = () if is_chosen else tuple(role for role in found if role not in roles)
    return Shape(header.sheet, "list", tuple(roles), replace(header, matches=matches), spare)


def _best_columns(header: Header, field: str) -> list[int]:
    """A column with the plain name beats its synonyms, and those beat a weight, or words."""
    columns = header.matches[field]
    if len(columns) == 1 or field in ENDS:
        return columns
    samples = _samples(header)

    def rank(column: int) -> tuple[bool, bool, bool]:
        name = bare(header.text(column))
        return not _is_numeric(samples.get(column, [])), name not in (field, field[:-1]), "weight" in name

    return [column for column in columns if rank(column) == min(map(rank, columns))]
