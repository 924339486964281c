"""What speed costs."""

from functools import cache

from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.plug import Entry, Plug
from sahhsc_gui.ui.studies.stairs.search import StairsSearch
from sahhsc_gui.ui.studies.stairs.window import StairsWindow


def plug(bench: Bench) -> Plug:
    search = StairsSearch(bench)
    window = cache(lambda: StairsWindow(bench, search))

    def show() -> None:
        window().present()
        if not search.staircases:
            search.search()

    tip = "The staircase of cost against the deadline, under both rules"
    return Plug(search, Entry("What Speed &Costs…", show, "F7", "stairs-down", tip), keeps=True)
