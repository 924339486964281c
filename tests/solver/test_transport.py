import numpy as np
import pytest

from sahhsc_gui import evaluate
from sahhsc_gui.model.options import Options
from sahhsc_gui.solver import supervisor
from sahhsc_gui.solver.flat_problem import flattened
from sahhsc_gui.solver.transport.coarse import coarse_bound
from sahhsc_gui.solver.transport.exploring import Explorer
from sahhsc_gui.solver.transport.stint import Orders
from tests.enumeration import Enumeration, awkward_problem, with_options, with_telling_deadline


def priced_problem(seed, size=None):
    return with_telling_deadline(with_options(awkward_problem(seed, size), seed), seed)


@pytest.mark.parametrize("seed", range(120))
def test_the_branch_and_bound_alone_equals_enumeration(seed):
    """Without annealing, whose good start would hide a rule that prunes the optimum."""
    problem = priced_problem(seed)
    every = Enumeration(problem)
    stint = Explorer(problem).explore(None, Orders(2 * every.cost.max() + 1, 1 - 1e-8, np.inf))
    assert not stint.boxes
    cost = stint.network and evaluate(problem, stint.network).cost.total
    assert cost == (pytest.approx(every.optimum, rel=1e-7) if every.valid.any() else None)


@pytest.mark.parametrize("seed", range(200, 240))
def test_a_cutoff_just_above_the_optimum_does_not_lose_it(seed):
    """Fixing by penalties is at its sharpest here."""
    problem = priced_problem(seed, size=6).with_parameters(capacitated=bool(seed % 2))
    every = Enumeration(problem)
    stint = Explorer(problem).explore(None, Orders((every.optimum or 1e4) * (1 + 1e-8), 1 - 1e-8, np.inf))
    assert (stint.network is not None) == (every.optimum is not None)


@pytest.mark.parametrize("engine", ["cbc", "highs"])
@pytest.mark.parametrize("seed", range(300, 330))
def test_a_solve_with_mixed_options_equals_enumeration(seed, engine, workers):
    problem = priced_problem(seed)
    optimum = Enumeration(problem).optimum
    result = supervisor.solve(problem, Options(engine=engine, time_limit=np.inf), workers=workers)
    assert result.status == ("infeasible" if optimum is None else "optimal")
    assert result.cost == (None if optimum is None else pytest.approx(optimum, rel=1e-6))


@pytest.mark.parametrize("seed", range(400, 430))
def test_the_coarse_bound_is_true_and_counts_transport(seed):
    problem = with_options(awkward_problem(seed, size=5), seed).with_parameters(
        capacitated=False, hub_count=None, central_count=None
    )
    problem = problem.with_sites(range(5), hub="may", central="may")
    every = Enumeration(problem)
    bound = coarse_bound(flattened(problem), 2 * every.optimum + 1)
    assert 0.2 * every.optimum <= bound <= every.optimum * (1 + 1e-9)
