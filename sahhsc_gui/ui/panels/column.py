"""The frames that the side panels are made of."""

from PySide6.QtCore import QCoreApplication, QEvent, QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QScrollArea, QToolButton, QVBoxLayout, QWidget

from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.theme import colours, set_icon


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

    def scroll_to(self, widget: QWidget) -> None:
        """Also to one that was hidden a moment ago, and has no place yet."""
        # Each level of layouts asks the next one up, and the last asks this area.
        level: QWidget | None = widget
        while level and level is not self:
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            level = level.parentWidget()
        self.ensureWidgetVisible(widget, 0, 16)

    def minimumSizeHint(self) -> QSize:
        return QSize(
            self._content.minimumSizeHint().width() + self.verticalScrollBar().sizeHint().width(), 80
        )


class Fold(QWidget):
    """A heading that shows and hides its rows. While they are hidden, `remark` speaks for them."""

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
        self.remark = label(style="muted")
        self.remark.setMinimumWidth(1)
        heading, layout = QHBoxLayout(), stack(self)
        heading.addWidget(self.button)
        heading.addStretch()
        heading.addWidget(self.remark)
        layout.addLayout(heading)
        layout.addWidget(self._body)
        self._show_rows(False)

    def _show_rows(self, shown: bool) -> None:
        set_icon(self.button, "chevron-down" if shown else "chevron-right")
        self._body.setVisible(shown)
        self.remark.setVisible(not shown)


class Note(QLabel):
    """A muted sentence that takes no room while it is empty, and never widens its panel."""

    def __init__(self, style: str = "muted") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setObjectName(style)
        self.setIndent(0)
        self.setMinimumWidth(1)
        self.hide()

    def say(self, text: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))


class LinkLine(QLabel):
    """A muted sentence of ours, and a link for the mouse and the keyboard."""

    def __init__(self, text: str, link: str) -> None:
        super().__init__(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.setObjectName("muted")
        self._words = text, link.replace(" ", "&nbsp;")
        flags = Qt.TextInteractionFlag
        self.setTextInteractionFlags(flags.LinksAccessibleByMouse | flags.LinksAccessibleByKeyboard)
        self._write()

    def _write(self) -> None:
        text, link = self._words
        self.setText(f"{text} <a href='#' style='color: {colours().accent}'>{link}</a>")

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.text():
            self._write()
