"""The compiled depth-first search: narrow a subproblem, then divide it in two."""

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.kernels import inner, kernel
from sahhsc_gui.solver.kernels.marks import first
from sahhsc_gui.solver.search.depth_first.layout import (
    CENTRAL,
    CENTRALS,
    HUBS,
    LINKS,
    MAY,
    NEEDED,
    OPEN,
    REGIONS,
    Data,
    Scratch,
    Stack,
)
from sahhsc_gui.solver.search.depth_first.loads import narrow_loads
from sahhsc_gui.solver.search.depth_first.sets import CHANGED, SAME, count_of
from sahhsc_gui.solver.search.depth_first.sites import (
    follow_ties,
    narrow_centrals,
    narrow_roles,
    settle_centrals,
)
from sahhsc_gui.solver.search.depth_first.ties import hubs_to_come, narrow_ties
from sahhsc_gui.solver.search.depth_first.times import limit_times


@inner
def _narrow(d: Data, s: Scratch, sets: Ints, low: Floats, prices: Floats, limit: float) -> bool:
    """For decided central hubs. False if there is no network below the limit."""
    opened = sets[CENTRALS, OPEN]
    if count_of(opened) < d.fewest_centrals or count_of(opened) > d.most_centrals:
        return False
    settle_centrals(d, sets)
    outcome = CHANGED
    while outcome == CHANGED:
        if not follow_ties(d, s, sets):
            return False
        limit_times(d, s, low, opened, opened)
        if not narrow_roles(d, s, sets, limit):
            return False
        outcome = narrow_ties(d, s, sets, low)
        if outcome == SAME and not hubs_to_come(d, s, sets):
            return False
        if outcome == SAME:
            outcome = narrow_loads(d, s, sets, prices)
    return outcome == SAME


@inner
def _next_role(d: Data, s: Scratch, sets: Ints) -> tuple[int, int]:
    """The new hub and its central hub with the most room for their cost; first for a node that needs one."""
    hubs = s.new_hubs
    for node in range(d.nodes):
        if not sets[HUBS, node] & s.open_hubs and count_of(sets[HUBS, node]) < count_of(hubs):
            hubs = sets[HUBS, node]
    best, role = -1.0, (-1, -1)
    while hubs:
        hub = first(hubs)
        hubs &= hubs - 1
        links = sets[LINKS, hub]
        while links:
            central = first(links)
            links &= links - 1
            worth = d.capacity[hub] / (d.role_costs[hub, central] + 1e-300)
            if worth > best:
                best, role = worth, (hub, central)
    return role


@inner
def _divide(d: Data, s: Scratch, taken: Ints, rest: Ints) -> None:
    """Make a decision in `taken` and its opposite in `rest`: on a link, or else a hub, or else a tie."""
    if s.unlinked:
        node = first(s.unlinked)
        taken[REGIONS, node] = 1 << s.option_central[s.favourite[node]]
        rest[REGIONS, node] &= ~taken[REGIONS, node]
    elif s.new_hubs:
        hub, central = _next_role(d, s, taken)
        taken[HUBS, hub], taken[LINKS, hub] = 1 << hub, 1 << central
        rest[LINKS, hub] &= ~(1 << central)
    else:
        node = first(s.untied)
        taken[HUBS, node] = 1 << s.option_hub[s.favourite[node]]
        rest[HUBS, node] &= ~taken[HUBS, node]


@inner
def _duplicate(d: Data, stack: Stack, row: int) -> None:
    old, new = stack[row], stack[row + 1]
    for node in range(max(d.nodes + 1, 3)):
        for kind in range(4):
            new.sets[kind, node], new.low[kind, node] = old.sets[kind, node], old.low[kind, node]
        new.prices[node], new.prices[CENTRAL + node] = old.prices[node], old.prices[CENTRAL + node]


@kernel
def descend(
    data: Data, scratch: Scratch, stack: Stack, height: int, limit: float, steps: int
) -> tuple[int, bool]:
    """Work the stack off, for about so many steps or until a network costs less than the limit.

    Returns the stack's height, and whether the row just above it is such a network.
    """
    d, s = data[0], scratch[0]
    s.steps = 0
    while height and s.steps < steps:
        row = height - 1
        sets, low, prices, above = stack[row].sets, stack[row].low, stack[row].prices, stack[row + 1].sets
        s.steps += 10 * d.nodes
        if sets[CENTRALS, NEEDED]:
            central = narrow_centrals(d, s, sets, low, limit)
            if central < 0:
                height -= 1
                continue
            _duplicate(d, stack, row)
            above[CENTRALS, OPEN], above[CENTRALS, NEEDED] = sets[CENTRALS, OPEN] | 1 << central, 0
            sets[CENTRALS, MAY] &= ~(1 << central)
        elif sets[CENTRALS, MAY] & ~sets[CENTRALS, OPEN]:
            _duplicate(d, stack, row)
            above[CENTRALS, MAY], sets[CENTRALS, NEEDED] = sets[CENTRALS, OPEN], 1
        elif not _narrow(d, s, sets, low, prices, limit):
            height -= 1
            continue
        elif not s.untied | s.unlinked:
            return row, True
        else:
            _duplicate(d, stack, row)
            _divide(d, s, above, sets)
        height += 1
    return height, False
