"""How many hubs?"""

from sahhsc_gui.studies.hub_counts import find_hub_counts
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.hub_count.window import HubCountWindow
from sahhsc_gui.ui.studies.offers import OfferSearch
from sahhsc_gui.ui.studies.parts import button, presenter
from sahhsc_gui.ui.studies.plug import Entry, Plug


def plug(bench: Bench) -> Plug:
    search = OfferSearch(bench, find_hub_counts, "hub_count")
    show = presenter(lambda: HubCountWindow(bench, search))
    tip = "The cost for each number of hubs"
    beside = button("Compare", show, "chart-bar", f"How many hubs? {tip} (F3)")
    return Plug(search, Entry("How Many &Hubs?…", show, "F3", "chart-bar", tip), beside={"hub_count": beside})
