"""How fast we can promise."""

from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.fastest.card import FastestCard
from sahhsc_gui.ui.studies.plug import Entry, Plug


def plug(bench: Bench) -> Plug:
    card = FastestCard(bench)
    tip = "Find the smallest deadline that has a network, and use it"
    entry = Entry("&Fastest Deadline", card.start, "F6", "speedometer", tip)
    return Plug(card.study, entry, card, beside={"deadline": card.button})
