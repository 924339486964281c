"""Reading a table of parameters, one a row."""

import math
from dataclasses import dataclass, field
from typing import Any, get_args

import numpy as np

from sahhsc_gui.files.importing.blocks import Block, read_numbers
from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.records import note_left_out
from sahhsc_gui.files.importing.sheet import Sheet, quoted
from sahhsc_gui.files.importing.vocabulary import NO, PARAMETERS, UNITS, YES, bare, unit_named
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.model.problem import Space
from sahhsc_gui.model.wording import counted


@dataclass
class Stated:
    parameters: dict[str, Any] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    """The space, title and notes."""


def parameter_cells(sheet: Sheet) -> list[tuple[str, int, int]]:
    """Each parameter that the sheet names, with the cell of its value: on its right, or else below it."""
    found: list[list[tuple[str, int, int]]] = [[], []]
    height, width = sheet.cells.shape
    for row in sheet.rows[:200]:
        for column in sheet.columns[:20]:
            if name := PARAMETERS.get(bare(sheet.text(row, column))):
                if column + 1 < width and not sheet.filled[row, :column].any():
                    found[0].append((name, row, column + 1))
                if row + 2 == height:
                    found[1].append((name, row + 1, column))
    return max(found, key=len)


def read_parameters(sheet: Sheet, context: Context) -> Stated:
    stated, cells = Stated(), parameter_cells(sheet)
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
        elif name == "capacitated":
            if word not in YES + NO:
                raise sheet.error(f"{quoted(text)} is neither yes nor no.", row, column)
            stated.parameters[name] = word in YES
        elif name == "rule":
            stated.parameters[name] = word
        else:
            unit = unit_named(name, sheet.text(row, max(column - 1, 0)))
            numbers.append(Block(name, np.array([row]), np.array([column]), unit))
    for block, value in zip(numbers, read_numbers(sheet, numbers, context), strict=True):
        if not math.isnan(value.item()):
            stated.parameters[block.field] = value.item()
    for name, row, column in cells:
        try:
            Parameters(**{key: value for key, value in stated.parameters.items() if key == name})
        except InputError as error:
            raise sheet.error(str(error), row, column) from error
    named = {row for _, row, _ in cells}
    unknown = [row for row in sheet.rows[1:] if row not in named and sheet.filled[row].sum() > 1]
    note_left_out(sheet, [(row, int(sheet.filled[row].argmax())) for row in unknown], context, "unknown")
    return stated
