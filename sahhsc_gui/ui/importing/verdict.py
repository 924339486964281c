"""The panel that tells how an import stands: under way, ready, in doubt or refused."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QLineEdit,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
)

from sahhsc_gui.files.importing.settings import Answer
from sahhsc_gui.ui.plain_text import label, menu_text

_MOST_A_ROW = 4


class _Entry(QLineEdit):
    entered = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Another answer")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Enter would go on to press the dialog's default button.
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.entered.emit(self.text().strip())
        else:
            super().keyPressEvent(event)


class Verdict(QFrame):
    answered = Signal(Answer)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("status")
        self.title, self.text = label(style="title"), label(wrap=True)
        self.text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setWidget(self.text)
        scroller.setAccessibleName("What was assumed, or what is wrong")
        scroller.setStyleSheet("QScrollArea, QScrollArea > QWidget, QLabel { background: transparent; }")
        self._bar = QProgressBar(textVisible=False, maximum=100)
        self._bar.setFixedHeight(6)
        self._answers = QGridLayout()
        self._answers.setColumnStretch(_MOST_A_ROW, 1)
        self.entry = _Entry()
        self.entry.entered.connect(self._typed_answer)
        self._typed: Answer | None = None
        self.buttons: list[QPushButton] = []
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 9, 12, 9)
        layout.setSpacing(4)
        layout.addWidget(self.title)
        layout.addWidget(scroller, 1)
        layout.addWidget(self._bar)
        layout.addLayout(self._answers)
        layout.addWidget(self.entry)
        self._scroller = scroller
        self._fit()

    def _fit(self) -> None:
        """As tall as its text, within limits, so that the preview keeps the rest."""
        line = self.fontMetrics().lineSpacing()
        wanted = self.text.heightForWidth(max(self._scroller.width() - 20, 600))
        most = min(6 * line, self.screen().availableSize().height() // 8)
        self._scroller.setFixedHeight(max(min(wanted, most), line) + 2)

    def show_progress(self, progress: tuple[str, float]) -> None:
        self.text.setText(progress[0])
        self._bar.setValue(round(100 * progress[1]))

    def tell(
        self, tone: str, title: str, text: str, answers: Sequence[Answer] = (), typed: Answer | None = None
    ) -> None:
        """The answers settle a question, or offer another reading of what is ready."""
        self.title.setText(title)
        self.text.setText(text)
        self._bar.setVisible(tone == "busy")
        self._bar.setValue(0)
        self.setProperty("tone", tone)
        for widget in (self, self.title):
            widget.style().unpolish(widget)
            widget.style().polish(widget)
        for button in self.buttons:
            self._answers.removeWidget(button)
            button.hide()
            button.deleteLater()
        self.buttons = [QPushButton(menu_text(answer.label), autoDefault=False) for answer in answers]
        widest = max((button.sizeHint().width() for button in self.buttons), default=1)
        in_a_row = min(max((self.window().width() - 60) // (widest + 8), 1), _MOST_A_ROW)
        for number, (button, answer) in enumerate(zip(self.buttons, answers, strict=True)):
            button.clicked.connect(partial(self._answer, answer))
            self._answers.addWidget(button, *divmod(number, in_a_row))
        self._typed = typed
        self.entry.clear()
        self.entry.setVisible(typed is not None)
        self.entry.setPlaceholderText(f"{typed.label}, then Enter" if typed else "")
        if tone != "busy":
            self._fit()

    def _typed_answer(self, text: str) -> None:
        if self._typed and text:
            self.answered.emit(replace(self._typed, value=text))

    def _answer(self, answer: Answer, checked: bool = False) -> None:
        self.answered.emit(answer)
