"""Making the actions of menus and toolbars."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar

from sahhsc_gui.ui.theme import set_icon

Key = QKeySequence.StandardKey


def action(
    parent: QObject, text: str, call: Callable[[], object], *keys: str | Key, icon: str = "", tip: str = ""
) -> QAction:
    """`icon` is the name of a Material Design icon; `tip` shows in the status bar and the tooltip."""
    made = QAction(text, parent)
    made.triggered.connect(lambda: call())
    # Some platforms have no standard key for a command, and others have the one given beside it.
    bindings = [
        QKeySequence.keyBindings(key) if isinstance(key, Key) else [QKeySequence(key)] for key in keys
    ]
    made.setShortcuts(list({each.toString(): each for group in bindings for each in group}.values()))
    if icon:
        set_icon(made, icon)
    shortcut = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip((tip or made.iconText()) + (f" ({shortcut})" if shortcut else ""))
    made.setStatusTip(tip)
    return made


def fill(container: QMenu | QToolBar, entries: Iterable[QAction | QMenu | None]) -> None:
    """None is a separator."""
    for entry in entries:
        if entry is None:
            container.addSeparator()
        else:
            container.addAction(entry.menuAction() if isinstance(entry, QMenu) else entry)
