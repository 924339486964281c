"""The live list of problems in the data."""

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from sahhsc_gui.model.findings import Finding, find_oddities
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import counted
from sahhsc_gui.solver.causes import quick_causes
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.jobs import Delay, JobRunner
from sahhsc_gui.ui.panels.column import Fold
from sahhsc_gui.ui.theme import colours, icon

_Report = tuple[Problem, list[Finding], list[Finding]]
_SHARE = 0.17
"""Of the window's height, at most: the parameters above it come first."""
_ICON, _BESIDE_TEXT = 16, 38
"""Pixels. Beside the text are the icon, its margins and the spacing of the list."""


def _inspect(problem: Problem) -> _Report:
    causes = [
        Finding(cause.text, cause.nodes, "hub_capacity" if cause.kind == "capacity" else None)
        for cause in quick_causes(problem)
    ]
    return problem, causes, list(find_oddities(problem))


class _Wrapped(QStyledItemDelegate):
    """Qt measures a wrapped text at a greater width than it paints it in, and then cuts its last line."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        view = self._view
        room = max(40, view.width() - view.verticalScrollBar().sizeHint().width() - _BESIDE_TEXT)
        text = view.fontMetrics().boundingRect(0, 0, room, 0, Qt.TextFlag.TextWordWrap, index.data())
        return QSize(room, text.height() + 2)


class FindingList(QListWidget):
    """It has no rows while all is well, and then needs no room."""

    chosen = Signal(Finding)
    updated = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setObjectName("findings")
        self.setWordWrap(True)
        self.setSpacing(3)
        self.setIconSize(QSize(_ICON, _ICON))
        self.setItemDelegate(_Wrapped(self))
        self.causes: list[Finding] = []
        """Each rules out every network."""
        self.oddities: list[Finding] = []
        self._document = document
        self._problem: Problem | None = None
        self._runner = JobRunner(self)
        self._runner.finished.connect(self._take)
        self._runner.failed.connect(self._fail)
        self._delay = Delay(self, 250, self._inspect)
        self.setAccessibleName("Problems in the data")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setMinimumHeight(36)
        self.clicked.connect(self._choose)
        self.activated.connect(self._choose)
        document.changed.connect(self._schedule)
        document.replaced.connect(self._forget)
        self._schedule()

    def shutdown(self) -> None:
        self._document.changed.disconnect(self._schedule)
        self._delay.stop()
        self._runner.shutdown()

    def sizeHint(self) -> QSize:
        return QSize(100, round(_SHARE * self.window().height()))

    def _schedule(self) -> None:
        self._runner.abandon()
        if self._problem and self._problem.ids != self._document.problem.ids:
            self._forget()
        self._delay.start()

    def _forget(self) -> None:
        """The findings name their nodes by position, which no longer holds."""
        self._problem, self.causes, self.oddities = None, [], []
        self.clear()
        self.updated.emit()

    def _inspect(self) -> None:
        if (problem := self._document.problem) != self._problem:
            self._runner.start(lambda stop, report: _inspect(problem))

    def _fail(self, error: Exception) -> None:
        raise error

    def _take(self, report: _Report) -> None:
        self._problem, self.causes, self.oddities = report
        self._fill()
        self.updated.emit()

    def _fill(self) -> None:
        self.clear()
        theme = colours()
        for findings, sign in (
            (self.causes, icon("close-octagon", theme.bad)),
            (self.oddities, icon("alert", theme.warning)),
        ):
            for finding in findings:
                self.addItem(QListWidgetItem(sign, finding.text))

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit([*self.causes, *self.oddities][index.row()])

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.count():
            self._fill()


class DataCheck(Fold):
    """The findings under a heading. It takes room only while there are some."""

    def __init__(self, findings: FindingList) -> None:
        super().__init__("Data check")
        self._findings = findings
        # The list is empty for a moment after each change of the nodes.
        self._leave = Delay(self, 800, self.hide)
        self.setContentsMargins(12, 6, 12, 2)
        self.rows.addWidget(findings)
        self.button.setChecked(True)
        findings.updated.connect(self._follow)
        self.hide()

    def _follow(self) -> None:
        if count := self._findings.count():
            self._leave.stop()
            self.remark.setText(counted(count, "finding"))
            self.show()
        else:
            self._leave.start()
