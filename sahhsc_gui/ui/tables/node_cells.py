"""Writing text into the cells of nodes, old or new."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, islice

import numpy as np

from sahhsc_gui.files.importing.vocabulary import SITE_WORDS
from sahhsc_gui.model.arrays import sealed
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import MAX_NODES, SITES, Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import amount
from sahhsc_gui.ui.tables.clipboard import CellError, check_values, read_numbers
from sahhsc_gui.ui.tables.fields import AXES, Field

Cell = tuple[int, Field, str]
"""A node, a column, and the text to put there."""


def with_cells(project: Project, problem: Problem, cells: Sequence[Cell]) -> tuple[Project, str]:
    """`problem` is the project's, perhaps with more nodes. Also gives a sentence on the decimal mark."""
    ids, names = list(problem.ids), list(problem.names)
    sites = {"hub": list(problem.hub_sites), "central": list(problem.central_sites)}
    for node, field, text in cells:
        if field.kind == "text":
            (ids if field.key == "id" else names)[node] = text
        elif field.kind == "site":
            if text.casefold() not in SITE_WORDS:
                raise InputError(f"{_place(problem, node, field)}: “{text[:40]}” is not may, must or never.")
            sites[field.key][node] = SITE_WORDS[text.casefold()]
    problem = replace(
        problem, names=tuple(names), hub_sites=tuple(sites["hub"]), central_sites=tuple(sites["central"])
    )
    # Messages call a node by its new id, but the project must see the old one to know it again.
    labelled = replace(problem, ids=tuple(ids))
    labelled, note = _with_numbers(
        labelled, [cell for cell in cells if cell[1].kind in ("coordinate", "value")]
    )
    return project.with_edit(replace(labelled, ids=problem.ids)).with_ids(labelled.ids), note


def _place(problem: Problem, node: int, field: Field) -> str:
    return f"{problem.named(node)}, {field.title.lower()}"


def _with_numbers(problem: Problem, cells: Sequence[Cell]) -> tuple[Problem, str]:
    try:
        values, note = read_numbers(
            [text for _, _, text in cells], [field.key for _, field, _ in cells], problem.units.time
        )
        keys, nodes = np.array([field.key for _, field, _ in cells]), np.array([node for node, _, _ in cells])
        for key in dict.fromkeys(keys.tolist()):
            own = keys == key
            if key in AXES:
                if (missing := own & ~np.isfinite(values)).any():
                    raise CellError(int(missing.argmax()), "a position needs a number.")
                positions = np.array(problem.positions)
                positions[nodes[own], AXES[key]] = values[own]
                problem = replace(problem, positions=positions)
            else:
                check_values(np.where(own, values, 0), unlimited=key.endswith("capacity"))
                problem = problem.with_cells(key, nodes[own], values[own])
    except CellError as error:
        raise InputError(f"{_place(problem, *cells[error.position][:2])}: {error}") from None
    return problem, note


def with_blank_nodes(problem: Problem, added: int) -> Problem:
    """Unlike a drawn node, a pasted one has no data but what came with it."""
    if problem.size + added > MAX_NODES:
        raise InputError(
            f"That would make {amount(problem.size + added)} nodes; the limit is {amount(MAX_NODES)}."
        )
    free = (SITES[0],) * added
    free_ids = (str(number) for number in count(problem.size + 1) if str(number) not in problem.index)
    return replace(
        problem,
        ids=problem.ids + tuple(islice(free_ids, added)),
        positions=np.pad(problem.positions, ((0, added), (0, 0))),
        names=problem.names + ("",) * added,
        given={
            key: sealed(np.pad(a, (0, added), constant_values=np.nan)) for key, a in problem.given.items()
        },
        made_up={key: np.pad(a, (0, added), constant_values=np.nan) for key, a in problem.made_up.items()},
        hub_sites=problem.hub_sites + free,
        central_sites=problem.central_sites + free,
    )
