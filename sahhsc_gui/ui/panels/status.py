"""The state of the network and the solver, in plain words."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QWidget

from sahhsc_gui.model.assumptions import caveat
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.wording import amount, counted, percent_up
from sahhsc_gui.solver.result import Result
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.panels.column import Note, stack
from sahhsc_gui.ui.plain_text import label, tooltip
from sahhsc_gui.ui.solving import SolveController
from sahhsc_gui.ui.theme import set_style_property


@dataclass(frozen=True)
class Status:
    title: str
    text: str
    tone: Literal["plain", "good", "busy", "warning", "bad"] = "plain"
    sentences: Sequence[str] = ()
    """All of them, where `text` has room for a few."""
    caveat: str = ""
    """The made-up and assumed values that it rests on."""


def describe(document: Document, solver: SolveController) -> Status:
    if not document.problem.size:
        return Status("Nothing to solve yet", "Click on the map to add a few nodes, then press Solve.")
    if solver.current and solver.last and solver.last.preparing:
        text = "It is compiled for this computer, once only. That can take a minute."
        return Status(f"Preparing the solver… {amount(int(solver.seconds))} s", text, "busy")
    if solver.current:
        found = solver.last and solver.last.evaluation and _room_to_improve(solver.last)
        return Status(
            f"Solving… {amount(int(solver.seconds))} s", found or "Looking for a first network.", "busy"
        )
    status = _of_document(document)
    if document.result and _needs_a_deadline(document.evaluation):
        note = "With no deadline, one hub can serve all. Set one to get a faster network."
        status = replace(status, text=f"{status.text}\n\n{note}")
    if document.result and document.result.preparing:
        note = "The solver was still being prepared, which happens once only. Solve again."
        status = replace(status, text=f"{status.text}\n\n{note}")
    if solver.running or solver.discarded:
        fate = "will be" if solver.running else "was"
        note = f"The data changed during the solve, so its result {fate} set aside."
        status = replace(status, text=f"{status.text}\n\n{note}")
    return replace(status, caveat=caveat(document.problem)) if document.result or document.network else status


def _of_document(document: Document) -> Status:
    figures, baseline = document.evaluation, document.project.baseline
    if result := document.result:
        status = _of_result(result)
        if result.network and same_ties(result.network, baseline):
            return replace(status, text=f"{status.text} It is today's network, so nothing need change.")
        return status
    if figures is None:
        return Status("Not solved yet", "Set a deadline if you have one, then press Solve or F5.")
    return _of_baseline(figures) if same_ties(figures.network, baseline) else _of_network(figures)


def same_ties(network: Network, other: Network | None) -> bool:
    """Whatever plans for outages either has."""
    return other is not None and (network.hub_of, network.central_of) == (other.hub_of, other.central_of)


def _needs_a_deadline(figures: Evaluation | None) -> bool:
    if not (figures and figures.valid and figures.problem.size > 1 and len(figures.network.hubs) == 1):
        return False
    parameters = figures.problem.parameters
    return math.isinf(parameters.deadline) and not parameters.prices_flow and parameters.hub_count.most != 1


def _room_to_improve(result: Result) -> str:
    if result.gap is None or not result.bound:
        return "A cheaper network may exist."
    return f"A cheaper network could save {percent_up(result.gap)} at most."


def _some(sentences: Sequence[str], most: int = 2) -> str:
    more = len(sentences) - most
    return "\n\n".join(sentences[:most]) + (f" And {amount(more)} more." if more > 0 else "")


def _of_result(result: Result) -> Status:
    seconds = f"{amount(result.seconds, digits=2)}\N{NO-BREAK SPACE}s"
    if result.error:
        kept = "The best network so far is kept. " if result.evaluation else ""
        return Status("The solver failed", f"{result.error}\n\n{kept}You can still edit and save.", "bad")
    if result.exact:
        return Status("Optimal network", f"None costs less. Proven in {seconds}.", "good")
    if result.status == "optimal":
        title = f"Optimal within {percent_up(result.gap or 0)}"
        return Status(title, f"The search ended at the accepted gap, after {seconds}.", "good")
    if result.status == "feasible":
        return Status("Best network found", f"Stopped after {seconds}. {_room_to_improve(result)}", "good")
    if result.status == "infeasible":
        return Status("No network is possible", _some(result.reasons), "bad", result.reasons)
    return Status(
        "No network found", _some([*result.reasons, "Allow more time, or a later deadline."]), "warning"
    )


def _broken_on_a_normal_day(figures: Evaluation) -> list[str]:
    """Outages have a card of their own, since judging them takes a search."""
    return [violation.text for violation in figures.violations if violation.kind != "outage"]


def _of_network(figures: Evaluation) -> Status:
    if figures.valid:
        return Status("Valid network", "It meets every limit. Solve to see if a cheaper one exists.", "good")
    if broken := _broken_on_a_normal_day(figures):
        return Status(f"This network breaks {counted(len(broken), 'limit')}", _some(broken), "bad", broken)
    outages = [violation.text for violation in figures.violations]
    return Status("Valid on a normal day", "It meets every limit while all hubs work.", "warning", outages)


def _of_baseline(figures: Evaluation) -> Status:
    """It is a fact, and no proposal: what it breaks is no error, and nothing asks for a solve."""
    if broken := _broken_on_a_normal_day(figures):
        text = f"It breaks {counted(len(broken), 'limit')}. {_some(broken, 1)}"
        return Status("Today's network", text, "warning", broken)
    return Status("Today's network", f"It meets every limit{'' if figures.valid else ' of a normal day'}.")


class StatusCard(QFrame):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setObjectName("status")
        self.title, self.text = label(style="title", wrap=True), label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        # A long path in an error must not widen the panel.
        self.text.setMinimumWidth(1)
        self.setAccessibleName("Status")
        self.caveat = Note("caveat")
        self.rows = rows = stack(self, 2)
        rows.setContentsMargins(10, 8, 10, 9)
        rows.addWidget(self.title)
        rows.addWidget(self.text)
        rows.addWidget(self.caveat)

    def show_status(self, status: Status) -> None:
        self.title.setText(status.title)
        self.text.setText(status.text)
        self.caveat.say(status.caveat)
        self.setToolTip(tooltip(_some(status.sentences, 12)) if status.sentences else "")
        self.setAccessibleDescription(f"{status.title}. {status.text} {status.caveat}".strip())
        set_style_property(self, "tone", status.tone)
