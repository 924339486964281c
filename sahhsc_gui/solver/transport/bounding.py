"""Bounding a box, in rounds: an ascent of prices, fixing what has become too dear, and new linear costs."""

from dataclasses import dataclass, replace

from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.transport.box import Box, Mix
from sahhsc_gui.solver.transport.compiled.arrays import BOUND, Ascent
from sahhsc_gui.solver.transport.compiled.ascent import ascend
from sahhsc_gui.solver.transport.linear_costs import relinearised
from sahhsc_gui.solver.transport.narrowing import narrow
from sahhsc_gui.solver.transport.relaxing import ascent_of, blank_penalties, relaxation_of

STEPS = 60
"""Of each ascent. More would give better prices, but for costs that are about to change."""
_FIRST_STEP = 0.1
"""Of each ascent, as a share of the step that would pass the cutoff if the slope held."""
_NEWEST = 0.6
"""The latest ascent's share of the mix. Less is steadier, but lags."""
_LAG = 4.0
"""Round k moves the linear costs by _LAG / (_LAG + k). Far moves gain fast at first, and later only swing."""
_INHERITED_ROUNDS = 8
"""The linear costs that a part takes over count as so many rounds old."""
_EVENNESS = 0.7
"""Prices move with this power of a node's size. At 1 those of small nodes would hardly move."""


@dataclass(frozen=True)
class _Patience:
    """A box is divided once so many rounds together have closed less than this share of its gap."""

    rounds: int
    gain: float


_WITH_THE_WHOLE = _Patience(rounds=8, gain=0.05)
"""What is fixed here is fixed in every part."""
_WITH_A_PART = _Patience(rounds=1, gain=0.12)


class Bounder:
    def __init__(self, problem: FlatProblem) -> None:
        self.problem = problem
        carriage = problem.spokes.mean(axis=0)
        self.weights = (carriage / (carriage.mean() or 1.0) + 0.1) ** _EVENNESS
        """How much each node matters, about 1 on average."""
        self.size = float(problem.spokes.sum(axis=1).min() + problem.central_cost.mean()) or 1.0
        """Roughly what a network costs."""

    def whole(self) -> Box:
        box = Box.whole(self.problem)
        box.duals = replace(box.duals, nodes=0.3 * self.size * self.weights / self.weights.sum())
        return box

    def has_stalled(self, box: Box, cutoff: float) -> bool:
        patience = _WITH_A_PART if box.depth else _WITH_THE_WHOLE
        if len(box.bounds) <= patience.rounds:
            return False
        best, before = max(box.bounds), max(box.bounds[: -patience.rounds])
        # A poor cutoff leaves a wide gap, which is no reason to give up early.
        return best - before < patience.gain * min(cutoff - best, 0.1 * self.size)

    def round(self, box: Box, cutoff: float) -> bool:
        """Change the box in place. False if it holds no network below the cutoff."""
        relaxation, penalties = relaxation_of(self.problem, box), blank_penalties(box)
        ascent = ascent_of(box, relaxation, self.weights, _FIRST_STEP)
        ascend(relaxation, ascent, penalties, STEPS, cutoff, self.size)
        bound = float(ascent.figures[BOUND])
        if bound >= cutoff:
            return False
        box.bound, box.bounds = max(box.bound, bound), (*box.bounds, bound)
        self._keep_prices(box, ascent)
        mix = self._mix(box, ascent)

        before = box.freedom
        box.ties &= penalties.ties < cutoff - bound
        box.roles &= penalties.roles < cutoff - bound
        box.regions &= penalties.regions < cutoff - bound
        box.is_hub |= penalties.closing >= cutoff - bound
        hubs, centrals = box.hubs, box.centrals
        if box.freedom != before and not narrow(self.problem, box):
            return False
        rows, columns = hubs.searchsorted(box.hubs), centrals.searchsorted(box.centrals)
        box.mix = Mix(
            mix.ties[rows] * box.ties,
            mix.roles[rows][:, columns] * box.roles,
            mix.regions[:, columns] * box.regions,
        )

        age = len(box.bounds) - 1 + (_INHERITED_ROUNDS if box.depth else 0)
        detours = penalties.detours[:, columns] / self.weights[:, None]
        box.duals = relinearised(self.problem, box, box.mix, detours, ascent.taken[rows], _LAG / (_LAG + age))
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
        old = box.mix
        weight = (_NEWEST if old else 1) / (STEPS * (STEPS + 1) / 2)
        new = Mix(ascent.ties * weight, ascent.roles * weight, ascent.regions * weight)
        if old is None:
            return new
        kept = 1 - _NEWEST
        return Mix(new.ties + kept * old.ties, new.roles + kept * old.roles, new.regions + kept * old.regions)
