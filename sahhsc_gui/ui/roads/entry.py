"""The menu entry. The dialog, and all that talks to a network, is imported only when it is chosen."""

from PySide6.QtGui import QAction

from sahhsc_gui.ui.actions import action
from sahhsc_gui.ui.bench import Bench


def road_times_action(bench: Bench) -> QAction:
    def ask() -> None:
        from sahhsc_gui.ui.roads.dialog import RoadsDialog

        if bench.finish_typing():
            RoadsDialog(bench.document, bench.say, bench.parent).open()

    tip = "Fill the times and distances from a routing server that you name"
    return action(bench.parent, "Road &Times…", ask, icon="road-variant", tip=tip)
