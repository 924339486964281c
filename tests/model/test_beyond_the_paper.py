from dataclasses import replace

import numpy as np
import pytest

from sahhsc_gui import InputError, Network, Parameters, evaluate
from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.network import Recovery
from tests.enumeration import Enumeration, awkward_problem, with_options
from tests.model.test_evaluation import LINE, line


def test_transport_and_emissions_of_a_worked_example():
    problem = line(transport_rate=2, collect_factor=3, emission_factors=(1, 0, 0.5), carbon_price=10)
    figures = evaluate(problem, LINE)
    # Four units use each spoke, six the hub link and six the backbone, in each direction.
    assert figures.transport_by_leg == {"collect": 360, "hub": 240, "backbone": 600, "distribute": 120}
    assert figures.emissions == 120 + 600
    assert (figures.cost.fixed, figures.cost.transport, figures.cost.carbon) == (521, 1320, 7200)
    assert figures.cost_per_unit == (521 + 1320 + 7200) / 20
    backbone = next(lane for lane in figures.lanes if lane.kind == "backbone")
    assert (backbone.flow, backbone.distance, backbone.time, backbone.transport_cost) == (6, 100, 25, 300)


def test_the_share_on_time_counts_a_local_flow_there_and_back():
    assert evaluate(line(), LINE).share_within(51.9) == pytest.approx(19 / 20)
    assert evaluate(line(), LINE).share_within(52) == 1
    local = evaluate(line(local_flows=True).with_given("flows", np.eye(5)), LINE)
    assert local.share_within(21) == pytest.approx(4 / 5)


@pytest.mark.parametrize("seed", range(40))
def test_the_evaluator_agrees_with_enumeration_on_all_options(seed):
    problem = with_options(awkward_problem(seed, size=5), seed)
    every = Enumeration(problem)
    for row in np.random.default_rng(seed).integers(len(every.cost), size=15):
        figures = evaluate(problem, every.network(row))
        assert figures.cost.total == pytest.approx(every.cost[row])
        assert figures.valid == every.valid[row]
        assert sum(lane.transport_cost for lane in figures.lanes) == pytest.approx(figures.cost.transport)
        assert sum(lane.emissions for lane in figures.lanes) == pytest.approx(every.emissions[row])


@pytest.mark.parametrize(
    ("value", "text"), [(4, "4"), ("3..5", "3..5"), ((3, None), "3.."), ("..5", "1..5"), (None, "any")]
)
def test_numbers_of_sites_are_read_in_their_usual_forms(value, text):
    count = Parameters(hub_count=value).hub_count
    assert (str(count), Count.parse(text)) == (text, count)


@pytest.mark.parametrize("value", ["5..3", 0, 2.5, "-1", "many", (1, 2, 3)])
def test_a_bad_number_of_sites_is_refused_by_name(value):
    with pytest.raises(InputError, match="Number of central hubs"):
        Parameters(central_count=value)


def test_a_network_survives_only_with_a_recovery_that_holds_for_each_hub():
    recoveries = (
        Recovery(1, Network((2, 2, 2, 3, 3), (2, 2, 2, 3, 3))),
        Recovery(2, Network((1, 1, 1, 3, 3), (3,) * 5)),
        Recovery(3, Network((1, 1, 2, 2, 2), (2,) * 5)),
    )
    planned = replace(LINE, recoveries=recoveries)
    assert evaluate(line(survive=True, deadline=140), planned).valid
    assert "loss of D fails" in evaluate(line(survive=True, deadline=139), planned).violations[0].text
    assert [v.nodes for v in evaluate(line(survive=True), LINE).violations] == [(1,), (2,), (3,)]
    moves_another_node = Recovery(1, Network((2, 2, 2, 3, 2), (2, 2, 2, 3, 2)))
    assert not evaluate(
        line(survive=True), replace(LINE, recoveries=(moves_another_node, *recoveries[1:]))
    ).valid
