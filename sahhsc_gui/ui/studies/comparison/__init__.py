"""Two scenarios side by side."""

from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.parts import StudyWindow, presenter
from sahhsc_gui.ui.studies.plug import Entry, Plug
from sahhsc_gui.ui.studies.study import Study


def plug(bench: Bench) -> Plug:
    study = Study(bench.parent)

    @presenter
    def show() -> StudyWindow:
        from sahhsc_gui.ui.studies.comparison.window import ComparisonWindow

        return ComparisonWindow(bench, study)

    tip = "Compare two scenarios side by side"
    entry = Entry("&Compare Scenarios…", show, "F9", "compare-horizontal", tip, menu="scenarios")
    return Plug(study, entry, keeps=True)
