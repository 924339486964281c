"""Which table gives what: the proposals side by side, and the questions where they leave a doubt."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath

from sahhsc_gui.files.importing.columns import Known
from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.gaps import LENGTHS
from sahhsc_gui.files.importing.node_list import folded
from sahhsc_gui.files.importing.numbers import is_word
from sahhsc_gui.files.importing.settings import IGNORE, Ambiguity, Answer, Settings
from sahhsc_gui.files.importing.shapes import Shape, shape_of
from sahhsc_gui.files.importing.sheet import Sheet
from sahhsc_gui.files.importing.vocabulary import role_named, words
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import MATRICES, Problem
from sahhsc_gui.model.wording import listing

Chosen = dict[str, tuple[str, ...]]
"""The roles that the user gave each sheet, by its key."""

HIDDEN = "it is hidden"
_NOT_DATA = re.compile(r"(?i)about|results?([\W_].*)?")
_NO_TABLE = "it is no table of nodes or pairs"


def find_shapes(sheets: Sequence[Sheet], base: Problem, context: Context) -> list[Shape]:
    """The tables that hold data. The findings tell why the others are not used."""
    chosen = _chosen_roles(sheets, context.settings)
    wanted = [sheet for sheet in sheets if _is_wanted(sheet, chosen[sheet.key], len(sheets), context)]
    known: Known = {
        folded(label): n for labels in (base.names, base.ids) for n, label in enumerate(labels) if label
    }
    first: dict[str, Shape] = {}
    for done, sheet in enumerate(wanted):
        context.progress(f"Looking at {sheet.title}", done / len(wanted))
        # What looks like a fault may make sense once the nodes are known.
        with suppress(InputError):
            first[sheet.key] = shape_of(sheet, chosen[sheet.key], known, context.settings)
    # The tables that surely list nodes tell what the values of the others are.
    if learnt := _listed_nodes(list(first.values())):
        known, first = {**learnt, **known}, {key: shape for key, shape in first.items() if shape.labels}
    shapes = [first.get(s.key) or shape_of(s, chosen[s.key], known, context.settings) for s in wanted]
    context.is_node = lambda label: folded(label) in known
    shapes = [shape for shape in shapes if _is_table(shape, context)]
    shapes = _with_spares(_without_rivals(shapes, chosen, context), context)
    _ask_about_unnamed(shapes, context)
    for shape in shapes:
        finding = context.finding(shape.sheet)
        finding.roles = shape.roles
        if shape.roles and shape.kind == "nodes" and shape.note and shape.note != _NO_TABLE:
            context.note(shape.sheet, shape.note)
    return [shape for shape in shapes if shape.roles]


def _chosen_roles(sheets: Sequence[Sheet], settings: Settings) -> Chosen:
    chosen: Chosen = {sheet.key: () for sheet in sheets}
    for role in settings.tables:
        for name in settings.sheets_for(role):
            called = [s for s in sheets if s.key == name] or [s for s in sheets if s.is_called(name)]
            if not called:
                known = listing([repr(sheet.key) for sheet in sheets], 20)
                raise InputError(f"--table {role}: there is no sheet or file {name!r}; there are {known}.")
            if role != IGNORE and len(called) > 1 and all(sheet.part for sheet in called):
                called = _fitting(called, role, settings)
            for sheet in called:
                chosen[sheet.key] += (role,) * (role not in chosen[sheet.key])
    return chosen


def _fitting(parts: list[Sheet], role: str, settings: Settings) -> list[Sheet]:
    """Those of a sheet's tables that the user can mean by the name of the whole."""
    shapes = [shape_of(part, (), {}, settings) for part in parts]
    kinds = ("matrix", "list") if role in MATRICES else ("nodes", role)
    return (
        [shape.sheet for shape in shapes if role in shape.roles]
        or [shape.sheet for shape in shapes if shape.kind in kinds]
        or parts[:1]
    )


def _is_wanted(sheet: Sheet, roles: tuple[str, ...], count: int, context: Context) -> bool:
    finding, name = context.finding(sheet), sheet.name or PurePath(sheet.file).stem
    if IGNORE in roles:
        finding.form = "as asked"
    elif not len(sheet.rows):
        if roles or (not sheet.name and (role_named(name) or not sheet.in_folder)):
            raise sheet.error("it is empty.")
        finding.form = "it is empty"
    elif not roles and count > 1 and _NOT_DATA.fullmatch(name):
        finding.form, finding.notes = "it holds remarks or results", []
    elif sheet.is_hidden and not roles:
        finding.form, finding.notes = HIDDEN, ["The sheet is hidden, so it is left out unless you choose it."]
    elif sheet.is_hidden:
        context.note(sheet, "The sheet is hidden.")
    return not finding.form


def _listed_nodes(shapes: list[Shape]) -> Known:
    known: dict[str, object] = {}
    for shape in sorted(shapes, key=lambda shape: shape.kind != "nodes"):
        for line in shape.labels:
            for position, label in enumerate(line):
                if label:
                    known.setdefault(label, (shape.sheet.key, position))
    return known


def _is_table(shape: Shape, context: Context) -> bool:
    sheet, finding = shape.sheet, context.finding(shape.sheet)
    is_empty_network = shape.kind == "network" and len(sheet.rows) < 2
    if shape.kind == "other" or is_empty_network:
        if not sheet.name and not sheet.in_folder and not sheet.part and not shape.note:
            raise sheet.error("it is no table of nodes, no matrix and no list of origins and destinations.")
        finding.form = "it is empty" if is_empty_network else shape.note or _NO_TABLE
        return False
    finding.roles = shape.roles
    if not shape.roles and shape.spare_roles:
        finding.form = shape.note or _NO_TABLE
    return True


def _kinship(sheet: Sheet, context: Context) -> int:
    """How many words its name shares with the tables that were chosen: `P Cost` belongs with `P Flow`."""

    def name(table: Sheet) -> set[str]:
        return {word for word in words(table.name or PurePath(table.file).stem) if not role_named(word)}

    picked = [
        n for role in context.settings.tables if role != IGNORE for n in context.settings.sheets_for(role)
    ]
    others = [f.sheet for f in context.findings.values() if any(map(f.sheet.is_called, picked))]
    return max((len(name(sheet) & name(other)) for other in others), default=0)


def _without_rivals(shapes: list[Shape], chosen: Chosen, context: Context) -> list[Shape]:
    """At most one table for each matrix, for the network and for the table of parameters."""
    shapes = list(shapes)
    for role in (*MATRICES, "network", "parameters"):
        rivals = [
            shape
            for shape in shapes
            if role in shape.roles and (role != "parameters" or shape.sheet.filled.sum() > 1)
        ]
        best = (
            [shape for shape in rivals if role in chosen[shape.sheet.key]]
            or [shape for shape in rivals if len(shape.roles) == 1]
            or rivals
        )
        what = role.replace("_", " ")
        if len(best) > 1:
            best.sort(key=lambda shape: -_kinship(shape.sheet, context))
            keys = [shape.sheet.key for shape in best]
            raise Ambiguity(
                f"{best[0].sheet.place()}: it and {listing([repr(key) for key in keys[1:]])} could each be "
                f"the {what}. Which is it?",
                [Answer(key, "table", key, role) for key in keys],
            )
        for shape in [shape for shape in rivals if shape is not best[0]]:
            roles = tuple(other for other in shape.roles if other != role)
            network = None if role == "network" else shape.network
            shapes[shapes.index(shape)] = replace(
                shape, roles=roles, network=network, spare_roles=shape.spare_roles if roles else ()
            )
            finding = context.finding(shape.sheet)
            finding.roles, finding.form = roles, f"{best[0].sheet.key} gives the {what}"
    return shapes


def _taken(shapes: Sequence[Shape]) -> set[str]:
    return {role for shape in shapes for role in shape.roles}


def _has_lengths(shapes: Sequence[Shape], context: Context) -> bool:
    is_located = any(shape.is_located for shape in shapes if shape.roles)
    return is_located or bool(_taken(shapes) & {*LENGTHS}) or context.is_addition


def _with_spares(shapes: list[Shape], context: Context) -> list[Shape]:
    """Flows are never dropped while nothing else gives any, nor are times or a list of names."""
    if context.is_addition and _taken(shapes):
        return shapes
    for needed in (("flows",), LENGTHS, ("nodes",)):
        is_met = {
            "flows": "flows" in _taken(shapes),
            "times": _has_lengths(shapes, context),
            "nodes": "nodes" in _taken(shapes)
            or (_has_lengths(shapes, context) and not context.settings.asks_for_places),
        }
        for position, shape in enumerate(shapes):
            spare = tuple(role for role in shape.spare_roles if role in needed)
            is_declined = not shape.roles and needed != ("nodes",) and context.settings.others
            if spare and not is_met[needed[0]] and not is_declined and (shape.roles or needed != LENGTHS):
                shapes[position] = replace(shape, roles=shape.roles + spare)
                context.finding(shape.sheet).roles += spare
                break
    return shapes


def _ask_about_unnamed(shapes: list[Shape], context: Context) -> None:
    unnamed = [shape for shape in shapes if not shape.roles and not context.finding(shape.sheet).form]
    if context.settings.others:
        for shape in unnamed:
            context.finding(shape.sheet).form = "as asked"
    elif unnamed:
        shape = max(unnamed, key=lambda shape: _kinship(shape.sheet, context))
        key = shape.sheet.key
        # An answer that leaves the import without times, or without any table, would lead nowhere.
        is_whole = _has_lengths(shapes, context) or context.may_be_addition or _has_names(shapes)
        roles = MATRICES if is_whole or len(unnamed) > 1 else LENGTHS
        answers = [
            Answer(r.replace("_", " ").capitalize(), "table", key, r)
            for r in roles
            if r not in _taken(shapes)
        ]
        if len(unnamed) > 1 or (is_whole and _taken(shapes)):
            answers.append(Answer("Leave it out", "table", key, IGNORE))
        if len(unnamed) > 1 and is_whole and _taken(shapes):
            answers.append(Answer(f"Leave out all the rest ({len(unnamed)})", "others", IGNORE))
        why = "" if is_whole or len(unnamed) > 1 else ", and no other table gives times or coordinates"
        raise Ambiguity(
            f"{shape.sheet.place()}: nothing says what this {shape.kind} holds{why}. Which is it?", answers
        )


def _has_names(shapes: Sequence[Shape]) -> bool:
    """Whether the nodes could be found by name."""
    for shape in shapes:
        labels = [label for line in shape.labels for label in line[:50]]
        if shape.kind == "list" and shape.header and "origin" in shape.header.matches:
            rows = shape.sheet.rows[shape.sheet.rows > shape.header.row][:50]
            labels = [shape.sheet.text(row, shape.header.matches["origin"][0]) for row in rows]
        if 2 * sum(is_word(x) and len(x) > 3 and not re.search(r"\d", x) for x in labels) > len(labels):
            return True
    return False
