import numpy as np
import pytest

from sahhsc_gui.model.options import Options
from sahhsc_gui.studies.outages import find_outages
from tests.survival.outage_enumeration import Survival, telling_problem


@pytest.mark.parametrize("seed", range(16))
def test_outages_equal_enumeration(seed, workers):
    problem = telling_problem(seed)
    truth, random = Survival(problem), np.random.default_rng(seed)
    every = truth.all
    usable = (every.is_hub == every.is_central).all(axis=1) | (problem.parameters.levels == 3)
    options = Options(engine=("cbc", "highs")[seed % 2], threads=1)
    chances = usable * (1 + 30 * every.valid) / every.is_hub.sum(axis=1) ** 2
    for row in random.choice(len(usable), 3, p=chances / chances.sum()):
        found = find_outages(problem, every.network(row), options, workers=workers)
        assert found.error is None
        assert found.survives == truth.survives(row)
        for outage in found.outages:
            plans = truth.plans(row, outage.hub)
            assert outage.recovers == bool(len(truth.recoveries(row, outage.hub)))
            assert bool(outage.cause) != outage.recovers
            assert ("fastest" in outage.cause) == (len(plans) > 0 and not truth.in_time[plans].any())
            if len(plans):
                assert outage.day.network in map(every.network, plans)
                assert outage.day.valid == outage.recovers
            if "fastest" not in outage.cause:
                assert outage.late_flow == 0
