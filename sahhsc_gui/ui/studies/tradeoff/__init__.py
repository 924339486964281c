"""Cost against emissions."""

from sahhsc_gui.studies.tradeoffs import find_tradeoff
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.offers import OfferSearch
from sahhsc_gui.ui.studies.parts import presenter
from sahhsc_gui.ui.studies.plug import Entry, Plug
from sahhsc_gui.ui.studies.tradeoff.window import TradeoffWindow


def plug(bench: Bench) -> Plug:
    search = OfferSearch(bench, find_tradeoff, "carbon_price")
    show = presenter(lambda: TradeoffWindow(bench, search))
    tip = "The networks from the cheapest to the cleanest"
    return Plug(search, Entry("Cost Against &Emissions…", show, "Shift+F8", "leaf", tip))
