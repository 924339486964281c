"""The cost of a network, by its four parts."""

from dataclasses import astuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QWidget

from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.wording import counted
from sahhsc_gui.ui.numbers import display_text
from sahhsc_gui.ui.theme import colours

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_BAR = 8


class CostBreakdown(QWidget):
    """Painted in one piece, so that a new cost in each step of a drag needs no new layout."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.total, self._unit = "", ""
        self.parts: list[tuple[str, float]] = []
        self._large = QFont(self.font())
        self._large.setPointSizeF(2.1 * self._large.pointSizeF())
        self._large.setWeight(QFont.Weight.DemiBold)
        self._head, self._row = QFontMetrics(self._large).height() + 4, self.fontMetrics().height() + 4
        self.setFixedHeight(self._head + _BAR + 6 + 4 * self._row)
        self.setAccessibleName("Cost")
        self.setToolTip("The fixed cost of the open sites and their links, which the solver minimises.")

    def show_cost(self, figures: Evaluation) -> None:
        centrals = len(figures.network.central_hubs)
        hubs = len(figures.network.hubs) - centrals
        of_hubs, of_centrals, of_links, of_backbone = astuple(figures.cost)[:4]
        self.parts = [
            (counted(centrals, "central hub"), of_centrals),
            (counted(hubs, "hub"), of_hubs),
            (counted(centrals * (centrals - 1) // 2, "backbone link"), of_backbone),
            (counted(hubs, "hub link"), of_links),
        ]
        self.total, self._unit = display_text(figures.cost.total, 5), figures.problem.units.cost
        parts = ", ".join(f"{name}: {display_text(cost, 4)}" for name, cost in self.parts)
        self.setAccessibleDescription(f"{self.total} {self._unit}. {parts}")
        self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        theme, width = colours(), self.width()
        large = QFontMetrics(self._large)
        total = sum(cost for _, cost in self.parts) or 1.0
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(self._large)
            painter.drawText(0, large.ascent(), self.total)
            painter.setFont(self.font())
            painter.setPen(QColor(theme.muted))
            painter.drawText(
                large.horizontalAdvance(self.total) + 7, large.ascent(), self._unit or "total cost"
            )
            outline = QPainterPath()
            outline.addRoundedRect(QRectF(0, self._head, width, _BAR), 4, 4)
            left, row = 0.0, QRectF(0, self._head + _BAR + 6, width, self._row)
            for (name, cost), colour in zip(self.parts, theme.series, strict=False):
                piece, length = QPainterPath(), width * cost / total
                piece.addRect(left, self._head, max(0, length - 1.5), _BAR)
                painter.fillPath(piece.intersected(outline), QColor(colour))
                left += length
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(colour))
                painter.drawRoundedRect(QRectF(0, row.center().y() - 4, 8, 8), 2, 2)
                painter.setPen(QColor(theme.text))
                painter.drawText(row.adjusted(15, 0, 0, 0), _LEFT, name)
                painter.drawText(row, _RIGHT, display_text(cost, 3))
                row.translate(0, self._row)
