"""The Assignments table, into which a network can be pasted."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox

from sahhsc_gui.files.importing.network_table import ALL_CENTRAL, NoCentralHubs, pasted_network
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.network import Network
from sahhsc_gui.ui.canvas.editor import MapEditor
from sahhsc_gui.ui.panels.listing_rows import assignments
from sahhsc_gui.ui.panels.listings import ListingView
from sahhsc_gui.ui.panels.status import same_ties
from sahhsc_gui.ui.plain_text import message_box, show_error


class AssignmentsView(ListingView):
    def __init__(self, editor: MapEditor) -> None:
        super().__init__(editor, "Assignments", assignments)
        self._document = editor.document
        self.hint = "Press Solve or F5, or paste today's network here: a row for each node, with its hub."

    def paste(self) -> None:
        self._read(QGuiApplication.clipboard().text())

    def _read(self, text: str, centrals: str | None = None) -> None:
        try:
            network = pasted_network(text, self._document.problem, self._document.network, centrals)
        except NoCentralHubs:
            question = (
                "The pasted rows name no central hubs. Are all the hubs central?\n\n"
                "If not, add a third column with each hub's central hub."
            )
            self._ask(question, {"All Are Central": partial(self._read, text, ALL_CENTRAL)})
        except InputError as error:
            show_error(self, str(error))
        else:
            self._place(network)

    def _place(self, network: Network) -> None:
        """Today's network is never replaced unasked."""
        baseline = self._document.project.baseline
        if baseline is None or same_ties(network, baseline):
            self._adopt(network, network)
        else:
            answers = {
                "Compare with It": partial(self._adopt, network, baseline),
                "Replace It": partial(self._adopt, network, network),
            }
            self._ask("The project already has today's network. What is the pasted one for?", answers)

    def _adopt(self, network: Network, baseline: Network) -> None:
        project = self._document.project.with_network(network).with_baseline(baseline)
        self._document.edit("Paste a network", project)

    def _ask(self, question: str, answers: Mapping[str, Callable[[], None]]) -> None:
        box = message_box(self, QMessageBox.Icon.Question, question)
        for text, call in answers.items():
            # Queued, so that this box has closed before the next question opens.
            button = box.addButton(text, box.ButtonRole.AcceptRole)
            button.clicked.connect(lambda _=False, call=call: QTimer.singleShot(0, self, call))
        box.addButton(box.StandardButton.Cancel)
        box.open()
