"""The studies that the window offers."""

from collections.abc import Callable

from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies import (
    comparison,
    fastest,
    hub_count,
    outages,
    saving,
    stairs,
    sweep,
    tradeoff,
    why_not,
)
from sahhsc_gui.ui.studies.plug import Plug

STUDIES: list[Callable[[Bench], Plug] | None] = [
    fastest.plug,
    hub_count.plug,
    stairs.plug,
    tradeoff.plug,
    sweep.plug,
    outages.plug,
    None,
    why_not.plug,
    saving.plug,
    comparison.plug,
]
"""In the order of their menu entries and cards. None is a separator in the menu."""
