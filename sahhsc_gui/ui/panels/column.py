"""The frames that the side panels are made of."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QScrollArea, QToolButton, QVBoxLayout, QWidget

from sahhsc_gui.ui.theme import set_icon


def stack(owner: QWidget, spacing: int = 5) -> QVBoxLayout:
    rows = QVBoxLayout(owner)
    rows.setContentsMargins(0, 0, 0, 0)
    rows.setSpacing(spacing)
    return rows


class Column(QScrollArea):
    """Rows that scroll down, but never sideways."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, widgetResizable=True)
        self._content = QWidget()
        self.rows = stack(self._content)
        self.rows.setContentsMargins(12, 2, 12, 6)
        self.setWidget(self._content)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def minimumSizeHint(self) -> QSize:
        return QSize(
            self._content.minimumSizeHint().width() + self.verticalScrollBar().sizeHint().width(), 80
        )


class Fold(QWidget):
    """A heading that shows and hides its rows."""

    def __init__(self, title: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._body = QWidget()
        self.rows = stack(self._body)
        self.button = QToolButton()
        self.button.setText(title)
        self.button.setCheckable(True)
        self.button.setObjectName("fold")
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.toggled.connect(self._show_rows)
        layout = stack(self)
        layout.addWidget(self.button)
        layout.addWidget(self._body)
        self._show_rows(False)

    def _show_rows(self, shown: bool) -> None:
        set_icon(self.button, "chevron-down" if shown else "chevron-right")
        self._body.setVisible(shown)
