"""Solving for lists of parameter values."""

from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.parts import presenter
from sahhsc_gui.ui.studies.plug import Entry, Plug
from sahhsc_gui.ui.studies.study import Study
from sahhsc_gui.ui.studies.sweep.window import SweepWindow


def plug(bench: Bench) -> Plug:
    study = Study(bench.parent)
    show = presenter(lambda: SweepWindow(bench, study))
    return Plug(study, Entry("&Sweep…", show, "F8", "chart-line", "Solve for lists of parameter values"))
