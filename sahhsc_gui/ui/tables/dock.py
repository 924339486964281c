"""The tables under one row of tabs and tools."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QStackedWidget,
    QTabBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import MATRICES
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.jobs import Delay, JobRunner
from sahhsc_gui.ui.plain_text import tooltip
from sahhsc_gui.ui.tables import commands
from sahhsc_gui.ui.tables.fields import MATRIX_FIELDS, node_fields
from sahhsc_gui.ui.tables.gravity import GravityDialog
from sahhsc_gui.ui.tables.matrix_model import MatrixModel
from sahhsc_gui.ui.tables.message import MessageStrip
from sahhsc_gui.ui.tables.node_model import NodeModel
from sahhsc_gui.ui.tables.selection import SharedSelection
from sahhsc_gui.ui.tables.town_dialog import TownDialog
from sahhsc_gui.ui.tables.town_paste import Towns, TownsNeeded
from sahhsc_gui.ui.tables.view import TableView
from sahhsc_gui.ui.theme import set_icon

TABLES = ("nodes", *MATRICES)


class TablesWidget(QWidget):
    towns_added = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.tabs, self.filter, self.message = QTabBar(), QLineEdit(), MessageStrip()
        self._stack = QStackedWidget()
        self._views: dict[str, TableView] = {}
        self._later = Delay(self, 150, self._refresh)
        self._selection = SharedSelection(document, lambda: self.view, self)
        self._make_actions()
        self._lay_out()
        self.show_table("nodes")
        self.tabs.currentChanged.connect(self._show_tab)
        self.filter.textChanged.connect(self._apply_filter)
        self.filter.returnPressed.connect(self._stack.setFocus)
        document.changed.connect(self._follow)
        document.replaced.connect(self._start_afresh)

    @property
    def view(self) -> TableView:
        """The table that is shown."""
        view = self._stack.currentWidget()
        assert isinstance(view, TableView)
        return view

    def sizeHint(self) -> QSize:
        return QSize(900, 200)

    # Set-up

    def _action(self, text: str, icon: str, tip: str, run: Callable[[], object], keys: str = "") -> QAction:
        action = QAction(text, self)
        set_icon(action, icon)
        action.setShortcut(QKeySequence(keys))
        shown_keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{tip} ({shown_keys})" if keys else tip)
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        action.triggered.connect(lambda: run())
        self.addAction(action)
        return action

    def _make_actions(self) -> None:
        def on_cells(text: str, icon: str, tip: str, command: commands.Command, keys: str = "") -> QAction:
            return self._action(text, icon, tip, partial(self._run, command), keys)

        labelled = partial(commands.copy, labels=True)
        self._cell_actions = [
            on_cells("Copy with &Labels", "table-arrow-right", "Copy with labels", labelled, "Ctrl+Shift+C"),
            on_cells("&Fill…", "format-color-fill", "Fill the selected cells with one value", commands.fill),
            on_cells("&Scale…", "percent-outline", "Multiply the selected cells by a factor", commands.scale),
            on_cells(
                "&Mirror", "swap-horizontal", "Copy the selected cells to their way back", commands.mirror
            ),
            on_cells("&Reset", "backup-restore", "Reset the selected cells", commands.reset),
            on_cells(
                "Apply &to All Scenarios", "check-all", "Give all scenarios the values of the selected cells",
                commands.apply_to_all,
            ),
        ]  # fmt: skip
        self._apply_to_all = self._cell_actions[5]
        self._mirror = self._cell_actions[3]
        tip = "Generate flows by a gravity model"
        self._gravity = self._action("&Generate Flows…", "creation", tip, self._generate_flows)
        self._heat = self._action(
            "&Heat Colours", "fire", "Colour the cells by their values", self._apply_heat
        )
        self._heat.setCheckable(True)

    def _lay_out(self) -> None:
        self.tabs.setAccessibleName("Tables")
        self.tabs.setExpanding(False)
        for title in ("Nodes", *(field.title for field in MATRIX_FIELDS)):
            self.tabs.addTab(title)
        self.filter.setPlaceholderText("Filter")
        self.filter.setAccessibleName("Filter rows")
        self.filter.setToolTip("Show the nodes whose name or id holds this text. Separate several by commas.")
        self.filter.setClearButtonEnabled(True)
        self.filter.setMaximumWidth(self.fontMetrics().horizontalAdvance("0" * 13))
        self.filter.setMinimumWidth(self.filter.maximumWidth() // 2)
        bar = QHBoxLayout()
        bar.setContentsMargins(0, 0, 4, 0)
        bar.setSpacing(1)
        bar.addWidget(self.tabs, 1)
        for action in self.table_actions()[1:]:
            button = QToolButton()
            button.setDefaultAction(action)
            button.setAccessibleName(action.iconText())
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            bar.addWidget(button)
            if action is self._apply_to_all:
                action.visibleChanged.connect(
                    lambda shown=button: shown.setVisible(self._apply_to_all.isVisible())
                )
        bar.addSpacing(4)
        bar.addWidget(self.filter)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(bar)
        layout.addWidget(self._stack, 1)
        layout.addWidget(self.message)
        self.setFocusProxy(self._stack)

    def _new_view(self, name: str) -> TableView:
        position = TABLES.index(name)
        table = MatrixModel(MATRIX_FIELDS[position - 1], self.document, self) if position else None
        view = TableView(table or NodeModel(self.document, self), self.tabs.tabText(position), self)
        view.table.refused.connect(self.message.refuse)
        view.copy_asked.connect(self.copy)
        view.paste_asked.connect(self.paste)
        view.delete_asked.connect(self.delete)
        view.customContextMenuRequested.connect(self._cell_menu)
        view.horizontalHeader().customContextMenuRequested.connect(self._header_menu)
        self._stack.addWidget(view)
        self._selection.watch(view)
        return view

    # What the window calls

    def table_actions(self) -> list[QAction]:
        return [*self._cell_actions, self._gravity, self._heat]

    def show_table(self, name: str) -> None:
        """`name` is "nodes" or a matrix. A table is built when it is first shown."""
        if name not in self._views:
            self._views[name] = self._new_view(name)
        self._stack.setCurrentWidget(self._views[name])
        self._stack.setFocusProxy(self.view)
        self.tabs.setCurrentIndex(TABLES.index(name))
        self._heat.setChecked(self.view.table.heat)
        self._refresh()
        self._apply_filter()
        self._selection.to_table()

    def reveal(self, name: str, row: int | None = None, column: int | None = None) -> None:
        """Go to a cell. `name` is "nodes", a node column or a matrix; `row` and `column` are nodes."""
        self.show_table(name if name in MATRICES else "nodes")
        view = self.view
        if row is not None:
            if not view.table.rows_of([row]):
                self.filter.clear()
            keys = [field.key for field in node_fields(self.document.problem)]
            if name not in MATRICES:
                column = keys.index(name if name in keys else "name")
            with self._selection.held():
                columns = range(view.table.columnCount()) if column is None else [column]
                view.select_cells(view.table.rows_of([row]), columns)
        view.setFocus()

    def copy(self) -> None:
        self._run(commands.copy)

    def paste(self) -> None:
        self._run(commands.paste)

    def paste_new_nodes(self) -> None:
        """As if no cell of the node table were selected, and after its last row."""
        self.show_table("nodes")
        self.view.clearSelection()
        self._run(partial(commands.paste, below=True))

    def shutdown(self) -> None:
        for lookups in self.findChildren(JobRunner):
            lookups.shutdown()

    def delete(self) -> None:
        self._run(commands.delete)

    def select_all(self) -> None:
        self.view.selectAll()

    def _run(self, command: commands.Command) -> None:
        self._refresh()
        # Millions of cells take seconds.
        QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            self.message.tell(command(self.view) or "")
        except InputError as error:
            self.message.refuse(str(error))
        except TownsNeeded as needed:
            self._find_towns(needed)
        finally:
            QGuiApplication.restoreOverrideCursor()

    # Following the document

    def _follow(self) -> None:
        old, new = self.view.table.problem, self.document.problem
        if new is not old:
            self.message.tell("")
        dragged = new.positions is not old.positions and old.ids == new.ids and not self.view.hasFocus()
        if not dragged or self.view.state() == self.view.State.EditingState:
            self._refresh()
        else:
            # A repaint costs a third of a drag step, and a derived matrix n², so they wait for a rest.
            self._later.start()

    def _refresh(self) -> None:
        self._later.stop()
        problem = self.document.problem
        for view in self._views.values():
            view.refresh()
        for position, field in enumerate(MATRIX_FIELDS, 1):
            self.tabs.setTabToolTip(
                position, tooltip(f"{field.describe(problem)}\nIn italics: {field.default}.")
            )
        for action in self._cell_actions:
            action.setEnabled(problem.size > 0)
        self._apply_to_all.setVisible(len(self.document.project.scenarios) > 1)
        table = self.view.table
        self._mirror.setEnabled(problem.size > 1 and isinstance(table, MatrixModel) and not table.triangular)
        self._gravity.setEnabled(problem.size > 1)

    def _start_afresh(self) -> None:
        self._refresh()
        self.filter.clear()
        for view in self._views.values():
            view.sort_rows(-1)
        self._views["nodes"].fit_columns()

    # Tools

    def _show_tab(self, position: int) -> None:
        if self._views.get(TABLES[position]) is not self.view:
            self.message.tell("")
            self.show_table(TABLES[position])

    def _apply_filter(self) -> None:
        if self.view.table.filter != self.filter.text():
            self.view.table.set_filter(self.filter.text())

    def _apply_heat(self) -> None:
        self.view.table.heat = self._heat.isChecked()
        self.view.viewport().update()

    def _new_lookups(self) -> JobRunner:
        """It outlives its dialog, so that closing that never waits for a thread."""
        return JobRunner(self)

    def _find_towns(self, needed: TownsNeeded) -> None:
        def place(towns: Towns) -> None:
            self.message.tell(commands.show_pasted(self.view, needed.finish(self.document.project, towns)))
            self.towns_added.emit()

        TownDialog(self, needed.queries, self._new_lookups(), place)

    def _generate_flows(self) -> None:
        GravityDialog(self, self.document, self._new_lookups()).accepted.connect(
            partial(self.show_table, "flows")
        )

    def _menu(self) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def _cell_menu(self, point: QPoint) -> None:
        menu, view = self._menu(), self.view
        menu.addAction("&Copy", self.copy)
        menu.addAction(self._cell_actions[0])
        menu.addAction("&Paste", self.paste)
        menu.addSeparator()
        menu.addActions(self._cell_actions[1:])
        if view.currentIndex().isValid():
            menu.addSeparator()
            view.add_column_actions(menu, view.currentIndex().column())
        if view.of_nodes and self.document.selection:
            menu.addSeparator()
            menu.addAction("&Delete Nodes", partial(self._run, commands.delete_rows))
        menu.popup(view.viewport().mapToGlobal(point))

    def _header_menu(self, point: QPoint) -> None:
        header = self.view.horizontalHeader()
        if (column := header.logicalIndexAt(point)) >= 0:
            menu = self._menu()
            self.view.add_column_actions(menu, column)
            menu.popup(header.mapToGlobal(point))
