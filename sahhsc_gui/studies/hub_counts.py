"""How many hubs? The cheapest network for each number of hubs."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.run import Stop
from sahhsc_gui.solver.supervisor import tidied
from sahhsc_gui.solver.workers import SolverError
from sahhsc_gui.studies.series import OPENING_SHARE, Series

_NEIGHBOURS = 5
"""By default, this many numbers on each side of the best are tried."""


@dataclass(frozen=True)
class HubCount:
    hubs: int
    result: Result
    """Its problem asks for exactly that many hubs, central ones included."""


@dataclass(frozen=True)
class HubCounts:
    points: tuple[HubCount, ...] = ()
    """From the fewest hubs to the most. A number that has no network is among them, without one."""
    proven: bool = False
    """Each number asked for has its cheapest network, within the accepted gap, or provably none."""

    @property
    def best(self) -> HubCount | None:
        found = [point for point in self.points if point.result.network]
        return min(found, key=lambda point: point.result.cost or 0.0, default=None)


def _settled(result: Result) -> bool:
    return result.status in ("optimal", "infeasible")


def find_hub_counts(
    problem: Problem,
    options: Options,
    *,
    counts: Sequence[int] | None = None,
    start: Network | None = None,
    on_progress: Callable[[HubCounts], None] | None = None,
    stop: Stop | None = None,
) -> HubCounts:
    """For `counts`, or the numbers around the best. The problem's own number of hubs is ignored.

    The time limit is for all. If the solver fails, SolverError is raised after `on_progress` has had all
    that was found.
    """
    results: dict[int, Result] = {}
    tries: Counter[int] = Counter()

    def found(proven: bool = False) -> HubCounts:
        return HubCounts(tuple(HubCount(hubs, results[hubs]) for hubs in sorted(results)), proven)

    with Series(options, stop) as series:
        free = series.solve(
            problem.with_parameters(hub_count=Count()), series.share(OPENING_SHARE), start=start
        )
        floor = float("inf") if free.bound is None else free.bound
        centre = len(free.network.hubs) if free.network else 1
        # The nearest first, so that each solve can start from its neighbour's network.
        wanted = sorted(set(counts or _around(problem, centre)), key=lambda hubs: (abs(hubs - centre), hubs))
        if free.network and centre in wanted:
            exact = problem.with_parameters(hub_count=centre)
            figures = evaluate(exact, free.network)
            results[centre] = tidied(replace(free, problem=exact, evaluation=figures, plain=None))
        while waiting := [hubs for hubs in wanted if hubs not in results or not _settled(results[hubs])]:
            if on_progress and results:
                on_progress(found())
            if not series.left:
                break
            hubs = min(waiting, key=lambda number: tries[number] + (number in results))
            near = min((n for n in results if results[n].network), key=lambda n: abs(n - hubs), default=None)
            result = series.solve(
                problem.with_parameters(hub_count=hubs),
                series.slice(tries[hubs]),
                start=free.network if near is None else results[near].network,
                floor=max(floor, results[hubs].bound or 0.0) if hubs in results else floor,
            )
            results[hubs] = tidied(result)
            tries[hubs] += 1
        if series.error:
            raise SolverError(series.error)
    return found(not waiting)


def _around(problem: Problem, best: int) -> range:
    least = max(1, int(problem.must_be_hub.sum()), best - _NEIGHBOURS)
    candidates = problem.may_be_central if problem.parameters.levels == 2 else problem.may_be_hub
    return range(least, min(int(candidates.sum()), max(best + _NEIGHBOURS, least + 7)) + 1)


HUB_COUNT_HEADER = (
    *("hub_count", "status", "cost", "fixed_cost", "transport_cost", "carbon_cost", "bound", "emissions"),
    *("hubs", "central_hubs"),
)


def hub_count_rows(found: HubCounts) -> Iterator[list[object]]:
    """The cells under HUB_COUNT_HEADER."""
    for point in found.points:
        facts = point.result.to_json()
        sites = [", ".join(facts[key]) for key in HUB_COUNT_HEADER[-2:]]
        yield [point.hubs, *(facts[key] for key in HUB_COUNT_HEADER[1:-2]), *sites]
