"""Why there is no network."""

from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.plug import Entry, Plug
from sahhsc_gui.ui.studies.why_not.card import WhyNot


def plug(bench: Bench) -> Plug:
    card = WhyNot(bench)
    tip = "Name the causes, and find changes that give a network"
    entry = Entry("&Why Is There No Network?", card.start, "F4", "lightbulb-on-outline", tip, card.possible)
    return Plug(card.study, entry, card)
