"""Removes from a box what no valid network in it can have.

A *box* is a set of networks, as two matrices of flags: the hubs that each node may use, and the central
hubs that each hub may use. The diagonals say which sites may open; the columns of the others mean nothing.
Once a box holds a single network, these tests are exactly the model's constraints.
"""

from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.survival.compiled.arrays import Day, Sites

EMPTY, SAME, NARROWED = 0, 1, 2
"""What a step has made of a box."""


class View(NamedTuple):
    """What is known of the box that was narrowed last, and room to work in."""

    counts: Ints
    """Of the three lists that follow."""
    hubs: Ints
    """That are or may be open."""
    centrals: Ints
    open_centrals: Ints
    options: Ints
    """For each level and node, the parents that are left."""
    option_counts: Ints
    parent: Ints
    """For each level and node, the only parent that is left, or -1."""
    room: Floats
    """What a hub has left beside the nodes that are sure to use it."""
    offered: Floats
    """The traffic of the other nodes that may use it."""
    rows: Floats
    matrix: Floats

    @staticmethod
    def empty(size: int) -> "View":
        def whole(*shape: int) -> Ints:
            return np.zeros(shape, dtype=np.intp)

        lists = (
            whole(3),
            whole(size),
            whole(size),
            whole(size),
            whole(2, size, size),
            whole(2, size),
            whole(2, size),
        )
        return View(*lists, np.zeros(size), np.zeros(size), np.zeros((5, size)), np.zeros((size, size)))


@inner
def take(box: Flags, level: int, node: int, parent: int) -> None:
    """Tie a node to a hub (level 0), or make it a hub under a central hub (level 1)."""
    for other in range(box.shape[1]):
        box[0, node, other] = other == (node if level else parent)
        if level:
            box[1, node, other] = other == parent


@inner
def _list_options(box: Flags, level: int, node: int, parents: Ints, count: int, view: View) -> int:
    found = 0
    for place in range(count):
        view.options[level, node, found] = parents[place]
        found += box[level, node, parents[place]]
    view.option_counts[level, node] = found
    view.parent[level, node] = view.options[level, node, 0] if found == 1 else -1
    return found


@inner
def _structure(box: Flags, view: View) -> int:
    """Fill the view's lists. A site opens if someone has no other choice."""
    size, result, hubs, centrals, opened = box.shape[1], SAME, 0, 0, 0
    for node in range(size):
        view.centrals[centrals] = node
        centrals += box[0, node, node] and box[1, node, node]
    for node in range(size):
        if box[0, node, node] and _list_options(box, 1, node, view.centrals, centrals, view):
            view.hubs[hubs] = node
            hubs += 1
        else:
            box[0, node, node] = False
    for node in range(size):
        if not _list_options(box, 0, node, view.hubs, hubs, view):
            return EMPTY
    for node in range(size):
        hub = view.parent[0, node]
        central = view.parent[1, node] if hub == node else -1
        if central == node:
            view.open_centrals[opened] = node
            opened += 1
        elif central >= 0 and (view.parent[0, central] != central or view.parent[1, central] != central):
            if not (box[0, central, central] and box[1, central, central]):
                return EMPTY
            take(box, 1, central, central)
            result = NARROWED
        elif hub >= 0 and view.parent[0, hub] != hub:
            take(box, 0, hub, hub)
            result = NARROWED
    view.counts[0], view.counts[1], view.counts[2] = hubs, centrals, opened
    return result


@inner
def _numbers(sites: Sites, box: Flags, view: View) -> int:
    hubs, centrals, open_centrals, open_hubs, result = view.counts[0], view.counts[1], view.counts[2], 0, SAME
    for place in range(hubs):
        open_hubs += view.parent[0, view.hubs[place]] == view.hubs[place]
    too_few = hubs < sites.least_hubs or centrals < sites.least_centrals
    if too_few or open_hubs > sites.most_hubs or open_centrals > sites.most_centrals:
        return EMPTY
    for place in range(hubs):
        hub = view.hubs[place]
        is_open = view.parent[0, hub] == hub
        if not is_open and open_hubs == sites.most_hubs:
            box[0, hub, hub], result = False, NARROWED
        elif box[1, hub, hub] and not (is_open and view.parent[1, hub] == hub):
            if open_centrals == sites.most_centrals:
                box[1, hub, hub], result = False, NARROWED
            elif centrals == sites.least_centrals:
                take(box, 1, hub, hub)
                result = NARROWED
    return result


@inner
def _hub_capacities(day: Day, box: Flags, view: View) -> int:
    size, result, waiting, space = box.shape[1], SAME, 0.0, 0.0
    for place in range(view.counts[0]):
        hub = view.hubs[place]
        view.room[hub], view.offered[hub] = day.hub_room[hub] - day.traffic[hub], 0.0
    for node in range(size):
        hub = view.parent[0, node]
        if hub >= 0 and hub != node:
            view.room[hub] -= day.traffic[node]
    for node in range(size):
        if view.parent[0, node] >= 0:
            if view.room[view.parent[0, node]] < 0:
                return EMPTY
            continue
        waiting += 0.0 if box[0, node, node] else day.traffic[node]
        for place in range(view.option_counts[0, node]):
            hub = view.options[0, node, place]
            traffic = 0.0 if hub == node else day.traffic[node]
            if traffic > view.room[hub]:
                box[0, node, hub], result = False, NARROWED
            else:
                view.offered[hub] += traffic
    for place in range(view.counts[0]):
        space += max(0.0, min(view.room[view.hubs[place]], view.offered[view.hubs[place]]))
    return EMPTY if waiting > space * (1 + 1e-12) else result


@inner
def _crowding(day: Day, box: Flags, view: View) -> int:
    """The hubs that one node may use must hold all the nodes that have no others."""
    size = box.shape[1]
    for node in range(size):
        count, space, crowd = view.option_counts[0, node], 0.0, 0.0
        if count == 1 or count == view.counts[0]:
            continue
        for place in range(count):
            hub = view.options[0, node, place]
            space += min(view.room[hub], view.offered[hub])
        for other in range(size):
            if 1 < view.option_counts[0, other] <= count and not box[0, other, other]:
                inside = True
                for place in range(view.option_counts[0, other]):
                    inside &= box[0, node, view.options[0, other, place]]
                crowd += day.traffic[other] * inside
        if crowd > space * (1 + 1e-12):
            return EMPTY
    return SAME


@inner
def _arrival_rule(day: Day, box: Flags, view: View) -> int:
    """Each node is at a central hub no sooner than by its fastest way there, and likewise on the way out."""
    size, centrals, result = box.shape[1], view.counts[1], SAME
    last_in, last_out, soonest_in, soonest_out = view.rows[0], view.rows[1], view.rows[2], view.rows[3]
    for place in range(centrals):
        last_in[view.centrals[place]] = last_out[view.centrals[place]] = 0.0
    for node in range(size):
        for place in range(centrals):
            soonest_in[view.centrals[place]] = soonest_out[view.centrals[place]] = np.inf
        for place in range(view.option_counts[0, node]):
            hub = view.options[0, node, place]
            for link in range(view.option_counts[1, hub]):
                central = view.options[1, hub, link]
                soonest_in[central] = min(
                    soonest_in[central], day.spoke_in[node, hub] + day.link_in[hub, central]
                )
                soonest_out[central] = min(
                    soonest_out[central], day.spoke_out[node, hub] + day.link_out[hub, central]
                )
        for place in range(centrals):
            far, inbound, outbound = view.centrals[place], np.inf, np.inf
            for link in range(centrals):
                central = view.centrals[link]
                inbound = min(inbound, soonest_in[central] + day.trunk[central, far])
                outbound = min(outbound, day.trunk[far, central] + soonest_out[central])
            last_in[far], last_out[far] = max(last_in[far], inbound), max(last_out[far], outbound)
    for node in range(size):
        for place in range(view.option_counts[0, node]):
            hub, in_time = view.options[0, node, place], False
            for link in range(view.option_counts[1, hub]):
                central = view.options[1, hub, link]
                inbound = day.spoke_in[node, hub] + day.link_in[hub, central]
                outbound = day.spoke_out[node, hub] + day.link_out[hub, central]
                if (
                    max(inbound + last_out[central], max(inbound, last_in[central]) + outbound)
                    <= day.deadline
                ):
                    in_time = True
                elif hub == node or view.parent[0, node] == hub:
                    box[1, hub, central], result = False, NARROWED
            if not in_time:
                box[0, node, hub], result = False, NARROWED
    return result


@inner
def _radius_rule(day: Day, sites: Sites, box: Flags, view: View) -> int:
    size, result, deadline = box.shape[1], SAME, day.deadline
    # For each candidate: the widest other hub, its own radius R, and how far its extent E may go.
    others, radius, longest, widest = view.rows[0], view.rows[1], view.rows[2], view.rows[3]
    candidates = 0
    for node in range(size):
        candidates += sites.may_be_central[node]
    for node in range(size):
        others[node], radius[node], longest[node] = 0.0, 0.0, deadline / 2
        # A hub's radius counts only for candidates other than itself.
        widest[node] = deadline / 2 if candidates > sites.may_be_central[node] else np.inf
    for node in range(size):
        reach, ready = np.inf, day.spoke_in[node, node]
        for place in range(view.option_counts[0, node]):
            hub = view.options[0, node, place]
            reach = min(reach, max(day.spoke_in[node, hub], ready + day.spoke_out[node, hub]))
        for other in range(size):
            if not (box[0, node, other] and box[0, other, other]):
                others[other] = max(others[other], reach)
        central = view.parent[1, node] if view.parent[0, node] == node else -1
        if central >= 0:
            radius[central] = max(radius[central], day.link_in[node, central], day.link_out[node, central])
    for place in range(view.counts[1]):
        central, slack, far = view.centrals[place], np.inf, 0
        is_open = view.parent[0, central] == central and view.parent[1, central] == central
        for other in range(size):
            if sites.may_be_central[other]:
                left = deadline - day.trunk[central, other]
                longest[central] = min(longest[central], left - radius[other] - others[other])
                if is_open:
                    longest[other] = min(longest[other], left - radius[central] - others[central])
                if left - radius[other] < slack:
                    slack, far = left - radius[other], other
        slack -= radius[central]
        for hub in range(size if is_open else 0):
            # A hub's radius counts at both ends of the longest trunk, unless it stands at one of them.
            if hub != central and hub != far:
                widest[hub] = min(widest[hub], slack / 2)
            elif central != far:
                widest[hub] = min(widest[hub], slack - others[hub])
    for node in range(size):
        if sites.may_be_central[node] and 2 * others[node] > deadline:
            return EMPTY
        for place in range(view.option_counts[0, node]):
            hub = view.options[0, node, place]
            if (
                max(day.spoke_in[node, hub], day.spoke_in[node, node] + day.spoke_out[node, hub])
                > widest[hub]
            ):
                box[0, node, hub], result = False, NARROWED
        for place in range(view.option_counts[1, node] if box[0, node, node] else 0):
            central = view.options[1, node, place]
            link = max(radius[central], day.link_in[node, central], day.link_out[node, central])
            if link + others[central] > longest[central]:
                box[1, node, central], result = False, NARROWED
    return result


@inner
def _central_capacities(day: Day, box: Flags, view: View) -> int:
    """Once hubs and links are settled: the flow among placed nodes, and the least that each other adds."""
    size, hubs, result = box.shape[1], view.counts[0], SAME
    for place in range(hubs):
        if view.parent[0, view.hubs[place]] < 0 or view.parent[1, view.hubs[place]] < 0:
            return SAME
    exchanged, least, inside, everywhere = view.matrix, view.rows[0], view.rows[1], view.rows[2]
    for node in range(size):
        everywhere[node] = 0.0
        for place in range(hubs):
            exchanged[node, view.hubs[place]] = 0.0
        for other in range(size):
            if view.parent[0, other] >= 0:
                exchanged[node, view.parent[0, other]] += day.exchange[node, other]
                everywhere[node] += day.exchange[node, other]
    for region in range(view.counts[1]):
        central, load = view.centrals[region], 0.0
        for node in range(size):
            inside[node], least[node] = 0.0, np.inf
            for place in range(hubs):
                inside[node] += exchanged[node, view.hubs[place]] * (
                    view.parent[1, view.hubs[place]] == central
                )
            for place in range(view.option_counts[0, node]):
                hub = view.options[0, node, place]
                added = (
                    everywhere[node] - exchanged[node, hub]
                    if view.parent[1, hub] == central
                    else inside[node]
                )
                least[node] = min(least[node], added)
            # Flow between two placed nodes is seen from both.
            load += least[node] * (0.5 if view.parent[0, node] >= 0 else 1.0)
        if load > day.central_room[central] + 1e-13 * day.total:
            return EMPTY
        for node in range(size):
            for place in range(view.option_counts[0, node]):
                hub = view.options[0, node, place]
                added = (
                    everywhere[node] - exchanged[node, hub]
                    if view.parent[1, hub] == central
                    else inside[node]
                )
                if load + added - least[node] > day.central_room[central] + 1e-13 * day.total:
                    box[0, node, hub], result = False, NARROWED
    return result


@inner
def narrow(day: Day, sites: Sites, is_normal: bool, box: Flags, view: View) -> bool:
    """Repeat all steps, the cheap ones first, until none removes anything. False if the box is empty."""
    result = NARROWED
    while result == NARROWED:
        result = _structure(box, view)
        if result == SAME and is_normal:
            result = _numbers(sites, box, view)
        if result == SAME:
            result = _hub_capacities(day, box, view)
        if result == SAME and is_normal and sites.radius_rule:
            result = _radius_rule(day, sites, box, view)
        if result == SAME and day.deadline < np.inf:
            result = _arrival_rule(day, box, view)
        if result == SAME and day.limits_centrals:
            result = _central_capacities(day, box, view)
        if result == SAME:
            result = _crowding(day, box, view)
    return result == SAME
