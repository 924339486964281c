"""Sets up the branch and bound, for the whole problem or around one network, and reads its networks."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from sahhsc_gui.model.arrays import TOLERANCE, Flags
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network, Recovery
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.survival.arrays import Arrays, network_of
from sahhsc_gui.solver.survival.bounding import Prices
from sahhsc_gui.solver.survival.branching import Stack, explore
from sahhsc_gui.solver.survival.narrowing import View
from sahhsc_gui.solver.survival.reports import Box, Report


def _packed(flags: Flags, bound: float) -> Box:
    return Box(bound, np.packbits(flags).tobytes())


def _allowed_choices(arrays: Arrays) -> Flags:
    sites = arrays.sites
    itself = np.eye(len(sites.may_be_hub), dtype=bool)
    ties = sites.may_be_hub & (itself | ~sites.must_be_hub[:, None])
    links = sites.may_be_central & (itself | ~(sites.must_be_central[:, None] | sites.two_levels))
    return np.array([ties, links])


def whole_box(arrays: Arrays) -> Box:
    return _packed(_allowed_choices(arrays), 0.0)


def box_of_sites(arrays: Arrays, network: Network) -> Box:
    """The networks with the same hubs and the same central hubs."""
    flags, nodes = _allowed_choices(arrays), np.arange(len(network.hub_of))
    for level, sites in enumerate((network.hubs, network.central_hubs)):
        is_open = np.isin(nodes, sites)
        flags[level] &= is_open & ((nodes[:, None] == nodes) | ~is_open[:, None])
    return _packed(flags, 0.0)


def box_around(arrays: Arrays, network: Network, seed: int) -> Box:
    """The networks that differ only in the nodes and sites of a few hubs near each other, and in links."""
    random, hub_of = np.random.default_rng(seed), np.array(network.hub_of)
    hubs, nodes = np.array(network.hubs), np.arange(len(hub_of))
    nearest = np.argsort(arrays.normal.spoke_in[random.choice(nodes), hubs], kind="stable")
    is_kept = ~np.isin(hub_of, hubs[nearest[: random.integers(2, 6)]])
    flags = _allowed_choices(arrays)
    flags[0, is_kept] &= hub_of[is_kept, None] == nodes
    stays_central = is_kept & np.isin(nodes, network.central_hubs)
    flags[1, stays_central] &= nodes[stays_central, None] == nodes
    return _packed(flags, 0.0)


def explored(
    problem: Problem,
    arrays: Arrays,
    boxes: Sequence[Box],
    cost: float,
    steps: int,
    completed: Callable[[Network], Network | None],
) -> Report:
    """Search the boxes, the first one first, for networks cheaper than `cost`.

    `completed` finds the recoveries that a network lacks, or proves that one does not exist.
    """
    size, height, best = problem.size, len(boxes), None
    stack = _stack(size, boxes)
    views, prices = (
        (View.empty(size), View.empty(size)),
        Prices.empty(size, with_shares=arrays.costs.prices_flow),
    )
    site_order = np.argsort(
        -(problem.traffic if arrays.costs.prices_flow else problem.hub_capacity), kind="stable"
    )
    while height and steps:
        cutoff = cost * (1 - TOLERANCE / 2)
        height, steps, found = explore(*arrays[:4], site_order, stack, views, prices, height, cutoff, steps)
        if not found:
            break
        network = network_of(views[0].parent)
        recoveries = tuple(Recovery(hub, network_of(stack.recoveries[hub])) for hub in network.hubs)
        figures = evaluate(problem, replace(network, recoveries=recoveries))
        if figures.cost.total < cost and (
            whole := figures.network if figures.valid else completed(figures.network)
        ):
            best, cost = whole, figures.cost.total
    return Report(best, tuple(map(_packed, stack.boxes[:height], stack.bounds[:height].tolist())))


def _stack(size: int, boxes: Sequence[Box]) -> Stack:
    # A box is stacked on another only by a choice, and each node has two as a site, a link and a tie.
    depth = len(boxes) + 4 * size + 2
    stack = Stack(
        np.zeros((depth, 2, size, size), dtype=bool),
        np.zeros(depth),
        np.zeros((2 * size + 2, 2, size, size), dtype=bool),
        np.zeros((size, 2, size), dtype=np.intp),
        np.zeros(2, dtype=np.intp),
    )
    for place, box in enumerate(reversed(boxes)):
        stack.boxes[place].flat = np.unpackbits(np.frombuffer(box.packed, np.uint8), count=2 * size**2)
        stack.bounds[place] = box.bound
    return stack
