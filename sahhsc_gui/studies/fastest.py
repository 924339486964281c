"""The smallest deadline that has a network, and the cheapest network for it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount, amount_down, rounded_up
from sahhsc_gui.solver.causes import hardest_pair
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.run import Stop
from sahhsc_gui.solver.supervisor import tidied
from sahhsc_gui.studies.diagnosis import with_causes
from sahhsc_gui.studies.series import LEAST_SECONDS, Series, just_below

_DEADLINE_SHARE = 0.7
"""Of the time limit. The rest goes to the cheapest network."""


@dataclass(frozen=True)
class Fastest:
    result: Result
    """The solve for `deadline`. Its status speaks of the cost alone."""
    floor: float = 0.0
    """No network meets a smaller deadline."""
    proven: bool = False
    """`deadline` is the smallest."""

    @property
    def deadline(self) -> float | None:
        return self.result.problem.parameters.deadline if self.result.network else None

    @property
    def sentence(self) -> str:
        if self.deadline is None:
            return (
                "No deadline has a network."
                if self.result.status == "infeasible"
                else "No network was found."
            )
        unit = self.result.problem.units.time
        deadline = amount(rounded_up(self.deadline), unit, 6)
        if self.proven:
            return f"The smallest deadline that has a network is {deadline}."
        return (
            f"The smallest deadline found is {deadline}. It is not proven to be the smallest, "
            f"but none below {amount_down(self.floor, unit)} has a network."
        )

    def to_json(self, baseline: Network | None = None) -> dict[str, Any]:
        facts = self.result.to_json(baseline)
        if self.deadline is not None and not self.proven:
            facts |= {"status": "feasible", "reasons": [self.sentence, *facts["reasons"]]}
        return facts | {
            "beta_proven": self.proven,
            "beta_bound": None if self.deadline is None else self.floor,
        }


def find_fastest(
    problem: Problem,
    options: Options,
    *,
    start: Network | None = None,
    on_progress: Callable[[Fastest], None] | None = None,
    stop: Stop | None = None,
) -> Fastest:
    """The problem's own deadline is ignored."""
    with Series(options, stop) as series:
        found = smallest_deadline(
            series, problem, options.time_limit * _DEADLINE_SHARE, start, on_progress, overrun=True
        )
        result = found.result
        if result.network:
            report = on_progress or (lambda _: None)
            result = series.solve(
                result.problem,
                start=result.network,
                on_progress=lambda now: report(replace(found, result=now)),
            )
        result = with_causes(series, tidied(result))
        return replace(found, result=replace(result, seconds=series.seconds, error=series.error))


def smallest_deadline(
    series: Series,
    problem: Problem,
    seconds: float,
    start: Network | None = None,
    on_progress: Callable[[Fastest], None] | None = None,
    *,
    overrun: bool = False,
) -> Fastest:
    """Halve the deadlines between a proof and a network. The network is any, not the cheapest.

    With `overrun`, the search for a first network may take all the time of the series.
    """
    until = series.seconds + seconds
    untimed = problem.with_parameters(deadline=math.inf)
    first = series.solve(untimed, math.inf if overrun else seconds, start=start, any_network=True)
    if not first.evaluation:
        return Fastest(first)

    def state(figures: Evaluation, floor: float) -> Fastest:
        deadline = figures.smallest_deadline
        met = evaluate(problem.with_parameters(deadline=deadline), figures.network)
        proven = floor >= just_below(deadline)
        result = Result(met.problem, "feasible", met, 0.0, series.seconds)
        return Fastest(result, deadline if proven else floor, proven)

    best, floor = first.evaluation, hardest_pair(problem)[2]
    # Deadlines up to `given_up` were tried in vain. They get more time when nothing else is left to try.
    given_up, patience, try_proof = floor, 0.05, False
    while floor < (top := just_below(best.smallest_deadline)) and series.left and series.seconds < until:
        if on_progress:
            on_progress(state(best, floor))
        if given_up >= top:
            given_up, patience = floor, patience * 3
        at_top = try_proof or top - given_up < 1e-4 * top
        deadline = top if at_top else (given_up + top) / 2
        limit = min(max(series.share(patience), LEAST_SECONDS), until - series.seconds)
        trial = problem.with_parameters(deadline=deadline)
        result = series.solve(trial, limit, start=best.network, any_network=True)
        if result.evaluation:
            best = result.evaluation
        else:
            given_up = deadline
            floor = deadline if result.status == "infeasible" else floor
        try_proof = not result.evaluation and top - given_up < 0.02 * top
    return state(best, floor)
