"""The time rules as bounds on a few measures, such as each central hub's collection time.

Once the central hubs and upper bounds on the measures are fixed, a rule only forbids ties.
Times are whole ticks, held in floats: their sums are exact, and "above v" is "v + 1 or more".
"""

from dataclasses import dataclass

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints, allowed
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.search.box import UNDECIDED, Box

DEADLINE = 2.0**48
"""The ticks in β: far finer than the tolerance, and a few of them still add up exactly in a float."""


def ticks(times: Floats, deadline: float) -> Floats:
    """Rounded down, so that no valid network is lost. Whatever is too long is twice the deadline."""
    if deadline == 0:
        return np.where(times > 0, 2 * DEADLINE, 0.0)
    with np.errstate(over="ignore"):
        return np.floor(np.minimum(times / allowed(deadline), 2) * DEADLINE)


@dataclass(frozen=True)
class RegionMeasure:
    """Measure `first + k` is the largest `spokes[i, j] + links[j, k]` in the region of central hub k."""

    first: int
    spokes: Floats | None
    links: Floats


class ArrivalRule:
    """collect[k] + backbone[k, l] + distribute[l] <= β, for all open k and l."""

    def __init__(self, problem: Problem, first: int) -> None:
        parameters, size, times = problem.parameters, problem.size, problem.times
        self.backbone = ticks(parameters.alpha_central * times, parameters.deadline)
        links = ticks(parameters.alpha_hub * times, parameters.deadline)
        inward = ticks(problem.ready_time[:, None] + times, parameters.deadline)
        self.region_measures = [RegionMeasure(first, inward, links)]
        # With symmetric times and no ready times, collecting and distributing are one measure.
        if problem.ready_time.any() or not np.array_equal(times, times.T):
            outward = np.ascontiguousarray(ticks(times.T, parameters.deadline))
            self.region_measures.append(RegionMeasure(first + size, outward, np.ascontiguousarray(links.T)))
        self.collect, self.distribute = first, self.region_measures[-1].first
        self.end = self.distribute + size

    def tighten(self, box: Box) -> None:
        """Solve the rule for one measure of k, with the other at its lower bound.

        For l = k: collect[k] <= β - distribute[k], or β / 2 where the two are one measure.
        For each open l: collect[k] <= β - backbone[k, l] - distribute[l]. Distributing mirrors that.
        """
        may, opened = np.flatnonzero(box.central_may), np.flatnonzero(box.central_open)
        for own, other, backbone in (
            (self.collect, self.distribute, self.backbone),
            (self.distribute, self.collect, self.backbone.T),
        ):
            alone = DEADLINE / 2 if own == other else DEADLINE - box.low[other + may]
            taken = (backbone[may[:, None], opened] + box.low[other + opened]).max(axis=1, initial=0)
            box.high[own + may] = np.minimum(box.high[own + may], np.minimum(alone, DEADLINE - taken))

    def worst(self, box: Box) -> tuple[float, list[int]]:
        """By how much the upper bounds overshoot the deadline at most, and the measures that add up to it."""
        opened = np.flatnonzero(box.central_open)
        collects, distributes = self.collect + opened, self.distribute + opened
        spans = box.high[collects, None] + self.backbone[opened[:, None], opened] + box.high[distributes]
        row, column = divmod(int(spans.argmax()), len(opened))
        return spans[row, column] - DEADLINE, [collects[row], distributes[column]]


class RadiusRule:
    """Its measures are each central radius R, the largest hub radius, and the second largest.

    The rule is E[k] + backbone[k, l] + E[l] <= β for all candidates k and l, without the backbone if k
    is closed. The extent E[k] is R[k] plus the largest radius of the other hubs. That is the largest of
    all, unless k is the one widest hub: then k is *exempt*, and it is the second largest. So the second
    largest counts only in a box that names such a `widest`.
    """

    def __init__(self, problem: Problem) -> None:
        parameters, size = problem.parameters, problem.size
        both_ways = np.maximum(problem.times, problem.times.T)
        self.spokes = ticks(problem.ready_time[:, None] + both_ways, parameters.deadline)
        self.region_measures = [
            RegionMeasure(0, None, ticks(parameters.alpha_hub * both_ways, parameters.deadline))
        ]
        self.backbone = ticks(parameters.alpha_central * problem.times, parameters.deadline)
        self.longer_backbone = np.maximum(self.backbone, self.backbone.T)
        self.candidates = np.flatnonzero(problem.may_be_central)
        self.size, self.largest, self.second, self.end = size, size, size + 1, size + 2
        self.farthest = self.candidates[self.backbone[:, self.candidates].argmax(axis=1)]
        self.far = self.backbone[np.arange(size), self.farthest]
        # The longest backbone link from each node if its farthest candidate is left out.
        backbone = self.backbone[:, self.candidates]
        self.second_far = np.where(self.candidates == self.farthest[:, None], 0, backbone).max(axis=1)
        self.is_farthest = np.isin(np.arange(size), self.farthest[self.candidates])
        """The farthest of some candidate. Its being exempt matters even while it is no central hub."""

    def ordinary(self, box: Box) -> int:
        """The measure that limits every hub but the widest."""
        return self.second if box.widest >= 0 else self.largest

    def hub_limits(self, box: Box) -> Floats:
        limits = np.full(self.size, box.high[self.ordinary(box)])
        if box.widest >= 0:
            limits[box.widest] = box.high[self.largest]
        return limits

    def exempt(self, box: Box) -> Flags:
        """The candidates whose E may leave out the largest hub radius."""
        if box.widest == UNDECIDED:
            return box.undecided & ~self.is_farthest
        return np.arange(self.size) == box.widest

    def tighten(self, box: Box) -> None:
        """Solve the rule for one measure, with the others at their lower bounds.

        Write r1 and r2 for the largest and second largest hub radius, and own(k) for r2 if k is exempt,
        or else r1. A partner l of an open k is either the widest or an ordinary candidate, so

            R[k] + own(k) + to_ordinary[k] + r1 <= β        (1)
            R[k] + own(k) + to_widest[k]   + r2 <= β        (2)
            R[k] + own(k)                       <= β / 2    (3, for l = k)
        """
        if box.widest >= 0:
            self._demand_exemption(box)
        low, high, largest, second = box.low, box.high, self.largest, self.second
        may = np.flatnonzero(box.central_may)
        exempt = self.exempt(box)[may]
        to_ordinary, to_widest = self._partners(box, may, exempt)
        if len(self.candidates) == 1 and box.widest >= 0:
            to_ordinary[:] = -np.inf
        else:
            # (3) holds for closed candidates too, and some candidate is not exempt.
            high[largest] = min(high[largest], DEADLINE / 2)

        own = np.where(exempt, low[second], low[largest])
        room = np.minimum(DEADLINE - to_ordinary - low[largest], DEADLINE - to_widest - low[second])
        high[may] = np.minimum(high[may], np.minimum(room, DEADLINE / 2) - own)

        # What (1) and (2) leave for two hub radii. For an exempt k they bound r1 + r2 and 2 r2; for any
        # other, 2 r1 and r1 + r2. And r2 <= r1, so each bounds 2 r2.
        by_first, by_second = DEADLINE - low[may] - to_ordinary, DEADLINE - low[may] - to_widest
        for_sum = np.where(exempt, by_first, by_second)
        for_largest = np.minimum(for_sum - low[second], np.where(exempt, np.inf, by_first / 2))
        for_second = np.minimum(for_sum - low[largest], np.minimum(by_first, by_second) / 2)
        is_open = box.central_open[may]
        for measure, limits in ((largest, for_largest), (second, for_second)):
            limit = limits[is_open].min(initial=np.inf)
            if box.needs_central:
                # One of the undecided opens, at best the one that leaves the most.
                limit = min(limit, limits[~is_open].max(initial=-1))
            high[measure] = min(high[measure], np.floor(limit))
        high[second] = min(high[second], high[largest])

    def _partners(self, box: Box, may: Ints, exempt: Flags) -> tuple[Floats, Floats]:
        """For each k, the largest backbone[k, l] + R[l] that is certain: for an ordinary l, and the widest.

        The farthest candidate counts with R = 0. An open l counts with its R and the longer direction, since
        the rule holds for (l, k) too. An ordinary k is its own partner.
        """
        widest, opened = box.widest, np.flatnonzero(box.central_open)
        to_open = self.longer_backbone[may[:, None], opened] + box.low[opened]
        to_ordinary = np.where(self.farthest[may] == widest, self.second_far[may], self.far[may])
        to_ordinary = np.maximum(to_ordinary, to_open[:, opened != widest].max(axis=1, initial=0))
        to_ordinary = np.maximum(to_ordinary, np.where(exempt, 0, box.low[may]))
        if widest < 0:
            return to_ordinary, np.full(len(may), -np.inf)
        to_widest = to_open[:, opened == widest].max(axis=1, initial=0)
        return to_ordinary, np.maximum(self.backbone[may, widest], to_widest)

    def _demand_exemption(self, box: Box) -> None:
        """Networks that would also pass with the widest's own radius in its E belong to another box.

        So here some pair with the widest must fail with r1 at both ends: span + 2 r1 > β, where the span is
        the most that the pair's R and backbone can be. A closed widest matters only to those whose farthest
        it is. And the one widest hub has r1 > r2.
        """
        widest, may = box.widest, np.flatnonzero(box.central_may)
        if box.central_open[widest]:
            backbone = self.longer_backbone[widest, may]
            span = box.high[widest] + max(self.far[widest], (backbone + box.high[may]).max())
        else:
            span = (self.far + box.high[: self.size])[may[self.farthest[may] == widest]].max(initial=-np.inf)
        box.low[self.largest] = max(
            box.low[self.largest], box.low[self.second] + 1, np.floor((DEADLINE - span) / 2) + 1
        )

    def worst(self, box: Box) -> tuple[float, list[int]]:
        opened, candidates = np.flatnonzero(box.central_open), self.candidates
        hub_measure = np.where(self.exempt(box), self.second, self.largest)
        extents = box.high[hub_measure] + np.where(box.central_open, box.high[: self.size], 0)
        spans = extents[opened, None] + self.backbone[opened[:, None], candidates] + extents[candidates]
        row, column = divmod(int(spans.argmax()), len(candidates))
        pair = [opened[row], candidates[column]]
        measures = [hub_measure[node] for node in pair] + [node for node in pair if box.central_open[node]]
        return spans[row, column] - DEADLINE, measures


class Timing:
    """The rules in force. Without a deadline there are none, and no measures."""

    def __init__(self, problem: Problem) -> None:
        timed = np.isfinite(problem.parameters.deadline)
        self.radius = RadiusRule(problem) if timed and problem.parameters.rule == "radius" else None
        self.rules: list[RadiusRule | ArrivalRule] = [self.radius] if self.radius else []
        # The radius rule implies the arrival rule, unless there is a single candidate.
        if timed and (not self.radius or len(self.radius.candidates) == 1):
            self.rules.append(ArrivalRule(problem, self.radius.end if self.radius else 0))
        self.region_measures = [kind for rule in self.rules for kind in rule.region_measures]
        self.measures = self.rules[-1].end if self.rules else 0

    def worst(self, box: Box) -> tuple[float, list[int]]:
        """For a box whose central hubs are decided. At 0 or less, every tie that it allows is in time."""
        return max((rule.worst(box) for rule in self.rules), key=lambda worst: worst[0], default=(0.0, []))
