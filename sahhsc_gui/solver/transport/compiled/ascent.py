"""Moving the prices so that the bound rises, and what each choice would add to it."""

import math

from sahhsc_gui.solver.kernels import inner, kernel
from sahhsc_gui.solver.kernels.marks import referenced
from sahhsc_gui.solver.transport.compiled.arrays import (
    BOUND,
    ENTRY,
    STEP,
    Ascent,
    Penalties,
    Relaxation,
)
from sahhsc_gui.solver.transport.compiled.knapsack import (
    is_tied,
    solve_role,
    tie_cost,
)
from sahhsc_gui.solver.transport.compiled.lagrangian import (
    evaluate_prices,
    list_keen,
    price_regions,
)


@inner
def _take_slope(r: Relaxation, a: Ascent, weight: float) -> None:
    """By how much the hubs' choices break each priced rule. They also count for the averages, by `weight`."""
    size, width = r.backbone.shape
    slope, centrals = a.slope, 0
    for place in range(len(slope)):
        slope[place] = place < size
    for hub in range(len(a.value)):
        if not a.chosen[hub]:
            continue
        column = a.role[hub]
        central = column == r.column[hub]
        a.roles[hub, column] += weight
        centrals += central
        if central and r.central_capacity[column] < math.inf:
            slope[size + 1 + column] -= r.central_capacity[column]
        for node in range(size):
            share = a.taken[hub, node]
            if r.undecided_centrals:
                slope[size + 1 + width * (node + 1) + column] += share - central
            if share > 0:
                slope[node] -= share
                slope[size + 1 + column] += share * (r.touching[node, column] - r.inside[hub, node])
                a.ties[hub, node] += weight * share
                a.regions[node, column] += weight * share
    too_many = a.trial[size] > 0 or (a.trial[size] == 0 and centrals > r.most_centrals)
    too_few = a.trial[size] < 0 or centrals < r.least_centrals
    slope[size] = centrals - (r.most_centrals if too_many else r.least_centrals if too_few else centrals)


@inner
def _prepare(r: Relaxation, a: Ascent) -> None:
    size = len(r.sent)
    for place in range(len(a.trial)):
        a.trial[place] = a.prices[place]
    for hub in range(len(a.value)):
        for node in range(size):
            lowest, inside = math.inf, r.inside[hub, node]
            if r.spokes[hub, node] < math.inf:
                sent, received = r.sent[node] - inside, r.received[node] - inside
                for column in range(r.first[hub], r.last[hub]):
                    cost = (
                        sent * r.up[hub, column] + received * r.down[hub, column] + r.backbone[node, column]
                    )
                    lowest = min(lowest, cost if r.fixed[hub, column] < math.inf else math.inf)
            a.floor[hub, node] = r.spokes[hub, node] + lowest


@inner
def _fill_penalties(r: Relaxation, a: Ascent, out: Penalties, gap: float) -> None:
    """From the hubs' last choices. What would lift the bound by `gap` keeps an infinite penalty."""
    size, count, worst = len(r.sent), 0, -math.inf
    for hub in range(len(a.value)):
        count += a.chosen[hub]
        if a.chosen[hub] and not r.is_open[hub]:
            worst = max(worst, a.value[hub])
    displaced = worst if count >= r.most_hubs else max(worst, 0.0)
    replacement = a.figures[ENTRY] if count <= r.least_hubs else min(a.figures[ENTRY], 0.0)
    highest_relief = price_regions(r, a)
    for hub in range(len(a.value)):
        out.closing[hub] = replacement - a.value[hub] if a.chosen[hub] else 0.0
        paid = a.value[hub] if a.chosen[hub] else displaced
        if a.value[hub] - paid >= gap:
            continue
        keen = list_keen(r, a, hub, highest_relief)
        for column in range(r.first[hub], r.last[hub]):
            if r.fixed[hub, column] == math.inf:
                continue
            whole = solve_role(r, a, hub, column, keen, paid + gap) - paid
            if whole >= gap:
                continue
            out.roles[hub, column] = whole
            rent, fractional = a.knapsack[0], a.knapsack[1] - paid
            for node in range(size):
                cost = tie_cost(r, a, hub, column, node) + rent * r.traffic[node]
                penalty = whole if is_tied(r, hub, node) else max(whole, fractional + cost)
                out.ties[hub, node] = min(out.ties[hub, node], penalty)
                out.regions[node, column] = min(out.regions[node, column], penalty)
                out.detours[node, column] = min(out.detours[node, column], cost + max(whole, 0.0) / size)


_MEMORY = 0.2
"""The newest slope's share of the direction. A small one steadies the ascent, a large one turns it faster."""
_LONGER, _SHORTER = 1.1, 0.98
"""How the step changes after a gain, and after none. It holds steady if about one step in five gains."""
_REACH = 0.1
"""A step aims at most this share above the bound, so that a poor cutoff does no harm."""
_OVERSHOOT = 1.5
"""And at most at this multiple of the gap, and a little: steps at the cutoff itself would never pass it."""


@kernel
def ascend(
    relaxation: Relaxation, ascent: Ascent, penalties: Penalties, steps: int, cutoff: float, size: float
) -> None:
    """Subgradient steps with momentum, until the bound reaches `cutoff`; then the penalties.

    `size` is about what a network costs.
    """
    r, a = referenced(relaxation), referenced(ascent)
    prices, trial, slope, direction, scale = a.prices, a.trial, a.slope, a.direction, a.scale
    signed, norm, best = len(r.sent) + 1, 0.0, -math.inf
    _prepare(r, a)
    for step in range(steps + 1):
        bound = evaluate_prices(r, a, step == 0)
        if step == steps or not bound < cutoff:
            break
        _take_slope(r, a, step + 1.0)
        gained, memory, square = bound > best, max(_MEMORY, 1 / (step + 1)), 0.0
        best = max(best, bound)
        for place in range(len(prices)):
            prices[place] = trial[place] if gained else prices[place]
            direction[place] += memory * (slope[place] - direction[place])
            if place < signed or trial[place] > 0 or direction[place] > 0:
                square += scale[place] * slope[place] ** 2
        a.figures[STEP] = min(2.0, a.figures[STEP] * (_LONGER if gained else _SHORTER))
        norm += memory * (square - norm)
        rise = min(_OVERSHOOT * (cutoff - best) + 1e-7 * size, max(-best, 0.0) + _REACH * max(best, size))
        length = a.figures[STEP] * rise / max(norm, 0.1)
        for place in range(len(prices)):
            price = (
                trial[place] + length * scale[place] * direction[place] if step < steps - 1 else prices[place]
            )
            trial[place] = price if place < signed or price > 0 else 0.0
    a.figures[BOUND] = bound
    if bound < cutoff:
        _fill_penalties(r, a, referenced(penalties), cutoff - bound)
