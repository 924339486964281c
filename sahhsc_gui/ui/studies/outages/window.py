"""The hubs, ranked by the harm that their loss does, and each such day on the map."""

import math
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.wording import amount, amount_down, amount_up, percent
from sahhsc_gui.studies.outages import OUTAGE_HEADER, Outage, Outages, outage_rows
from sahhsc_gui.ui.actions import action
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.panels.status import Status
from sahhsc_gui.ui.studies.outages.check import OutageCheck
from sahhsc_gui.ui.studies.parts import Card, StudyWindow, button, small_map, split
from sahhsc_gui.ui.studies.table import Cell, RowTable


class OutageWindow(StudyWindow):
    def __init__(self, bench: Bench, check: OutageCheck) -> None:
        super().__init__(bench, "What If a Hub Goes Down?", check)
        self.check = check
        self._listed: Outages | None = None
        self._chosen_id: str | None = None
        """The hub that the user picked. Until there is one, the worst is shown."""
        self.table = RowTable("Outages, the most harmful first")
        self.plan = RowTable("Backups on that day")
        self.day_card = Card("That day")
        self.map = small_map("Map of that day", ("No nodes yet", "Add some in the main window."))
        self.again_button = button("Study &Again", check.restart, "play", "Study again (F5)")
        self.export_button = button("&Export…", self._export, "export-variant", "As a workbook or CSV")
        self.keep_button = button(
            "&Keep the Plan",
            self._keep,
            "check",
            "Save the backups with the network, for the report and the workbook",
        )
        self.design_button = button(
            "&Design to Survive",
            self._design,
            "lifebuoy",
            "Find the cheapest network that survives the loss of any one hub",
        )
        self.addAction(action(self, "Study Again", self.again_button.click, "F5"))
        self.table.picked.connect(self._pick)
        self.finished.connect(lambda: check.watch(False))
        self._lay_out()
        self.table.setFocus()

    def _lay_out(self) -> None:
        day = QWidget()
        column = QVBoxLayout(day)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.day_card)
        column.addWidget(self.plan, 1)
        both = split(split(self.table, day, 0.47, Qt.Orientation.Vertical), self.map, 0.5)
        top, foot, rows = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.card, 1)
        top.addWidget(self.again_button)
        top.addWidget(self.stop_button)
        foot.addWidget(self.export_button)
        foot.addStretch(1)
        foot.addWidget(self.design_button)
        foot.addWidget(self.keep_button)
        rows.addLayout(top)
        rows.addWidget(both, 1)
        rows.addLayout(foot)

    def present(self) -> None:
        self.check.watch(True)
        super().present()

    @property
    def chosen(self) -> Outage | None:
        return (
            next((o for o in self._listed.outages if o.hub == self.table.key), None) if self._listed else None
        )

    def refresh(self) -> None:
        check, document = self.check, self.document
        found = check.found
        settled = found if not check.pending else None
        self.card.say(self._status())
        self.stop_button.setVisible(check.running)
        self.again_button.setVisible(not check.pending and not (found and found.decided))
        self.export_button.setEnabled(settled is not None)
        self.design_button.setVisible(settled is not None and settled.survives is False)
        is_kept = settled is not None and settled.network == document.network
        self.keep_button.setVisible(not document.problem.parameters.survive)
        self.keep_button.setEnabled(bool(settled and settled.network.recoveries) and not is_kept)
        self.keep_button.setText(
            "Plan Kept" if is_kept and settled and settled.network.recoveries else "&Keep the Plan"
        )
        if found is not self._listed:
            self._list(found)
        self._show_day()

    def _status(self) -> Status:
        problem = self.document.problem
        if not self.document.network:
            return Status("There is no network yet", "Solve first, or draw one on the map.")
        parameters, status = problem.parameters, self.check.status()
        terms = f"In an outage, sites may carry {percent(parameters.outage_overload, 0)} of their capacity"
        if (deadline := parameters.deadline * parameters.outage_delay) < math.inf:
            terms += f", and delivery may take {amount_down(deadline, problem.units.time)}"
        if (found := self.check.found) and found.survives is False and status.text == found.headline:
            status = replace(status, title=found.headline.rstrip("."), text="")
        return replace(status, text=f"{status.text} {terms}.".strip())

    def _list(self, found: Outages | None) -> None:
        self._listed, chosen = found, self._chosen_id
        self.table.restart(
            ["Hub that is out", "Recovers", "Late", "Left over", "Transport"], numeric=(2, 3, 4)
        )
        if not found:
            return
        self.table.add((outage.hub, self._cells(outage)) for outage in found.outages)
        hubs = {found.normal.problem.ids[outage.hub]: outage.hub for outage in found.outages}
        self.table.pick(hubs.get(chosen or "", found.outages[0].hub))
        self._chosen_id = chosen

    def _cells(self, outage: Outage) -> list[Cell]:
        flows = [amount(flow) if flow else "" for flow in (outage.late_flow, outage.left_over)]
        return [outage.normal.problem.title(outage.hub), outage.answer, *flows, outage.extra_transport_text]

    def _pick(self) -> None:
        if outage := self.chosen:
            self._chosen_id = outage.normal.problem.ids[outage.hub]
            self._show_day()

    def _show_day(self) -> None:
        outage, document = self.chosen, self.document
        normal = outage.normal if outage else document.evaluation
        is_new = self.map.drawing.problem.ids != document.problem.ids
        self.map.show_network(normal.problem if normal else document.problem, normal)
        if is_new:
            self.map.fit()
        self.day_card.say(_day_status(outage) if outage else None)
        self.plan.restart(["Node", "Backup hub", "Backup central hub"])
        if not outage:
            self.map.end_outage()
            return
        self.map.show_outage(outage.hub, outage.day)
        title = outage.normal.problem.title
        self.plan.add((node, [title(node), title(hub), ""]) for node, hub in outage.backup_hubs.items())
        self.plan.add((hub, [title(hub), "", title(up)]) for hub, up in outage.backup_central_hubs.items())

    def _keep(self) -> None:
        document = self.document
        if self.bench.finish_typing() and (found := self.check.found):
            result = document.result
            if result and result.network:
                result = replace(result, evaluation=evaluate(document.problem, found.network))
            document.edit("Keep the outage plan", document.project.with_network(found.network), result)

    def _design(self) -> None:
        if self.bench.finish_typing():
            problem = self.document.problem.with_parameters(survive=True)
            self.document.edit_problem("Survive the loss of a hub", problem)
            self.close()
            self.bench.solver.solve()

    def _export(self) -> None:
        if found := self.check.found:
            self.export_rows("outages", OUTAGE_HEADER, outage_rows(found))


def _day_status(outage: Outage) -> Status:
    problem = outage.normal.problem
    title = f"Without {problem.named(outage.hub)}"
    if outage.recovers and outage.day:
        text = f"The slowest delivery takes {amount_up(outage.day.max_delivery_time, problem.units.time)}."
        if (extra := outage.extra_cost) is not None:
            size = amount(abs(extra), problem.units.cost)
            text += f" Transport costs {size} {'less' if extra < 0 else 'more'} than on a normal day."
        return Status(f"{title}: the network recovers", text, "good")
    effort = f"The map shows the best effort, with {outage.damage}." if outage.day and outage.damage else ""
    text = f"{outage.cause} {effort}".strip()
    if outage.recovers is None:
        return Status(f"{title}: undecided", text, "plain", outage.reasons)
    return Status(f"{title}: there is no recovery", text, "bad", outage.reasons)
