"""Two scenarios side by side."""

from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.comparison.window import ComparisonWindow
from sahhsc_gui.ui.studies.parts import presenter
from sahhsc_gui.ui.studies.plug import Entry, Plug
from sahhsc_gui.ui.studies.study import Study


def plug(bench: Bench) -> Plug:
    study = Study(bench.parent)
    show = presenter(lambda: ComparisonWindow(bench, study))
    tip = "Compare two scenarios side by side"
    entry = Entry("&Compare Scenarios…", show, "F9", "compare-horizontal", tip, menu="scenarios")
    return Plug(study, entry, keeps=True)
