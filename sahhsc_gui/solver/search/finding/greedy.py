"""Chooses roles for a cover without the engine: open what is needed, then close and swap."""

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats
from sahhsc_gui.solver.search.bounding.cover import Cover

_SURCHARGES = (0.0, 1.0, 10.0)
"""In multiples of the dearest role: from choosing by cost to choosing by number."""


class Greedy:
    """For a box whose central hubs are decided."""

    def __init__(self, cover: Cover, random: np.random.Generator) -> None:
        self.cover, self.random, self.hub = cover, random, cover.reach.role_hub
        self.serves = cover.reach.serves.astype(np.float32)
        self.pinned = cover.box.hub_open[self.hub]
        self.rarity = (1 / np.sqrt(np.maximum(self.serves.sum(axis=0), 1))).astype(np.float32)
        self.costs = cover.costs
        if cover.instance.most_hubs < cover.instance.size:
            # A largest number of hubs is met by a surcharge on each, of a size that is left to chance.
            self.costs = cover.costs + (cover.costs.max() or 1.0) * random.choice(_SURCHARGES)

    def _demands(self) -> tuple[Floats, Floats]:
        """The rows that more hubs help to meet, and what they need."""
        rows, needs = np.array(self.cover.rows).reshape(-1, len(self.hub)), np.array(self.cover.needs)
        return rows[needs > 0], needs[needs > 0]

    def _unused(self, taken: Flags) -> Flags:
        """The roles of sites that are not yet hubs."""
        used = np.zeros(self.cover.instance.size, dtype=bool)
        used[self.hub[taken]] = True
        return ~used[self.hub]

    def completed(self, taken: Flags, noise: float) -> Flags | None:
        """Open roles, the most useful for their cost first, until every row holds."""
        taken, (rows, needs), costs = taken.copy(), self._demands(), self.costs
        prices = (costs + 1e-9 * costs.max() + 1e-300) * np.exp(self.random.normal(0, noise, len(costs)))
        balance = np.exp(self.random.normal(0, 4 * noise))
        while True:
            unserved = np.flatnonzero(~self.cover.reach.serves[taken].any(axis=0))
            missing = np.maximum(needs - rows @ taken, 0)
            choice = self._unused(taken)
            if (choice & self.pinned).any():
                choice &= self.pinned
            elif not len(unserved) and not missing.any():
                return taken
            gains = self.serves[:, unserved] @ self.rarity[unserved] / self.rarity.sum()
            gains = gains + balance * np.minimum(rows, missing[:, None]).sum(axis=0) + self.pinned * 1e-9
            role = int(np.where(choice, gains / prices, -1).argmax())
            self.cover.instance.spend(0.08, len(costs) * len(unserved))
            if not choice[role] or gains[role] <= 0:
                return None
            taken[role] = True

    def improved(self, taken: Flags) -> Flags:
        """Close needless hubs, and swap one or two for a cheaper one, while that saves anything."""
        taken, (rows, needs), costs = taken.copy(), self._demands(), self.costs
        while True:
            chosen = np.flatnonzero(taken)
            counts = self.serves[chosen].sum(axis=0)
            spare = rows @ taken - needs
            alone = self.serves[chosen][:, counts == 1]
            short = np.maximum(rows[:, chosen] - spare[:, None], 0)
            needless = ~alone.any(axis=1) & ~short.any(axis=0) & ~self.pinned[chosen]
            if needless.any():
                taken[chosen[np.where(needless, costs[chosen], -1).argmax()]] = False
                continue
            same_site = self.hub[chosen, None] == self.hub
            replaces = alone @ self.serves[:, counts == 1].T == alone.sum(axis=1)[:, None]
            replaces &= (rows[:, None, :] >= short[:, :, None]).all(axis=0)
            replaces &= same_site | (self._unused(taken) & ~self.pinned[chosen, None])
            self.cover.instance.spend(0.2, self.serves.size + (4 + len(rows)) * replaces.size)
            savings = np.where(replaces, costs[chosen, None] - costs, 0)
            out, into = divmod(int(savings.argmax()), len(costs))
            if merged := self._merger(chosen, replaces & ~same_site, counts, spare, savings[out, into]):
                taken[merged[:2]], taken[merged[2]] = False, True
            elif savings[out, into] > 0:
                taken[chosen[out]], taken[into] = False, True
            else:
                return taken

    def _merger(
        self, chosen: np.ndarray, replaces: Flags, counts: Floats, spare: Floats, best: float
    ) -> list[int]:
        """Two roles and one that can stand for both, if that saves more than `best`."""
        costs, rows = self.costs, self._demands()[0]
        candidates = np.flatnonzero(replaces.sum(axis=0) > 1)
        dearest = np.argsort(np.where(replaces[:, candidates], -costs[chosen, None], np.inf), axis=0)[:2]
        if len(dearest) < 2:
            return []
        first, second = chosen[dearest]
        savings = costs[first] + costs[second] - costs[candidates]
        fine = (rows[:, first] + rows[:, second] - rows[:, candidates] <= spare[:, None]).all(axis=0)
        fine &= (counts - self.serves[first] - self.serves[second] + self.serves[candidates] > 0).all(axis=1)
        if not (fine & (savings > best)).any():
            return []
        place = int(np.where(fine, savings, -np.inf).argmax())
        return [first[place], second[place], candidates[place]]
