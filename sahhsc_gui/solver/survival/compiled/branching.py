"""Depth-first branch and bound over sites, links and ties, which drops a box if an outage has no recovery.

The loss of a hub is a box too: whoever may use that hub may use any other. For a single network this
box holds exactly its recoveries.
"""

from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.kernels import inner, kernel
from sahhsc_gui.solver.kernels.marks import referenced
from sahhsc_gui.solver.survival.compiled.arrays import Costs, Day, Sites
from sahhsc_gui.solver.survival.compiled.bounding import Prices, fixed_bound
from sahhsc_gui.solver.survival.compiled.narrowing import View, narrow, take
from sahhsc_gui.solver.survival.compiled.sharing import Shares, shared_bound

_BOX_WORK = 1000
"""What any box costs, in the units of work: about one for each turn of an innermost loop."""
_RECOVERY_STEPS = 500
"""For one outage of a single network. What they leave open goes to the engine."""


class Stack(NamedTuple):
    boxes: Flags
    bounds: Floats
    outage_boxes: Flags
    recoveries: Ints
    """For each hub of a single network, the parents on that day, as far as the search for them got."""
    liked: Flags
    """For each level, the sites that are tried open first. The others are tried closed first."""
    memory: Ints
    """The hub whose loss failed last, a turn that passes through the others, and the work spent on them."""


@inner
def _copy(source: Flags, target: Flags) -> None:
    for level in range(2):
        for node in range(source.shape[1]):
            for parent in range(source.shape[1]):
                target[level, node, parent] = source[level, node, parent]


@inner
def _divide(boxes: Flags, top: int, level: int, node: int, parent: int, taken_first: bool) -> None:
    """Of the box at the top and a copy above it, one takes the choice and the other loses it."""
    _copy(boxes[top], boxes[top + 1])
    boxes[top + 1 - taken_first, level, node, parent] = False
    take(boxes[top + taken_first], level, node, parent)


@inner
def _site_choice(box: Flags, view: View, level: int, order: Ints) -> int:
    for rank in range(len(order)):
        site = order[rank]
        is_open = view.parent[0, site] == site and view.parent[level, site] == site
        if box[0, site, site] and box[level, site, site] and not is_open:
            return site
    return -1


@inner
def _choice(day: Day, box: Flags, view: View, order: Ints) -> tuple[int, int, int]:
    """The level, node and parent to divide by: central hubs, hubs, links, ties. Node -1 if all is set."""
    for level in (1, 0):
        site = _site_choice(box, view, level, order)
        if site >= 0:
            return level, site, site
    for level in (1, 0):
        node, weight = -1, -1.0
        for other in range(len(order)):
            if view.parent[level, other] < 0 and (level == 0 or box[0, other, other]):
                urgency = (day.traffic[other] + 1e-3 * day.total) / (view.option_counts[level, other] - 1)
                if urgency > weight:
                    node, weight = other, urgency
        if node >= 0:
            parent = view.options[level, node, 0]
            for place in range(view.option_counts[level, node]):
                other = view.options[level, node, place]
                parent = other if day.spoke_in[node, other] < day.spoke_in[node, parent] else parent
            return level, node, parent
    return 0, -1, -1


@inner
def _may_recover(
    day: Day, sites: Sites, box: Flags, lost: int, stack: Stack, view: View, order: Ints, steps: int
) -> bool:
    """False only if no network of the box has a recovery from that loss."""
    size, top, boxes = box.shape[1], 0, stack.outage_boxes
    for level in range(2):
        for node in range(size):
            for parent in range(size):
                moves = box[level, node, lost] and box[level, parent, parent]
                boxes[0, level, node, parent] = parent != lost and (moves or box[level, node, parent])
    for _ in range(steps):
        stack.memory[2] += _BOX_WORK + size * (size + view.counts[0] * view.counts[1])
        if not narrow(day, sites, False, boxes[top], view):
            top -= 1
            if top < 0:
                return False
            continue
        level, node, parent = _choice(day, boxes[top], view, order)
        if node < 0 or steps == 1:
            break
        _divide(boxes, top, level, node, parent, True)
        top += 1
    return True


@inner
def _may_survive(
    day: Day,
    sites: Sites,
    box: Flags,
    stack: Stack,
    view: View,
    outage_view: View,
    order: Ints,
    is_single: bool,
) -> bool:
    """The loss that failed last comes first; then one more in turn, or for a single network all of them."""
    for test in range(1 + (view.counts[0] if is_single else 1)):
        stack.memory[1] += test > 0
        lost = view.hubs[stack.memory[1] % view.counts[0]] if test else stack.memory[0]
        if view.parent[0, lost] != lost or (test and lost == stack.memory[0]):
            continue
        steps = _RECOVERY_STEPS if is_single else 1
        if not _may_recover(day, sites, box, lost, stack, outage_view, order, steps):
            stack.memory[0] = lost
            return False
        for node in range(len(order) if is_single else 0):
            stack.recoveries[lost, 0, node] = outage_view.parent[0, node]
            stack.recoveries[lost, 1, node] = outage_view.parent[1, node]
    return True


@kernel
def explore(
    normal: Day,
    outage: Day,
    sites: Sites,
    costs: Costs,
    order: Ints,
    stack: Stack,
    views: tuple[View, View],
    prices: Prices,
    shares: Shares,
    height: int,
    cutoff: float,
    work: int,
    patience: int,
) -> tuple[int, int, bool]:
    """Work the stack down. Returns its height, the work left, and whether it stopped at a single network.

    That network is valid, below `cutoff`, not known to fail, and in the first view. With a `patience`
    above 0, a choice of sites is given up after that many boxes: such a search proves nothing.
    """
    normal, outage, sites = referenced(normal), referenced(outage), referenced(sites)
    costs, stack, prices, shares = (
        referenced(costs),
        referenced(stack),
        referenced(prices),
        referenced(shares),
    )
    view, outage_view = referenced(views[0]), referenced(views[1])
    sites_height, sites_boxes = height, 0
    while height and work > 0:
        if height <= sites_height:
            sites_boxes = 0
        elif 0 < patience < sites_boxes:
            height = sites_height
            continue
        height -= 1
        box, bound, is_open = stack.boxes[height], stack.bounds[height], False
        for turn in range(3):
            is_open = bound < cutoff and narrow(normal, sites, True, box, view)
            work -= _BOX_WORK + len(order) * (len(order) + 2 * view.counts[0] * view.counts[1])
            if not is_open or turn == 2:
                break
            lower, narrowed = fixed_bound(normal, outage, sites, costs, box, view, prices, cutoff)
            bound = max(bound, lower)
            if costs.prices_flow and bound < cutoff < np.inf:
                lower, also_narrowed, pairs = shared_bound(costs, box, view, shares, cutoff)
                bound, narrowed, work = max(bound, lower), narrowed or also_narrowed, work - pairs
            if not narrowed:
                break
        if not is_open or bound >= cutoff:
            continue
        level, node, parent = _choice(normal, box, view, order)
        is_open = not sites.survives or _may_survive(
            outage, sites, box, stack, view, outage_view, order, node < 0
        )
        work, stack.memory[2] = work - stack.memory[2], 0
        if not is_open:
            continue
        if node < 0:
            return height, work, True
        if node != parent:
            sites_height, sites_boxes = sites_height if sites_boxes else height, sites_boxes + 1
        stack.bounds[height] = stack.bounds[height + 1] = bound
        _divide(stack.boxes, height, level, node, parent, node != parent or stack.liked[level, node])
        height += 2
    return height, work, False
