"""With `survive` on: whether the shown network survives, and what that costs."""

from collections.abc import Callable
from dataclasses import replace

from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.panels.status import Status
from sahhsc_gui.ui.studies.outages.check import SURVIVES, OutageCheck
from sahhsc_gui.ui.studies.parts import Card, button


class SurvivalCard(Card):
    def __init__(self, bench: Bench, check: OutageCheck, show_outages: Callable[[], None]) -> None:
        see = button("See Each Outage", show_outages, "lifebuoy", "What if a hub goes down? (F10)")
        super().__init__("Survival", see)
        self._bench, self._check = bench, check
        for changed in (bench.document.changed, bench.solver.changed, check.changed):
            changed.connect(self._refresh)

    def _refresh(self) -> None:
        self.say(self._status())

    def _status(self) -> Status | None:
        document, check = self._bench.document, self._check
        if not document.problem.parameters.survive or not document.network or self._bench.solver.current:
            return None
        if not check.lacks_recoveries:
            return replace(SURVIVES, text=document.result.insurance_text if document.result else "")
        status, found = check.status(), check.found
        if found and found.survives is False and not check.pending:
            worst = found.outages[0]
            return replace(status, text=f"Without {document.problem.named(worst.hub)}: {worst.cause}")
        return status
