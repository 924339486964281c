"""The settings that hold for all files of an import."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QWidget

from sahhsc_gui.files.importing.settings import Settings
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.ui.numbers import parse_number
from sahhsc_gui.ui.plain_text import label, tooltip

_ENCODINGS = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic, Persian",
    "cp1257": "Baltic",
    "cp850": "DOS",
    "mac_roman": "Mac Roman",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp949": "Korean",
}
_CHOICES = (
    ("encoding", "&Encoding", _ENCODINGS),
    (
        "delimiter",
        "&Delimiter",
        {name: name.capitalize() for name in ("comma", "semicolon", "tab", "bar", "space")},
    ),
    ("decimal", "Decimal &mark", {"point": "Point: 1.5", "comma": "Comma: 1,5"}),
    ("time_unit", "&Times in", {"s": "Seconds", "min": "Minutes", "h": "Hours", "d": "Days"}),
)
_SPEED_HELP = "Distance per unit of time, for times that the tables do not give."


class FormatBar(QWidget):
    changed = Signal(str, object)
    """A field of Settings, and its value."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self.choosers: dict[str, QComboBox] = {}
        for name, text, choices in _CHOICES:
            chooser = self.choosers[name] = QComboBox()
            chooser.setMaxVisibleItems(20)
            chooser.addItem("Automatic", None)
            for value, caption in choices.items():
                chooser.addItem(caption, value)
            chooser.activated.connect(lambda _, n=name: self.changed.emit(n, self.choosers[n].currentData()))
            self._add(text, chooser)
        self.speed = QLineEdit(placeholderText="Automatic")
        self.speed.setFixedWidth(self.fontMetrics().horizontalAdvance("Automatic") + 26)
        self.speed.textEdited.connect(self._speed_edited)
        self.clear_speed()
        self._add("&Speed", self.speed)
        self._layout.addStretch()

    def _add(self, text: str, widget: QWidget) -> None:
        caption = label(text, "muted")
        caption.setBuddy(widget)
        widget.setAccessibleName(text.replace("&", ""))
        self._layout.addWidget(caption)
        self._layout.addWidget(widget)
        self._layout.addSpacing(8)

    def show_settings(self, settings: Settings) -> None:
        for name, chooser in self.choosers.items():
            chooser.setCurrentIndex(max(0, chooser.findData(getattr(settings, name))))

    def clear_speed(self) -> None:
        self.speed.clear()
        self._mark_speed("")

    def _speed_edited(self, text: str) -> None:
        try:
            speed = Parameters(speed=parse_number(text)).speed if text.strip() else None
        except InputError as error:
            self._mark_speed(str(error))
            speed = None
        else:
            self._mark_speed("")
        self.changed.emit("speed", speed)

    def _mark_speed(self, refusal: str) -> None:
        self.speed.setToolTip(tooltip(refusal or _SPEED_HELP))
        self.speed.setProperty("refused", bool(refusal))
        self.speed.style().polish(self.speed)
