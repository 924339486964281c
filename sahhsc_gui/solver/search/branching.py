"""Ways to divide a box. The parts together hold all of its networks."""

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.reach import Reach, tightened

_CHILDREN = 8
_STRAY_SHARE = 0.7
"""A stray node decides the branching if at most this share of the candidates can take it."""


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


def next_centrals(reach: Reach) -> tuple[int | None, Ints]:
    """Candidates of which one must open, and the stray node that makes it so, if any."""
    undecided = np.flatnonzero(reach.box.undecided)
    if reach.strays and reach.instance.timing.stretches:
        node, candidates = reach.strays[0]
        if len(candidates) <= _STRAY_SHARE * len(undecided):
            return node, candidates[reach.box.central_may[candidates]]
    return None, undecided


def open_for(reach: Reach, box: Box, central: int, stray: int | None) -> Box:
    """The part of `box` in which this candidate opens, for the stray. The rest stays in `box`."""
    part = box.copy()
    part.open_central(central)
    if stray is None:
        box.central_may[central] = False
        return part
    stretch = reach.instance.timing.stretches[0]
    hubs = reach.hubs[reach.hosts(stray)[:, np.searchsorted(reach.centrals, central)]]
    lengths = stretch.links[hubs, central] + (0 if stretch.spokes is None else stretch.spokes[stray, hubs])
    measure = stretch.first + central
    part.low[measure], box.high[measure] = max(box.low[measure], lengths.min()), lengths.min() - 1
    return part


def split_centrals(reach: Reach, bounds: Floats, order: Floats) -> list[Box]:
    """Open each of the first candidates by `order`, and keep the rest in one box."""
    stray, candidates = next_centrals(reach)
    candidates = candidates[np.argsort(order[candidates], kind="stable")]
    rest, parts = reach.box.copy(), []
    for central in candidates[:_CHILDREN].tolist():
        parts.append(open_for(reach, rest, central, stray))
        parts[-1].bound = max(rest.bound, bounds[central])
    if len(candidates) > _CHILDREN:
        rest.bound = max(rest.bound, bounds[candidates[_CHILDREN:]].min())
        parts.append(rest)
    return parts


def settled(reach: Reach, random: np.random.Generator, aim: Floats | None, links: Ints | None = None) -> Reach | None:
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
        if not (narrowed := tightened(instance, box, links)):
            return None
        found = narrowed
    return found
