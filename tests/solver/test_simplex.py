import mip
import numpy as np
import pytest

from sahhsc_gui.solver.search.bounding.simplex import minimise


@pytest.mark.parametrize("seed", range(20))
def test_it_finds_the_optimum_that_the_engine_finds_or_prices_that_prove_there_is_none(seed):
    random = np.random.default_rng(seed)
    costs, groups = random.integers(0, 5, 30) * 1.0, random.integers(0, 12, 30)
    rows = np.vstack([random.random((15, 30)) < 0.12 + seed / 100, random.uniform(0, 0.3, (2, 30))])
    model = mip.Model(solver_name="CBC")
    model.verbose = 0
    x = [model.add_var(obj=cost) for cost in costs]
    for row in rows:
        model += mip.xsum(factor * variable for factor, variable in zip(row + 1e-30, x, strict=True)) >= 1
    for group in set(groups):
        model += mip.xsum(x[column] for column in np.flatnonzero(groups == group)) <= 1
    solvable = model.optimize() == mip.OptimizationStatus.OPTIMAL

    prices = minimise(costs, rows, np.ones(len(rows)), groups, 1000, 500).prices
    reduced = costs - prices @ rows
    bound = prices.sum() + sum(min(0, reduced[groups == group].min()) for group in set(groups))
    assert bound == pytest.approx(model.objective_value, abs=1e-6) if solvable else bound >= 999
