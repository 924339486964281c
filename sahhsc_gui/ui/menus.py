"""The menu bar and the toolbar."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from sahhsc_gui.files.examples import EXAMPLE_NAMES
from sahhsc_gui.ui import help_pages
from sahhsc_gui.ui.actions import Key, action, fill
from sahhsc_gui.ui.canvas.map_actions import MapActions
from sahhsc_gui.ui.edit_actions import EditActions
from sahhsc_gui.ui.exporting import export_actions
from sahhsc_gui.ui.plain_text import menu_text
from sahhsc_gui.ui.properties import PropertiesDialog
from sahhsc_gui.ui.storage import recent_files
from sahhsc_gui.ui.theme import THEMES, set_icon

if TYPE_CHECKING:
    from sahhsc_gui.ui.window import MainWindow


class Menus(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self.map, self.editing = MapActions(window.map), EditActions(window.document, window)
        self.scenario_slot = QHBoxLayout()
        """At the right end of the toolbar."""
        bar = window.menuBar()
        self.file, self.edit, self.view, self.network, self.examples, self.help = (
            bar.addMenu(title) for title in ("&File", "&Edit", "&View", "&Network", "E&xamples", "&Help")
        )
        self._fill_file()
        self._fill_edit()
        self._fill_view()
        self._fill_network()
        self._fill_examples_and_help()
        self.toolbar = self._toolbar()
        window.document.changed.connect(self._refresh)
        window.solver.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        document, solver = self._window.document, self._window.solver
        self.solve.setEnabled(bool(document.problem.size))
        self.stop.setEnabled(solver.running)
        self.clear.setEnabled(document.network is not None)

    def _after_typing(self, call: Callable[[], object]) -> Callable[[], object]:
        return lambda: (self._window.finish_typing(), call())

    def _fill_file(self) -> None:
        window, filing = self._window, self._window.filing
        self.new = action(
            self, "&New on a Map", partial(filing.new, geographic=True), Key.New,
            icon="file-plus-outline", tip="Start an empty project on the world map",
        )  # fmt: skip
        self.new_plane = action(
            self, "New on a &Plane", partial(filing.new, geographic=False), "Ctrl+Shift+N",
            icon="grid", tip="Start an empty project with x and y coordinates",
        )  # fmt: skip
        self.open = action(
            self, "&Open…", filing.choose_and_open, Key.Open,
            icon="folder-open-outline", tip="Open a project, a workbook or CSV files",
        )  # fmt: skip
        add_table = action(
            self, "&Import a Table…", filing.importer.add_table, "Ctrl+I",
            icon="table-plus", tip="Put nodes, flows or times from a file into the open project",
        )  # fmt: skip
        self.save = action(
            self, "&Save", self._after_typing(filing.save), Key.Save, icon="content-save-outline"
        )
        save_as = action(self, "Save &As…", self._after_typing(filing.save_as), Key.SaveAs, "Ctrl+Shift+S")
        properties = action(
            self, "&Title, Notes and Units…", lambda: PropertiesDialog(window.document, window).open()
        )
        leave = action(self, "&Quit", window.close, Key.Quit, "Ctrl+Q")
        leave.setMenuRole(QAction.MenuRole.QuitRole)
        self.recent, self.export = QMenu("Open &Recent", window), QMenu("&Export", window)
        self.recent.aboutToShow.connect(self._list_recent)
        fill(self.export, export_actions(window.document, window))
        set_icon(self.export.menuAction(), "export-variant")
        fill(self.file, [self.new, self.new_plane, None, self.open, self.recent, add_table, None])
        fill(self.file, [self.save, save_as, self.export, None, properties, None, leave])

    def _list_recent(self) -> None:
        self.recent.clear()
        for number, path in enumerate(recent_files(), 1):
            text = f"&{number}  {menu_text(str(path))}"
            self.recent.addAction(action(self.recent, text, partial(self._window.filing.open, [path])))
        if self.recent.isEmpty():
            self.recent.addAction("No recent projects").setEnabled(False)

    def _fill_edit(self) -> None:
        editing, nodes = self.editing, self.map.nodes
        tools, table = QMenu("Map &Tool", self._window), QMenu("Ta&ble", self._window)
        self.edit.aboutToShow.connect(editing.name_steps)
        fill(tools, self.map.tools.values())
        fill(table, self._window.tables.table_actions())
        fill(self.edit, [editing.undo, editing.redo, None, editing.copy, editing.paste, editing.delete])
        fill(
            self.edit,
            [editing.select_all, None, nodes.add, nodes.rename, nodes.duplicate, None, tools, table],
        )

    def _fill_view(self) -> None:
        window, on_map = self._window, self.map
        themes, group = QMenu("&Theme", window), QActionGroup(self)
        self.themes = {
            name: action(group, f"&{name.capitalize()}", partial(window.set_theme, name)) for name in THEMES
        }
        for name, choice in self.themes.items():
            choice.setCheckable(True)
            choice.setChecked(name == window.theme)
        fill(themes, self.themes.values())
        panels, places = QMenu("&Panels", window), QMenu("&Go To", window)
        fill(panels, [dock.toggleViewAction() for dock in window.docks.all.values()])
        fill(panels, [None, action(self, "&Reset the Layout", window.docks.reset)])
        parts = {"Map": window.map} | {dock.windowTitle(): panel for panel, dock in window.docks.all.items()}
        for number, (title, part) in enumerate(parts.items(), 1):
            places.addAction(action(self, title, partial(self._go_to, part), f"Ctrl+{number}"))
        fill(
            self.view, [on_map.fit, on_map.zoom_in, on_map.zoom_out, None, on_map.layers_menu, on_map.slowest]
        )
        fill(self.view, [None, places, panels, themes])

    def _go_to(self, part: QWidget) -> None:
        if part in self._window.docks.all:
            self._window.docks.reveal(part)
        part.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _fill_network(self) -> None:
        window = self._window
        self.solve = action(self, "&Solve", window.solve, "F5", icon="play", tip="Find the cheapest network")
        self.stop = action(
            self, "S&top", window.solver.stop, "Shift+F5", icon="stop", tip="Keep the best network so far"
        )
        self.clear = action(
            self, "Clear the Net&work", partial(window.document.edit_network, "Clear the network", None)
        )
        fill(self.network, [self.solve, self.stop, None, *self.map.nodes.network_entries, None, self.clear])

    def _fill_examples_and_help(self) -> None:
        window = self._window
        for name in EXAMPLE_NAMES:
            title = name.upper() if name == "usa" else name.capitalize()
            tip = "Real cities, with made-up demand and costs"
            self.examples.addAction(
                action(self, f"&{title}", partial(window.filing.open_example, name), tip=tip)
            )
        guide = action(
            self,
            "&Quick Guide",
            partial(help_pages.show_guide, window),
            Key.HelpContents,
            icon="help-circle-outline",
        )
        about = action(self, "&About Hub Designer", partial(help_pages.show_about, window))
        about.setMenuRole(QAction.MenuRole.AboutRole)
        fill(self.help, [guide, None, about])

    def _toolbar(self) -> QToolBar:
        bar = QToolBar("Toolbar", movable=False, iconSize=QSize(20, 20))
        bar.setObjectName("main")
        bar.toggleViewAction().setVisible(False)
        self._window.addToolBar(bar)
        # A change of theme would otherwise change its height.
        bar.setFixedHeight(max(20, bar.fontMetrics().height()) + 20)
        on_map, editing = self.map, self.editing
        worded: list[QAction | QMenu | None] = [*on_map.tools.values(), None]
        worded += [on_map.fit, on_map.layers_menu, on_map.slowest]
        fill(bar, [self.new, self.open, self.save, None, editing.undo, editing.redo, None, *worded])
        slot = QWidget()
        slot.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        slot.setLayout(self.scenario_slot)
        self.scenario_slot.setContentsMargins(0, 0, 6, 0)
        self.scenario_slot.addStretch()
        bar.addWidget(slot)
        fill(bar, [self.export])
        for entry in bar.actions():
            if isinstance(button := bar.widgetForAction(entry), QToolButton):
                button.setAccessibleName(entry.iconText())
                button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
                if entry in worded or entry in (on_map.layers_menu.menuAction(), self.export.menuAction()):
                    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        return bar
