"""Bounding a box, in rounds: an ascent of prices, fixing what has become too dear, and new linear costs."""

from dataclasses import dataclass, replace

from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.transport.box import Box, Mix
from sahhsc_gui.solver.transport.compiled.arrays import BOUND, Ascent
from sahhsc_gui.solver.transport.compiled.ascent import ascend
from sahhsc_gui.solver.transport.linear_costs import relinearised
from sahhsc_gui.solver.transport.narrowing import narrow
from sahhsc_gui.solver.transport.relaxing import ascent_of, blank_penalties, relaxation_of


@dataclass(frozen=True)
class Tuning:
    steps: int = 60
    """Of each ascent. More give better prices for costs that are about to change."""
    first_step: float = 0.1
    """Of each ascent, as a share of the step that would reach the cutoff if the slope held."""
    newest: float = 0.6
    """The latest ascent's share of the mix. Less is steadier, but lags."""
    lag: float = 4.0
    """Round k moves the linear costs by lag / (lag + k). Far moves gain fast at first, and later swing."""
    inherited_rounds: int = 8
    """A part's linear costs count as so many rounds old."""
    window: int = 2
    root_window: int = 8
    least_gain: float = 0.2
    """A box is divided once the rounds of a window close less than this share of its gap."""
    root_gain: float = 0.03
    pw: float = 0.7


class Bounder:
    def __init__(self, problem: FlatProblem, tuning: Tuning = Tuning()) -> None:
        self.problem, self.tuning = problem, tuning
        carriage = problem.spokes.mean(axis=0)
        self.weights = (carriage / (carriage.mean() or 1.0) + 0.1) ** tuning.pw
        """How much each node matters, about 1 on average."""
        self.size = float(problem.spokes.sum(axis=1).min() + problem.central_cost.mean()) or 1.0
        """Roughly what a network costs."""

    def whole(self) -> Box:
        box = Box.whole(self.problem)
        box.duals = replace(box.duals, nodes=0.3 * self.size * self.weights / self.weights.sum())
        return box

    def has_stalled(self, box: Box, cutoff: float) -> bool:
        tuning = self.tuning
        window, gain = (
            (tuning.window, tuning.least_gain) if box.depth else (tuning.root_window, tuning.root_gain)
        )
        if len(box.bounds) <= window:
            return False
        best = max(box.bounds)
        return best - max(box.bounds[:-window]) < gain * min(cutoff - best, 0.1 * self.size)

    def round(self, box: Box, cutoff: float) -> bool:
        """Change the box in place. False if it holds no network below the cutoff."""
        tuning, relaxation, penalties = self.tuning, relaxation_of(self.problem, box), blank_penalties(box)
        ascent = ascent_of(box, relaxation, self.weights, tuning.first_step)
        ascend(relaxation, ascent, penalties, tuning.steps, cutoff, self.size)
        bound = float(ascent.figures[BOUND])
        if bound >= cutoff:
            return False
        box.bound, box.bounds = max(box.bound, bound), (*box.bounds, bound)
        self._keep_prices(box, ascent)
        mix = self._mix(box, ascent)

        box.ties &= penalties.ties < cutoff - bound
        box.roles &= penalties.roles < cutoff - bound
        box.regions &= penalties.regions < cutoff - bound
        box.is_hub |= penalties.closing >= cutoff - bound
        hubs, centrals = box.hubs, box.centrals
        if not narrow(self.problem, box):
            return False
        rows, columns = hubs.searchsorted(box.hubs), centrals.searchsorted(box.centrals)
        box.mix = Mix(
            mix.ties[rows] * box.ties,
            mix.roles[rows][:, columns] * box.roles,
            mix.regions[:, columns] * box.regions,
        )

        age = len(box.bounds) - 1 + (tuning.inherited_rounds if box.depth else 0)
        detours = penalties.detours[:, columns] / self.weights[:, None]
        box.duals = relinearised(
            self.problem, box, box.mix, detours, ascent.taken[rows], tuning.lag / (tuning.lag + age)
        )
        return True

    def _keep_prices(self, box: Box, ascent: Ascent) -> None:
        size, width = box.regions.shape
        prices, fees = ascent.prices, ascent.prices[size + 1 + width :]
        box.duals = replace(
            box.duals,
            nodes=prices[:size],
            count=float(prices[size]),
            capacities=prices[size + 1 : size + 1 + width],
            fees=fees.reshape(size, width) if len(fees) else box.duals.fees,
        )

    def _mix(self, box: Box, ascent: Ascent) -> Mix:
        steps, old = self.tuning.steps, box.mix
        weight = (self.tuning.newest if old else 1) / (steps * (steps + 1) / 2)
        new = Mix(ascent.ties * weight, ascent.roles * weight, ascent.regions * weight)
        if old is None:
            return new
        kept = 1 - self.tuning.newest
        return Mix(new.ties + kept * old.ties, new.roles + kept * old.roles, new.regions + kept * old.regions)
