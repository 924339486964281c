"""Ways to divide a box. The parts together hold all of its networks."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.search.bounding.propagation import propagated
from sahhsc_gui.solver.search.bounding.reach import Reach
from sahhsc_gui.solver.search.bounding.remote import remote_nodes
from sahhsc_gui.solver.search.box import UNDECIDED, Box

_CHILDREN = 8
"""The candidates after these stay together in one box, which a better network often closes whole."""
_FEW_TAKE = 0.7
"""A remote node decides the branching if at most this share of the candidates can take it."""


def split_at(box: Box, measure: int, value: float) -> tuple[Box, Box]:
    """The networks whose measure is at most the value, and those above it."""
    below, above = box.copy(), box.copy()
    below.high[measure], above.low[measure] = value, value + 1
    return below, above


def split_measure(reach: Reach) -> list[Box]:
    """Halve the least certain of the measures that overshoot the deadline most."""
    box = reach.box
    _, measures = reach.instance.timing.worst(box)
    measure = max(measures, key=lambda m: (box.high[m] - box.low[m]) * measures.count(m))
    values = reach.values(measure)
    if not len(values):
        return []
    # Each part is narrowed to values that occur, so the halving ends.
    middle = (values.min() + values.max()) // 2
    parts = []
    for side in (values[values > middle], values[values <= middle]):
        if len(side):
            parts.append(part := box.copy())
            part.low[measure], part.high[measure] = side.min(), side.max()
    return parts


def split_hub(box: Box, hub: int) -> list[Box]:
    opened, closed = box.copy(), box.copy()
    opened.hub_open[hub], closed.hub_may[hub] = True, False
    return [closed, opened]


class CentralChoice(NamedTuple):
    """Central hubs and candidates, of which one must take a remote node, or else open at all."""

    centrals: Ints
    needs: Floats | None = None
    """What the node asks of each one's first measure."""
    node: int | None = None

    def parts(self, reach: Reach, rest: Box, place: int) -> list[Box]:
        """The parts of `rest` in which this one does it. The other networks stay in `rest`."""
        part, central, timing = rest.copy(), int(self.centrals[place]), reach.instance.timing
        may_be_widest = part.widest == UNDECIDED and timing.radius and timing.radius.exempt(part)[central]
        part.open_central(central)
        if self.needs is None:
            rest.central_may[central] = False
        else:
            measure = timing.region_measures[0].first + central
            part.low[measure], rest.high[measure] = self.needs[place], self.needs[place] - 1
        return [part, replace(part.copy(), widest=central)] if may_be_widest else [part]


def next_choice(reach: Reach) -> CentralChoice:
    """For the remote node that has the fewest, among those that no open central hub is sure to reach."""
    box, centrals = reach.box, reach.centrals
    if reach.instance.timing.region_measures:
        kind = reach.instance.timing.region_measures[0]
        needs = remote_nodes(reach).needs(kind)
        sure = (needs <= box.low[kind.first + centrals]) & box.central_open[centrals]
        takes = np.isfinite(needs) & box.central_may[centrals]
        shares = np.where(sure.any(axis=1), np.inf, takes.sum(axis=1) / box.central_may.sum())
        row = int(shares.argmin())
        if shares[row] <= _FEW_TAKE:
            return CentralChoice(
                centrals[takes[row]], needs[row, takes[row]], int(remote_nodes(reach).nodes[row])
            )
    return CentralChoice(np.flatnonzero(box.undecided))


def split_centrals(reach: Reach, bounds: Floats, order: Floats) -> list[Box]:
    """One part for each of the first choices by `order`, and one for the rest."""
    choice = next_choice(reach)
    places = np.argsort(order[choice.centrals], kind="stable")
    rest, parts = reach.box.copy(), []
    for place in places[:_CHILDREN].tolist():
        for part in choice.parts(reach, rest, place):
            part.bound = max(rest.bound, bounds[choice.centrals[place]])
            parts.append(part)
    if len(places) > _CHILDREN:
        rest.bound = max(rest.bound, bounds[choice.centrals[places[_CHILDREN:]]].min())
        parts.append(rest)
    return parts


def settled(
    reach: Reach, random: np.random.Generator, aim: Floats | None, links: Ints | None = None
) -> Reach | None:
    """Some part of a box with decided central hubs in which every allowed tie is in time.

    Measures are fixed one by one, near `aim` where it has a value, or else anywhere.
    """
    instance, box, found = reach.instance, reach.box.copy(), reach
    while (worst := instance.timing.worst(box))[0] > 0:
        free = [measure for measure in worst[1] if box.low[measure] < box.high[measure]]
        if not free:
            return None
        measure = free[random.integers(len(free))]
        low, high = box.low[measure], box.high[measure]
        aimed = aim is not None and not np.isnan(aim[measure])
        value = aim[measure] if aim is not None and aimed else low + (high - low) * random.uniform(0.1, 0.9)
        box.low[measure] = box.high[measure] = np.floor(min(max(value, low), high))
        if not (narrowed := propagated(instance, box, links)):
            return None
        found = narrowed
    return found
