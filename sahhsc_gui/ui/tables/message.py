"""The line under a table that says why an edit was refused, or what a paste assumed."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QLabel

from sahhsc_gui.ui import theme


class MessageStrip(QLabel):
    """It takes room only while it has something to say. A click, or the next edit, ends that."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.hide()

    def _show(self, text: str, ink: str, ground: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))
        if text:
            self.setStyleSheet(f"QLabel {{ color: {ink}; background: {ground}; padding: 3px 8px; }}")

    def tell(self, text: str) -> None:
        self._show(text, theme.colours().text, theme.colours().accent_soft)

    def refuse(self, text: str) -> None:
        self._show(text, theme.colours().bad, theme.colours().bad_soft)

    def mousePressEvent(self, _: QMouseEvent) -> None:
        self.tell("")
