"""Lists the choices of roles that meet a cover, hub by hub, many at once. The prices cut the list short."""

from dataclasses import dataclass, replace

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.search.bounding.cover import Choice, Cover, Relaxed


@dataclass(frozen=True)
class RoleSets:
    hubs: Ints
    roles: Ints
    """A row for each choice, cheapest first, and a column for each of `hubs`: its role, or -1 if closed."""
    costs: Floats
    complete_below: float
    """Every choice that costs less is listed."""

    def chosen(self, row: int) -> Ints:
        return np.sort(self.roles[row][self.roles[row] >= 0])

    def after(self, rows: int) -> "RoleSets":
        return replace(self, roles=self.roles[rows:], costs=self.costs[rows:])

    def cheapest(self, cutoff: float) -> Choice:
        """Finished if the list settles which choice is the cheapest, or that none is below the cutoff."""
        if len(self.costs) and self.costs[0] <= self.complete_below:
            return Choice(float(self.costs[0]), self.chosen(0), True)
        return Choice(self.complete_below, None, self.complete_below >= cutoff)


def _bits(flags: Flags) -> np.ndarray:
    packed = np.packbits(flags, axis=1)
    words = np.zeros((len(packed), -(-packed.shape[1] // 8) * 8), dtype=np.uint8)
    words[:, : packed.shape[1]] = packed
    return words.view(np.uint64)


def _after(values: np.ndarray, combine: np.ufunc) -> np.ndarray:
    """For each row, the rows after it combined."""
    return np.concatenate([combine.accumulate(values[:0:-1])[::-1], np.zeros_like(values[:1])])


def role_sets(cover: Cover, relaxed: Relaxed, roles: Ints, cutoff: float, width: int) -> RoleSets:
    """A choice costs the relaxation's bound, its roles' reduced costs and each row's priced surplus."""
    instance, role_hub, size = cover.instance, cover.reach.role_hub, cover.instance.size
    hubs = np.union1d(role_hub[roles], np.flatnonzero(cover.box.hub_open))
    # The sites that the relaxation wants come first, so that surpluses show early.
    least = np.full(size, np.inf)
    np.minimum.at(least, role_hub[roles], relaxed.if_taken[roles])
    hubs = hubs[np.lexsort((-instance.capacity[hubs], least[hubs], -relaxed.if_closed[hubs]))]

    # One option for each role, and one for leaving each hub closed; a last row of zeros stands for that.
    closable = hubs[~cover.box.hub_open[hubs]]
    place = np.zeros(size, dtype=int)
    place[hubs] = np.arange(len(hubs))
    steps = place[np.concatenate([role_hub[roles], closable])]
    order = np.argsort(steps, kind="stable")
    options = np.concatenate([roles, np.full(len(closable), -1)])[order]
    penalties = np.concatenate([relaxed.if_taken[roles], relaxed.if_closed[closable]])[order] - relaxed.bound
    starts = np.searchsorted(steps[order], np.arange(len(hubs) + 1))
    if not len(hubs) or not np.diff(starts).all():
        return RoleSets(hubs, np.zeros((0, len(hubs)), dtype=int), np.zeros(0), cutoff)
    watched = np.flatnonzero((relaxed.prices > 0) | (np.arange(len(relaxed.prices)) >= size))
    rows, needs = cover.matrix(options)
    rows, needs, prices = rows[watched].T * (options >= 0)[:, None], needs[watched], relaxed.prices[watched]
    serves = _bits(cover.reach.serves[options] & (options >= 0)[:, None])
    everyone = _bits(np.ones((1, size), dtype=bool))
    excused = _after(np.bitwise_or.reduceat(serves, starts[:-1]), np.bitwise_or)
    floors = needs - 1e-12 - _after(np.maximum.reduceat(rows, starts[:-1]), np.add)
    ceilings = needs - _after(np.minimum.reduceat(rows, starts[:-1]), np.add)

    bounds, sums, served = np.array([relaxed.bound]), np.zeros((1, len(needs))), np.zeros_like(everyone)
    trail = []
    for step in range(len(hubs)):
        grown = bounds[:, None] + penalties[starts[step] : starts[step + 1]]
        parents, picks = np.nonzero(grown < cutoff)
        bounds, picks = grown[parents, picks], picks + starts[step]
        sums, served = sums[parents] + rows[picks], served[parents] | serves[picks]
        totals = bounds + np.maximum(sums - ceilings[step], 0) @ prices
        fine = (sums >= floors[step]).all(axis=1) & ((served | excused[step]) == everyone).all(axis=1)
        kept = np.flatnonzero(fine & (totals < cutoff))
        instance.spend(0.07, 12 * sums.size + 100 * len(sums))
        if len(kept) > width:
            cutoff = float(np.partition(totals[kept], width)[width])
            kept = kept[totals[kept] < cutoff]
        bounds, sums, served = bounds[kept], sums[kept], served[kept]
        trail.append((parents[kept], options[picks[kept]]))
        if not len(kept):
            return RoleSets(hubs, np.zeros((0, len(hubs)), dtype=int), np.zeros(0), cutoff)
    ways, chosen = np.arange(len(bounds)), np.zeros((len(bounds), len(hubs)), dtype=int)
    for step in reversed(range(len(hubs))):
        chosen[:, step], ways = trail[step][1][ways], trail[step][0][ways]
    costs = cover.fixed + np.append(cover.costs, 0)[chosen].sum(axis=1)
    order = np.argsort(costs, kind="stable")
    return RoleSets(hubs, chosen[order], costs[order], cutoff)
