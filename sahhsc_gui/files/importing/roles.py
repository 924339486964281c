"""Which sheet gives which table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.gaps import LENGTHS
from sahhsc_gui.files.importing.settings import IGNORE, Ambiguity, Answer, Settings
from sahhsc_gui.files.importing.shapes import Shape, shape_of
from sahhsc_gui.files.importing.sheet import Sheet
from sahhsc_gui.files.importing.vocabulary import role_named
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import MATRICES
from sahhsc_gui.model.wording import listing

_NOT_DATA = re.compile(r"(?i)about|results?([\W_].*)?")


def _chosen_roles(sheets: Sequence[Sheet], settings: Settings) -> dict[str, tuple[str, ...]]:
    chosen: dict[str, tuple[str, ...]] = {sheet.key: () for sheet in sheets}
    for role in settings.tables:
        for name in settings.sheets_for(role):
            called = [s for s in sheets if s.key == name] or [s for s in sheets if s.is_called(name)]
            if not called:
                known = listing([repr(sheet.key) for sheet in sheets], 20)
                raise InputError(f"--table {role}: there is no sheet or file {name!r}; there are {known}.")
            for sheet in called:
                chosen[sheet.key] += (role,) * (role not in chosen[sheet.key])
    return chosen


def find_shapes(sheets: Sequence[Sheet], context: Context) -> list[Shape]:
    """The sheets that hold data. The findings tell why the others are not used."""
    chosen, shapes = _chosen_roles(sheets, context.settings), []
    for done, sheet in enumerate(sheets):
        context.progress(f"Looking at {sheet.title}", done / len(sheets))
        finding, roles = context.finding(sheet), chosen[sheet.key]
        name = sheet.name or PurePath(sheet.file).stem
        if IGNORE in roles:
            finding.form = "as asked"
        elif not len(sheet.rows):
            if roles or (not sheet.name and (role_named(name) or not sheet.in_folder)):
                raise sheet.error("it is empty.")
            finding.form = "it is empty"
        elif not roles and len(sheets) > 1 and _NOT_DATA.fullmatch(name):
            finding.form = "it holds remarks or results"
        elif (shape := shape_of(sheet, roles, context)).kind == "other":
            if not sheet.name and not sheet.in_folder:
                raise sheet.error(
                    "it is no table of nodes, no matrix and no list of origins and destinations."
                )
            finding.form = "it is no table of nodes or pairs"
        else:
            finding.roles = shape.roles
            shapes.append(shape)
    return _settled(shapes, chosen, context)


def _settled(shapes: list[Shape], chosen: dict[str, tuple[str, ...]], context: Context) -> list[Shape]:
    """At most one sheet for each matrix, and for the parameters."""
    for role in (*MATRICES, "parameters"):
        rivals = [shape for shape in shapes if role in shape.roles]
        best = (
            [shape for shape in rivals if role in chosen[shape.sheet.key]]
            or [shape for shape in rivals if len(shape.roles) == 1]
            or rivals
        )
        if len(best) > 1:
            keys = [shape.sheet.key for shape in best]
            raise Ambiguity(
                f"{best[0].sheet.place()}: it and {listing([repr(key) for key in keys[1:]])} could each be "
                f"the {role.replace('_', ' ')}. Which is it?",
                [Answer(key, "table", key, role) for key in keys],
            )
        for position, shape in enumerate(shapes):
            if role in shape.roles and shape is not best[0]:
                shapes[position] = shape = replace(shape, roles=tuple(r for r in shape.roles if r != role))
                finding = context.finding(shape.sheet)
                finding.roles, finding.form = (
                    shape.roles,
                    f"{best[0].sheet.key} gives the {role.replace('_', ' ')}",
                )
    taken = {role for shape in shapes for role in shape.roles}
    for shape in shapes:
        if not shape.roles and not context.finding(shape.sheet).form:
            key = shape.sheet.key
            answers = [
                Answer(r.replace("_", " ").capitalize(), "table", key, r) for r in MATRICES if r not in taken
            ]
            raise Ambiguity(
                f"{shape.sheet.place()}: nothing says what this {shape.kind} holds. Which is it?",
                [*answers, Answer("Leave it out", "table", key, IGNORE)],
            )
    is_located = any(s.header and {"lat", "x"} & s.header.matches.keys() for s in shapes if s.kind == "nodes")
    if not is_located and not taken & {*LENGTHS} and not context.is_addition:
        for position, shape in enumerate(shapes):
            if shape.roles and (spare := tuple(r for r in shape.spare_roles if r in LENGTHS)):
                shapes[position] = replace(shape, roles=shape.roles + spare)
                context.finding(shape.sheet).roles += spare
                break
    return [shape for shape in shapes if shape.roles]
