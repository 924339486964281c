"""The terms that depend on two nodes at once, bounded by terms of one node each.

Both bounds hold for every network. They are tight at the fractional network that they are given.
"""

import math
from typing import NamedTuple

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.kernels import inner, kernel
from sahhsc_gui.solver.kernels.marks import referenced

SUPPORT = 6
"""The most central hubs that a node's fractions are taken to spread over."""
_SHARPNESS = 5.0
"""Two nodes split their flow more evenly the less their memberships differ, below half of 1 over this."""


@kernel
def share_inner_flows(exchanged: Floats, membership: Floats, possible: Flags, shares: Floats) -> None:
    """For each site (row), deal out the flow between each two nodes that may both belong to it.

    The flow inside the site is then at most the sum of its members' shares. A pair's flow goes to the node
    that is less likely to belong, as that one decides whether it stays inside.
    """
    for site in range(len(shares)):
        belongs, share = membership[site], shares[site]
        for other in range(len(share)):
            if possible[site, other]:
                flows, its = exchanged[other], belongs[other]
                for node in range(len(share)):
                    share[node] += flows[node] * min(1.0, max(0.0, 0.5 + _SHARPNESS * (its - belongs[node])))


class Pairs(NamedTuple):
    flows: Floats
    costs: Floats
    """[0, k, l] is the backbone's cost from k to l, and [1, k, l] that of the way back."""
    order: Ints
    """Each node's possible central hubs, the likeliest first."""
    ranks: Floats
    """In that order, and rising: how unlikely each is."""
    masses: Floats
    """In that order: the node's fractions. They sum to 1."""
    supported: Ints
    """How many fractions of each node are above 0."""
    possible: Ints
    charges: Floats
    """The result: [node, central]."""
    room: Floats
    """[side, central]: the largest charge that the other side's charges so far leave."""
    table: Floats
    """The small transportation problem's costs, and its flows."""
    work: Floats
    """Rows for its two sides' potentials, masses left and distances."""
    trail: Ints


@inner
def _transport(p: Pairs, rows: int, columns: int) -> None:
    """Optimal potentials by successive shortest paths. The bound does not depend on their being exact."""
    cost, flow, work, trail = p.table[0], p.table[1], p.work, p.trail
    row_price, column_price, supply, demand, row_far, column_far = (
        work[0],
        work[1],
        work[2],
        work[3],
        work[4],
        work[5],
    )
    for source in range(rows):
        for _ in range(3 * SUPPORT):
            if supply[source] < 1e-9:
                break
            for column in range(columns):
                column_far[column], trail[2, column] = math.inf, 0
            for row in range(rows):
                row_far[row] = math.inf
            row_far[source], fresh, end = 0.0, 1 << source, -1
            while end < 0:
                nearest = -1
                for column in range(columns):
                    if not trail[2, column]:
                        for row in range(rows):
                            if fresh >> row & 1:
                                far = row_far[row] + cost[row, column] - row_price[row] - column_price[column]
                                if far < column_far[column]:
                                    column_far[column], trail[1, column] = far, row
                        if nearest < 0 or column_far[column] < column_far[nearest]:
                            nearest = column
                if nearest < 0:
                    return
                trail[2, nearest], fresh = 1, 0
                if demand[nearest] > 1e-12:
                    end = nearest
                for row in range(rows):
                    if flow[row, nearest] > 1e-12 and row_far[row] == math.inf:
                        row_far[row], trail[0, row] = column_far[nearest], nearest
                        fresh |= 1 << row
            for row in range(rows):
                row_price[row] += max(0.0, column_far[end] - row_far[row])
            for column in range(columns):
                column_price[column] -= max(0.0, column_far[end] - column_far[column])
            amount, row = min(supply[source], demand[end]), trail[1, end]
            while row != source:
                amount = min(amount, flow[row, trail[0, row]])
                row = trail[1, trail[0, row]]
            supply[source] -= amount
            demand[end] -= amount
            row = trail[1, end]
            flow[row, end] += amount
            while row != source:
                column = trail[0, row]
                flow[row, column] -= amount
                row = trail[1, column]
                flow[row, column] += amount


@inner
def _charge(p: Pairs, node: int, other: int, side: int, central: int, charge: float) -> None:
    """Charge the node for this central hub, and leave the other node only what the pair's cost allows."""
    p.charges[node, central] += charge
    room, there, back = p.room[1 - side], p.costs[0, central], p.costs[1, central]
    sent, received = p.flows[node, other], p.flows[other, node]
    for column in range(len(room)):
        left = sent * there[column] + received * back[column] - charge
        room[column] = left if left < room[column] else room[column]


@kernel
def charge_backbone(pairs: Pairs) -> None:
    """For each pair, charges to its two nodes that never sum to more than its cost on the backbone.

    They start as the duals of the transportation problem between the two nodes' fractions. Every other
    central hub, the likelier first, then gets the largest charge that fits those so far.
    """
    p = referenced(pairs)
    order, work = p.order, p.work
    for first in range(len(order)):
        for second in range(first):
            sent, received = p.flows[first, second], p.flows[second, first]
            if sent + received == 0:
                continue
            rows, columns = p.supported[first], p.supported[second]
            for row in range(rows):
                work[0, row], work[2, row] = 0.0, p.masses[first, row]
                for column in range(columns):
                    one, two = order[first, row], order[second, column]
                    p.table[0, row, column] = sent * p.costs[0, one, two] + received * p.costs[1, one, two]
                    p.table[1, row, column] = 0.0
            for column in range(columns):
                work[1, column], work[3, column] = 0.0, p.masses[second, column]
            if columns == 1:
                for row in range(rows):
                    work[0, row] = p.table[0, row, 0]
            elif rows > 1:
                _transport(p, rows, columns)
            for column in range(p.room.shape[1]):
                p.room[0, column] = p.room[1, column] = math.inf
            row, column = 0, 0
            while row < p.possible[first] or column < p.possible[second]:
                if row < rows or (
                    column >= columns
                    and row < p.possible[first]
                    and (column == p.possible[second] or p.ranks[first, row] < p.ranks[second, column])
                ):
                    central = order[first, row]
                    _charge(p, first, second, 0, central, work[0, row] if row < rows else p.room[0, central])
                    row += 1
                else:
                    central = order[second, column]
                    _charge(p, second, first, 1, central, p.room[1, central])
                    column += 1
