"""Light and dark themes, and icons that follow them."""

from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from string import Template
from typing import Any

import qtawesome
from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QColor, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QWidget

from sahhsc_gui.locations import RESOURCES
from sahhsc_gui.maps import palette as map_palettes

THEMES = ("system", "light", "dark")


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    stripe: str
    line: str
    hover: str
    text: str
    muted: str
    faint: str
    accent: str
    accent_soft: str
    button: str
    good: str
    good_soft: str
    warning: str
    warning_soft: str
    bad: str
    bad_soft: str
    series: tuple[str, ...]
    """For the parts of a chart."""


_LIGHT = Colours(
    window="#f4f6f8", base="#ffffff", stripe="#f7f9fb", line="#d7dce3", hover="#e5e9ef", text="#1b2430",
    muted="#5d6877", faint="#98a1ad", accent="#2563eb", accent_soft="#dde8fd", button="#2563eb",
    good="#13733f", good_soft="#dff3e7", warning="#92580a", warning_soft="#fcf0d6",
    bad="#c0181b", bad_soft="#fde4e4", series=("#1e3a8a", "#2563eb", "#7fb0f5", "#a9b4c2"),
)  # fmt: skip
_DARK = Colours(
    window="#222831", base="#191e25", stripe="#1e242c", line="#39424f", hover="#313945", text="#e8edf3",
    muted="#9aa6b5", faint="#66717f", accent="#6ea8ff", accent_soft="#253b5e", button="#2f6feb",
    good="#5fd492", good_soft="#1d3a2d", warning="#f0bb55", warning_soft="#40351c",
    bad="#ff8080", bad_soft="#48252a", series=("#cfe1ff", "#6ea8ff", "#3568c4", "#66717f"),
)  # fmt: skip


def is_dark() -> bool:
    return QGuiApplication.palette().window().color().lightness() < 128


def colours() -> Colours:
    return _DARK if is_dark() else _LIGHT


def map_palette() -> map_palettes.Palette:
    return map_palettes.DARK if is_dark() else map_palettes.LIGHT


@cache
def _icon_font() -> Any:
    """`qtawesome.icon` would load all of its twelve fonts, which slows the start."""
    folder = Path(qtawesome.__file__).with_name("fonts")
    font, names = (max(folder.glob(f"materialdesignicons6-*.{ending}")).name for ending in ("ttf", "json"))
    return qtawesome.IconicFont(("mdi6", font, names, str(folder)))


def icon(name: str, colour: str | None = None) -> QIcon:
    """One of the Material Design icons, in the colours of the moment."""
    theme = colours()
    ink, lit = colour or theme.text, colour or theme.accent
    return _icon_font().icon(
        f"mdi6.{name}", color=ink, color_on=lit, color_on_active=lit, color_disabled=theme.faint
    )


def set_icon(owner: QAction | QAbstractButton, name: str) -> None:
    """An icon that `refresh_icons` keeps in the theme's colours."""
    owner.setProperty("icon_name", name)
    owner.setIcon(icon(name))


def refresh_icons(root: QObject) -> None:
    owners: list[QAction | QAbstractButton] = [
        *root.findChildren(QAction),
        *root.findChildren(QAbstractButton),
    ]
    for owner in owners:
        if name := owner.property("icon_name"):
            owner.setIcon(icon(name))


def set_style_property(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet selects by, which Qt does not notice on its own."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        for each in (widget, *widget.findChildren(QLabel, "title")):
            each.style().unpolish(each)
            each.style().polish(each)


def apply_theme(name: str) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = _DARK if name == "dark" or (name != "light" and system_dark) else _LIGHT
    sheet = Template((RESOURCES / "theme.qss").read_text(encoding="utf-8"))
    sheet_text = sheet.substitute(asdict(theme), resources=RESOURCES.as_posix())
    if sheet_text != application.styleSheet():
        # Widgets under a style sheet keep their old palette, so the sheet goes first.
        application.setStyleSheet("")
        application.setStyle("Fusion")
        application.setPalette(_palette(theme))
        application.setStyleSheet(sheet_text)


def _palette(theme: Colours) -> QPalette:
    palette, role = QPalette(QColor(theme.window), QColor(theme.window)), QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, colour in (
        (texts, theme.text),
        ((role.Base, role.ToolTipBase), theme.base),
        ((role.AlternateBase,), theme.stripe),
        ((role.Mid,), theme.line),
        ((role.PlaceholderText,), theme.muted),
        ((role.Highlight, role.Accent), theme.button),
        ((role.HighlightedText,), "#ffffff"),
        ((role.Link,), theme.accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.faint))
    return palette
