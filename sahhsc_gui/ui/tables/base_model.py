"""What the node table and the matrices share: one row a node, in an order of the user's choice."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import isolated
from sahhsc_gui.places import folded
from sahhsc_gui.ui import theme
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.numbers import display_text, edit_text
from sahhsc_gui.ui.plain_text import tooltip
from sahhsc_gui.ui.tables.clipboard import Block
from sahhsc_gui.ui.tables.fields import Field, doubts, short_name, table_values

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
Marks = Callable[[str], Flags]
"""The marked cells of the column or matrix with this key."""
_ROOT = QModelIndex()
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_HEAT = "#f59e0b"


@dataclass(frozen=True)
class Pasted:
    project: Project
    nodes: list[int]
    columns: list[int]
    notes: list[str]
    """What was assumed or left out."""


class TableModel(QAbstractTableModel):
    """It sorts and filters by itself: a proxy model would call Python for each comparison.

    Cells are addressed by node and column. The methods that edit return a project and change nothing.
    """

    refused = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.problem = document.problem
        self.rows: Ints = np.arange(self.problem.size)
        """The node in each row."""
        self.sorted_by: tuple[int, Qt.SortOrder] | None = None
        self.heat = False
        self.filter = ""
        self._values: dict[str, Floats] = {}
        self._spans: dict[str, tuple[float, float]] = {}
        self._doubts: dict[str, Flags] = {}
        self._own: dict[str, Flags] = {}
        self.project = document.project
        self._painters = {
            Role.DisplayRole.value: self._display,
            Role.EditRole.value: self.text,
            Role.FontRole.value: self._font,
            Role.ForegroundRole.value: self._ink,
            Role.BackgroundRole.value: self._ground,
            Role.TextAlignmentRole.value: lambda _, column: RIGHT if self.is_numeric(column) else LEFT,
            Role.ToolTipRole.value: self._tooltip,
        }

    # What each table defines

    def field(self, column: int) -> Field:
        raise NotImplementedError

    def title(self, column: int) -> str:
        raise NotImplementedError

    def value(self, node: int, column: int) -> float | str:
        raise NotImplementedError

    def is_editable(self, node: int, column: int) -> bool:
        raise NotImplementedError

    def is_derived(self, node: int, column: int) -> bool:
        raise NotImplementedError

    def positions(self, nodes: Ints, columns: Ints) -> dict[str, Any]:
        """The numpy index of these cells in each of the problem's tables that they belong to."""
        raise NotImplementedError

    def _marked(self, marks: Marks, node: int, column: int) -> bool:
        raise NotImplementedError

    def filled(self, nodes: Ints, columns: Ints, text: str) -> Project:
        """Empty text resets the cells."""
        raise NotImplementedError

    def scaled(self, nodes: Ints, columns: Ints, factor: float) -> Project:
        raise NotImplementedError

    def pasted(self, block: Block, row: int, column: int) -> Pasted:
        raise NotImplementedError

    # Following the document

    def values(self, key: str) -> Floats:
        if key not in self._values:
            self._values[key] = table_values(self.problem, key)
        return self._values[key]

    def doubts(self, key: str) -> Flags:
        if key not in self._doubts:
            self._doubts[key] = doubts(self.problem, key)
        return self._doubts[key]

    def own(self, key: str) -> Flags:
        if key not in self._own:
            self._own[key] = self.project.own_cells(key)
        return self._own[key]

    def refresh(self, rows: range, columns: range) -> None:
        """Of the cells in view, given here, only those that look different are painted again."""
        old, new = self.problem, self.document.problem
        if reshaped := old.size != new.size or old.space != new.space:
            self.beginResetModel()
        cells = [] if reshaped else list(product(rows, columns))
        before = [self._look(*cell) for cell in cells]
        self.problem, self.project, self._own = new, self.document.project, {}
        if new is not old:
            self._values, self._spans, self._doubts = {}, {}, {}
        if reshaped:
            self.rows = self._arranged()
            self.endResetModel()
            return
        if changed := [cell for cell, look in zip(cells, before, strict=True) if self._look(*cell) != look]:
            first, last = (self.index(*map(end, zip(*changed, strict=True))) for end in (min, max))
            self.dataChanged.emit(first, last)
        if self.rowCount() and (old.ids, old.names) != (new.ids, new.names):
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def _look(self, row: int, column: int) -> tuple[object, ...]:
        cell = self.rows[row], column
        marks = self.is_derived(*cell), self.is_doubtful(*cell), self.is_own(*cell)
        return self.value(*cell), self._ground(*cell), marks

    # Order. As in a spreadsheet, an edited row stays where it is until the next sort.

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """A negative column restores the project's own order."""
        self.sorted_by = (column, order) if column >= 0 else None
        self.set_filter(self.filter)

    def set_filter(self, text: str) -> None:
        self.beginResetModel()
        self.filter = text
        self.rows = self._arranged()
        self.endResetModel()

    def _arranged(self) -> Ints:
        problem, nodes = self.problem, list(range(self.problem.size))
        if terms := [_searchable(term) for term in self.filter.split(",") if term.strip()]:
            labels = [
                f"{node.casefold()},{name.casefold()},{folded(node)},{folded(name)}"
                for node, name in zip(problem.ids, problem.names, strict=True)
            ]
            nodes = [node for node in nodes if any(term in labels[node] for term in terms)]
        if self.sorted_by and self.sorted_by[0] < self.columnCount():
            column, order = self.sorted_by
            descending = order == Qt.SortOrder.DescendingOrder
            nodes.sort(key=lambda node: _sort_key(self.value(node, column)), reverse=descending)
        return np.array(nodes, dtype=np.intp)

    def rows_of(self, nodes: list[int]) -> list[int]:
        """Nodes that the filter hides have none."""
        return np.flatnonzero(np.isin(self.rows, nodes)).tolist()

    # Cells

    def is_numeric(self, column: int) -> bool:
        field = self.field(column)
        return field.kind in ("coordinate", "value") or field.key == "traffic"

    def is_doubtful(self, node: int, column: int) -> bool:
        """Made up, or assumed."""
        return self._marked(self.doubts, node, column)

    def is_own(self, node: int, column: int) -> bool:
        """Not the first scenario's value."""
        return (
            self.project.active > 0
            and self.field(column).kind == "value"
            and self._marked(self.own, node, column)
        )

    def text(self, node: int, column: int) -> str:
        value = self.value(node, column)
        return value if isinstance(value, str) else edit_text(value)

    def texts(self, nodes: list[int], columns: list[int]) -> Block:
        return [[self.text(node, column) for column in columns] for node in nodes]

    def place(self, node: int, column: int) -> str:
        return f"{self.problem.named(node)}, {self.title(column).lower()}"

    def _display(self, node: int, column: int) -> str:
        value = self.value(node, column)
        if isinstance(value, str):
            return value
        return f"~{display_text(value)}" if self.is_doubtful(node, column) else display_text(value)

    def _font(self, node: int, column: int) -> QFont | None:
        derived, own = self.is_derived(node, column), self.is_own(node, column)
        if not (derived or own):
            return None
        font = QFont()
        font.setItalic(derived)
        font.setBold(own)
        return font

    def _ink(self, node: int, column: int) -> QColor | None:
        if self.is_own(node, column):
            return QColor(theme.colours().accent)
        if self.is_doubtful(node, column):
            return QColor(theme.colours().warning)
        if self.is_derived(node, column) or not self.is_editable(node, column):
            return QColor(theme.colours().muted)
        return None

    def _ground(self, node: int, column: int) -> QColor | None:
        if not self.is_editable(node, column):
            return QColor(theme.colours().window)
        field = self.field(column)
        if not self.heat or field.kind != "value":
            return None
        if field.key not in self._spans:
            values = self.values(field.key)
            counted = np.isfinite(values) & (values > 0)
            self._spans[field.key] = (
                values.min(where=counted, initial=np.inf),
                values.max(where=counted, initial=0),
            )
        (low, high), value = self._spans[field.key], float(self.value(node, column))
        if not low < value <= high:
            return None
        colour = QColor(_HEAT)
        # The root keeps a few giants from leaving all else blank.
        colour.setAlphaF((0.3 if theme.is_dark() else 0.45) * ((value - low) / (high - low)) ** 0.7)
        return colour

    def _tooltip(self, node: int, column: int) -> str:
        text = f"{self.place(node, column)}: {self.text(node, column) or 'none'}"
        default = self.field(column).default
        if self.is_own(node, column):
            first = isolated(self.project.scenarios[0].name)
            text += f"\nThis scenario's own. Delete resets it to the value of “{first}”."
        elif self.is_derived(node, column):
            origin = "Assumed" if self.is_doubtful(node, column) else "Derived"
            text += f"\n{origin}: {default}. Type a value to override it."
        elif self.is_doubtful(node, column):
            editable = self.is_editable(node, column)
            text += "\nMade up. Type or paste the real value." if editable else "\nPartly of made-up flows."
        elif default and self.is_editable(node, column):
            text += f"\nGiven. Delete resets it: {default}."
        return tooltip(text)

    # Qt's interface

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return (
            _EDITABLE
            if index.isValid() and self.is_editable(self.rows[index.row()], index.column())
            else _FIXED
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        painter = self._painters.get(role)
        return painter(self.rows[index.row()], index.column()) if painter and index.isValid() else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        if not 0 <= section < (self.columnCount() if across else self.rowCount()):
            return None
        if role == Role.DisplayRole:
            title = " ".join((self.title(section) if across else self.row_title(section)).split())
            # Qt's own sort mark would cover the end of a title that is aligned right.
            column, order = self.sorted_by or (-1, None)
            arrow = "↑ " if order == Qt.SortOrder.AscendingOrder else "↓ "
            return arrow + title if across and section == column else title
        if role == Role.TextAlignmentRole and across:
            return RIGHT if self.is_numeric(section) else LEFT
        if role == Role.ToolTipRole:
            return tooltip(self.column_tip(section) if across else self.problem.named(self.rows[section]))
        return None

    def row_title(self, row: int) -> str:
        return short_name(self.problem, self.rows[row])

    def column_tip(self, column: int) -> str:
        return self.field(column).describe(self.problem)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        node, column = self.rows[index.row()], index.column()
        try:
            project = self.filled(np.array([node]), np.array([column]), str(value).strip())
        except InputError as error:
            self.refused.emit(str(error))
            return False
        self.document.edit(f"Edit {self.field(column).title.lower()}", project)
        return True


def _searchable(term: str) -> str:
    """Without accents, so that Koln finds Köln. A term of signs alone stays as it is."""
    return folded(term) or term.strip()


def _sort_key(value: float | str) -> Any:
    """Text sorts as people count: 2 before 10."""
    if not isinstance(value, str):
        return value
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", _unaccented(value))]


def _unaccented(text: str) -> str:
    """So that Örebro sorts under O, and not behind Zug."""
    return " ".join(folded(word) for word in re.split(r"\W+", text))
