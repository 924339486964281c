"""The registered studies of one window: their menu entries, and stopping them all."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction

from sahhsc_gui.ui.actions import action
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.parts import StudyWindow
from sahhsc_gui.ui.studies.plug import Entry, Plug
from sahhsc_gui.ui.studies.registry import STUDIES


class Studies(QObject):
    changed = Signal()
    """One of them began, reported or ended."""
    card_wanted = Signal()
    """One that reports on a card began."""

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench.parent)
        self._bench = bench
        self.plugs: list[Plug] = []
        self.entries: dict[str, list[QAction | None]] = {"studies": [], "scenarios": []}
        """For each menu."""
        self._actions: list[tuple[QAction, Entry]] = []
        for make in STUDIES:
            if make:
                self._add(make(bench))
            else:
                self.entries["studies"].append(None)
        for changed in (bench.document.changed, bench.solver.changed, self.changed):
            changed.connect(self._refresh)
        self._refresh()

    @property
    def running(self) -> bool:
        return any(plug.study.running for plug in self.plugs)

    def stop(self) -> None:
        for plug in self.plugs:
            plug.study.stop()

    def wind_up(self) -> None:
        """Put what was found so far into the project."""
        for plug in self.plugs:
            if plug.keeps:
                plug.study.finish_now()

    def shutdown(self) -> None:
        # All are told before any is waited for, so that they end side by side.
        self._bench.solver.stop()
        self.stop()
        for plug in self.plugs:
            plug.study.shutdown()
        for window in self._bench.parent.findChildren(StudyWindow):
            window.hide()

    def _add(self, plug: Plug) -> None:
        entry = plug.entry

        def call() -> None:
            if self._bench.finish_typing():
                entry.call()

        made = action(self, entry.text, call, entry.key, icon=entry.icon, tip=entry.tip)
        self.plugs.append(plug)
        self.entries[entry.menu].append(made)
        self._actions.append((made, entry))
        plug.study.changed.connect(self.changed)
        if plug.card:
            plug.study.began.connect(self.card_wanted)

    def _refresh(self) -> None:
        for made, entry in self._actions:
            made.setEnabled(bool(self._bench.document.problem.size) and entry.possible())
