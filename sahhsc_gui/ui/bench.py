"""What a part that works on the project is handed, in place of the main window."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from sahhsc_gui.model.project import Project
from sahhsc_gui.solver.result import Result
from sahhsc_gui.ui.canvas.editor import MapEditor
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.panels.findings import FindingList
from sahhsc_gui.ui.solving import SolveController


@dataclass(frozen=True)
class Bench:
    document: Document
    solver: SolveController
    map: MapEditor
    findings: FindingList
    parent: QWidget
    """Owns the dialogs and the background work."""
    finish_typing: Callable[[], bool]
    """Puts what is being typed into the project. False if a parameter is refused."""
    say: Callable[[str], None]
    """A line for the status bar."""
    shared_actions: Sequence[QAction] = ()
    """Undo, Save and the like, whose keys also work in a window of its own."""

    def adopt(self, text: str, project: Project, result: Result | None = None) -> None:
        """One undo step. `result` is the solve that gave the network, if it was of exactly this problem."""
        self.document.edit(text, project, result)
        self.map.recolour()
