"""Pasting into the node table: by headers and ids where the block has them, or else by position."""

from collections import Counter
from dataclasses import replace

from sahhsc_gui.files.importing.vocabulary import SITE_WORDS, node_field
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.node_edits import blank_problem
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import counted, isolated, listing
from sahhsc_gui.places import Query, Town
from sahhsc_gui.ui.numbers import edit_text
from sahhsc_gui.ui.tables.base_model import Pasted
from sahhsc_gui.ui.tables.clipboard import Block, is_number
from sahhsc_gui.ui.tables.fields import AXES, Field, node_fields
from sahhsc_gui.ui.tables.matrix_labels import find_node, node_finder
from sahhsc_gui.ui.tables.node_cells import with_blank_nodes, with_cells
from sahhsc_gui.ui.tables.town_paste import Towns, TownsNeeded, is_country

Columns = dict[Field, int]
"""Where in the block each field is."""
_Cells = list[list[tuple[Field, str]]]
"""What each row of the block writes."""


def paste_nodes(
    project: Project, block: Block, rows: list[int], column: int, towns: Towns | None = None
) -> Pasted:
    """`rows` are the nodes from the selected cell down, `column` is that cell's.

    It raises TownsNeeded for new nodes that have a name but no position, unless it is given `towns`.
    """
    problem = project.problem
    notes: list[str] = []
    header: list[str] = []
    if _has_header(block, node_fields(problem)[column]):
        header, block = block[0], [row for row in block[1:] if any(row)]
        problem = _in_space_of(header, problem)
        columns = _by_header(header, problem, notes)
    elif problem.size:
        columns = _by_position(node_fields(problem)[column:], block)
    else:
        columns = _by_position(_likely_fields(problem, block), block)
        notes.append(f"Without headers, the columns were read as {listing([f.title for f in columns], 13)}.")
    found = _matched(block, header, columns, problem) if header else None
    if found is None:
        found = [*rows[: len(block)], *[None] * (len(block) - len(rows))]
    cells: _Cells = [[(field, row[at]) for field, at in columns.items()] for row in block]
    if queries := _unplaced(block, header, columns, found, problem):
        if towns is None:
            whole = [header, *block] if header else block
            raise TownsNeeded(
                [*queries.values()], lambda now, answers: paste_nodes(now, whole, rows, column, answers)
            )
        found, cells = _placed(found, cells, {row: towns[query] for row, query in queries.items()}, problem)
        notes += _town_notes([*queries.values()], towns)
    if added := found.count(None):
        notes.insert(0, f"{counted(added, 'node')} added.")
    new = iter(range(problem.size, problem.size + added))
    nodes = [next(new) if node is None else node for node in found]
    written = [(node, field, text) for node, row in zip(nodes, cells, strict=True) for field, text in row]
    project, note = with_cells(project, with_blank_nodes(problem, added) if added else problem, written)
    return Pasted(project, nodes, [node_fields(problem).index(field) for field in columns], [*notes, note])


def _unplaced(
    block: Block, header: list[str], columns: Columns, found: list[int | None], problem: Problem
) -> dict[int, Query]:
    """The rows that would be new nodes without a position, and the town that each names."""
    needed = [field for field in node_fields(problem) if field.kind == "coordinate"]
    if None not in found or set(needed) <= set(columns):
        return {}
    name = next((at for field, at in columns.items() if field.key == "name"), None)
    new = [row for row, node in enumerate(found) if node is None]
    if name is None or problem.space != "geographic" or set(needed) & set(columns):
        label = block[new[0]][min(columns.values())]
        raise InputError(
            f"“{label[:40]}” would be a new node, which needs {needed[0].title} and {needed[1].title}."
        )
    countries = [at for at, title in enumerate(header) if is_country(title)]
    return {row: Query(block[row][name], block[row][countries[0]] if countries else "") for row in new}


def _placed(
    found: list[int | None], cells: _Cells, towns: dict[int, Town | None], problem: Problem
) -> tuple[list[int | None], _Cells]:
    """With the towns' positions, and without the rows whose town is left out."""
    axes = [field for field in node_fields(problem) if field.kind == "coordinate"]
    for row, town in towns.items():
        if town:
            cells[row] += [(field, edit_text(town.position[AXES[field.key]])) for field in axes]
    if not (kept := [row for row in range(len(found)) if towns.get(row, True)]):
        raise InputError("No town is left to add.")
    return [found[row] for row in kept], [cells[row] for row in kept]


def _town_notes(queries: list[Query], towns: Towns) -> list[str]:
    left_out = [f"“{isolated(query.name[:30])}”" for query in queries if not towns[query]]
    flows = "They have no flows yet: paste some, or use Generate Flows."
    return [flows, f"Left out: {listing(left_out)}."] if left_out else [flows]


def _has_header(block: Block, selected: Field) -> bool:
    if len(block) < 2 or any(is_number(cell) for cell in block[0]):
        return False
    # "Candidate" and "no" are site settings as well as headers.
    if selected.kind == "site" and all(cell.casefold() in SITE_WORDS for cell in block[0]):
        return False
    keys = {"country" if is_country(cell) else node_field(cell) for cell in block[0]} - {None}
    # One known word over a column of names may well be a name.
    lone = len(block[0]) == 1 and (keys == {selected.key} or is_number(block[1][0]))
    return len(keys) >= (1 if lone else 2)


def _in_space_of(header: list[str], problem: Problem) -> Problem:
    """The first nodes decide whether a project lies on the globe."""
    keys = {node_field(cell) for cell in header} & set(AXES)
    if not keys and not problem.size and "name" in map(node_field, header):
        # The names will be looked up.
        keys = {"lat", "lon"}
    geographic = problem.space == "geographic"
    if not keys or keys & ({"lat", "lon"} if geographic else {"x", "y"}):
        return problem
    if problem.size:
        own, other = ("latitude and longitude", "x and y")[:: 1 if geographic else -1]
        raise InputError(f"The block has {other}, but this project's nodes have {own}.")
    blank = blank_problem(geographic=not geographic)
    parameters = replace(problem.parameters, speed=blank.parameters.speed)
    return replace(blank, parameters=parameters)


def _by_header(header: list[str], problem: Problem, notes: list[str]) -> Columns:
    fields = {field.key: field for field in node_fields(problem)}
    results = [field.title for field in fields.values() if field.kind == "result"]
    columns: Columns = {}
    unknown = []
    for position, title in enumerate(header):
        if (field := fields.get(node_field(title) or "")) is None:
            unknown += [f"“{title[:30]}”"] if title and title not in results and not is_country(title) else []
        elif field in columns:
            raise InputError(f"“{header[columns[field]]}” and “{title}” both mean the column {field.title}.")
        else:
            columns[field] = position
    if unknown:
        notes.append(f"Left out: {listing(unknown)}.")
    return columns


def _by_position(fields: tuple[Field, ...], block: Block) -> Columns:
    if len(block[0]) > len(fields):
        raise InputError(
            f"The block has {len(block[0])} columns, but only {len(fields)} fit from the selected cell."
        )
    columns = {field: at for at, field in enumerate(fields[: len(block[0])]) if field.kind != "result"}
    if not columns:
        raise InputError(f"{fields[0].title} is worked out and cannot be changed.")
    return columns


def _likely_fields(problem: Problem, block: Block) -> tuple[Field, ...]:
    """For the first nodes of a project: the last two of up to four columns are the position."""
    fields, width = node_fields(problem), len(block[0])
    if width == 3 and all(is_number(row[0]) for row in block):
        return (fields[0], *fields[2:])
    if width > 3 and not is_number(block[0][0]) and is_number(block[0][1]):
        raise InputError("Copy the headers too, such as Name, X, Y and Hub cost, to say what each column is.")
    return fields[{2: 2, 3: 1}.get(width, 0) :]


def _matched(block: Block, header: list[str], columns: Columns, problem: Problem) -> list[int | None] | None:
    """The node that each row names, or None for a new one. None if the block does not name its rows."""
    keys = {field.key: position for field, position in columns.items()}
    if (len(keys) == 1 and not any(map(is_country, header))) or not keys.keys() & {"id", "name"}:
        return None
    labels = [row[keys["id" if "id" in keys else "name"]] for row in block]
    names = {} if "id" in keys else node_finder(problem)
    found = [find_node(problem, names, label) for label in labels]
    for node, uses in Counter(node for node in found if node is not None).most_common(1):
        if uses > 1:
            raise InputError(f"The block has {uses} rows for {problem.named(node)}.")
    return found
