"""Showing users' text as text. Qt would take `<b>` in it for markup, and `&` for a mnemonic."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget


def label(text: str = "", style: str = "", *, wrap: bool = False) -> QLabel:
    """`style` names a rule of the theme."""
    widget = QLabel(text)
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setObjectName(style)
    widget.setWordWrap(wrap)
    return widget


def tooltip(text: str) -> str:
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>"


def menu_text(text: str) -> str:
    return " ".join(text.replace("&", "&&").split())


def message_box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Hub Designer", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.finished.connect(box.deleteLater)
    return box


def show_error(parent: QWidget | None, text: str, details: str = "") -> QMessageBox:
    """Returns at once, with the box open."""
    box = message_box(parent, QMessageBox.Icon.Warning, text)
    box.setDetailedText(details)
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    box.open()
    return box
