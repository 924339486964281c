"""Moves that change a tie, a preferred backup, a link or a site of a state."""

import numpy as np

from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.kernels.chance import Chance, uniform
from sahhsc_gui.solver.survival.compiled.arrays import Day, Sites
from sahhsc_gui.solver.survival.compiled.state import Tally


@inner
def _pick(chance: Chance, count: int) -> int:
    return int(uniform(chance) * count)


@inner
def _near(chance: Chance, day: Day, node: int, options: Ints, count: int, draws: int) -> int:
    """The nearest of a few of the options."""
    best = options[_pick(chance, count)]
    for _ in range(draws - 1):
        other = options[_pick(chance, count)]
        best = other if day.spoke_in[node, other] < day.spoke_in[node, best] else best
    return best


@inner
def _relink(day: Day, state: Ints, hub: int) -> None:
    least = np.inf
    for central in range(state.shape[1]):
        if central != hub and state[0, central] == central and state[1, central] == central:
            time = day.link_in[hub, central] + day.link_out[hub, central]
            if time < least:
                least, state[1, hub] = time, central


@inner
def _promote(day: Day, state: Ints, central: int) -> None:
    state[1, central] = central
    for hub in range(state.shape[1]):
        if state[0, hub] == hub and day.link_in[hub, central] < day.link_in[hub, state[1, hub]]:
            state[1, hub] = central


@inner
def _open(day: Day, state: Ints, hub: int, order: Ints) -> None:
    state[1, hub], state[0, hub] = state[1, state[0, hub]], hub
    _relink(day, state, hub)
    room = day.hub_room[hub] - day.traffic[hub]
    for rank in range(len(order)):
        node = order[len(order) - 1 - rank]
        nearer = day.spoke_in[node, hub] < day.spoke_in[node, state[0, node]]
        if nearer and day.traffic[node] <= room:
            state[0, node] = hub
            room -= day.traffic[node]


@inner
def move_node(chance: Chance, day: Day, state: Ints, tally: Tally, order: Ints) -> bool:
    node = _pick(chance, len(order))
    home = state[0, node]
    hub = _near(chance, day, node, tally.hubs, tally.counts[0], 1 + _pick(chance, 1 + tally.counts[0] // 2))
    if home in (node, hub):
        return False
    if tally.load[hub] + day.traffic[node] > day.hub_room[hub] or uniform(chance) < 0.2:
        for _ in range(tally.counts[0]):
            other = _pick(chance, len(order))
            if state[0, other] == hub and other != hub:
                state[0, other] = (
                    home if _pick(chance, 2) else _near(chance, day, other, tally.hubs, tally.counts[0], 3)
                )
                break
    state[0, node] = hub
    return True


@inner
def move_backup(chance: Chance, day: Day, state: Ints, tally: Tally) -> None:
    if _pick(chance, 3):
        node = _pick(chance, state.shape[1])
        state[2, node] = _near(chance, day, node, tally.hubs, tally.counts[0], 2) if _pick(chance, 3) else -1
    else:
        hub = tally.hubs[_pick(chance, tally.counts[0])]
        state[3, hub] = tally.centrals[_pick(chance, tally.counts[1])] if _pick(chance, 2) else -1


@inner
def move_site(
    chance: Chance, day: Day, sites: Sites, state: Ints, tally: Tally, order: Ints, candidates: Ints
) -> int:
    """Change a site or a link. Returns a hub that is still to be closed; else -1, or -2 for no change."""
    size, kind, hub = len(order), _pick(chance, 8), tally.hubs[_pick(chance, tally.counts[0])]
    other = _near(
        chance,
        day,
        hub,
        candidates,
        len(candidates),
        1 if kind == 0 else 1 + _pick(chance, len(candidates) // 2 + 1),
    )
    is_central, is_open = state[1, hub] == hub, state[0, other] == other
    if kind == 0 and not is_open:
        _open(day, state, other, order)
        if sites.two_levels or (sites.may_be_central[other] and not _pick(chance, 4)):
            _promote(day, state, other)
        return -1
    if kind == 1 and not is_central:
        state[1, hub] = tally.centrals[_pick(chance, tally.counts[1])]
        return -1
    if kind == 2 and not is_central and sites.may_be_central[hub]:
        _promote(day, state, hub)
        return -1
    if sites.must_be_central[hub] or kind < 2:
        return -2
    closes = (kind > 3 or sites.two_levels) and not sites.must_be_hub[hub]
    if kind == 2 or kind == 4:
        if is_central and tally.counts[1] <= 2:
            return -2
    else:
        # Another site takes its place.
        if other == hub or (is_central and not sites.may_be_central[other]):
            return -2
        if not is_open and kind == 5 and closes:
            state[1, other] = state[1, hub]
            for node in range(size):
                state[0, node] = other if state[0, node] == hub or node == other else state[0, node]
                state[1, node] = other if state[1, node] == hub else state[1, node]
            return -1
        if not is_open:
            _open(day, state, other, order)
        if is_central:
            _promote(day, state, other)
    if closes:
        return hub
    if not is_central or sites.two_levels:
        return -2
    _relink(day, state, hub)
    for node in range(size):
        if state[0, node] == node and state[1, node] == hub:
            _relink(day, state, node)
    return -1
