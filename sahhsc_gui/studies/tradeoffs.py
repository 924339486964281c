"""Cost against emissions: the networks that are best at some carbon price.

They are the corners of the lower convex hull of all networks. Two neighbouring corners cost the same at one
price. A solve at that price either finds a corner between them or proves that there is none.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from sahhsc_gui.model.arrays import TOLERANCE, allowed
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.result import network_json
from sahhsc_gui.solver.run import Stop
from sahhsc_gui.solver.workers import SolverError
from sahhsc_gui.studies.series import OPENING_SHARE, Series

NOTE = "Only networks that are the best at some carbon price are shown. Others may lie between them."
KG_PER_TONNE = 1000


@dataclass(frozen=True)
class Corner:
    evaluation: Evaluation
    """Without a carbon price."""
    from_price: float
    """The carbon price, for a kg, from which this network is the best."""
    to_price: float
    cost_per_tonne: float | None
    """What each tonne avoided costs, against the cheapest network; None for that one."""

    @property
    def network(self) -> Network:
        return self.evaluation.network

    @property
    def cost(self) -> float:
        """Fixed and transport cost: what is paid without a carbon price."""
        return self.evaluation.cost.total

    @property
    def emissions(self) -> float:
        return self.evaluation.emissions

    @property
    def price(self) -> float:
        """A round carbon price at which this network is the best: the one to adopt with it."""
        if not self.from_price:
            return 0.0
        middle = (self.from_price + min(self.to_price, 2 * self.from_price)) / 2
        rounded = (float(f"{middle:.{digits}g}") for digits in range(1, 16))
        return next((price for price in rounded if self.from_price < price < self.to_price), middle)


@dataclass(frozen=True)
class Tradeoff:
    points: tuple[Corner, ...] = ()
    """From the cheapest to the cleanest. Empty if no network was found."""
    proven: bool = False
    """Within the accepted gap, each is the best at its prices, and none is missing."""

    def to_json(self, baseline: Network | None = None) -> list[dict[str, Any]]:
        return [
            {
                "status": "optimal" if self.proven else "feasible",
                **network_json(point.evaluation.problem, point.evaluation, baseline),
                "carbon_price": point.from_price,
                "cost_per_tonne": point.cost_per_tonne,
            }
            for point in self.points
        ]


def _break_price(cheaper: Evaluation, cleaner: Evaluation) -> float:
    return (cleaner.cost.total - cheaper.cost.total) / (cheaper.emissions - cleaner.emissions)


def _priced(figures: Evaluation, price: float) -> float:
    """The objective at a price. At an infinite one, only emissions count."""
    return figures.emissions if math.isinf(price) else figures.cost.total + price * figures.emissions


def _lower_hull(networks: Iterable[Evaluation]) -> list[Evaluation]:
    hull: list[Evaluation] = []
    for figures in sorted(networks, key=lambda figures: (figures.cost.total, figures.emissions)):
        if hull and allowed(figures.emissions) >= hull[-1].emissions:
            continue
        while hull and not _is_corner(hull, figures):
            hull.pop()
        hull.append(figures)
    return hull


def _is_corner(hull: list[Evaluation], cleaner: Evaluation) -> bool:
    """Whether the last of `hull` is still the only best at some price."""
    if allowed(hull[-1].cost.total) >= cleaner.cost.total:
        return False
    price = _break_price(hull[-2], cleaner) if len(hull) > 1 else 0.0
    return allowed(_priced(hull[-1], price)) < _priced(cleaner, price)


def _corners(hull: list[Evaluation]) -> Iterator[Corner]:
    prices = [0.0, *(_break_price(*pair) for pair in pairwise(hull)), math.inf]
    for place, figures in enumerate(hull):
        per_tonne = KG_PER_TONNE * _break_price(hull[0], figures) if place else None
        yield Corner(figures, prices[place], prices[place + 1], per_tonne)


def _at_price(problem: Problem, price: float) -> Problem:
    if math.isinf(price):
        return problem.with_parameters(
            carbon_price=1.0, transport_rate=0.0, site_costs=False, link_costs=False
        )
    return problem.with_parameters(carbon_price=price)


def find_tradeoff(
    problem: Problem,
    options: Options,
    *,
    start: Network | None = None,
    on_progress: Callable[[Tradeoff], None] | None = None,
    stop: Stop | None = None,
) -> Tradeoff:
    """The problem's own carbon price is ignored, and the time limit is for all.

    If the solver fails, SolverError is raised after `on_progress` has had all that was found.
    """
    if not problem.parameters.counts_emissions:
        raise InputError("There are no emission factors, so all networks are equally clean. Give them first.")
    problem = _at_price(problem, 0.0)
    hull: list[Evaluation] = []
    bounds: dict[float, float] = {}
    tries: Counter[float] = Counter()

    def unproven() -> list[tuple[float, Network | None]]:
        """Each price that still needs a solve, with its best network: the ends, then the widest gaps."""
        if not hull:
            return [] if math.isinf(bounds.get(0.0, 0.0)) else [(0.0, start)]
        pairs = sorted(pairwise(hull), key=lambda pair: pair[1].emissions - pair[0].emissions)
        prices = [(0.0, hull[0]), (math.inf, hull[-1]), *((_break_price(*pair), pair[0]) for pair in pairs)]
        share = 1 - max(options.gap, 2 * TOLERANCE) - 2 * TOLERANCE
        return [(p, best.network) for p, best in prices if bounds.get(p, 0.0) < _priced(best, p) * share]

    with Series(options, stop) as series:
        while (waiting := unproven()) and series.left:
            price, best = min(waiting, key=lambda entry: tries[entry[0]])
            seconds = series.slice(tries[price]) if tries else series.share(OPENING_SHARE)
            floor = bounds.get(price, 0.0)
            result = series.solve(_at_price(problem, price), seconds, start=best, floor=floor)
            tries[price] += 1
            bounds[price] = math.inf if result.bound is None else result.bound
            if result.network:
                hull = _lower_hull([*hull, evaluate(problem, result.network)])
                if on_progress:
                    on_progress(Tradeoff(tuple(_corners(hull))))
        if series.error:
            raise SolverError(series.error)
    return Tradeoff(tuple(_corners(hull)), not waiting)


TRADEOFF_HEADER = ("cost", "emissions", "carbon_price", "cost_per_tonne", "status", "hubs", "central_hubs")


def tradeoff_rows(found: Tradeoff) -> Iterator[list[object]]:
    """The cells under TRADEOFF_HEADER."""
    for facts in found.to_json():
        sites = [", ".join(facts[key]) for key in TRADEOFF_HEADER[-2:]]
        yield [*(facts[key] for key in TRADEOFF_HEADER[:-2]), *sites]
