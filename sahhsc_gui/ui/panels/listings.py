"""A listing as a table that sorts and copies."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QGuiApplication, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QTableView, QWidget

from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.ui.canvas.editor import MapEditor
from sahhsc_gui.ui.canvas.settling import MANY_NODES
from sahhsc_gui.ui.jobs import Delay
from sahhsc_gui.ui.numbers import display_text, edit_text
from sahhsc_gui.ui.panels.listing_rows import Listing, Row
from sahhsc_gui.ui.tables.clipboard import block_data
from sahhsc_gui.ui.theme import colours

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_MEASURED_ROWS = 100
_WIDEST_NAME = 140


class _Model(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.listing = Listing({}, [])
        self._order = (-1, Qt.SortOrder.AscendingOrder)

    def show_listing(self, listing: Listing) -> None:
        column, order = self._order
        self.beginResetModel()
        self.listing = listing
        if 0 <= column < len(listing.columns):
            listing.rows.sort(key=lambda row: row[1][column], reverse=order == Qt.SortOrder.DescendingOrder)
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order
        self.show_listing(self.listing)

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.listing.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(self.listing.columns)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        words = not self.listing.rows or isinstance(self.listing.rows[0][1][column], str)
        return Qt.AlignmentFlag.AlignVCenter | (
            Qt.AlignmentFlag.AlignLeft if words else Qt.AlignmentFlag.AlignRight
        )

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DisplayRole:
            value = self.listing.rows[index.row()][1][index.column()]
            return value if isinstance(value, str) else display_text(value, 4)
        return self._alignment(index.column()) if role == _Role.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.listing.columns):
            return None
        title, tip = list(self.listing.columns.items())[section]
        answers: dict[int, Any] = {
            _Role.DisplayRole: title,
            _Role.ToolTipRole: tip,
            _Role.TextAlignmentRole: self._alignment(section),
        }
        return answers.get(role)


class ListingView(QTableView):
    """Lists the network that the map shows. A row selects its nodes."""

    def __init__(self, editor: MapEditor, name: str, build: Callable[[Drawing, Evaluation], Listing]) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.hint = f"{name} show here once there is a network. Press Solve or F5."
        self._editor, self._build = editor, build
        self._shown: Evaluation | None = None
        self._model = _Model(self)
        self._delay = Delay(self, 0, self._refresh)
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.selectionModel().selectionChanged.connect(self._select)
        editor.shown.connect(self._schedule)

    def copy(self) -> None:
        """The selected rows, or all, under their titles."""
        listing = self._model.listing
        if rows := [cells for _, cells in self._selected() or listing.rows]:
            block = [[cell if isinstance(cell, str) else edit_text(cell) for cell in cells] for cells in rows]
            words = [column for column, cell in enumerate(rows[0]) if isinstance(cell, str)]
            QGuiApplication.clipboard().setMimeData(block_data([list(listing.columns), *block], [0], words))

    def select_all(self) -> None:
        self.selectAll()

    def _selected(self) -> list[Row]:
        rows = sorted(index.row() for index in self.selectionModel().selectedRows())
        return [self._model.listing.rows[row] for row in rows]

    def _select(self) -> None:
        if self._shown and self._shown.problem.ids == self._editor.document.problem.ids:
            self._editor.show_nodes([node for nodes, _ in self._selected() for node in nodes])

    def _schedule(self) -> None:
        editor = self._editor
        self._delay.start(
            editor.rest_milliseconds if editor.gesture or editor.drawing.problem.size > MANY_NODES else 0
        )

    def _refresh(self) -> None:
        drawing = self._editor.drawing
        # A dock behind another's tab counts as visible.
        if not self.visibleRegion().isEmpty() and drawing.evaluation is not self._shown:
            self._shown = figures = drawing.evaluation
            self._model.show_listing(self._build(drawing, figures) if figures else Listing({}, []))
            self._share_width()

    def _needed_width(self, column: int) -> int:
        listing, width = self._model.listing, self.fontMetrics().horizontalAdvance
        names = {
            cells[column] for _, cells in listing.rows[:_MEASURED_ROWS] if isinstance(cells[column], str)
        }
        widest = min(max(map(width, names), default=0), _WIDEST_NAME)
        return max(width(list(listing.columns)[column]) + 16, widest + 10, 70)

    def _share_width(self) -> None:
        header, columns = self.horizontalHeader(), range(self._model.columnCount())
        needed = [self._needed_width(column) for column in columns]
        spare = max(0, self.viewport().width() - sum(needed))
        for column in columns:
            header.resizeSection(column, needed[column] + spare // len(columns))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._editor.drawing.evaluation is not self._shown:
            self._schedule()
        elif not self._shown:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self.hint)
