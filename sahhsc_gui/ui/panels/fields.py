"""Fields for a number, a count and a choice."""

from collections.abc import Callable
from decimal import Decimal
from enum import Enum, auto
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit

from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.ui.numbers import display_text, edit_text, parse_number
from sahhsc_gui.ui.theme import set_style_property


class ChoiceField(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the panel must not change a value on the way.
        event.ignore()


class Field(QLineEdit):
    """Gives what was typed to `apply`, which may raise InputError. A subclass reads and writes the text."""

    judged = Signal(str)
    """`error` is another."""

    def __init__(self, apply: Callable[[Any], None]) -> None:
        super().__init__()
        self.error = ""
        self.time_unit: str | None = None
        """Of a field that takes a time, which may then be typed as 2:45."""
        self._apply = apply
        self._value: Any = None
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.editingFinished.connect(self.commit)

    def read(self, text: str) -> Any:
        raise NotImplementedError

    def write(self, value: Any) -> str:
        raise NotImplementedError

    def show_value(self, value: Any) -> None:
        """What is being typed stays, unless the value is another."""
        if value != self._value:
            self._value = value
            self.revert()

    def revert(self) -> None:
        self.setText("" if self._value is None else self.write(self._value))
        self.setCursorPosition(0)
        self._judge("")

    def commit(self) -> None:
        if not self.isModified():
            return
        try:
            self._apply(self.read(self.text().strip()))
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


class Required(Enum):
    """In place of what an empty field means, where it means nothing."""

    NUMBER = auto()


class NumberField(Field):
    """`blank` is what an empty field means. The number shown is the value times 10 to the `power`."""

    def __init__(
        self, apply: Callable[[Any], None], blank: float | Required | None = Required.NUMBER, power: int = 0
    ) -> None:
        super().__init__(apply)
        self._blank, self._power = blank, power

    def read(self, text: str) -> float | None:
        if text or self._blank is Required.NUMBER:
            return _shifted(parse_number(text, time_unit=self.time_unit), -self._power)
        return self._blank

    def write(self, value: float) -> str:
        if value == self._blank:
            return ""
        shown = _shifted(value, self._power)
        text = display_text(shown, 15)
        return text if parse_number(text) == shown else edit_text(shown)


def _shifted(value: float, power: int) -> float:
    """Moves the decimal mark. A product would show 0.07 as 7.000000000000001%."""
    return float(Decimal(repr(float(value))).scaleb(power))


class CountField(Field):
    """A number of sites or a range of them. Empty means any."""

    def read(self, text: str) -> Count:
        return Count.parse(text)

    def write(self, value: Count) -> str:
        return "" if value.free else str(value)
