"""The main window: it builds the parts and connects them."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QMimeData, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QLineEdit, QMainWindow, QWidget

from sahhsc_gui.model.findings import Finding
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import MATRICES
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import counted, isolated
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.canvas.editor import MapEditor, Tool
from sahhsc_gui.ui.disk_notice import DiskNotice
from sahhsc_gui.ui.docks import Docks
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.filing import Filing, project_name
from sahhsc_gui.ui.menus import Menus
from sahhsc_gui.ui.numbers import follow_locale
from sahhsc_gui.ui.panels.assignments import AssignmentsView
from sahhsc_gui.ui.panels.column import stack
from sahhsc_gui.ui.panels.findings import DataCheck, FindingList
from sahhsc_gui.ui.panels.listing_rows import lanes, timetables
from sahhsc_gui.ui.panels.listings import ListingView
from sahhsc_gui.ui.panels.parameters import ParameterPanel
from sahhsc_gui.ui.panels.results import ResultPanel
from sahhsc_gui.ui.plain_text import label, show_error
from sahhsc_gui.ui.scenarios.reach import tell_reach
from sahhsc_gui.ui.solving import SolveController
from sahhsc_gui.ui.storage import chosen_theme, settings
from sahhsc_gui.ui.studies.running import Studies
from sahhsc_gui.ui.tables.dock import TablesWidget
from sahhsc_gui.ui.theme import apply_theme, refresh_icons


class MainWindow(QMainWindow):
    def __init__(
        self, project: Project | None = None, path: Path | None = None, options: Options | None = None
    ) -> None:
        follow_locale()
        self.theme = chosen_theme()
        apply_theme(self.theme)
        super().__init__()
        project = project or Project()
        self.document = Document(project.with_options(options) if options else project, self)
        self.document.path = path
        self.solver = SolveController(self.document, self)
        self.filing = Filing(self.document, self)
        self.map = MapEditor(self.document)
        self.solver.changed.connect(self._show_progress)
        self.findings = FindingList(self.document)
        self.data_check = DataCheck(self.findings)
        self.parameters = ParameterPanel(self.document, self.solver, self.data_check)
        self.results = ResultPanel(self.map, self.solver)
        self.tables = TablesWidget(self.document)
        self.assignments = AssignmentsView(self.map)
        self.lanes = ListingView(self.map, "Lanes", lanes)
        self.timetables = ListingView(self.map, "Timetables", timetables)
        self.notice = DiskNotice(self.filing)
        centre = QWidget()
        self.setCentralWidget(centre)
        rows = stack(centre, 0)
        rows.addWidget(self.notice)
        rows.addWidget(self.map, 1)
        below = {
            "Data": self.tables,
            "Assignments": self.assignments,
            "Lanes": self.lanes,
            "Timetables": self.timetables,
        }
        self.docks = Docks(self, self.parameters, self.results, below)
        bench = Bench(self.document, self.solver, self.map, self.findings, self, self.finish_typing, self.say)
        self.menus = Menus(self, bench, self.filing, self.docks, self.tables.table_actions())
        self.studies = Studies(replace(bench, shared_actions=self.menus.shared_actions))
        self.on_shutdown: list[Callable[[], None]] = [
            self.solver.shutdown,
            self.findings.shutdown,
            self.filing.shutdown,
            self.tables.shutdown,
            self.studies.shutdown,
        ]
        """Each ends some work in the background, and waits for it."""
        self._hint, self._counts = label(style="muted"), label(style="muted")
        self._hint.setMinimumWidth(1)
        self.statusBar().addWidget(self._hint, 1)
        self.statusBar().addPermanentWidget(self.menus.own_values)
        self.statusBar().addPermanentWidget(self._counts)
        self.statusBar().setContentsMargins(8, 0, 8, 0)
        self.statusBar().setSizeGripEnabled(False)
        self.setAcceptDrops(True)
        self._connect()
        self._place_studies()
        self.docks.restore()
        self._describe()
        self._show_hint(self.map.tool)
        self.map.setFocus()

    def _connect(self) -> None:
        for signal in (self.document.changed, self.document.undo_stack.cleanChanged, self.filing.said):
            signal.connect(self._describe)
        self.filing.said.connect(self.say)
        self.document.edited.connect(self._tell_reach)
        self.filing.saving.connect(self.finish_typing)
        self.filing.leaving.connect(self._wind_up)
        self.solver.refused.connect(self._refuse)
        self.map.said.connect(self.say)
        self.map.refused.connect(self._refuse)
        self.map.tool_changed.connect(self._show_hint)
        self.parameters.solve_requested.connect(self.solve)
        self.menus.solve_requested.connect(self.solve)
        self.menus.theme_chosen.connect(self.set_theme)
        self.results.parameter_requested.connect(self._go_to_parameter)
        self.tables.towns_added.connect(self.map.fit)
        self.findings.chosen.connect(self._go_to)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def _place_studies(self) -> None:
        studies = self.studies
        self.menus.add_studies(studies.entries)
        for plug in studies.plugs:
            if plug.card:
                self.results.advice_slot.addWidget(plug.card)
            for name, button in plug.beside.items():
                field = self.parameters.fields[name]
                button.setMinimumHeight(field.sizeHint().height())
                self.parameters.slots[name].addWidget(button)
                QWidget.setTabOrder(field, button)
        studies.card_wanted.connect(lambda: self.docks.reveal(self.results))
        self.menus.stop.triggered.connect(studies.stop)
        for changed in (studies.changed, self.solver.changed):
            changed.connect(self._enable_stop)
        self._enable_stop()

    # Commands

    def finish_typing(self) -> bool:
        """Put what is being typed into the project. False if a parameter is refused."""
        focus = self.focusWidget()
        if isinstance(focus, QLineEdit) and not self.parameters.isAncestorOf(focus):
            (self.tables if self.tables.isAncestorOf(focus) else self.map).setFocus()
        return self.parameters.commit()

    def solve(self) -> None:
        if self.finish_typing():
            if self.map.tool == Tool.ADD:
                self.map.set_tool(Tool.SELECT)
            self.solver.solve()

    def paste(self) -> None:
        """What is pasted on the map becomes nodes."""
        self.docks.reveal(self.tables)
        self.tables.paste_new_nodes()

    def say(self, text: str) -> None:
        self.statusBar().showMessage(text, 8000)

    def set_theme(self, name: str) -> None:
        self.theme = name
        settings().setValue("theme", name)
        self._apply_theme()

    def shutdown(self) -> None:
        """End all work in the background, and drop the autosaved copy."""
        while self.on_shutdown:
            self.on_shutdown.pop()()
        # An undo stack announces that it is empty while it is being destroyed.
        self.document.undo_stack.blockSignals(True)

    # Following the parts

    def _apply_theme(self) -> None:
        apply_theme(self.theme)
        refresh_icons(self)

    def _wind_up(self) -> None:
        self.map.cancel_gesture()
        self.finish_typing()
        self.solver.finish_now()
        self.studies.wind_up()

    def _enable_stop(self) -> None:
        self.menus.stop.setEnabled(self.solver.running or self.studies.running)

    def _tell_reach(self, before: Project) -> None:
        if text := tell_reach(before, self.document.project):
            self.say(text)

    def _refuse(self, reason: str) -> None:
        show_error(self, reason)

    def _show_progress(self) -> None:
        self.map.show_progress(self.solver.evaluation)
        if not self.solver.running:
            self.map.recolour()

    def _show_hint(self, tool: Tool) -> None:
        self._hint.setText(tool.value)

    def _describe(self) -> None:
        document = self.document
        name = project_name(document.project, document.path).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{isolated(name)}[*] – Hub Designer")
        self.setWindowModified(not document.undo_stack.isClean())
        self._counts.setText(counted(document.problem.size, "node"))

    def _go_to(self, finding: Finding) -> None:
        self.map.show_nodes(list(finding.nodes))
        if finding.table:
            self.docks.reveal(self.tables)
            self.tables.reveal(finding.table, *finding.nodes[: 2 if finding.table in MATRICES else 1])

    def _go_to_parameter(self, name: str) -> None:
        self.docks.reveal(self.parameters)
        self.parameters.reveal(name)

    # Events

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _files(event.mimeData()):
            event.acceptProposedAction()
            # The program that the files came from waits for the drop to return, so questions come after.
            QTimer.singleShot(0, self, lambda: self.filing.open(paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.on_shutdown and not self.filing.may_leave():
            event.ignore()
            return
        self.docks.remember()
        self.shutdown()


def _files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
