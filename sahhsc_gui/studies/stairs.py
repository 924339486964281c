"""Finds the staircase of cost against the deadline, break point by break point."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from sahhsc_gui.model.arrays import TOLERANCE
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.staircase import Staircase, Step
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.run import Stop
from sahhsc_gui.solver.supervisor import tidied
from sahhsc_gui.solver.workers import SolverError
from sahhsc_gui.studies.fastest import smallest_deadline
from sahhsc_gui.studies.series import OPENING_SHARE, Series, just_below

_FASTEST_SHARE = 0.3
_OUTLINE = (0, 0.5, 0.25, 0.75)
"""Places between the smallest deadline and that of the cheapest network."""
_TIDY_NODES = 20_000


def find_staircase(
    problem: Problem,
    options: Options,
    *,
    on_progress: Callable[[Staircase], None] | None = None,
    stop: Stop | None = None,
) -> Staircase:
    """Under the problem's rule, whatever its deadline. It has no steps if no deadline has a network.

    A step is proven by a solve just below the deadline of the next cheaper one. If the solver fails,
    SolverError is raised after `on_progress` has had all that was found.
    """
    stairs = Staircase(problem.parameters.rule, ())
    bounds: dict[float, float] = {}
    tries: Counter[float] = Counter()

    def floor(deadline: float) -> float:
        return max((bound for looser, bound in bounds.items() if looser >= deadline), default=0.0)

    def unproven() -> list[tuple[float, Network | None]]:
        """Each deadline that still needs a solve, with the network to start from."""
        steps, share = stairs.steps, 1 - max(options.gap, 2 * TOLERANCE)
        edges = [just_below(step.deadline) for step in steps] + [math.inf]
        costs = [math.inf] + [step.cost for step in steps]
        starts: list[Network | None] = [step.network for step in (*steps[:1], *steps)] or [None]
        return [
            (edge, start)
            for place, (edge, cost, start) in enumerate(zip(edges, costs, starts, strict=True))
            if floor(edge) < cost * share and (place or edge > 0)
        ]

    def solve_at(deadline: float, start: Network | None, least: float = 0.0) -> None:
        nonlocal stairs
        trial = problem.with_parameters(deadline=deadline)
        seconds = max(least, series.slice(tries[deadline]))
        result = series.solve(trial, seconds, start=start, floor=floor(deadline))
        tries[deadline] += 1
        bounds[deadline] = math.inf if result.bound is None else result.bound
        if result.network:
            stairs = stairs.including(problem, [result.network])
            if on_progress:
                on_progress(stairs)

    with Series(options, stop) as series:
        parameters = problem.parameters
        compiled = parameters.prices_flow or parameters.survive
        solve_at(math.inf, None, series.share(OPENING_SHARE) if compiled else 0.0)
        if parameters.prices_flow and stairs.steps:
            for deadline, fastest in _outline(series, problem, stairs.steps[-1]):
                solve_at(deadline, fastest)
        while (waiting := unproven()) and series.left:
            solve_at(*min(waiting, key=lambda entry: (tries[entry[0]], -entry[0])))
        if series.error:
            raise SolverError(series.error)
        proven = not waiting
    # The tie step must not hold up Stop for long, however many steps there are.
    count = len(stairs.steps) if series.left else _TIDY_NODES // (problem.size**2 + 1000)
    steps = [_tidied(problem, step) if place < count else step for place, step in enumerate(stairs.steps)]
    return replace(stairs, steps=tuple(steps), proven=proven)


def _outline(series: Series, problem: Problem, cheapest: Step) -> Iterator[tuple[float, Network]]:
    """A few deadlines across the range, with a network that meets them.

    With transport, moving one node makes a new step. Walking them from the cheap end would spend all the
    time there.
    """
    if not series.left:
        return
    found = smallest_deadline(series, problem, series.share(_FASTEST_SHARE), cheapest.network)
    if found.result.network and found.deadline is not None and found.deadline < just_below(cheapest.deadline):
        for part in _OUTLINE:
            if series.left:
                yield found.deadline + part * (cheapest.deadline - found.deadline), found.result.network


def _tidied(problem: Problem, step: Step) -> Step:
    figures = evaluate(problem.with_parameters(deadline=step.deadline), step.network)
    figures = tidied(Result(figures.problem, "feasible", figures)).evaluation or figures
    return Step(figures.smallest_deadline, figures.cost.total, figures.network)


STEP_HEADER = ("rule", "beta", "cost", "proven", "hubs", "central_hubs")


def step_rows(problem: Problem, staircases: Iterable[Staircase]) -> Iterator[list[object]]:
    """The cells under STEP_HEADER."""
    for stairs in staircases:
        for step in stairs.steps:
            sites = step.network.hubs, step.network.central_hubs
            ids = [", ".join(problem.ids[site] for site in level) for level in sites]
            yield [stairs.rule, step.deadline, step.cost, stairs.proven, *ids]
