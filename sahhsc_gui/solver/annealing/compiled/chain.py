"""The chain of moves. Broken limits are priced, and the prices follow how often they break."""

import math

from sahhsc_gui.solver.annealing.compiled.figures import (
    measure,
    measure_lateness,
    measure_routes,
)
from sahhsc_gui.solver.annealing.compiled.node_moves import (
    node_move,
)
from sahhsc_gui.solver.annealing.compiled.site_moves import (
    site_move,
)
from sahhsc_gui.solver.annealing.compiled.state import (
    BEST_COST,
    CENTRAL_EXCESS,
    COST,
    HUB_EXCESS,
    LATENESS,
    State,
)
from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.kernels import inner, kernel
from sahhsc_gui.solver.kernels.chance import uniform
from sahhsc_gui.solver.kernels.marks import referenced

_EPOCHS = 400
"""How often in a run the temperature falls and the prices adapt."""
_PRICE_STEP = 1.08
_LOWEST_PRICE = 0.01
"""As a share of the first. A limit that was idle for long must bite again soon."""
_FROZEN_PRICE, _THAWING_EPOCHS = 300, 280
"""A chain still overloaded at this multiple of the first price is stuck. Early in a run, the price drops."""
_LEAST_SHARE_KEPT = 0.15
"""A limit that holds for less of an epoch gets dearer, any other cheaper. The best lie at the edge."""


@inner
def _remember(p: FlatProblem, s: State, noise: float) -> None:
    figures = s.figures
    if figures[LATENESS] > 0 or figures[HUB_EXCESS] + figures[CENTRAL_EXCESS] > noise:
        return
    if figures[COST] < figures[BEST_COST] * (1 - 1e-12):
        measure(p, s)
        if figures[HUB_EXCESS] + figures[CENTRAL_EXCESS] == 0:
            figures[BEST_COST] = figures[COST]
            for node in range(len(s.slot_of)):
                s.best[0, node] = s.site[s.slot_of[node]]
                s.best[1, node] = s.site[s.parent[s.slot_of[node]]]


@kernel
def run_chain(
    problem: FlatProblem, state: State, moves: int, site_share: float, hot: float, cold: float
) -> None:
    """Try so many moves while the temperature falls from `hot` to `cold`, both shares of the cost."""
    p, s = referenced(problem), referenced(state)
    noise = 0.0
    for node in range(len(s.slot_of)):
        noise += 1e-11 * p.traffic[node]
    first = s.prices[0], s.prices[1], s.prices[2]
    length = moves // _EPOCHS + 1
    measure_routes(p, s)
    for epoch in range(_EPOCHS):
        measure(p, s)
        s.figures[LATENESS] = measure_lateness(p, s)
        _remember(p, s, noise)
        temperature = min(s.figures[COST], s.figures[BEST_COST]) * hot * (cold / hot) ** (epoch / _EPOCHS)
        hubs_kept, centrals_kept, deadline_kept = 0, 0, 0
        for _ in range(length):
            allowance = -temperature * math.log(1 - uniform(s.random))
            if site_move(p, s, allowance) if uniform(s.random) < site_share else node_move(p, s, allowance):
                _remember(p, s, noise)
            hubs_kept += s.figures[HUB_EXCESS] <= noise
            centrals_kept += s.figures[CENTRAL_EXCESS] <= noise
            deadline_kept += s.figures[LATENESS] == 0
        for limit, kept in (
            (HUB_EXCESS, hubs_kept),
            (CENTRAL_EXCESS, centrals_kept),
            (LATENESS, deadline_kept),
        ):
            if kept >= _LEAST_SHARE_KEPT * length:
                s.prices[limit] = max(s.prices[limit] / _PRICE_STEP, first[limit] * _LOWEST_PRICE)
            elif (
                limit != LATENESS
                and epoch < _THAWING_EPOCHS
                and s.prices[limit] > first[limit] * _FROZEN_PRICE
            ):
                s.prices[limit] = first[limit]
            else:
                s.prices[limit] *= _PRICE_STEP
