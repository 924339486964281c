import numpy as np
import pytest

from sahhsc_gui import InputError, Network, Parameters, Problem, evaluate
from tests.enumeration import Enumeration, awkward_problem, with_telling_deadline

# a - B - C = D - e on a line: B is a hub, C and D are central hubs.
LINE = Network(hub_of=(1, 1, 2, 3, 3), central_of=(2, 2, 2, 3, 3))


def line(**parameters):
    positions = np.array([(x, 0) for x in (0, 10, 30, 130, 135)], dtype=float)
    given = {
        "flows": np.ones((5, 5)),
        "hub_cost": [100] * 5,
        "link_costs": np.full((5, 5), 7.0),
        "ready_time": [2, 0, 0, 0, 0],
    }
    settings = Parameters(alpha_hub=0.5, alpha_central=0.25, rule="arrival", **parameters)
    return Problem(tuple("aBCDe"), positions, names=tuple("aBCDe"), given=given, parameters=settings)


def test_cost_loads_and_radii_of_a_worked_example():
    figures = evaluate(line(), LINE)
    cost = figures.cost
    assert (cost.hubs, cost.central_hubs, cost.hub_links, cost.central_links) == (100, 400, 7, 14)
    assert figures.hub_load.tolist() == [0, 16, 8, 16, 0]
    assert figures.central_load.tolist() == [0, 0, 16, 12, 0]
    assert figures.hub_radius.tolist() == [0, 12, 0, 5, 0]
    assert figures.central_radius.tolist() == [0, 0, 10, 0, 0]


def test_routes_and_timetable_of_a_worked_example():
    figures = evaluate(line(), LINE)
    route = figures.slowest_route
    assert [(leg.start, leg.end, leg.time) for leg in route.legs] == [
        (0, 1, 10),
        (1, 2, 10),
        (2, 3, 25),
        (3, 4, 5),
    ]
    assert route.time == figures.max_delivery_time == figures.required_deadline == 52
    assert [leg.level for leg in figures.route(0, 1).legs] == ["spoke"]
    hub = figures.timetables[0]
    assert (hub.collected, hub.central_departs, hub.central_receives, hub.delivered) == (12, 22, 30, 50)


@pytest.mark.parametrize(
    ("deadline", "valid"), [(52, True), (52 * (1 - 5e-10), True), (52 * (1 - 2e-9), False)]
)
def test_the_deadline_holds_within_the_tolerance_only(deadline, valid):
    assert evaluate(line(deadline=deadline), LINE).valid == valid


def test_each_broken_constraint_is_a_sentence_that_names_the_place():
    problem = line(deadline=51).with_cells("hub_capacity", 1, 15).with_cells("central_capacity", 3, 11)
    problem = problem.with_sites([0], hub="must").with_sites([2], central="never")
    assert [violation.text for violation in evaluate(problem, LINE).violations] == [
        "a must be a hub but is not.",
        "C is a central hub but must never be one.",
        "B carries 16 as a hub, above its capacity of 15.",
        "D carries 12 as a central hub, above its capacity of 11.",
        "C waits for the traffic of a, so e gets its last delivery after 52, past the deadline of 51.",
    ]
    assert {v.kind for v in evaluate(problem.with_parameters(capacitated=False), LINE).violations} == {
        "site",
        "arrival",
    }


def test_a_tie_to_a_node_that_is_no_hub_is_invalid():
    figures = evaluate(line(), Network((1, 2, 2, 3, 3), LINE.central_of))
    assert figures.violations[0].text == "a is tied to B, which is not a hub."


def test_a_network_of_another_size_is_refused():
    with pytest.raises(InputError, match="does not fit"):
        evaluate(line(), Network((0,), (0,)))


@pytest.mark.parametrize("seed", range(40))
def test_the_evaluator_equals_the_models_definitions(seed):
    problem = with_telling_deadline(awkward_problem(seed, size=1 + seed % 5), seed)
    everything = Enumeration(problem)
    for row in np.random.default_rng(seed).integers(len(everything.cost), size=15):
        figures = evaluate(problem, everything.network(row))
        assert figures.valid == everything.valid[row]
        assert figures.cost.total == pytest.approx(everything.cost[row])
        assert figures.required_deadline == pytest.approx(everything.deadline[row])
        assert figures.central_load == pytest.approx(everything.central_load[row])
        routes = [[figures.route(i, m).time for m in range(problem.size)] for i in range(problem.size)]
        assert figures.delivery_times == pytest.approx(np.array(routes))
        assert figures.max_delivery_time <= figures.required_deadline + 1e-9
