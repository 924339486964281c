"""A load bar for each hub and central hub."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from sahhsc_gui.maps.drawing import CENTRAL, ROLE_NAMES, Drawing
from sahhsc_gui.model.arrays import allowed
from sahhsc_gui.model.wording import amount, apart, isolated
from sahhsc_gui.ui.canvas.cards import share_text
from sahhsc_gui.ui.canvas.sprites import symbol
from sahhsc_gui.ui.numbers import display_text
from sahhsc_gui.ui.plain_text import tooltip
from sahhsc_gui.ui.theme import colours, map_palette


@dataclass(frozen=True)
class Load:
    node: int
    name: str
    load: float
    capacity: float
    hue: int

    @property
    def share(self) -> float | None:
        """None without a capacity."""
        if math.isinf(self.capacity):
            return None
        return self.load / self.capacity if self.capacity else 1.0

    @property
    def over(self) -> bool:
        return bool(self.load > allowed(self.capacity))

    def sentence(self, unit: str) -> str:
        if self.share is None:
            return f"{isolated(self.name)} carries {amount(self.load, unit)}, and has no limit."
        load, capacity = apart(self.load, self.capacity, unit)
        return f"{isolated(self.name)} is {share_text(self.load, self.capacity)} full: {load} of {capacity}."


class LoadBars(QListWidget):
    """Of one level, the fullest first. As tall as its rows: the panel about it scrolls."""

    picked = Signal(int)

    def __init__(self, role: int, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setObjectName("loads")
        self.setUniformItemSizes(True)
        self.role = role
        self.loads: list[Load] = []
        self.heaviest = 1.0
        self.row_height = self.fontMetrics().height() + 6
        self.setItemDelegate(_Bar(self))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(f"{ROLE_NAMES[role]} loads")
        self.clicked.connect(self._pick)
        self.activated.connect(self._pick)

    def show_loads(self, drawing: Drawing) -> None:
        figures, problem = drawing.evaluation, drawing.problem
        assert figures
        sites, carried, capacity = (
            (figures.network.central_hubs, figures.central_load, problem.central_capacity)
            if self.role == CENTRAL
            else (figures.network.hubs, figures.hub_load, problem.hub_capacity)
        )
        loads = [Load(n, problem.title(n), carried[n], capacity[n], drawing.hues[n]) for n in sites]
        loads.sort(key=lambda bar: (not bar.over, -(bar.share or 0), -bar.load))
        if loads != self.loads:
            self.loads, self.heaviest = loads, max(bar.load for bar in loads) or 1.0
            self.clear()
            self.addItems([bar.sentence(problem.units.flow) for bar in loads])
            for row in range(len(loads)):
                self.item(row).setToolTip(tooltip(self.item(row).text()))
            self.setFixedHeight(len(loads) * self.row_height)

    def _pick(self, index: QModelIndex) -> None:
        self.picked.emit(self.loads[index.row()].node)


class _Bar(QStyledItemDelegate):
    def __init__(self, bars: LoadBars) -> None:
        super().__init__(bars)
        self._bars = bars

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return QSize(100, self._bars.row_height)

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        bar, theme, palette = self._bars.loads[index.row()], colours(), map_palette()
        box, metrics = QRectF(option.rect), self._bars.fontMetrics()
        colour = palette.broken if bar.over else palette.clusters[bar.hue]
        painter.save()
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        if option.state & (QStyle.StateFlag.State_HasFocus | QStyle.StateFlag.State_MouseOver):
            painter.fillRect(box, QColor(theme.hover))
        picture = symbol(self._bars.role, colour, palette.ink, 2 * self._bars.devicePixelRatioF())
        painter.drawPixmap(QRectF(box.left() - 2, box.center().y() - 9, 18, 18), picture, picture.rect())
        names = box.adjusted(19, 0, -0.58 * box.width(), 0)
        name = metrics.elidedText(" ".join(bar.name.split()), Qt.TextElideMode.ElideRight, int(names.width()))
        figure = display_text(bar.load, 3) if bar.share is None else share_text(bar.load, bar.capacity)
        painter.setPen(QColor(theme.bad if bar.over else theme.text))
        painter.drawText(names, Qt.AlignmentFlag.AlignVCenter, name)
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, figure)
        widest = display_text(self._bars.heaviest, 3) if bar.share is None else "100%"
        track = QRectF(names.right() + 4, box.center().y() - 3, 0, 6)
        track.setRight(box.right() - metrics.horizontalAdvance(widest) - 6)
        painter.setPen(Qt.PenStyle.NoPen)
        if bar.share is not None:
            painter.setBrush(QColor(theme.line))
            painter.drawRoundedRect(track, 3, 3)
        track.setWidth(
            track.width() * min(1.0, bar.load / self._bars.heaviest if bar.share is None else bar.share)
        )
        painter.setBrush(QColor(colour))
        painter.drawRoundedRect(track, 3, 3)
        painter.restore()
