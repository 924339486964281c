"""What the arrival rule would save."""

from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.plug import Entry, Plug
from sahhsc_gui.ui.studies.saving.card import ArrivalSaving


def plug(bench: Bench) -> Plug:
    card = ArrivalSaving(bench)
    tip = "See what the latest arrival rule would save over coverage radii"
    entry = Entry("Try the &Arrival Rule", card.start, "Shift+F7", "piggy-bank-outline", tip, card.possible)
    return Plug(card.study, entry, card)
