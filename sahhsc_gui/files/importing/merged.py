"""Merged cells. A workbook keeps the value in the first of them, and shows it for all."""

from dataclasses import replace

import numpy as np

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.numbers import is_word
from sahhsc_gui.files.importing.settings import Ambiguity, Answer
from sahhsc_gui.files.importing.sheet import Sheet, quoted
from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.model.wording import listing


def unmerged(sheet: Sheet, rows: Ints, columns: Ints, flow_columns: Ints, context: Context) -> Sheet:
    """With each merged value in all its cells among these. Titles and headers stay as they are."""
    if not sheet.merged or not len(rows):
        return sheet
    cells, filled = sheet.cells.copy(), []
    for top, left, bottom, right in sheet.merged:
        down = rows[slice(*np.searchsorted(rows, [top, bottom]))]
        across = columns[(columns >= left) & (columns < right)]
        if (
            top < rows[0]
            or not len(down)
            or not len(across)
            or min(top, left) < 0
            or not sheet.filled[top, left]
        ):
            continue
        # Words across a row are a heading or a remark.
        if is_word(value := sheet.cells[top, left]) or left not in columns:
            across = across[across == left]
        if len(down) * len(across) < 2:
            continue
        if left in flow_columns and value != 0 and not _counts_for_each(sheet, top, left, context):
            continue
        cells[np.ix_(down, across)] = value
        filled.append(f"{sheet.address(top, left)}:{sheet.address(bottom - 1, right - 1)}")
    if not filled:
        return sheet
    context.note(sheet, f"A merged cell counts for each that it covers: {listing(filled, 4)}.")
    return replace(sheet, cells=cells, merged=())


def _counts_for_each(sheet: Sheet, row: int, column: int, context: Context) -> bool:
    """A capacity holds for each row. A flow may just as well be their sum."""
    if not context.settings.merged:
        raise Ambiguity(
            f"{sheet.place(row, column)}: the flow {quoted(sheet.cells[row, column])} is merged over several "
            "pairs. Which has it?",
            [Answer("Each of them", "merged", "each"), Answer("Only the first", "merged", "first")],
        )
    return context.settings.merged == "each"
