"""The view of one table: selection, headers, and the keys of a spreadsheet."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QItemSelectionRange, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QLineEdit, QMenu, QTableView, QWidget

from sahhsc_gui.model.arrays import Flags, Ints
from sahhsc_gui.ui import theme
from sahhsc_gui.ui.tables.base_model import TableModel
from sahhsc_gui.ui.tables.delegate import REFUSED, CellDelegate
from sahhsc_gui.ui.tables.node_model import NodeModel

_Hint = QAbstractItemDelegate.EndEditHint
_Select = QItemSelectionModel.SelectionFlag
_NO_NODES = (
    "No nodes yet. Draw them on the map, or paste them here from a spreadsheet: a column of towns,\n"
    "or rows under headers such as Name, Latitude and Longitude, or Name, X and Y."
)


class TableView(QTableView):
    copy_asked = Signal()
    paste_asked = Signal()
    delete_asked = Signal()

    def __init__(self, table: TableModel, name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.table = table
        self.of_nodes = isinstance(table, NodeModel)
        self.setModel(table)
        self.setItemDelegate(CellDelegate(self))
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._set_up_headers()

    def _set_up_headers(self) -> None:
        across, down, metrics = self.horizontalHeader(), self.verticalHeader(), self.fontMetrics()
        for header in (across, down):
            # To paint a section, a header asks for the flags of each selected cell in it: far too slow.
            header.setSelectionModel(QItemSelectionModel(self.table, header))
            header.setTextElideMode(Qt.TextElideMode.ElideRight)
        down.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        down.setMinimumSectionSize(metrics.height())
        down.setDefaultSectionSize(metrics.height() + 5)
        down.setFixedWidth(metrics.horizontalAdvance("0" * (4 if self.of_nodes else 13)) + 14)
        across.setDefaultSectionSize(metrics.horizontalAdvance("0" * 10) + 12)
        across.setResizeContentsPrecision(30)
        across.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        if self.of_nodes:
            down.setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
            across.sectionPressed.disconnect()
            across.sectionEntered.disconnect()
            across.sectionClicked.connect(self._header_clicked)
            self.fit_columns()

    def refresh(self) -> None:
        """Values are read only when a cell is in view, so a hidden table costs nothing."""
        size, table = self.viewport().size(), self.table
        if self.visibleRegion().isEmpty() or not table.rowCount():
            table.refresh(range(0), range(0))
            return
        # Past the last row or column, Qt answers -1.
        rows = range(max(0, self.rowAt(0)), self.rowAt(size.height()) % table.rowCount() + 1)
        columns = range(max(0, self.columnAt(0)), self.columnAt(size.width()) % table.columnCount() + 1)
        table.refresh(rows, columns)

    def fit_columns(self) -> None:
        """Wide enough for what may be typed later, and for the sort mark."""
        advance, table = self.fontMetrics().horizontalAdvance, self.table
        for column in range(table.columnCount()):
            key, room = table.field(column).key, 14
            texts = [f"↑ {table.title(column)}", "-000.000"]
            if key in ("id", "name", "served_by"):
                labels = table.problem.ids if key == "id" else table.problem.names
                texts = [table.title(column), "000" if key == "id" else "0" * 11, *labels[:200]]
            self.setColumnWidth(column, min(max(map(advance, texts)), advance("0" * 20)) + room)

    # Sorting

    def sort_rows(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.table.sort(column, order)
        self.scrollToTop()

    def add_column_actions(self, menu: QMenu, column: int) -> None:
        menu.addAction("Select Col&umn", lambda: self.select_cells(range(self.table.rowCount()), [column]))
        menu.addAction("Sort &Ascending", lambda: self.sort_rows(column))
        menu.addAction("Sort D&escending", lambda: self.sort_rows(column, Qt.SortOrder.DescendingOrder))
        menu.addAction("&Original Order", lambda: self.sort_rows(-1)).setEnabled(bool(self.table.sorted_by))

    def _header_clicked(self, column: int) -> None:
        """Up, down, then as in the project."""
        if QGuiApplication.keyboardModifiers():
            self.selectColumn(column)
        elif self.table.sorted_by == (column, Qt.SortOrder.AscendingOrder):
            self.sort_rows(column, Qt.SortOrder.DescendingOrder)
        else:
            self.sort_rows(-1 if self.table.sorted_by == (column, Qt.SortOrder.DescendingOrder) else column)

    # Selection, by ranges: a list of indexes could have four million entries.

    def selected_mask(self) -> Flags:
        mask = np.zeros((self.table.rowCount(), self.table.columnCount()), dtype=bool)
        for part in self.selectionModel().selection().toList():
            mask[part.top() : part.bottom() + 1, part.left() : part.right() + 1] = True
        return mask

    def selected_cells(self) -> tuple[Ints, Ints]:
        """The node and the column of each."""
        rows, columns = np.nonzero(self.selected_mask())
        return self.table.rows[rows], columns

    def select_cells(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        index, selection = self.table.index, QItemSelection()
        row_runs, column_runs = _runs(rows), _runs(columns)
        if len(row_runs) * len(column_runs) > 2000:
            column_runs = [(min(columns), max(columns))]
        for top, bottom in row_runs:
            for left, right in column_runs:
                selection.append(QItemSelectionRange(index(top, left), index(bottom, right)))
        self.selectionModel().select(selection, _Select.ClearAndSelect)
        if rows and columns:
            current = self.currentIndex()
            if current.row() not in rows or current.column() not in columns:
                column = current.column() if current.column() in columns else min(columns)
                self.selectionModel().setCurrentIndex(index(min(rows), column), _Select.NoUpdate)
            self.scrollTo(self.currentIndex())

    # Keys

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_asked.emit()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste_asked.emit()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.delete_asked.emit()
        elif event.key() == Qt.Key.Key_Space and event.modifiers() == Qt.KeyboardModifier.ControlModifier:
            self.select_cells(range(self.table.rowCount()), [max(0, self.currentIndex().column())])
        elif event.key() == Qt.Key.Key_Space and event.modifiers() == Qt.KeyboardModifier.ShiftModifier:
            self.selectRow(self.currentIndex().row())
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self.state() != self.State.EditingState:
                self.edit(self.currentIndex(), self.EditTrigger.EditKeyPressed, event)
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        if editor.property(REFUSED) and hint not in (_Hint.RevertModelCache, _Hint.NoHint):
            # The text stays, to be mended. Escape or a click elsewhere drops it.
            assert isinstance(editor, QLineEdit)
            editor.selectAll()
            return
        super().closeEditor(editor, hint)
        if hint == _Hint.SubmitModelCache:
            self.setCurrentIndex(self.moveCursor(self.CursorAction.MoveDown, Qt.KeyboardModifier.NoModifier))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.table.rowCount():
            empty = _NO_NODES if self.of_nodes else "No nodes yet. Add them on the map or in the node table."
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.colours().muted))
                text = "No node matches the filter." if self.table.problem.size else empty
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)


def _runs(numbers: Sequence[int]) -> list[tuple[int, int]]:
    """The first and last of each stretch of consecutive numbers."""
    ordered = np.unique(numbers)
    parts = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    return [(int(part[0]), int(part[-1])) for part in parts if len(part)]
