"""The menu bar and the toolbar."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMainWindow, QMenu, QWidget

from sahhsc_gui.files.examples import EXAMPLE_NAMES
from sahhsc_gui.ui import help_pages
from sahhsc_gui.ui.actions import Key, action, fill
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.canvas.map_actions import MapActions
from sahhsc_gui.ui.docks import Docks
from sahhsc_gui.ui.edit_actions import EditActions
from sahhsc_gui.ui.exporting import export_actions
from sahhsc_gui.ui.filing import Filing
from sahhsc_gui.ui.panels.baseline import BaselineActions
from sahhsc_gui.ui.plain_text import label, menu_text
from sahhsc_gui.ui.properties import PropertiesDialog
from sahhsc_gui.ui.roads.entry import road_times_action
from sahhsc_gui.ui.scenarios.chooser import ScenarioChooser
from sahhsc_gui.ui.scenarios.own_values import OwnValues
from sahhsc_gui.ui.storage import chosen_theme, recent_files
from sahhsc_gui.ui.theme import THEMES, set_icon
from sahhsc_gui.ui.toolbar import Toolbar


class Menus(QObject):
    solve_requested = Signal()
    theme_chosen = Signal(str)

    def __init__(
        self,
        window: QMainWindow,
        bench: Bench,
        filing: Filing,
        docks: Docks,
        for_tables: Sequence[QAction | None],
    ) -> None:
        super().__init__(window)
        self._window, self._bench, self._filing, self._docks = window, bench, filing, docks
        self.map, self.editing = MapActions(bench.map), EditActions(bench.document, window)
        self.chooser, self.own_values = ScenarioChooser(bench), OwnValues(bench)
        bar = window.menuBar()
        self.file, self.edit, self.view, self.network = map(
            bar.addMenu, ("&File", "&Edit", "&View", "&Network")
        )
        self.studies, self.scenarios = map(bar.addMenu, ("&Studies", "S&cenarios"))
        self.examples, self.help = map(bar.addMenu, ("E&xamples", "&Help"))
        self._fill_file()
        self._fill_edit(for_tables)
        self._fill_view()
        self._fill_network()
        self._fill_examples_and_help()
        self.toolbar = Toolbar()
        bench.document.changed.connect(self._refresh)
        self._refresh()

    @property
    def shared_actions(self) -> list[QAction]:
        return [self.editing.undo, self.editing.redo, self.save, self.stop]

    def add_studies(self, entries: Mapping[str, Sequence[QAction | None]]) -> None:
        fill(self.studies, [*entries["studies"], None, self.stop])
        fill(
            self.scenarios, [*self.chooser.entries, None, self.own_values.reset, self.own_values.apply_to_all]
        )
        fill(self.scenarios, [None, *entries["scenarios"]])
        self._fill_toolbar(entries["scenarios"])

    def _refresh(self) -> None:
        document = self._bench.document
        self.solve.setEnabled(bool(document.problem.size))
        self.clear.setEnabled(document.network is not None)

    def _after_typing(self, call: Callable[[], object]) -> Callable[[], object]:
        return lambda: (self._bench.finish_typing(), call())

    def _fill_file(self) -> None:
        window, filing, document = self._window, self._filing, self._bench.document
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
        road_times = road_times_action(self._bench)
        self.save = action(
            self, "&Save", self._after_typing(filing.save), Key.Save, icon="content-save-outline"
        )
        save_as = action(self, "Save &As…", self._after_typing(filing.save_as), Key.SaveAs, "Ctrl+Shift+S")
        properties = action(
            self, "Title, Notes and &Units…", lambda: PropertiesDialog(document, window).open()
        )
        leave = action(self, "&Quit", window.close, Key.Quit, "Ctrl+Q")
        leave.setMenuRole(QAction.MenuRole.QuitRole)
        self.recent, self.export = QMenu("Open &Recent", window), QMenu("&Export", window)
        self.recent.aboutToShow.connect(self._list_recent)
        fill(self.export, export_actions(document, window))
        set_icon(self.export.menuAction(), "export-variant")
        fill(self.file, [self.new, self.new_plane, None, self.open, self.recent, add_table, road_times, None])
        fill(self.file, [self.save, save_as, self.export, None, properties, None, leave])

    def _list_recent(self) -> None:
        self.recent.clear()
        for number, path in enumerate(recent_files(), 1):
            text = f"&{number}  {menu_text(str(path))}"
            self.recent.addAction(action(self.recent, text, partial(self._filing.open, [path])))
        if self.recent.isEmpty():
            self.recent.addAction("No recent projects").setEnabled(False)

    def _fill_edit(self, for_tables: Sequence[QAction | None]) -> None:
        editing, nodes = self.editing, self.map.nodes
        tools, table = QMenu("Map &Tool", self._window), QMenu("Ta&ble", self._window)
        self.edit.aboutToShow.connect(editing.name_steps)
        fill(tools, self.map.tools.values())
        fill(table, for_tables)
        fill(self.edit, [editing.undo, editing.redo, None, editing.copy, editing.paste, editing.delete])
        fill(
            self.edit,
            [
                editing.select_all,
                self.map.find,
                None,
                nodes.add,
                nodes.rename,
                nodes.duplicate,
                None,
                tools,
                table,
            ],
        )

    def _fill_view(self) -> None:
        window, on_map = self._window, self.map
        themes, group = QMenu("&Theme", window), QActionGroup(self)
        self.themes = {
            name: action(group, f"&{name.capitalize()}", partial(self.theme_chosen.emit, name))
            for name in THEMES
        }
        for name, choice in self.themes.items():
            choice.setCheckable(True)
            choice.setChecked(name == chosen_theme())
        fill(themes, self.themes.values())
        panels, places = QMenu("&Panels", window), QMenu("&Go To", window)
        fill(panels, [dock.toggleViewAction() for dock in self._docks.all.values()])
        enlarge = action(
            self,
            "&Enlarge the Tables",
            self._docks.enlarge_tables,
            "F11",
            icon="arrow-expand-vertical",
            tip="Give the tables most of the window, or the map its room again",
        )
        fill(panels, [None, action(self, "&Reset the Layout", self._docks.reset)])
        parameters, *others = [(dock.windowTitle(), panel) for panel, dock in self._docks.all.items()]
        check = "Data check", self._bench.findings
        parts: list[tuple[str, QWidget]] = [("Map", self._bench.map), parameters, check, *others]
        for number, (title, part) in enumerate(parts, 1):
            places.addAction(action(self, title, partial(self._go_to, part), f"Ctrl+{number}"))
        fill(
            self.view, [on_map.fit, on_map.zoom_in, on_map.zoom_out, None, on_map.layers_menu, on_map.slowest]
        )
        fill(self.view, [None, enlarge, places, panels, themes])

    def _go_to(self, part: QWidget) -> None:
        self._docks.reveal(part)
        part.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _fill_network(self) -> None:
        bench = self._bench
        self.solve = action(
            self, "&Solve", self.solve_requested.emit, "F5", icon="play", tip="Find the cheapest network"
        )
        self.stop = action(
            self, "S&top", bench.solver.stop, "Shift+F5", icon="stop", tip="Keep the best network so far"
        )
        self.clear = action(
            self, "Clear the Net&work", partial(bench.document.edit_network, "Clear the network", None)
        )
        fill(self.network, [self.solve, self.stop, None, *self.map.nodes.network_entries, None, self.clear])
        self.baseline = BaselineActions(bench.document, self._window)
        fill(self.network, [None, *self.baseline.all])

    def _fill_examples_and_help(self) -> None:
        window = self._window
        for name in EXAMPLE_NAMES:
            title = name.upper() if name == "usa" else name.capitalize()
            tip = "Real cities, with made-up demand and costs"
            self.examples.addAction(
                action(self, f"&{title}", partial(self._filing.open_example, name), tip=tip)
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

    def _fill_toolbar(self, for_scenarios: Sequence[QAction | None]) -> None:
        bar, on_map, editing = self.toolbar, self.map, self.editing
        self._window.addToolBar(bar)
        # A change of theme would otherwise change its height.
        bar.setFixedHeight(max(20, bar.fontMetrics().height()) + 20)
        bar.add([self.new, self.open, self.save, None, editing.undo, editing.redo, None])
        bar.add([*on_map.tools.values(), None, on_map.fit, on_map.layers_menu, on_map.slowest], worded=True)
        bar.add_gap()
        bar.addWidget(label("Scenario ", "muted"))
        bar.addWidget(self.chooser)
        bar.add([self.chooser.new, *for_scenarios])
        bar.add([self.export], worded=True)
