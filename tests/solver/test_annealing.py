"""The annealer's runs in the search without transport."""

import sahhsc_gui
from sahhsc_gui.files.examples import read_example
from sahhsc_gui.model.options import Options
from sahhsc_gui.solver.search.finding.annealing import annealed
from sahhsc_gui.solver.search.finding.annealings import Annealing
from sahhsc_gui.solver.search.instance import Instance
from sahhsc_gui.solver.worker import Context


def test_runs_close_a_central_hub_and_keep_a_deadline_that_most_random_starts_miss():
    problem = read_example("usa").problem
    start = sahhsc_gui.solve(problem.with_parameters(central_count=6), gap=0.5, time_limit=300).network
    instance = Instance(Context(problem, Options()))
    plan = Annealing(start, most_centrals=5, heat=0.3, holds_deadline=True, work=200, way=0)
    networks = list(filter(None, (annealed(instance, plan, seed) for seed in range(10))))
    assert len(networks) >= 7
    for network in networks:
        assert len(network.central_hubs) <= 5
        assert sahhsc_gui.evaluate(problem, network).valid
