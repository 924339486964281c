"""The figures that end the preview, for the user to check against their source."""

from collections.abc import Sequence

from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from sahhsc_gui.files.importing.check_figures import Figure
from sahhsc_gui.ui.plain_text import label


class FigureRow(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Figures to check against your source")
        self._layout = QGridLayout(self)
        self._layout.setContentsMargins(12, 0, 12, 0)
        self._layout.setHorizontalSpacing(32)
        self._layout.setVerticalSpacing(0)
        self.values: dict[str, QLabel] = {}
        self._captions: dict[str, QLabel] = {}
        self.hide()

    def show_figures(self, figures: Sequence[Figure]) -> None:
        for column, figure in enumerate(figures):
            if figure.key not in self.values:
                self._add(figure.key, column)
            pair = f": {figure.pair[:50]}" if figure.pair else ""
            self._captions[figure.key].setText(figure.title + pair)
            self.values[figure.key].setText(figure.text)
        self.setVisible(bool(figures))

    def _add(self, key: str, column: int) -> None:
        self._captions[key], self.values[key] = label(style="muted"), label()
        self._captions[key].setMinimumWidth(1)
        self.values[key].setStyleSheet("font-size: 12pt; font-weight: 600")
        self._layout.setColumnStretch(column, 0)
        self._layout.setColumnStretch(column + 1, 1)
        self._layout.addWidget(self._captions[key], 0, column)
        self._layout.addWidget(self.values[key], 1, column)
