"""Today's network: the saving against it, and the commands that set it."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QCheckBox

from sahhsc_gui.model.breakdown import emissions_text
from sahhsc_gui.model.saving import Saving
from sahhsc_gui.model.wording import amount, percent
from sahhsc_gui.ui.actions import action
from sahhsc_gui.ui.canvas.editor import MapEditor
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.panels.status import Status, StatusCard, same_ties


def _emissions(saving: Saving) -> str:
    today, then, problem = saving.baseline.emissions, saving.proposal.emissions, saving.proposal.problem
    if not today:
        return ""
    if amount(today, digits=6) == amount(then, digits=6):
        return "Emissions stay the same."
    change = emissions_text(abs(then - today), problem.units.emissions)
    return f"Emits {change} {'less' if then < today else 'more'} ({percent(abs(then / today - 1))})."


def _title(saving: Saving) -> str:
    if not saving.amount:
        return "Costs the same"
    # A line must not break inside the unit.
    unit = saving.proposal.problem.units.cost.replace("/", "/\N{WORD JOINER}")
    size = amount(abs(saving.amount), unit)
    if saving.amount < 0:
        return f"Costs {size} more"
    return f"{'Saves' if saving.proposal.valid else 'Would save'} {size}"


def _against(saving: Saving) -> str:
    today = f"today's {amount(saving.baseline.cost.total)}"
    if not saving.share:
        return f"Against {today}."
    return f"{percent(abs(saving.share))} {'below' if saving.share > 0 else 'above'} {today}."


class SavingCard(StatusCard):
    def __init__(self, editor: MapEditor) -> None:
        super().__init__()
        self.setAccessibleName("Saving against today's network")
        font = self.title.font()
        font.setPointSizeF(1.35 * font.pointSizeF())
        self.title.setFont(font)
        self.changes = QCheckBox("Show the changes on the map")
        self.changes.setToolTip("Sites to open and close, and nodes that move to another hub")
        self.changes.clicked.connect(editor.show_changes)
        editor.changes_switched.connect(self.changes.setChecked)
        self.rows.addWidget(self.changes)
        self.hide()

    def show_saving(self, saving: Saving | None) -> None:
        if saving:
            text = "\n".join(
                filter(None, [_against(saving), saving.digest, _emissions(saving), saving.caveat])
            )
            gains = saving.amount > 0 and saving.proposal.valid
            self.show_status(Status(_title(saving), text, "busy" if gains else "plain", saving.sentences))
        self.setVisible(saving is not None)


class BaselineActions(QObject):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.set = action(
            self, "Set as Toda&y's Network", self._set, icon="flag-outline",
            tip="Make this network the baseline that every other is compared with",
        )  # fmt: skip
        self.restore = action(
            self, "&Back to Today's Network", self._restore, tip="Put the baseline on the map, to see or edit"
        )
        self.remove = action(self, "For&get Today's Network", self._remove, tip="Remove the baseline")
        self.all = [self.set, self.restore, self.remove]
        document.changed.connect(self._refresh)
        self._refresh()

    def _set(self) -> None:
        self._document.edit(
            "Set today's network", self._document.project.with_baseline(self._document.network)
        )

    def _restore(self) -> None:
        self._document.edit_network("Go back to today's network", self._document.project.baseline)

    def _remove(self) -> None:
        self._document.edit("Forget today's network", self._document.project.with_baseline(None))

    def _refresh(self) -> None:
        network, baseline = self._document.network, self._document.project.baseline
        shown = network is not None and same_ties(network, baseline)
        self.set.setEnabled(network is not None and not shown)
        self.restore.setEnabled(baseline is not None and not shown)
        self.remove.setEnabled(baseline is not None)
