"""The dialog that fetches road times. The project changes only when all of them have come."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QProgressBar, QWidget

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.roads.osrm import RoadTable
from sahhsc_gui.roads.server import server_address
from sahhsc_gui.roads.times import (
    DEFAULT_RADIUS_KM,
    RoadOptions,
    check_routable,
    fetch_roads,
    project_with_roads,
    summary,
)
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.jobs import JobRunner
from sahhsc_gui.ui.numbers import edit_text, parse_number
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.storage import settings
from sahhsc_gui.ui.theme import colours

_INTRODUCTION = (
    "Replaces all times and distances with those by road. The nodes' positions, and nothing else, "
    "are sent to the OSRM server that you name. The manual's page on places shows how to start one."
)
_UNCHANGED = "The project is unchanged."


class RoadsDialog(QDialog):
    def __init__(self, document: Document, say: Callable[[str], None], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Road Times")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._say = document, say
        self._factor = 1.0
        self._job = JobRunner(self)
        self.server = QLineEdit(str(settings().value("roads/server", "")))
        self.server.setPlaceholderText("such as http://localhost:5000")
        self.factor = QLineEdit(edit_text(float(str(settings().value("roads/factor", 1.0)))))
        self.factor.setToolTip("The server's times are multiplied by this. It usually gives those of a car.")
        self.radius = QLineEdit(edit_text(DEFAULT_RADIUS_KM))
        self.radius.setToolTip("A node that lies farther from any road counts as off the server's map.")
        self.progress, self.message = QProgressBar(textVisible=False), label(wrap=True)
        self.progress.setAccessibleName("Road times fetched")
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        buttons = QDialogButtonBox()
        self.fetch_button = buttons.addButton("Fetch", QDialogButtonBox.ButtonRole.AcceptRole)
        self.cancel_button = buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self._fetch)
        buttons.rejected.connect(self.reject)
        self._lay_out(buttons)
        self._job.progressed.connect(self._show_progress)
        self._job.finished.connect(self._adopt)
        self._job.failed.connect(self._fail)
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(self._job.shutdown)
        self._show_state("")
        try:
            check_routable(document.problem)
        except InputError as error:
            self._show_state(str(error))
            self.fetch_button.setEnabled(False)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        form = QFormLayout(self)
        introduction = label(_INTRODUCTION, "muted", wrap=True)
        introduction.setMinimumWidth(460)
        form.addRow(introduction)
        form.addRow("OSRM &server", self.server)
        form.addRow("&Lorry time ÷ car time", self.factor)
        form.addRow("Longest way to a &road (km)", self.radius)
        for row in (self.progress, self.message, buttons):
            form.addRow(row)
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)

    def _show_state(self, message: str) -> None:
        running = self._job.running
        for widget in (self.server, self.factor, self.radius, self.fetch_button):
            widget.setEnabled(not running)
        self.cancel_button.setText("Stop" if running else "Cancel")
        self.progress.setRange(0, 0)
        self.progress.setVisible(running)
        self.message.setStyleSheet(f"color: {colours().bad}")
        self.message.setText(message)
        self.message.setVisible(bool(message))
        (self.cancel_button if running else self.server).setFocus()

    def _fetch(self) -> None:
        try:
            numbers = parse_number(self.factor.text()), parse_number(self.radius.text())
            options = RoadOptions(server_address(self.server.text()), *numbers)
        except InputError as error:
            self._show_state(str(error))
            return
        problem, self._factor = self._document.problem, options.factor
        settings().setValue("roads/server", options.server)
        settings().setValue("roads/factor", options.factor)
        self._job.start(lambda stop, report: fetch_roads(problem, options, on_progress=report, stop=stop))
        self._show_state("")

    def _show_progress(self, share: float) -> None:
        self.progress.setRange(0, 1000)
        self.progress.setValue(round(1000 * share))

    def _adopt(self, table: RoadTable) -> None:
        before = self._document.problem
        self._document.edit(
            "Fetch road times", project_with_roads(self._document.project, table, self._factor)
        )
        self._say(summary(before, self._document.problem))
        self.accept()

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            self._show_state(_UNCHANGED)
            raise error
        self._show_state(f"{error} {_UNCHANGED}")

    def reject(self) -> None:
        """Stops a fetch that is under way; else closes."""
        if self._job.running:
            self._job.shutdown()
            self._show_state(f"Stopped. {_UNCHANGED}")
        else:
            super().reject()

    def done(self, result: int) -> None:
        self._job.shutdown()
        super().done(result)
