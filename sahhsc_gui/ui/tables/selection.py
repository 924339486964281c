"""Keeping the selected cells and the document's selected nodes in step."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QObject

from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.tables.view import TableView


class SharedSelection(QObject):
    """A cell of a matrix stands for its two nodes, so that the map lights their route."""

    def __init__(self, document: Document, shown: Callable[[], TableView], parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._shown = document, shown
        self._busy = False
        document.selection_changed.connect(self.to_table)

    def watch(self, view: TableView) -> None:
        view.selectionModel().selectionChanged.connect(self._to_document)
        view.table.modelReset.connect(self.to_table)

    @contextmanager
    def held(self) -> Iterator[None]:
        """Neither side follows the other."""
        before, self._busy = self._busy, True
        try:
            yield
        finally:
            self._busy = before

    def _selected_nodes(self) -> list[int]:
        view = self._shown()
        mask = view.selected_mask()
        nodes, columns = view.table.rows[mask.any(axis=1)].tolist(), np.flatnonzero(mask.any(axis=0)).tolist()
        if view.of_nodes or not nodes:
            return nodes
        if len(nodes) == len(columns) == 1:
            return list(dict.fromkeys(nodes + columns))
        return columns if len(nodes) == len(mask) and len(columns) < mask.shape[1] else nodes

    def _to_document(self) -> None:
        if not self._busy and self.sender() is self._shown().selectionModel():
            with self.held():
                self._document.select(self._selected_nodes())

    def to_table(self) -> None:
        view, nodes = self._shown(), self._document.selected_nodes
        if self._busy or view.table.problem.size != self._document.problem.size:
            return
        pair = not view.of_nodes and len(nodes) == 2
        if (now := self._selected_nodes()) == nodes or (not pair and set(now) == set(nodes)):
            return
        with self.held():
            rows = view.table.rows_of(nodes[:1] if pair else nodes)
            view.select_cells(rows, nodes[1:] if pair else range(view.table.columnCount()))
