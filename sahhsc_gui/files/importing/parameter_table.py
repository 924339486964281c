"""Reading a table of parameters, one a row."""

import math
from dataclasses import dataclass, field, fields
from pathlib import PurePath
from typing import Any, get_args

import numpy as np

from sahhsc_gui.files.importing.blocks import Block, read_numbers
from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.records import note_left_out
from sahhsc_gui.files.importing.sheet import Sheet, quoted
from sahhsc_gui.files.importing.vocabulary import NO, PARAMETERS, UNITS, YES, bare, role_named, unit_named
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.model.problem import COLUMNS, MATRICES, Problem, Space
from sahhsc_gui.model.wording import counted

_SWITCHES = {*(f.name for f in fields(Parameters) if isinstance(f.default, bool)), "speed_assumed"}
_WORDS = ("rule", "hub_load", "hub_count", "central_count")
_EMISSIONS = ("spoke_emissions", "hub_link_emissions", "backbone_emissions")
_OF_PROBLEM = ("speed_assumed", "unit_weight")


@dataclass
class Stated:
    parameters: dict[str, Any] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    """The space, title and notes."""
    of_problem: dict[str, Any] = field(default_factory=dict)
    """The fields of the problem itself."""
    made_up: list[str] = field(default_factory=list)
    """The tables whose values the program made up."""


def parameter_cells(sheet: Sheet) -> list[tuple[str, int, int]]:
    """Each parameter that the sheet names, with the cell of its value, which is beside or below it."""
    if sheet.filled.size < 1000 and sheet.filled.sum() == 1:
        title = sheet.name or PurePath(sheet.file).stem
        name = None if role_named(title) else PARAMETERS.get(bare(title))
        return [(name, int(sheet.rows[0]), int(sheet.columns[0]))] if name else []
    found: list[list[tuple[str, int, int]]] = [[], [], []]
    height, width = sheet.cells.shape
    for row in sheet.rows[:200]:
        for column in sheet.columns[:20]:
            if name := PARAMETERS.get(bare(sheet.text(row, column))):
                if column + 1 < width and not sheet.filled[row, :column].any():
                    found[0].append((name, row, column + 1))
                if row + 2 == height:
                    found[1].append((name, row + 1, column))
                if column == 1 and width == 2 and not PARAMETERS.get(bare(sheet.text(row, 0))):
                    found[2].append((name, row, 0))
    return max(found, key=len)


def read_parameters(sheet: Sheet, stated: Stated, context: Context) -> None:
    """Add what the sheet states."""
    cells, values = parameter_cells(sheet), dict[str, Any]()
    names = [name for name, _, _ in cells]
    context.finding(sheet).form = counted(len(cells), "parameter")
    numbers = []
    for position, (name, row, column) in enumerate(cells):
        text = sheet.text(row, column, verbatim=True)
        word = text.strip().casefold()
        if name in names[:position] and name != "notes":
            raise sheet.error(f"the parameter {name} is given twice.", row, column)
        if name.endswith("_unit"):
            context.units[name.removesuffix("_unit")] = text if sheet.exact else UNITS.get(word, text)
        elif name in ("title", "notes"):
            stated.texts[name] = stated.texts.get(name, "") + text
        elif not word:
            continue
        elif name == "space":
            if word not in get_args(Space):
                raise sheet.error(f"{quoted(text)} is not plane, geographic or schematic.", row, column)
            stated.texts[name] = word
        elif name == "made_up":
            stated.made_up = word.split()
            if unknown := {*stated.made_up} - {*COLUMNS, *MATRICES}:
                raise sheet.error(f"{quoted(min(unknown))} is no table or column of ours.", row, column)
        elif name in _SWITCHES:
            if word not in YES + NO:
                raise sheet.error(f"{quoted(text)} is neither yes nor no.", row, column)
            values[name] = word in YES
        elif name in _WORDS:
            values[name] = word
        else:
            unit = unit_named(name, sheet.text(row, max(column - 1, 0)))
            numbers.append(Block(name, np.array([row]), np.array([column]), unit))
    for block, value in zip(numbers, read_numbers(sheet, numbers, context), strict=True):
        if not math.isnan(value.item()):
            values[block.field] = value.item()
    for name, row, column in cells:
        try:
            _add(name, values, stated)
        except InputError as error:
            raise sheet.error(str(error), row, column) from error
    named = {row for _, row, _ in cells}
    others = [row for row in sheet.rows[1:] if row not in named and sheet.filled[row].sum() > 1]
    note_left_out(sheet, [(row, int(sheet.filled[row].argmax())) for row in others], context, "unknown")


def _add(name: str, values: dict[str, Any], stated: Stated) -> None:
    """Each value is tried alone, so that a refusal can name its cell."""
    if name not in values:
        return
    value = values[name]
    if name in _OF_PROBLEM:
        Problem(**{name: value})
        stated.of_problem[name] = value
        return
    if name in _EMISSIONS:
        factors = list(stated.parameters.get("emission_factors", Parameters().emission_factors))
        factors[_EMISSIONS.index(name)] = value
        name, value = "emission_factors", tuple(factors)
    elif name == "levels" and value.is_integer():
        value = int(value)
    Parameters(**{name: value})
    stated.parameters[name] = value
