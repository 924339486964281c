"""The cheapest surviving network: bounds from the problem without outages take turns with its own search."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from sahhsc_gui.model.arrays import allowed
from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.causes import quick_causes
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.run import Interrupted, PlainSearch, Run
from sahhsc_gui.solver.survival.coordinator import Coordinator
from sahhsc_gui.solver.ties import untangled

_FIRST_SECONDS, _FIRST_SHARE = 4.0, 0.15
"""For the first solves without outages, at most. A surviving network should follow soon."""
_FIRST_TASKS, _TURN_SHARE = 30, 0.2
"""A turn of the search for surviving networks: its tasks at first, and its largest share of the time."""
_PROBING_TASKS = 12
"""Where any network will do and the problem is small, these come first, and mostly settle it."""
_GROWTH, _LATER_SHARE = 5, 0.4
"""The solves start anew each time. So each round is this many times as long, or this share of the time."""


def search_surviving(run: Run, start: Network | None, any_network: bool, search_plain: PlainSearch) -> None:
    """`search_plain` takes the same arguments, for a problem that need not survive."""
    plain = run.problem.with_parameters(survive=False)
    stricter = with_necessary_counts(plain)
    if stricter is None or quick_causes(stricter):
        run.raise_bound(math.inf)
        return
    coordinator = Coordinator(run, any_network)
    relaxations = _Relaxations(run, plain, stricter, start, any_network, search_plain)
    limit = run.options.time_limit
    seconds, tasks = min(_FIRST_SECONDS, _FIRST_SHARE * limit), _FIRST_TASKS
    if any_network and coordinator.is_small and not coordinator.done:
        coordinator.search(_PROBING_TASKS)
    if start and not (run.best or coordinator.done) and _has_allowed_shape(plain, start):
        coordinator.reinforce(start)
    while not coordinator.done:
        if (guide := relaxations.advance(seconds)) and not coordinator.done:
            coordinator.reinforce(guide)
        if not coordinator.done:
            turn = (math.inf, math.inf) if relaxations.solved else (tasks, run.seconds + _TURN_SHARE * limit)
            coordinator.search(*turn)
        seconds, tasks = (
            max(seconds * _GROWTH, _LATER_SHARE * limit if limit < math.inf else 0),
            tasks * _GROWTH,
        )
    if run.best:
        relaxations.solve_plain(math.inf)


def with_necessary_counts(problem: Problem) -> Problem | None:
    """With two central hubs at least, and enough hubs to do without one. None if that cannot be."""
    parameters = problem.parameters
    rooms = -np.sort(-problem.hub_capacity[problem.may_be_hub]) * parameters.outage_overload
    # Whichever hubs open, their largest may be lost, and the others hold no more than the next largest.
    spare = int(np.searchsorted(np.cumsum(allowed(rooms[1:])), problem.traffic.sum() * (1 - 1e-12))) + 1
    hubs, centrals = parameters.hub_count, parameters.central_count
    least_hubs, least_centrals = max(hubs.least, spare + 1), max(centrals.least, 2)
    if least_hubs > min(hubs.most or math.inf, len(rooms)) or centrals.most == 1:
        return None
    return problem.with_parameters(
        hub_count=Count(least_hubs, hubs.most), central_count=Count(least_centrals, centrals.most)
    )


def _has_allowed_shape(problem: Problem, network: Network) -> bool:
    return not any(v.kind in ("structure", "site") for v in evaluate(problem, network).violations)


class _Relaxations:
    """The problem without outages, as it is and with the necessary counts. Both bound the cost."""

    def __init__(
        self,
        run: Run,
        plain: Problem,
        stricter: Problem,
        start: Network | None,
        any_network: bool,
        search_plain: PlainSearch,
    ) -> None:
        self._run, self._any_network, self._search_plain = run, any_network, search_plain
        self._start = replace(start, recoveries=()) if start else None
        self._plain, self._stricter = (Result(problem, "unknown", bound=0.0) for problem in (plain, stricter))

    def _is_solved(self, result: Result) -> bool:
        return result.status in ("optimal", "infeasible") or bool(self._any_network and result.network)

    @property
    def solved(self) -> bool:
        return self._is_solved(self._stricter) and (self._any_network or self._is_solved(self._plain))

    def advance(self, seconds: float) -> Network | None:
        """Work on what is not solved yet. Returns the stricter problem's network, if it is new."""
        before, until = self._stricter.network, self._run.seconds + seconds
        # The bound matters more than the price of the insurance.
        serves_both = (before and before == self._plain.network) or self._is_solved(self._stricter)
        self.solve_plain(seconds if serves_both else seconds / 3)
        plain, problem = self._plain, self._stricter.problem
        if plain.status == "infeasible" or self._is_solved(self._stricter):
            return None
        if plain.network and (figures := evaluate(problem, plain.network)).valid:
            self._stricter = replace(plain, problem=problem, evaluation=figures)
        else:
            self._stricter = self._solve(
                self._stricter, max(until - self._run.seconds, seconds / 2), plain.bound or 0.0
            )
        found = self._stricter.evaluation
        if not found or found.network == before:
            return None
        return (found if problem.parameters.prices_flow else untangled(found)).network

    def solve_plain(self, seconds: float) -> None:
        """Only the price of the insurance needs the plain problem as it is."""
        if not self._any_network and not self._is_solved(self._plain):
            self._plain = self._run.plain = self._solve(self._plain, seconds, 0.0)

    def _solve(self, last: Result, seconds: float, floor: float) -> Result:
        run = self._run
        if run.stop.is_set() or (left := run.options.time_limit - run.seconds) <= 0:
            raise Interrupted

        def on_progress(state: Result) -> None:
            run.raise_bound(state.bound or 0.0)
            run.report()

        options = replace(run.options, time_limit=min(seconds, left))
        part = Run(last.problem, options, run.workers, run.stop, on_progress, max(floor, last.bound or 0.0))
        for known in (last.network, self._start, run.best.network if run.best else None):
            if known:
                part.offer(replace(known, recoveries=()))
        with suppress(Interrupted):
            self._search_plain(part, part.best.network if part.best else self._start, self._any_network)
        result = part.result()
        run.raise_bound(math.inf if result.bound is None else result.bound)
        return result
