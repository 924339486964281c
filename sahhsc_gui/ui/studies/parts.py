"""The pieces that the studies' panels and windows share."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from sahhsc_gui.model.assumptions import caveat
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.ui.actions import Key, action
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.canvas.layers import DEFAULT_LAYERS, Layer
from sahhsc_gui.ui.canvas.view import MapView
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.numbers import display_text
from sahhsc_gui.ui.panels.status import Status, StatusCard
from sahhsc_gui.ui.plain_text import show_error
from sahhsc_gui.ui.studies.study import Study
from sahhsc_gui.ui.theme import set_icon

RULE_NAMES = {"arrival": "Latest arrival", "radius": "Coverage radii"}
_FILTERS = {"Workbook (*.xlsx)": "xlsx", "CSV (*.csv)": "csv"}


def with_unit(value: float, unit: str, digits: int = 4) -> str:
    return f"{display_text(value, digits)} {unit}".strip()


def titled(words: str, unit: str) -> str:
    return f"{words} ({unit})" if unit else words


def moving_costs(figures: Evaluation) -> list[str]:
    """A sentence each on transport and emissions, where they are counted."""
    units = figures.problem.units
    parts = (
        ("Transport", figures.cost.transport, units.cost),
        ("Emissions", figures.emissions, units.emissions),
    )
    return [f"{words}: {with_unit(value, unit)}." for words, value, unit in parts if value]


def button(text: str, call: Callable[[], object], icon: str = "", tip: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.clicked.connect(lambda: call())
    made.setToolTip(tip)
    if icon:
        set_icon(made, icon)
    return made


def small_map(name: str, hint: tuple[str, str]) -> MapView:
    view = MapView()
    view.setAccessibleName(name)
    view.set_layers(DEFAULT_LAYERS - {Layer.HUB_RADII, Layer.CENTRAL_RADII})
    view.empty_hint = hint
    return view


def split(
    first: QWidget, second: QWidget, share: float, way: Qt.Orientation = Qt.Orientation.Horizontal
) -> QSplitter:
    """`share` is that of the first."""
    splitter = QSplitter(way, childrenCollapsible=False)
    splitter.addWidget(first)
    splitter.addWidget(second)
    # More than there is room for, so that only their ratio counts.
    splitter.setSizes([round(4000 * share), round(4000 * (1 - share))])
    return splitter


class Card(StatusCard):
    """A status with buttons under it, hidden while there is nothing to say."""

    def __init__(self, name: str, *buttons: QWidget) -> None:
        super().__init__()
        self.setAccessibleName(name)
        rows = self.layout()
        assert isinstance(rows, QVBoxLayout)
        self.rows = rows
        rows.setSpacing(4)
        for each in buttons:
            rows.addWidget(each)
        self.hide()

    def say(self, status: Status | None) -> None:
        if status:
            self.show_status(status)
            self.text.setVisible(bool(status.text))
        self.setVisible(status is not None)


class _StatusOfWindow(Card):
    """A window of its own must say for itself what its figures rest on."""

    def __init__(self, document: Document) -> None:
        super().__init__("Status")
        self._document = document

    def say(self, status: Status | None) -> None:
        super().say(status and replace(status, caveat=caveat(self._document.problem)))


class StudyWindow(QDialog):
    """Stays open beside the main window. Closing it stops its work, and keeps what was found."""

    def __init__(self, bench: Bench, title: str, study: Study) -> None:
        super().__init__(bench.parent, Qt.WindowType.Window)
        self.bench, self.document, self.study = bench, bench.document, study
        self.setWindowTitle(title)
        self.resize(min(1240, bench.parent.width() - 60), min(760, bench.parent.height() - 90))
        self.stop_button = button("Stop", study.stop, "stop", "Keep what was found so far (Shift+F5)")
        self.card = _StatusOfWindow(self.document)
        self.addActions(bench.shared_actions)
        self.addAction(action(self, "Close", self.close, Key.Close))
        self.finished.connect(study.stop)
        self.document.changed.connect(self._follow)
        study.changed.connect(self._follow)

    def present(self) -> None:
        self.show()
        self.refresh()
        self.raise_()
        self.activateWindow()

    def refresh(self) -> None:
        raise NotImplementedError

    def lay_out_beside_map(
        self,
        start: QWidget,
        chart: QWidget,
        table: QWidget,
        view: MapView,
        foot: tuple[QWidget, QLabel, QWidget],
    ) -> None:
        """A chart over a table, the map beside them, and at the foot a caption between two buttons."""
        both = split(split(chart, table, 0.58, Qt.Orientation.Vertical), view, 0.56)
        top, bottom, rows = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.card, 1)
        top.addWidget(start)
        top.addWidget(self.stop_button)
        for part, stretch in zip(foot, (0, 1, 0), strict=True):
            bottom.addWidget(part, stretch)
        foot[1].setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        rows.addLayout(top)
        rows.addWidget(both, 1)
        rows.addLayout(bottom)

    def _follow(self) -> None:
        if self.isVisible():
            self.refresh()

    def export_rows(self, stem: str, header: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        def write(name: str) -> None:
            # The workbook's library is slow to load, so the start does without it.
            from sahhsc_gui.exports.rows import write_rows

            try:
                write_rows(name, header, rows)
            except InputError as error:
                show_error(self, str(error))
            else:
                self.bench.say(f"Exported to {name}")

        path = self.document.path
        dialog = QFileDialog(self, "Export", str(path.parent if path else Path.home()))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setNameFilters(list(_FILTERS))
        dialog.setDefaultSuffix("xlsx")
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(_FILTERS[chosen]))
        dialog.selectFile(f"{path.stem}-{stem}" if path else stem)
        dialog.fileSelected.connect(write)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()


def presenter(build: Callable[[], StudyWindow]) -> Callable[[], None]:
    """Shows a window that is built when first asked for, so that it does not slow the start."""
    window = cache(build)
    return lambda: window().present()
