"""What if a hub goes down?"""

from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.outages.card import SurvivalCard
from sahhsc_gui.ui.studies.outages.check import OutageCheck
from sahhsc_gui.ui.studies.outages.window import OutageWindow
from sahhsc_gui.ui.studies.parts import presenter
from sahhsc_gui.ui.studies.plug import Entry, Plug


def plug(bench: Bench) -> Plug:
    check = OutageCheck(bench)
    show = presenter(lambda: OutageWindow(bench, check))
    entry = Entry(
        "What If a Hub Goes &Down?…",
        show,
        "F10",
        "lifebuoy",
        "Take each hub out in turn, and find a recovery",
        lambda: bench.document.network is not None,
    )
    return Plug(check, entry, SurvivalCard(bench, check, show))
