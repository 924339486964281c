"""A table to read, sort and pick a row from."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QTableView

from sahhsc_gui.ui.numbers import display_text
from sahhsc_gui.ui.plain_text import tooltip
from sahhsc_gui.ui.theme import colours

Cell = str | float | None
_ORDER, _KEY = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1
_LONG_TEXT = 30
_WIDEST = 200


class RowTable(QTableView):
    """Each row has a key, a number that stays with it however the table is sorted."""

    picked = Signal()

    def __init__(self, name: str, hint: str = "", *, sortable: bool = False) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.hint = hint
        self._numeric: Collection[int] = ()
        self._model = QStandardItemModel(self)
        self._model.setSortRole(_ORDER)
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        header.setResizeContentsPrecision(50)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(sortable)
        self.selectionModel().selectionChanged.connect(lambda: self.picked.emit())

    @property
    def key(self) -> int | None:
        rows = self.selectionModel().selectedRows()
        return int(rows[0].data(_KEY)) if rows else None

    def pick(self, key: int) -> None:
        for row in range(self._model.rowCount()):
            if self._model.index(row, 0).data(_KEY) == key:
                self.selectRow(row)
                self.scrollTo(self._model.index(row, 0))

    def restart(self, titles: Sequence[str], numeric: Collection[int] = ()) -> None:
        """No rows, and these columns. Those in `numeric` are set to the right."""
        self._model.clear()
        self._numeric = numeric
        self._model.setHorizontalHeaderLabels(titles)
        for column in range(len(titles)):
            self._model.horizontalHeaderItem(column).setTextAlignment(self._alignment(column))

    def add(self, rows: Iterable[tuple[int, Sequence[Cell]]]) -> None:
        for key, cells in rows:
            self._model.appendRow([self._item(key, column, cell) for column, cell in enumerate(cells)])
        header = self.horizontalHeader()
        if self.isSortingEnabled() and 0 <= header.sortIndicatorSection() < header.count():
            self._model.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        self._fit_columns()

    def _fit_columns(self) -> None:
        """The spare width goes to a column of words. Without any, the table scrolls."""
        header = self.horizontalHeader()
        widths = [
            min(max(self.sizeHintForColumn(column), header.sectionSizeHint(column)) + 4, _WIDEST)
            for column in range(header.count())
        ]
        if widths:
            wide = 0 if len(widths) - 1 in self._numeric else -1
            widths[wide] += max(0, self.viewport().width() - sum(widths))
        for column, width in enumerate(widths):
            header.resizeSection(column, width)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        flags = Qt.AlignmentFlag
        return flags.AlignVCenter | (flags.AlignRight if column in self._numeric else flags.AlignLeft)

    def _item(self, key: int, column: int, cell: Cell) -> QStandardItem:
        order: Any = cell if isinstance(cell, str) else float("inf" if cell is None else cell)
        item = QStandardItem(cell if isinstance(cell, str) else "" if cell is None else display_text(cell))
        item.setData(order, _ORDER)
        item.setData(key, _KEY)
        item.setTextAlignment(self._alignment(column))
        if len(item.text()) > _LONG_TEXT:
            item.setToolTip(tooltip(item.text()))
        return item

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._model.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect(), flags, self.hint)
