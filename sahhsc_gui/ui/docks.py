"""Where the panels stand about the map, and remembering it."""

from collections.abc import Mapping

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabBar, QWidget

from sahhsc_gui.ui.storage import settings

_Area = Qt.DockWidgetArea
_SIZE = (1440, 880)


class Docks:
    def __init__(
        self,
        window: QMainWindow,
        parameters: QWidget,
        findings: QWidget,
        results: QWidget,
        below: Mapping[str, QWidget],
    ) -> None:
        """`below` holds the tables under the map, by their titles."""
        self._window = window
        self.all: dict[QWidget, QDockWidget] = {}
        """The dock of each panel."""
        window.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        self._add(parameters, "Parameters")
        self._add(findings, "Data check")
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
        self.all[panel].show()
        self.all[panel].raise_()

    def reset(self) -> None:
        window = self._window
        parameters, findings, results, tables, *listings = self.all.values()
        for dock in self.all.values():
            window.removeDockWidget(dock)
        window.addDockWidget(_Area.LeftDockWidgetArea, parameters)
        window.addDockWidget(_Area.LeftDockWidgetArea, findings)
        window.addDockWidget(_Area.RightDockWidgetArea, results)
        window.addDockWidget(_Area.BottomDockWidgetArea, tables)
        for dock in listings:
            window.tabifyDockWidget(tables, dock)
        for dock in self.all.values():
            dock.show()
        tables.raise_()
        line = window.fontMetrics().height()
        window.resizeDocks([parameters, results], [250, 280], Qt.Orientation.Horizontal)
        heights = [30 * line, max(5 * line, window.height() - 35 * line), round(0.27 * window.height())]
        window.resizeDocks([parameters, findings, tables], heights, Qt.Orientation.Vertical)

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
            window.restoreState(state)
        for tabs in window.findChildren(QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
            tabs.setDrawBase(False)
            tabs.setAccessibleName("Panels")

    def remember(self) -> None:
        stored = settings()
        stored.setValue("geometry", self._window.saveGeometry())
        stored.setValue("docks", self._window.saveState())
