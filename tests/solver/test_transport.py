import numpy as np
import pytest

from sahhsc_gui import evaluate
from sahhsc_gui.model.options import Options
from sahhsc_gui.solver import supervisor
from sahhsc_gui.solver.flat_problem import flattened
from sahhsc_gui.solver.survival import tasks as tree
from sahhsc_gui.solver.transport.coarse import coarse_bound
from sahhsc_gui.solver.transport.exploring import Explorer
from sahhsc_gui.solver.transport.stint import Orders
from sahhsc_gui.solver.worker import Context
from tests.enumeration import Enumeration, awkward_problem, with_options, with_telling_deadline
from tests.solver.whole_numbers import optima_by_plain_model, whole_problem_with_transport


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


@pytest.mark.parametrize("seed", range(500, 620))
def test_the_tree_without_outages_equals_enumeration(seed):
    problem = priced_problem(seed)
    report = tree.explore(Context(problem, Options()), None, np.inf, 10**12)
    optimum = Enumeration(problem).optimum
    assert not report.boxes
    cost = report.network and evaluate(problem, report.network).cost.total
    assert cost == (None if optimum is None else pytest.approx(optimum, rel=1e-7))


@pytest.mark.parametrize("seed", range(700, 712))
def test_the_two_exact_searches_agree_on_9_to_11_nodes(seed):
    """They share no bound and no rule of narrowing."""
    problem = with_options(awkward_problem(seed, size=9 + seed % 3), seed).with_parameters(capacitated=False)
    problem = problem.with_sites(range(problem.size), hub="may", central="may")
    problem = problem.with_parameters(hub_count=None, central_count=None)
    free = Explorer(problem).explore(None, Orders(1e9, 1 - 1e-8, np.inf)).network
    problem = problem.with_parameters(deadline=0.9 * evaluate(problem, free).required_deadline)
    found = (
        Explorer(problem).explore(None, Orders(1e9, 1 - 1e-8, np.inf)).network,
        tree.explore(Context(problem, Options()), None, np.inf, 10**12).network,
    )
    first, second = (evaluate(problem, network).cost.total if network else -1 for network in found)
    assert first == pytest.approx(second, rel=1e-7)


@pytest.mark.parametrize("case", [(seed, 9 + seed % 5) for seed in range(10)], ids=str)
def test_whole_numbers_at_9_to_13_nodes_agree_with_a_plain_model(case, workers):
    problem, optimum = whole_problem_with_transport(*case), optima_by_plain_model([case], "--transport")[case]
    result = supervisor.solve(problem, Options(time_limit=300), workers=workers)
    assert result.status == ("infeasible" if optimum is None else "optimal")
    assert result.cost == pytest.approx(optimum)
    alone = Explorer(problem).explore(None, Orders(1e9, 1 - 1e-8, np.inf)).network
    assert (alone and evaluate(problem, alone).cost.total) == pytest.approx(optimum)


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


@pytest.mark.parametrize(
    ("case", "with_deadline", "with_counts"),
    [("10LL", 597417.112, 534440.547), ("20LT", 792812.703, 687400.792), ("25LL", 794994.974, 687740.987)],
)
def test_three_levels_with_transport_are_proven_at_the_best_known_cost(
    case, with_deadline, with_counts, ap, workers
):
    problem = ap(case, rule="arrival", collect_factor=3, distribute_factor=2)
    timed = problem.with_parameters(deadline=85000, transport_rate=0.005, hub_factor=1, backbone_factor=0.3)
    counted = problem.with_parameters(
        transport_rate=0.004, hub_factor=0.75, backbone_factor=0.4, hub_count="6..8", central_count="2..3"
    )
    for variant, known in ((timed, with_deadline), (counted, with_counts)):
        result = supervisor.solve(variant, Options(time_limit=np.inf), workers=workers)
        assert (result.status, result.cost) == ("optimal", pytest.approx(known, abs=0.01))
