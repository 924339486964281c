"""One matrix: origins in the rows, destinations in the columns."""

import math
from typing import Any

import numpy as np
from PySide6.QtCore import QModelIndex, QObject

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import amount, decimal_mark
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.tables.base_model import Index, Marks, Pasted, TableModel
from sahhsc_gui.ui.tables.clipboard import Block, CellError, check_values, read_numbers
from sahhsc_gui.ui.tables.fields import Field, short_name
from sahhsc_gui.ui.tables.matrix_labels import split_labels

_ROOT = QModelIndex()


class MatrixModel(TableModel):
    def __init__(self, field: Field, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self._field, self.key = field, field.key
        self.triangular = field.key == "central_link_costs"
        self.heat = True

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.problem.size

    def field(self, column: int) -> Field:
        return self._field

    def title(self, column: int) -> str:
        return short_name(self.problem, column)

    def column_tip(self, column: int) -> str:
        return f"To {self.problem.named(column)}"

    def place(self, node: int, column: int) -> str:
        return f"{self.problem.named(node)} → {self.problem.named(column)}"

    def _counts(self, nodes: Any, columns: Any) -> Any:
        if self.triangular:
            return nodes < columns
        return (nodes != columns) | (self.key == "flows" and self.problem.parameters.local_flows)

    def is_editable(self, node: int, column: int) -> bool:
        return bool(self._counts(node, column))

    def is_derived(self, node: int, column: int) -> bool:
        given = self.problem.given.get(self.key)
        return self.is_editable(node, column) and (given is None or math.isnan(given[node, column]))

    def value(self, node: int, column: int) -> float:
        return float(self.values(self.key)[node, column]) if self.is_editable(node, column) else 0.0

    def _display(self, node: int, column: int) -> str:
        return super()._display(node, column) if self.is_editable(node, column) else ""

    def texts(self, nodes: list[int], columns: list[int]) -> Block:
        rows, across = np.ix_(nodes, columns)
        values = np.where(self._counts(rows, across), self.values(self.key)[rows, across], 0.0)
        # As `edit_text` gives them, but a row at a time: there may be millions.
        lines = ("\t".join([*map(repr, row.tolist()), ""]).replace(".0\t", "\t") for row in values)
        return [line.replace(".", decimal_mark()).split("\t")[:-1] for line in lines]

    # Edits

    def _counting(self, nodes: Ints, columns: Ints) -> tuple[Ints, Ints]:
        counts = self._counts(nodes, columns)
        if not counts.any():
            endings = {
                "flows": " unless local flows are switched on",
                "central_link_costs": ", nor does what lies below it",
            }
            raise InputError(f"The diagonal does not count{endings.get(self.key, '')}.")
        return nodes[counts], columns[counts]

    def _with(self, nodes: Ints, columns: Ints, values: Floats, made_up: Flags | None = None) -> Project:
        problem = self.problem.with_cells(self.key, (nodes, columns), values)
        if made_up is not None and made_up.any():
            problem = problem.with_made_up(self.key, (nodes[made_up], columns[made_up]))
        return self.document.project.with_edit(problem)

    def positions(self, nodes: Ints, columns: Ints) -> dict[str, Any]:
        return {self.key: (nodes, columns)}

    def _marked(self, marks: Marks, node: int, column: int) -> bool:
        return self.is_editable(node, column) and bool(marks(self.key)[node, column])

    def _with_texts(self, nodes: Ints, columns: Ints, texts: list[str]) -> tuple[Project, str]:
        try:
            values, note = read_numbers(texts, self.key, self.problem.units.time)
            check_values(values)
        except CellError as error:
            raise InputError(
                f"{self.place(nodes[error.position], columns[error.position])}: {error}"
            ) from None
        return self._with(nodes, columns, values), note

    def filled(self, nodes: Ints, columns: Ints, text: str) -> Project:
        return self._with_texts(*self._counting(nodes, columns), [text])[0]

    def scaled(self, nodes: Ints, columns: Ints, factor: float) -> Project:
        nodes, columns = self._counting(nodes, columns)
        values = self.values(self.key)[nodes, columns]
        changes = values * factor != values
        nodes, columns = nodes[changes], columns[changes]
        return self._with(nodes, columns, values[changes] * factor, self.doubts(self.key)[nodes, columns])

    def mirrored(self, nodes: Ints, columns: Ints) -> Project:
        """Copy each cell to its way back. Where both ways are selected, the one above the diagonal wins."""
        nodes, columns = self._counting(nodes, columns)
        values = self.values(self.key)
        sources = np.zeros(values.shape, dtype=bool)
        sources[nodes, columns] = True
        sources &= ~np.tril(sources.T) & (values != values.T)
        nodes, columns = np.nonzero(sources)
        return self._with(columns, nodes, values[nodes, columns], self.doubts(self.key)[nodes, columns])

    def pasted(self, block: Block, row: int, column: int) -> Pasted:
        if not self.problem.size:
            raise InputError("There are no nodes yet: paste them into the node table first.")
        origins, destinations, body = split_labels(block, self.problem)
        notes = ["Cells were matched by their labels."] if origins or destinations else []
        height, width = len(body), len(body[0])
        origins = origins or self.rows[row : row + height].tolist()
        destinations = destinations or list(range(self.problem.size))[column : column + width]
        if (len(origins), len(destinations)) != (height, width):
            raise InputError(
                f"The block has {amount(height)} × {amount(width)} cells, but from the selected cell "
                f"there is room for {amount(len(origins))} × {amount(len(destinations))}."
            )
        nodes, columns = np.repeat(origins, width), np.tile(destinations, height)
        texts, counts = np.array(body, dtype=object).ravel(), self._counts(nodes, columns)
        if set(texts[~counts]) - {"", "0", "-"}:
            notes.append(
                f"Values on {'and below ' * self.triangular}the diagonal do not count and were left out."
            )
        project, note = self._with_texts(*self._counting(nodes, columns), texts[counts].tolist())
        return Pasted(project, origins, destinations, [*notes, note])
