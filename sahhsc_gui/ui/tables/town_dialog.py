"""Finding the towns that pasted names mean. It asks about every name that is not sure."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QComboBox, QFormLayout, QScrollArea, QWidget

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.wording import amount, counted
from sahhsc_gui.places import CREDIT, Query, Town, describe, locate_all
from sahhsc_gui.ui.jobs import JobRunner
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.tables.dialogs import FormDialog
from sahhsc_gui.ui.tables.town_paste import Towns

_Found = tuple[dict[Query, Town], dict[Query, dict[str, Town]]]
"""The sure towns, and for each other name the towns on offer, by their descriptions."""
_MOST_QUESTIONS = 40
_CHOOSE, _LEAVE_OUT = "Choose…", "Leave it out"


def _look_up(queries: Sequence[Query]) -> _Found:
    matches = dict(zip(queries, locate_all(queries), strict=True))
    unsure = {query: match for query, match in matches.items() if not match.town}
    if len(unsure) > _MOST_QUESTIONS:
        raise InputError(
            f"{amount(len(unsure))} of the {counted(len(matches), 'name')} are unknown or have namesakes. "
            "Copy a column Country with them, or Latitude and Longitude."
        )
    offers = {query: {describe(town): town for town in match.candidates} for query, match in unsure.items()}
    return {query: match.town for query, match in matches.items() if match.town}, offers


class TownDialog(FormDialog):
    def __init__(
        self, parent: QWidget, queries: Sequence[Query], lookups: JobRunner, place: Callable[[Towns], None]
    ) -> None:
        super().__init__(parent, "Place the Towns", f"{CREDIT}.")
        self._sure: dict[Query, Town] | None = None
        self._offers: dict[Query, dict[str, Town]] = {}
        self.boxes: dict[Query, QComboBox] = {}
        lookups.finished.connect(self._take)
        lookups.failed.connect(self._fail)
        self.finished.connect(lookups.abandon)
        lookups.start(lambda stop, report: _look_up(queries))
        self.ask(lambda: place(self._chosen()))
        self.wait(f"Looking up {counted(len(queries), 'name')}…")

    def _take(self, found: _Found) -> None:
        self._sure, self._offers = found
        self.wait("")
        if self._offers:
            self._show_questions(len(self._sure))
        else:
            self.accept()

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            self.reject()
            raise error
        self.wait("Nothing was pasted.")
        self.refuse(error)

    def _show_questions(self, sure: int) -> None:
        found = f"Found {counted(sure, 'town')}. " if sure else ""
        self.introduction.setText(f"{found}Which are meant by these names?\n{CREDIT}.")
        questions = QWidget()
        rows = QFormLayout(questions)
        rows.setContentsMargins(0, 0, 0, 0)
        for query, towns in self._offers.items():
            box = self.boxes[query] = QComboBox()
            box.addItems([_CHOOSE, *towns, _LEAVE_OUT] if towns else [f"Unknown: {_LEAVE_OUT.lower()}"])
            box.setAccessibleName(f"The town that {query.name} means")
            rows.addRow(label(", ".join(filter(None, [query.name[:40], query.country[:20]]))), box)
        area, size = QScrollArea(widgetResizable=True), questions.sizeHint()
        area.setWidget(questions)
        area.setMinimumSize(min(size.width() + 24, 720), min(size.height() + 8, 300))
        self.form.insertRow(1, area)
        next(iter(self.boxes.values())).setFocus()

    def _chosen(self) -> Towns:
        for query, box in self.boxes.items():
            if box.currentText() == _CHOOSE:
                box.setFocus()
                raise InputError(f"Choose a town for “{query.name[:40]}”, or leave it out.")
        answers = {query: self._offers[query].get(box.currentText()) for query, box in self.boxes.items()}
        return {**(self._sure or {}), **answers}
