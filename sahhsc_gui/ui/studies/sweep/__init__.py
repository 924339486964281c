"""Solving for lists of parameter values."""

from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.parts import StudyWindow, presenter
from sahhsc_gui.ui.studies.plug import Entry, Plug
from sahhsc_gui.ui.studies.study import Study


def plug(bench: Bench) -> Plug:
    study = Study(bench.parent)

    @presenter
    def show() -> StudyWindow:
        from sahhsc_gui.ui.studies.sweep.window import SweepWindow

        return SweepWindow(bench, study)

    return Plug(study, Entry("&Sweep…", show, "F8", "chart-line", "Solve for lists of parameter values"))
