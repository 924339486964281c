"""Problems whose central capacities bind: the depth-first search, and the bounds on central loads."""

import csv
import json
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import sahhsc_gui
from sahhsc_gui.model.options import Options
from sahhsc_gui.solver import supervisor
from sahhsc_gui.solver.search.bounding.cover import Cover
from sahhsc_gui.solver.search.bounding.load_cuts import load_row
from sahhsc_gui.solver.search.bounding.propagation import propagated
from sahhsc_gui.solver.search.box import LoadCut
from sahhsc_gui.solver.search.instance import Instance
from sahhsc_gui.solver.search.running import tasks
from sahhsc_gui.solver.search.running.passes import Passes
from sahhsc_gui.solver.worker import Context
from tests.enumeration import Enumeration, awkward_problem, with_options, with_telling_deadline
from tests.solver.whole_numbers import whole_problem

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


@pytest.mark.parametrize("seed", range(30))
def test_every_network_within_the_capacities_meets_the_rows_on_central_loads(seed):
    """The capacities are the loads of one network, so that the rows have little to spare."""
    random = np.random.default_rng(seed)
    problem = whole_problem(seed, 5 + seed).with_parameters(deadline=math.inf, local_flows=seed % 2 == 0)
    problem = problem.with_sites(range(problem.size), hub="may", central="may")
    problem = problem.with_parameters(hub_load="both" if seed % 3 else "sent")
    hubs, centrals = 3 + seed % 3, 2 + seed % 2
    hub_of = np.r_[:hubs, random.integers(hubs, size=problem.size - hubs)]
    figures = sahhsc_gui.evaluate(problem, sahhsc_gui.Network(hub_of, hub_of % centrals))
    problem = problem.with_given("hub_capacity", figures.hub_load)
    instance = Instance(Context(problem.with_given("central_capacity", figures.central_load), PATIENT))
    decided = instance.root()
    decided.open_central(np.arange(centrals))
    for box in (instance.root(), decided.without_more_centrals()):
        reach = propagated(instance, box)
        central = reach.role_hub % centrals
        known = box.central_open[central] | (central == reach.role_hub)
        taken = (reach.role_hub < hubs) & (reach.role_central == np.where(known, central, -1))
        cover = Cover(reach)
        assert (np.array(cover.rows) @ taken >= cover.needs).all()
        for cut in random.uniform(0.1, 0.6, (5, 2)):
            row, need = load_row(reach, LoadCut(*cut))
            assert 0 < need <= row @ taken


@pytest.fixture(scope="module")
def plain_optima():
    command = [sys.executable, "-m", "tests.solver.plain_model", json.dumps(WHOLE)]
    return dict(zip(WHOLE, json.loads(subprocess.check_output(command, cwd=TIGHT.parents[2])), strict=True))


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
