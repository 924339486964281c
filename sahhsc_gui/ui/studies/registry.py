"""The studies that the window offers."""

from collections.abc import Callable

from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies import comparison, fastest, saving, stairs, sweep, why_not
from sahhsc_gui.ui.studies.plug import Plug

STUDIES: list[Callable[[Bench], Plug] | None] = [
    fastest.plug,
    stairs.plug,
    sweep.plug,
    None,
    why_not.plug,
    saving.plug,
    comparison.plug,
]
"""In the order of their menu entries and cards. None is a separator in the menu."""
