"""The report's opening where there is a baseline: the saving, and what must change for it."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from sahhsc_gui.exports.changes import site_changes
from sahhsc_gui.exports.report.network import on_time
from sahhsc_gui.exports.svg_map import draw_map
from sahhsc_gui.exports.text import decimals_of, raised
from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.maps.highlights import changes_from
from sahhsc_gui.model.evaluation import Cost, Evaluation
from sahhsc_gui.model.saving import Saving
from sahhsc_gui.model.wording import fixed, percent
from sahhsc_gui.studies.comparison import mean_delivery_time

_TALLEST = 0.88
"""The map may fill the first page, as long as there is room for a warning."""


class _Row(NamedTuple):
    title: str
    unit: str
    texts: tuple[str, str, str]
    total: bool = False


def baseline_contents(saving: Saving, drawing: Drawing, width: int) -> dict[str, Any]:
    changes, today = saving.changes, saving.baseline
    moves = defaultdict(list)
    for move in changes.moved:
        moves[move.second, move.first].append(move.node)
    highlights = changes_from(today.network, drawing)
    return {
        "changes_map": draw_map(
            drawing, "Map of the changes", width, highlights=highlights, tallest=_TALLEST
        ),
        "against_today": list(_rows(saving)),
        "on_time_today": on_time(today),
        "site_changes": list(site_changes(saving)),
        "node_counts": [np.bincount(e.hub_of, minlength=e.problem.size) for e in (today, saving.proposal)],
        "moves": sorted(moves.items()),
    }


def _rows(saving: Saving) -> Iterator[_Row]:
    both, problem = (saving.baseline, saving.proposal), saving.proposal.problem
    units, parameters = problem.units, problem.parameters

    def row(title: str, unit: str, read: Callable[[Evaluation], float]) -> _Row:
        return _Row(title, unit, _texts(*map(read, both)))

    def cost_row(title: str, read: Callable[[Cost], float], total: bool = False) -> _Row:
        today, proposed = (figures.cost for figures in both)
        return _Row(title, units.cost, _texts(read(today), read(proposed), today.total), total)

    yield cost_row("Sites", lambda cost: cost.hubs + cost.central_hubs)
    yield cost_row("Links", lambda cost: cost.hub_links + cost.central_links)
    if parameters.transport_rate:
        yield cost_row("Transport", lambda cost: cost.transport)
    if parameters.carbon_price and parameters.counts_emissions:
        yield cost_row("Carbon", lambda cost: cost.carbon)
    yield cost_row("Total cost", lambda cost: cost.total, total=True)
    if problem.sent.any():
        yield row(f"Cost per {units.one_flow}", units.money, lambda e: e.cost_per_unit or 0.0)
    if parameters.counts_emissions:
        yield row("Emissions", units.emissions, lambda e: e.emissions)
    today, proposed = map(on_time, both)
    if today:
        old, new = (100.0 * (figures.share_within(parameters.deadline) or 0) for figures in both)
        points = f"{'+' if new > old else '−'}{fixed(abs(new - old), 1)} points"
        yield _Row("Delivered on time", "", (today, proposed, "the same" if today == proposed else points))
    yield row("Average delivery", units.time, mean_delivery_time)
    decimals = decimals_of(max(figures.max_delivery_time for figures in both))
    yield row("Slowest delivery", units.time, lambda e: raised(e.max_delivery_time, decimals))
    yield row("Hubs", "", lambda e: len(e.network.hubs))
    if parameters.levels == 3:
        yield row("Central hubs among them", "", lambda e: len(e.network.central_hubs))


def _texts(today: float, proposed: float, whole: float = 0.0) -> tuple[str, str, str]:
    """The two values and the change, with the decimals of the `whole`. A count needs no percentage."""
    is_count = isinstance(today, int)
    decimals = 0 if is_count else decimals_of(max(today, proposed, whole))
    size, sign = abs(proposed - today), "+" if proposed > today else "−"
    share = f" ({sign}{percent(size / today)})" if today and not is_count else ""
    change = "the same" if math.isclose(today, proposed) else sign + fixed(size, decimals) + share
    return fixed(today, decimals), fixed(proposed, decimals), change
