"""Fields for a number and for a choice."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.ui.numbers import display_text, edit_text, parse_number
from sahhsc_gui.ui.theme import set_style_property


class ChoiceField(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the panel must not change a value on the way.
        event.ignore()


class NumberField(QLineEdit):
    """Gives what was typed to `apply`, which may raise InputError. `blank` is what an empty field means."""

    judged = Signal(str)
    """`error` is another."""

    def __init__(
        self, apply: Callable[[float], None], blank: float | None = None, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.error = ""
        self._apply, self._blank = apply, blank
        self._value: float | None = None
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.editingFinished.connect(self.commit)

    def show_value(self, value: float) -> None:
        """What is being typed stays, unless the value is another."""
        if value != self._value:
            self._value = value
            self.revert()

    def revert(self) -> None:
        text = ""
        if self._value is not None and self._value != self._blank:
            text = display_text(self._value, 15)
            text = text if parse_number(text) == self._value else edit_text(self._value)
        self.setText(text)
        self.setCursorPosition(0)
        self._judge("")

    def commit(self) -> None:
        if not self.isModified():
            return
        text = self.text().strip()
        try:
            self._apply(parse_number(text) if text or self._blank is None else self._blank)
        except InputError as error:
            self._judge(str(error))
        else:
            self.revert()
            if self.hasFocus():
                self.selectAll()

    def _judge(self, error: str) -> None:
        if error != self.error:
            self.error = error
            set_style_property(self, "refused", bool(error))
            self.judged.emit(error)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.revert()
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        # With nothing typed, Undo and Redo are the project's.
        if (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and not self.isModified()
        ):
            keys = QKeySequence.StandardKey
            if event.matches(keys.Undo) or event.matches(keys.Redo):
                event.ignore()
                return False
        return super().event(event)
