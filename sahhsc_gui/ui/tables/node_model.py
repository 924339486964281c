"""The node table."""

import math
from typing import Any

import numpy as np
from PySide6.QtCore import QModelIndex

from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project
from sahhsc_gui.ui.numbers import edit_text
from sahhsc_gui.ui.tables.base_model import Index, Marks, Pasted, TableModel
from sahhsc_gui.ui.tables.clipboard import Block
from sahhsc_gui.ui.tables.fields import Field, node_fields, short_name
from sahhsc_gui.ui.tables.node_cells import Cell, with_cells
from sahhsc_gui.ui.tables.node_paste import paste_nodes

_ROOT = QModelIndex()


class NodeModel(TableModel):
    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(node_fields(self.problem))

    def field(self, column: int) -> Field:
        return node_fields(self.problem)[column]

    def title(self, column: int) -> str:
        return self.field(column).title

    def row_title(self, row: int) -> str:
        return str(row + 1)

    def is_editable(self, node: int, column: int) -> bool:
        return self.field(column).kind != "result"

    def is_derived(self, node: int, column: int) -> bool:
        field = self.field(column)
        given = self.problem.given.get(field.key)
        return field.kind == "value" and (given is None or math.isnan(given[node]))

    def positions(self, nodes: Ints, columns: Ints) -> dict[str, Any]:
        fields = {column: self.field(column) for column in np.unique(columns)}
        return {f.key: nodes[columns == column] for column, f in fields.items() if f.kind == "value"}

    def _marked(self, marks: Marks, node: int, column: int) -> bool:
        field = self.field(column)
        return (field.kind == "value" or field.key == "traffic") and bool(marks(field.key)[node])

    def value(self, node: int, column: int) -> float | str:
        problem, key = self.problem, self.field(column).key
        if self.is_numeric(column):
            return float(self.values(key)[node])
        if key == "served_by":
            network = self.project.network
            return short_name(problem, network.hub_of[node]) if network else ""
        texts = {"id": problem.ids, "name": problem.names, "hub": problem.hub_sites}
        return texts.get(key, problem.central_sites)[node]

    # Edits

    def _with(self, cells: list[Cell], nothing: str) -> Project:
        if not cells:
            raise InputError(nothing)
        return with_cells(self.document.project, self.problem, cells)[0]

    def filled(self, nodes: Ints, columns: Ints, text: str) -> Project:
        cells = [(node, self.field(column), text) for node, column in zip(nodes, columns, strict=True)]
        cells = [cell for cell in cells if cell[1].kind != "result"]
        if text and cells and all(self.is_numeric(column) for column in np.unique(columns)):
            # Refuse a doubtful decimal mark now: among many cells it would be settled by the locale.
            self._with(cells[:1], "")
        if not text:
            # Resetting a block leaves alone what has no default.
            cells = [cell for cell in cells if cell[1].key != "id" and cell[1].kind != "coordinate"] or cells
        return self._with(cells, "These cells are worked out and cannot be changed.")

    def scaled(self, nodes: Ints, columns: Ints, factor: float) -> Project:
        cells = [
            (node, self.field(column), edit_text(value * factor))
            for node, column in zip(nodes, columns, strict=True)
            if self.field(column).kind in ("coordinate", "value")
            and math.isfinite(value := float(self.value(node, column)))
        ]
        problem = self._with(cells, "There is no number to scale in these cells.").problem
        for key, scaled in self.positions(nodes, columns).items():
            problem = problem.with_made_up(key, scaled[self.doubts(key)[scaled]])
        return self.document.project.with_edit(problem)

    def pasted(self, block: Block, row: int, column: int) -> Pasted:
        return paste_nodes(self.document.project, block, self.rows[row:].tolist(), column)
