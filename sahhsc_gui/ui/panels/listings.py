"""The network as tables to read: assignments and timetables."""

import csv
import io
from collections.abc import Callable
from dataclasses import astuple, dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QGuiApplication, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QTableView, QWidget

from sahhsc_gui.maps.drawing import ROLE_NAMES, Drawing
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.ui.canvas.editor import MapEditor
from sahhsc_gui.ui.jobs import Delay
from sahhsc_gui.ui.numbers import display_text, edit_text
from sahhsc_gui.ui.theme import colours

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_Row = tuple[int, tuple[Any, ...]]
"""A node, and its cells."""


@dataclass(frozen=True)
class Listing:
    columns: dict[str, str]
    """Each title, with its tooltip."""
    rows: list[_Row]


def _titled(words: str, unit: str) -> str:
    return f"{words} ({unit})" if unit else words


def assignments(drawing: Drawing, figures: Evaluation) -> Listing:
    problem, units, label = figures.problem, figures.problem.units, figures.problem.label
    columns = {
        "Node": "",
        "Role": "",
        "Hub": "",
        "Central hub": "",
        _titled("Traffic", units.flow): "All that the node sends and receives",
        _titled("To hub", units.time): "The travel time to its hub",
        _titled("Last in", units.time): "The delivery time of the slowest route that ends here",
    }
    last = figures.delivery_times.max(axis=0)
    rows: list[_Row] = []
    for node, (hub, central) in enumerate(
        zip(figures.network.hub_of, figures.network.central_of, strict=True)
    ):
        names = label(node), ROLE_NAMES[drawing.roles[node]], label(hub), label(central)
        rows.append((node, (*names, problem.traffic[node], problem.times[node, hub], last[node])))
    return Listing(columns, rows)


def timetables(_: Drawing, figures: Evaluation) -> Listing:
    label, unit = figures.problem.label, figures.problem.units.time
    times = {
        "Collected": "The last load of the hub's own nodes is in, and leaves for the central hub",
        "At central": "That load reaches the central hub",
        "Dispatch": "The central hub has collected its whole region, and dispatches",
        "All in": "The last load from any region is at the central hub",
        "At hub": "That load is at this hub",
        "Delivered": "The last of this hub's nodes has its delivery",
    }
    columns = {"Hub": "", "Central hub": ""} | {_titled(words, unit): tip for words, tip in times.items()}
    rows: list[_Row] = [
        (table.hub, (label(table.hub), label(figures.central_of[table.hub]), *astuple(table)[1:]))
        for table in figures.timetables
    ]
    return Listing(columns, rows)


class _Model(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.listing = Listing({}, [])
        self._order = (-1, Qt.SortOrder.AscendingOrder)

    def show_listing(self, listing: Listing) -> None:
        column, order = self._order
        self.beginResetModel()
        self.listing = listing
        if column >= 0:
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
        words = isinstance(self.listing.rows[0][1][column], str)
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
    """Lists the network that the map shows. A row selects its node."""

    def __init__(self, editor: MapEditor, name: str, build: Callable[[Drawing, Evaluation], Listing]) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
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
        listing, text = self._model.listing, io.StringIO()
        writer = csv.writer(text, "excel-tab", lineterminator="\n")
        writer.writerow(listing.columns)
        for _, cells in self._selected() or listing.rows:
            writer.writerow(cell if isinstance(cell, str) else edit_text(cell) for cell in cells)
        QGuiApplication.clipboard().setText(text.getvalue())

    def select_all(self) -> None:
        self.selectAll()

    def _selected(self) -> list[_Row]:
        rows = sorted(index.row() for index in self.selectionModel().selectedRows())
        return [self._model.listing.rows[row] for row in rows]

    def _select(self) -> None:
        if self._shown and self._shown.problem.ids == self._editor.document.problem.ids:
            self._editor.show_nodes([node for node, _ in self._selected()])

    def _schedule(self) -> None:
        self._delay.start(self._editor.rest_milliseconds if self._editor.gesture else 0)

    def _refresh(self) -> None:
        drawing = self._editor.drawing
        # A dock behind another's tab counts as visible.
        if not self.visibleRegion().isEmpty() and drawing.evaluation is not self._shown:
            self._shown = figures = drawing.evaluation
            self._model.show_listing(self._build(drawing, figures) if figures else Listing({}, []))
            self._share_width()

    def _share_width(self) -> None:
        header, columns = self.horizontalHeader(), range(self._model.columnCount())
        needed = [max(self.fontMetrics().horizontalAdvance(t) + 20, 84) for t in self._model.listing.columns]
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
                hint = f"{self.accessibleName()} show here once there is a network. Press Solve or F5."
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, hint)
