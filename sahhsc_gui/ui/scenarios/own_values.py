"""The count of a scenario's own values, with Reset and Apply to All."""

from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from sahhsc_gui.model.wording import counted, isolated
from sahhsc_gui.ui.actions import action
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.jobs import Delay
from sahhsc_gui.ui.plain_text import label


class OwnValues(QWidget):
    """It shows only while there are some."""

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self.count = label(style="own")
        self.count.setToolTip("Values that differ from the first scenario's. The tables show them in bold.")
        self.reset = action(
            self, "Reset Its &Own Values", self._reset,
            tip="Take the first scenario's values wherever this one has its own",
        )  # fmt: skip
        self.apply_to_all = action(
            self, "&Apply Its Own Values to All", self._apply_to_all,
            tip="Give all scenarios this one's own values",
        )  # fmt: skip
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 12, 0)
        row.addWidget(self.count)
        for entry, words in ((self.reset, "Reset"), (self.apply_to_all, "Apply to All")):
            entry.setIconText(words)
            button = QToolButton()
            button.setObjectName("link")
            button.setDefaultAction(entry)
            row.addWidget(button)
        # Counting compares whole matrices, so the map is drawn first.
        bench.document.changed.connect(Delay(self, 100, self._refresh).start)
        self._refresh()

    def _refresh(self) -> None:
        project = self._bench.document.project
        count = project.own_count if project.active else 0
        self.count.setText(counted(count, "own value"))
        self.reset.setEnabled(count > 0)
        self.apply_to_all.setEnabled(count > 0)
        self.setVisible(count > 0)

    def _reset(self) -> None:
        if self._bench.finish_typing():
            project = self._bench.document.project
            self._bench.document.edit("Reset own values", project.with_reset())
            self._bench.say(f"This scenario has the values of “{isolated(project.scenarios[0].name)}” again.")

    def _apply_to_all(self) -> None:
        if self._bench.finish_typing():
            self._bench.document.edit(
                "Apply to all scenarios", self._bench.document.project.with_applied_to_all()
            )
            self._bench.say("All scenarios have these values now.")
