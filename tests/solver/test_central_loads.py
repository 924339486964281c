"""Problems whose central capacities bind: the depth-first search, and the bounds on central loads."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest

import sahhsc_gui
from sahhsc_gui.model.options import Options
from sahhsc_gui.solver import supervisor
from sahhsc_gui.solver.search import coordinator
from sahhsc_gui.solver.search.bounding.cover import Cover
from sahhsc_gui.solver.search.bounding.load_cuts import load_row
from sahhsc_gui.solver.search.bounding.propagation import propagated
from sahhsc_gui.solver.search.box import LoadCut
from sahhsc_gui.solver.search.central_loads import CentralLoads
from sahhsc_gui.solver.search.dividing import hub_step
from sahhsc_gui.solver.search.inner_flow import certificate
from sahhsc_gui.solver.search.instance import Instance
from sahhsc_gui.solver.search.running import tasks
from sahhsc_gui.solver.search.running.passes import Passes
from sahhsc_gui.solver.search.spreading.choice import RoleChoice
from sahhsc_gui.solver.worker import Context
from tests.enumeration import Enumeration, awkward_problem, with_options, with_telling_deadline
from tests.solver.whole_numbers import optima_by_plain_model, whole_problem

PATIENT = Options(time_limit=300)
TIGHT = Path(__file__).parent / "tight"
WHOLE = [(seed, 9 + seed % 5) for seed in range(10)]


def tight(seed):
    problem = awkward_problem(seed, size=1 + seed % 5 if seed % 7 == 0 else 5)
    if seed % 2:
        problem = with_options(problem, seed, transport=False)
    if seed % 3:
        shares = np.random.default_rng(seed).uniform(0.2, 0.9, problem.size)
        problem = problem.with_given("central_capacity", shares * problem.flows.sum())
    return with_telling_deadline(problem, seed)


def depth_first_alone(problem, on_bound=lambda bound: None):
    """The optimum by the passes alone, with no other network or bound to go by."""
    context, passes, cost = Context(problem, PATIENT), Passes(), math.inf
    floor = problem.central_cost.min()
    while passes.bound < (cutoff := cost * (1 - 1e-9)):
        current = passes.next_pass(max(passes.bound, floor), cutoff)
        report = tasks.descend(context, current.next_stack(), current.limit, cutoff)
        cost = min(cost, report.cost)
        passes.take(current, report.stack, report.work, report.doubt, cost * (1 - 1e-9))
        on_bound(passes.bound)
    return None if cost == math.inf else cost


@pytest.mark.parametrize("seed", range(1000, 1200))
def test_the_depth_first_search_alone_equals_enumeration(seed, monkeypatch):
    """In tasks so short that nearly every subproblem is handed over."""
    monkeypatch.setattr(tasks, "_DESCENT_WORK", 0.002)
    problem, bounds = tight(seed), []
    optimum = Enumeration(problem).optimum
    assert depth_first_alone(problem, bounds.append) == pytest.approx(optimum)
    assert optimum is None or max(bounds, default=0) <= optimum


@pytest.mark.parametrize("seed", range(1200, 1240))
def test_the_boxes_alone_equal_enumeration(seed, exact_search_alone):
    problem = tight(seed)
    result = supervisor.solve(problem, PATIENT, workers=exact_search_alone)
    assert result.status in ("optimal", "infeasible")
    assert result.cost == pytest.approx(Enumeration(problem).optimum)


@pytest.mark.parametrize("seed", range(1300, 1340))
def test_no_network_within_the_capacities_has_a_region_above_its_limit(seed):
    problem = tight(seed)
    everything, instance = Enumeration(problem), Instance(Context(problem, PATIENT))
    in_region = everything.central[everything.possible, :, None] == instance.nodes
    assert (instance.weights @ in_region <= instance.region_limits).all()


@pytest.mark.parametrize("listed", [400, 2])
@pytest.mark.parametrize("seed", range(1240, 1300))
def test_the_boxes_with_the_convex_bound_equal_enumeration(seed, listed, exact_search_alone, monkeypatch):
    """Short lists run out, so that boxes are divided by a hub."""
    monkeypatch.setattr(coordinator.Coordinator, "_needs_compiled", lambda _: True)
    monkeypatch.setattr(coordinator, "MOST_NODES", 0)
    monkeypatch.setattr(hub_step, "_LISTED", listed)
    exact_search_alone.skipped += ("anneal",)
    problem = tight(seed)
    result = supervisor.solve(problem, PATIENT, workers=exact_search_alone)
    assert result.status in ("optimal", "infeasible")
    assert result.cost == pytest.approx(Enumeration(problem).optimum)


@pytest.mark.parametrize("seed", range(20))
def test_no_group_keeps_more_flow_inside_than_its_certificate_allows(seed):
    """Also with nodes that weigh nothing, or exchange nothing."""
    random, size = np.random.default_rng(seed), 2 + seed % 11
    flows = np.triu(random.lognormal(0, 2, (size, size)) * (random.random((size, size)) < 0.6), 1)
    flows[0, 1] += 1
    weights = random.lognormal(0, 2, size) * np.r_[1, random.random(size - 1) < 0.8]
    exchange, weights = (flows + flows.T) / flows.sum() / 2, weights / weights.sum()
    base, slope, curvature = certificate(exchange, weights, random.uniform(0.05, 0.7))
    groups = np.arange(2**size)[:, None] >> np.arange(size) & 1
    inside, curved = (((groups @ matrix) * groups).sum(axis=1) for matrix in (exchange, curvature))
    assert slope >= 0 and np.linalg.eigvalsh(curvature).min() >= 0
    assert (inside <= groups @ base + slope * (groups @ weights) ** 2 - curved + 1e-13).all()


def test_the_certificate_sees_the_rim_of_a_group():
    """On a ring with flows to the five next on each side, half of it loses 15 of its 100 pairs."""
    apart = np.abs(np.arange(40)[:, None] - np.arange(40))
    exchange, weights = np.isin(np.minimum(apart, 40 - apart), range(1, 6)) / 400, np.full(40, 1 / 40)
    lines = (CentralLoads(exchange, weights, thorough=thorough).line(0.5) for thorough in (False, True))
    knapsacks, certified = (base.sum() + slope / 2 for base, slope in lines)
    assert 0.85 <= certified < 0.95 < 0.999 < knapsacks


def filled_to_the_brim(seed):
    """An instance whose capacities are the loads of one network, and that network's numbers of sites."""
    random = np.random.default_rng(seed)
    problem = whole_problem(seed, 5 + seed).with_parameters(deadline=math.inf, local_flows=seed % 2 == 0)
    problem = problem.with_sites(range(problem.size), hub="may", central="may")
    problem = problem.with_parameters(hub_load="both" if seed % 3 else "sent")
    hubs, centrals = 3 + seed % 3, 2 + seed % 2
    hub_of = np.r_[:hubs, random.integers(hubs, size=problem.size - hubs)]
    if seed % 4 < 2:
        # Heavy flows inside the hubs, so that no other ties have much lower loads.
        problem = problem.with_given("flows", problem.flows * np.where(hub_of[:, None] == hub_of, 5, 1))
    figures = sahhsc_gui.evaluate(problem, sahhsc_gui.Network(hub_of, hub_of % centrals))
    problem = problem.with_given("hub_capacity", figures.hub_load)
    problem = problem.with_given("central_capacity", figures.central_load)
    return Instance(Context(problem, PATIENT)), hubs, centrals


def decided_box(instance, centrals):
    box = instance.root()
    box.open_central(np.arange(centrals))
    return box.without_more_centrals()


def roles_taken(reach, hubs, centrals):
    central = reach.role_hub % centrals
    known = reach.box.central_open[central] | (central == reach.role_hub)
    return (reach.role_hub < hubs) & (reach.role_central == np.where(known, central, -1))


@pytest.mark.parametrize("seed", range(30))
def test_every_network_within_the_capacities_meets_the_rows_on_central_loads(seed):
    instance, hubs, centrals = filled_to_the_brim(seed)
    for box in (instance.root(), decided_box(instance, centrals)):
        reach = propagated(instance, box)
        cover, taken = Cover(reach), roles_taken(reach, hubs, centrals)
        assert (np.array(cover.rows) @ taken >= cover.needs).all()
        for cut in np.random.default_rng(seed).uniform(0.1, 0.6, (5, 2)):
            row, need = load_row(reach, LoadCut(*cut))
            assert 0 < need <= row @ taken


@pytest.mark.parametrize("seed", range(30))
def test_the_convex_bound_spares_capacities_that_are_just_met_and_refutes_far_lower_ones(seed):
    instance, hubs, centrals = filled_to_the_brim(seed)
    reach = propagated(instance, decided_box(instance, centrals))
    choice = RoleChoice(reach, np.flatnonzero(roles_taken(reach, hubs, centrals)))
    assert not choice.is_overloaded(300)
    instance.central_capacity *= 0.6
    assert choice.is_overloaded(300)


def test_regions_that_must_share_too_much_close_a_box():
    """Four towns can each use either of two near central hubs. A third has room, but is too far."""
    positions = np.array([(0, 0), (1, 0), (0, 1), (1, 1), (50, 0)], dtype=float)
    flows = np.ones((5, 5))
    flows[4] = flows[:, 4] = 0
    problem = sahhsc_gui.Problem(tuple("abcde"), positions, given={"flows": flows, "hub_capacity": [12] * 5})
    problem = problem.with_parameters(rule="arrival", deadline=45.0)
    for capacity, fits in ((12, True), (7, False)):
        instance = Instance(Context(problem.with_given("central_capacity", [capacity] * 4 + [99]), PATIENT))
        box = instance.root()
        box.open_central(np.array([0, 1, 4]))
        assert instance.region_limits[[0, 1, 4]].sum() > 1
        assert bool(propagated(instance, box.without_more_centrals())) == fits


@pytest.fixture(scope="module")
def plain_optima():
    return optima_by_plain_model(WHOLE)


@pytest.mark.parametrize("case", WHOLE, ids=str)
def test_whole_numbers_at_9_to_13_nodes_agree_with_a_plain_model(case, plain_optima, workers):
    problem = whole_problem(*case)
    result = supervisor.solve(problem, PATIENT, workers=workers)
    assert result.status in ("optimal", "infeasible")
    assert result.cost == pytest.approx(plain_optima[case])
    assert depth_first_alone(problem) == pytest.approx(plain_optima[case])


@pytest.mark.parametrize("row", list(csv.DictReader((TIGHT / "optima.csv").read_text().splitlines())))
def test_the_known_tight_cases_are_proven_and_the_same_each_time(row, workers):
    beta, alpha_hub, alpha_central, rule, lambda1, lambda2 = row["options"].split()[1::2]
    problem = sahhsc_gui.load(TIGHT / row["folder"]).problem.with_parameters(
        deadline=float(beta),
        alpha_hub=float(alpha_hub),
        alpha_central=float(alpha_central),
        rule=rule,
        lambda1=float(lambda1),
        lambda2=float(lambda2),
    )
    result, again = (supervisor.search(problem, PATIENT, workers=workers) for _ in range(2))
    assert (result.status, result.cost) == ("optimal", pytest.approx(float(row["cost"])))
    assert again.network == result.network
