"""Where the panels stand about the map, and remembering it."""

from collections.abc import Mapping

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabBar, QWidget

from sahhsc_gui.ui.storage import settings

_Area = Qt.DockWidgetArea
_SIZE = (1440, 880)
_LAYOUT = 2
"""A layout that was remembered under another number had other docks, and is not restored."""
_TABLES, _ENLARGED = 0.32, 0.7
"""Shares of the window's height."""


class Docks:
    def __init__(
        self, window: QMainWindow, parameters: QWidget, results: QWidget, below: Mapping[str, QWidget]
    ) -> None:
        """`below` holds the tables under the map, by their titles."""
        self._window = window
        self.all: dict[QWidget, QDockWidget] = {}
        """The dock of each panel."""
        window.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        self._add(parameters, "Parameters")
        self._add(results, "Result")
        for title, panel in below.items():
            # Their tabs name them, and the map needs the height.
            self._add(panel, title).setTitleBarWidget(QWidget())

    def _add(self, panel: QWidget, title: str) -> QDockWidget:
        dock = self.all[panel] = QDockWidget(title, self._window)
        dock.setObjectName(title)
        dock.setWidget(panel)
        dock.setFeatures(dock.DockWidgetFeature.DockWidgetMovable | dock.DockWidgetFeature.DockWidgetClosable)
        return dock

    def reveal(self, panel: QWidget) -> None:
        """Shows the dock that holds a panel, or a part of one."""
        for dock in self.all.values():
            if dock.isAncestorOf(panel):
                dock.show()
                dock.raise_()

    def enlarge_tables(self) -> None:
        """Or, if they are large, make them small again."""
        window, (_, _, *tables) = self._window, self.all.values()
        if not (shown := [dock for dock in tables if not dock.visibleRegion().isEmpty()]):
            shown = tables[:1]
            shown[0].show()
        share = _TABLES if shown[0].height() > window.height() * (_TABLES + _ENLARGED) / 2 - 30 else _ENLARGED
        window.resizeDocks(shown[:1], [round(share * window.height())], Qt.Orientation.Vertical)

    def reset(self) -> None:
        window = self._window
        parameters, results, tables, *listings = self.all.values()
        for dock in self.all.values():
            window.removeDockWidget(dock)
        window.addDockWidget(_Area.LeftDockWidgetArea, parameters)
        window.addDockWidget(_Area.RightDockWidgetArea, results)
        window.addDockWidget(_Area.BottomDockWidgetArea, tables)
        for dock in listings:
            window.tabifyDockWidget(tables, dock)
        for dock in self.all.values():
            dock.show()
        tables.raise_()
        window.resizeDocks([parameters, results], [250, 280], Qt.Orientation.Horizontal)
        window.resizeDocks([tables], [round(_TABLES * window.height())], Qt.Orientation.Vertical)

    def restore(self) -> None:
        window, stored = self._window, settings()
        geometry, state = stored.value("geometry"), stored.value("docks")
        if not (isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)):
            screen = window.screen().availableSize()
            window.resize(min(_SIZE[0], screen.width()), min(_SIZE[1], screen.height()))
            if screen.width() <= _SIZE[0]:
                window.setWindowState(Qt.WindowState.WindowMaximized)
        self.reset()
        if isinstance(state, QByteArray):
            window.restoreState(state, _LAYOUT)
        for tabs in window.findChildren(QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
            tabs.setDrawBase(False)
            tabs.setAccessibleName("Panels")

    def remember(self) -> None:
        stored = settings()
        stored.setValue("geometry", self._window.saveGeometry())
        stored.setValue("docks", self._window.saveState(_LAYOUT))
