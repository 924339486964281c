"""Keeps the outages of the shown network up to date, while anything needs them."""

from PySide6.QtCore import QSignalBlocker

from sahhsc_gui.model.network import Network
from sahhsc_gui.studies.outages import Outages, find_outages
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.jobs import Delay
from sahhsc_gui.ui.panels.status import Status, same_ties
from sahhsc_gui.ui.studies.study import Study

SURVIVES = Status("Survives the loss of any one hub", "", "good")
_REST_MILLISECONDS = 300
"""Edits in a row, and the steps of a drag, start only one check."""


class OutageCheck(Study):
    """With `survive` on, the recoveries that it finds go onto the network, which is valid only with them."""

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench.parent)
        self._bench, self._document = bench, bench.document
        self._network: Network | None = None
        """The one that the latest work was about."""
        self._watched = False
        self._rest = Delay(self, _REST_MILLISECONDS, self._catch_up)
        self._document.changed.connect(self._follow)
        bench.solver.changed.connect(self._rest.request)
        self.finished.connect(self._rest.request)
        self._follow()

    @property
    def found(self) -> Outages | None:
        """So far, for the shown network."""
        found: Outages | None = self.latest if self._is_current else None
        return found

    @property
    def pending(self) -> bool:
        return self.running or not self._is_current

    @property
    def _is_current(self) -> bool:
        document, network = self._document, self._network
        return (
            network is not None and self.problem == document.problem and same_ties(network, document.network)
        )

    def watch(self, watched: bool) -> None:
        """While watched, it follows the network even with `survive` off."""
        self._watched = watched
        if watched and (self.stopped or self.error):
            self.restart()
        self._catch_up()

    def restart(self) -> None:
        problem, network, options = self._document.problem, self._document.network, self._bench.solver.options
        if not network:
            return
        self._network = network
        # Nobody asked for it, so it must not bring the result's panel to the front.
        with QSignalBlocker(self):
            self.begin(
                problem,
                lambda stop, report: find_outages(problem, network, options, on_progress=report, stop=stop),
            )
        self.changed.emit()

    def shutdown(self) -> None:
        self._rest.timeout.disconnect()
        super().shutdown()

    def status(self) -> Status:
        found = self.found
        if self.pending:
            return Status("Taking each hub out in turn…", "", "busy")
        if not found or found.error:
            return Status("The outages could not be studied", (found and found.error) or self.error, "bad")
        if found.survives:
            return SURVIVES
        if found.survives is None:
            advice = "The search was stopped." if self.stopped else "Allow more time under Solver."
            return Status("Not known to survive", f"{found.headline} {advice}", "warning")
        return Status("Does not survive every outage", found.headline, "bad")

    def _follow(self) -> None:
        if self.problem is not None and not self._is_current:
            self.forget()
        self._rest.start()

    def _catch_up(self) -> None:
        document, found = self._document, self.found
        if self._bench.map.gesture:
            self._rest.start()
        elif not self._is_current:
            if self._watched or (self.lacks_recoveries and not self._bench.solver.current):
                self.restart()
        elif found and not self.running and self.lacks_recoveries and found.network != document.network:
            document.supplement(found.network)

    @property
    def lacks_recoveries(self) -> bool:
        figures = self._document.evaluation
        if not figures or not figures.problem.parameters.survive:
            return False
        return any(violation.kind == "outage" for violation in figures.violations)
