"""The dialog that makes up flows by a gravity model."""

import math
from contextlib import suppress

import numpy as np
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QComboBox, QWidget

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.gravity import gravity_flows
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import counted
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.jobs import JobRunner
from sahhsc_gui.ui.numbers import edit_text, parse_number
from sahhsc_gui.ui.tables.clipboard import check_values, read_block, read_numbers
from sahhsc_gui.ui.tables.dialogs import FormDialog
from sahhsc_gui.ui.tables.fields import table_values
from sahhsc_gui.ui.tables.populations import populations

_STEEPEST_DECAY = 10
_POPULATION = "Population of its town"


def _copied_sizes(size: int) -> Floats | None:
    with suppress(InputError):
        block = read_block(QGuiApplication.clipboard().text())
        if (len(block), len(block[0])) == (size, 1):
            copied = read_numbers([row[0] for row in block])[0]
            check_values(copied)
            return None if np.isnan(copied).any() else copied
    return None


def _sizes(problem: Problem) -> dict[str, Floats | None]:
    """What can stand for the size of a node, the likeliest first. None has yet to be looked up."""
    choices: dict[str, Floats | None] = {}
    if (copied := _copied_sizes(problem.size)) is not None:
        choices["The column on the clipboard"] = copied
    if problem.traffic.all():
        choices["Traffic now"] = problem.traffic
    if problem.space == "geographic":
        choices[_POPULATION] = None
    choices["The same for all"] = np.ones(problem.size)
    for key, title in (("hub_capacity", "Hub capacity"), ("hub_cost", "Hub cost")):
        if key in problem.given and np.isfinite(values := table_values(problem, key)).all():
            choices[title] = values
    return choices


class GravityDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, lookups: JobRunner) -> None:
        problem = document.problem
        explanation = (
            "Each flow is in proportion to the sizes of its two nodes, divided by their distance to the "
            f"power of the decay. This replaces the flows of all {counted(problem.size, 'node')}, and marks "
            "them as made up.\nTo use sizes of your own, copy them first: one column, a row for each node."
        )
        super().__init__(parent, "Generate flows", explanation)
        self._document, self._lookups, self._sizes = document, lookups, _sizes(problem)
        self.basis = QComboBox()
        self.basis.addItems(list(self._sizes))
        self.form.addRow("&Size of a node", self.basis)
        now = float(f"{table_values(problem, 'flows').sum():.6g}")
        unit = f" ({problem.units.flow.replace('&', '&&')})" if problem.units.flow else ""
        self._total = self.add_line(f"&Total flow{unit}", edit_text(now or 100 * problem.size))
        self._decay = self.add_line("Distance &decay", "1")
        self._decay.setToolTip("0 ignores distance; 2 keeps most traffic local.")
        lookups.finished.connect(self._take_populations)
        lookups.failed.connect(self._fail)
        self.finished.connect(lookups.abandon)
        self.ask(self._generate)

    def accept(self) -> None:
        if self._sizes[self.basis.currentText()] is not None:
            super().accept()
        elif not self._lookups.running:
            problem = self._document.problem
            self._lookups.start(lambda stop, report: populations(problem))
            self.wait("Looking the towns up…")

    def _take_populations(self, people: Floats) -> None:
        self._sizes[_POPULATION] = people
        self.wait("")
        self.accept()

    def _fail(self, error: Exception) -> None:
        self.wait("")
        if not isinstance(error, InputError):
            raise error
        self.refuse(error)

    def _generate(self) -> None:
        total, decay = parse_number(self._total.text()), parse_number(self._decay.text())
        if not 0 < total < math.inf:
            raise InputError("The total flow must be a finite number above 0.")
        if not 0 <= decay <= _STEEPEST_DECAY:
            raise InputError(f"The decay must lie between 0 and {_STEEPEST_DECAY}.")
        problem, sizes = self._document.problem, self._sizes[self.basis.currentText()]
        assert sizes is not None
        flows = gravity_flows(sizes, problem.distances, total=total, decay=decay)
        if not flows.any():
            raise InputError("These sizes give no flow at all: at least two must be above 0.")
        self._document.edit_problem(
            "Generate flows", problem.with_given("flows", flows).with_made_up("flows")
        )
