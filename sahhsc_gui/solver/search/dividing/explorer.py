"""The exact search's step: bound a box, then close it or divide it."""

import math
from dataclasses import replace

import numpy as np

from sahhsc_gui.solver.search.bounding.bounder import Bounder
from sahhsc_gui.solver.search.bounding.cover import Cover, Relaxed
from sahhsc_gui.solver.search.bounding.role_sets import role_sets
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.dividing.branching import split_at, split_centrals
from sahhsc_gui.solver.search.dividing.hub_step import HubStep

_NEAR, _FEW_CANDIDATES, _LISTED = 0.85, 6, 100
"""A box this near the cutoff, with more candidates than that, may close by a list of so many choices."""
_NARROW, _DEARER = 0.02, 0.4
"""A radius is split, unless this narrow, if that lifts the lower part by this share of the gap."""
_RADIUS_PROBES = (0.5, 0.2)
"""Where in its interval that is tried. Each try costs a bound."""


def decided_or_not(box: Box) -> list[Box]:
    if box.needs_central or not box.undecided.any():
        return [box]
    return [replace(box.copy(), needs_central=True), box.without_more_centrals()]


class Explorer(Bounder):
    def search(self, boxes: list[Box], work: float, horizon: float = math.inf) -> list[Box]:
        """Expand the lowest box again and again, for about this much work. Returns what stays open."""
        until, waiting, given = self.instance.work + work, [], list(boxes)
        while boxes and self.instance.work < until:
            box = boxes.pop(min(reversed(range(len(boxes))), key=lambda place: boxes[place].bound))
            if (box.retries or box.bound > horizon) and box not in given:
                waiting.append(box)
            elif box.bound < self.cutoff:
                given = [other for other in given if other is not box]
                boxes += self.expand(box, horizon)
        return [box for box in boxes + waiting if box.bound < self.cutoff]

    def expand(self, box: Box, horizon: float) -> list[Box]:
        if len(parts := decided_or_not(box)) > 1:
            return parts
        before = box.bound
        if not (bounded := self.bounded(box)):
            return []
        if box.bound > max(horizon, before):
            return [box]
        return (
            self._divide_by_centrals(*bounded)
            if box.needs_central
            else HubStep(self, *bounded).parts(horizon)
        )

    def _divide_by_centrals(self, cover: Cover, relaxed: Relaxed) -> list[Box]:
        box, hub, new = cover.box, cover.reach.role_hub, cover.is_new_central
        cover.forget_slack_cuts(relaxed)
        if parts := self._divide_by_radius(box):
            return parts
        roles = self.roles_left(cover, relaxed)
        if box.undecided.sum() > _FEW_CANDIDATES and box.bound > self.cutoff * _NEAR:
            box.bound = max(
                box.bound, role_sets(cover, relaxed, roles, self.cutoff, _LISTED).cheapest(self.cutoff).bound
            )
            if box.bound >= self.cutoff:
                return []
        bounds, shares = np.where(box.central_open, box.bound, np.inf), np.zeros(self.instance.size)
        bounds[hub[new]], shares[hub[new]] = relaxed.if_taken[new], relaxed.values[new]
        return split_centrals(cover.reach, bounds, bounds * (1 - 1e-6 * shares))

    def _divide_by_radius(self, box: Box) -> list[Box]:
        """Split off small hub radii if they are much dearer: the rest then leaves the central hubs less."""
        radius = self.instance.timing.radius
        if not radius or box.radius_probed or self.instance.capacity_first:
            return []
        dear = box.bound + _DEARER * min(self.cutoff - box.bound, box.bound)
        for measure in dict.fromkeys((radius.ordinary(box), radius.largest)):
            low, high = box.low[measure], box.high[measure]
            if high - low <= _NARROW * high:
                continue
            for share in _RADIUS_PROBES:
                below, above = split_at(box, measure, low + (high - low) * share // 1)
                if not self.bounded(below):
                    return [above]
                if below.bound > dear:
                    return [below, above]
        box.radius_probed = True
        return []
