"""The cost of a network, by its parts."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QWidget

from sahhsc_gui.model.breakdown import Part, cost_parts, emissions_text
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.wording import amount
from sahhsc_gui.ui.plain_text import tooltip
from sahhsc_gui.ui.theme import colours

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_BAR = 8
_INDENT = 15


class CostBreakdown(QWidget):
    """Painted in one piece, so that a new cost in each step of a drag needs no new layout."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.total, self._unit = "", ""
        self.parts: list[Part] = []
        self.rows: list[tuple[str, str, int | None]] = []
        """Words, figure and the number of the part, if the row is one."""
        self.sums: list[tuple[str, str]] = []
        """Words and figure of the rows below the parts."""
        self._large = QFont(self.font())
        self._large.setPointSizeF(2.1 * self._large.pointSizeF())
        self._large.setWeight(QFont.Weight.DemiBold)
        self._head, self._row = QFontMetrics(self._large).height() + 2, self.fontMetrics().height() + 2
        self.setAccessibleName("Cost")

    def show_cost(self, figures: Evaluation) -> None:
        units, parameters = figures.problem.units, figures.problem.parameters
        self.parts, self.rows, self.sums = cost_parts(figures), [], []
        self.total, self._unit = amount(figures.cost.total, digits=5), units.cost
        every_line = []
        for number, part in enumerate(self.parts):
            details = [(name, amount(cost, digits=3), None) for name, cost in part.details]
            # There is room for one set of details: those of transport, where it is counted.
            shown = part.name == "Transport" or not parameters.transport_rate
            self.rows += [(part.name, amount(part.cost, digits=3), number), *(details if shown else ())]
            every_line += [f"{part.name}: {amount(part.cost)}", *(f"    {n}: {c}" for n, c, _ in details)]
        if figures.cost_per_unit is not None:
            self.sums.append((f"Cost per {units.one_flow}", amount(figures.cost_per_unit, units.money, 3)))
        if parameters.counts_emissions:
            self.sums.append(("Emissions", emissions_text(figures.emissions, units.emissions)))
        text = "\n".join([*every_line, *map(": ".join, self.sums)])
        self.setToolTip(tooltip(text))
        self.setAccessibleDescription(f"{self.total} {self._unit}\n{text}")
        self.setFixedHeight(self._head + _BAR + 6 + (len(self.rows) + len(self.sums)) * self._row + 4)
        self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_total(painter)
            self._paint_bar(painter)
            self._paint_rows(painter)

    def _paint_total(self, painter: QPainter) -> None:
        unit, font = self._unit or "total cost", QFont(self._large)
        room = self.width() - self.fontMetrics().horizontalAdvance(unit) - 14
        needed = QFontMetrics(font).horizontalAdvance(self.total) or 1
        font.setPointSizeF(max(self.font().pointSizeF(), font.pointSizeF() * min(1, room / needed)))
        baseline = QFontMetrics(self._large).ascent()
        painter.setFont(font)
        painter.drawText(0, baseline, self.total)
        painter.setFont(self.font())
        painter.setPen(QColor(colours().muted))
        painter.drawText(QFontMetrics(font).horizontalAdvance(self.total) + 7, baseline, unit)

    def _paint_bar(self, painter: QPainter) -> None:
        total, left = sum(part.cost for part in self.parts) or 1.0, 0.0
        outline = QPainterPath()
        outline.addRoundedRect(QRectF(0, self._head, self.width(), _BAR), 4, 4)
        for number, part in enumerate(self.parts):
            piece, length = QPainterPath(), self.width() * part.cost / total
            piece.addRect(left, self._head, max(0, length - 1.5), _BAR)
            painter.fillPath(piece.intersected(outline), self._colour(number))
            left += length

    def _paint_rows(self, painter: QPainter) -> None:
        theme, row = colours(), QRectF(0, self._head + _BAR + 6, self.width(), self._row)
        for words, figure, number in self.rows:
            if number is not None:
                swatch = QPainterPath()
                swatch.addRoundedRect(QRectF(0, row.center().y() - 4, 8, 8), 2, 2)
                painter.fillPath(swatch, self._colour(number))
            painter.setPen(QColor(theme.muted if number is None else theme.text))
            self._paint_row(painter, row.adjusted(_INDENT, 0, 0, 0), words, figure)
            row.translate(0, self._row)
        row.translate(0, 4)
        painter.setPen(QColor(theme.text))
        for words, figure in self.sums:
            self._paint_row(painter, row, words, figure)
            row.translate(0, self._row)

    def _paint_row(self, painter: QPainter, row: QRectF, words: str, figure: str) -> None:
        metrics = self.fontMetrics()
        room = int(row.width()) - metrics.horizontalAdvance(figure) - 8
        painter.drawText(row, _LEFT, metrics.elidedText(words, Qt.TextElideMode.ElideRight, room))
        painter.drawText(row, _RIGHT, figure)

    def _colour(self, number: int) -> QColor:
        name = self.parts[number].name
        return QColor(colours().good if name == "Carbon" else colours().series[number])
