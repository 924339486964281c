"""The settings that hold for all files of an import."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from sahhsc_gui.files.importing.settings import Settings
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.places import country_code
from sahhsc_gui.ui.numbers import parse_number
from sahhsc_gui.ui.plain_text import label, tooltip
from sahhsc_gui.ui.theme import set_style_property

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
        self._layout = QGridLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setVerticalSpacing(2)
        self.choosers: dict[str, QComboBox] = {}
        self._country: str | None = None
        for name, text, choices in _CHOICES:
            chooser = self.choosers[name] = QComboBox()
            chooser.setMaxVisibleItems(20)
            chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            chooser.setMinimumContentsLength(9)
            chooser.addItem("Automatic", None)
            for value, caption in choices.items():
                chooser.addItem(caption, value)
            chooser.view().setMinimumWidth(chooser.view().sizeHintForColumn(0) + 24)
            chooser.activated.connect(lambda _, n=name: self.changed.emit(n, self.choosers[n].currentData()))
            self._add(text, chooser)
        self.speed = QLineEdit(placeholderText="Automatic")
        self.speed.setFixedWidth(self.fontMetrics().horizontalAdvance("Automatic") + 26)
        self.speed.textEdited.connect(self._speed_edited)
        self.clear_speed()
        self._add("&Speed", self.speed)
        self.country = QLineEdit(placeholderText="Any")
        self.country.setFixedWidth(self.fontMetrics().horizontalAdvance("Netherlands") + 26)
        self.country.setToolTip(
            tooltip("Look for the places only in this country: its name, or a code such as DE.")
        )
        self.country.textEdited.connect(self._country_edited)
        self._country_caption = self._add("&Country", self.country)
        self.show_country(False)
        self._layout.setColumnStretch(self._layout.columnCount(), 1)

    def _add(self, text: str, widget: QWidget) -> QWidget:
        caption = label(text, "muted")
        caption.setBuddy(widget)
        widget.setAccessibleName(text.replace("&", ""))
        # Beside their fields, the captions would make the dialog wider than a small screen.
        column = self._layout.count() // 2
        self._layout.addWidget(caption, 0, column)
        self._layout.addWidget(widget, 1, column)
        return caption

    def show_country(self, is_shown: bool) -> None:
        for widget in (self.country, self._country_caption):
            widget.setVisible(is_shown or bool(self.country.text()))

    def _country_edited(self, text: str) -> None:
        code = country_code(text.strip())
        set_style_property(self.country, "refused", bool(text.strip()) and not code)
        if code != self._country:
            self.changed.emit("country", code)

    def show_settings(self, settings: Settings) -> None:
        for name, chooser in self.choosers.items():
            chooser.setCurrentIndex(max(0, chooser.findData(getattr(settings, name))))
        self._country = settings.country
        if country_code(self.country.text().strip()) != settings.country:
            self.country.setText(settings.country or "")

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
        set_style_property(self.speed, "refused", bool(refusal))
