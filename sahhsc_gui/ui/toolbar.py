"""The toolbar. Where it is short of room, its buttons lose their words rather than vanish."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

_Style = Qt.ToolButtonStyle


class Toolbar(QToolBar):
    def __init__(self) -> None:
        super().__init__("Toolbar", movable=False, iconSize=QSize(20, 20))
        self.setObjectName("main")
        self.toggleViewAction().setVisible(False)
        self._worded: list[QToolButton] = []
        """The first keep their words longest."""

    def add(self, entries: Iterable[QAction | QMenu | None], *, worded: bool = False) -> None:
        """None is a separator."""
        for entry in entries:
            if entry is None:
                self.addSeparator()
                continue
            action = entry.menuAction() if isinstance(entry, QMenu) else entry
            self.addAction(action)
            button = self.widgetForAction(action)
            assert isinstance(button, QToolButton)
            button.setAccessibleName(action.iconText())
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
            if worded:
                self._worded.insert(0 if isinstance(entry, QMenu) else len(self._worded), button)

    def add_gap(self) -> None:
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)

    def resizeEvent(self, event: QResizeEvent) -> None:
        for button in self._worded:
            button.setToolButtonStyle(_Style.ToolButtonTextBesideIcon)
        for button in reversed(self._worded):
            if self.sizeHint().width() <= self.width():
                break
            button.setToolButtonStyle(_Style.ToolButtonIconOnly)
        super().resizeEvent(event)
