from dataclasses import replace

import pytest

from sahhsc_gui import Network, Problem, Result, evaluate
from sahhsc_gui.model.saving import Saving
from sahhsc_gui.model.vehicles import VEHICLES, vehicle_of

LINE = Problem(
    tuple("abcd"),
    [(x, 0) for x in (0, 1, 9, 10)],
    names=tuple("ABCD"),
    given={"hub_cost": [10, 20, 30, 40], "link_costs": [[0] * 4] * 4},
)
TODAY = Network((0, 0, 3, 3), (3, 3, 3, 3))
NEW = Network((0, 0, 2, 2), (0, 0, 0, 0))


def saving(today, new, problem=LINE):
    return Saving(evaluate(problem, today), evaluate(problem, new))


def test_the_saving_and_what_must_change():
    found = saving(TODAY, NEW)
    assert found.headline == "Saves 40 (44.4%) against today's network."
    assert found.digest == "Open 1 hub, close 1 hub, promote 1 hub and move 2 nodes."
    assert found.sentences[:2] == ("Hubs opened: C.", "Hubs closed: D.")
    assert not found.caveat


def test_a_dearer_network_and_the_same_one_claim_no_saving():
    assert saving(NEW, TODAY).headline == "Costs 40 (80.0%) more than today's network."
    assert (saving(NEW, NEW).headline, saving(NEW, NEW).digest) == ("This is today's network.", "")


def test_an_invalid_baseline_is_costed_and_said_to_be_invalid():
    found = saving(TODAY, NEW, LINE.with_sites([3], central="never"))
    assert found.amount == 40
    assert found.caveat == "Today's network breaks 1 limit that this one keeps."


def test_a_vehicle_gives_a_factor_in_the_units_of_the_problem_and_is_known_by_it():
    lorry = VEHICLES[1]
    assert lorry.factor(2000, "km") == pytest.approx(2 * (0.10163 + 0.02359))
    assert lorry.factor(1000, "miles") == pytest.approx(0.12522 * 1.609344, rel=1e-5)
    assert vehicle_of(lorry.factor(5, "km"), 5, "km") == lorry
    assert vehicle_of(0.1, 5, "km") is None


def test_the_insurance_is_exact_only_if_both_solves_are():
    plain = Result(LINE, "optimal", evaluate(LINE, NEW), 50)
    insured = Result(LINE, "optimal", evaluate(LINE, TODAY), 90, plain=plain)
    assert (insured.to_json()["insurance"], plain.insurance, plain.insurance_text) == (40, None, "")
    assert "costs 40 (+80.0%) more than the cheapest network" in insured.insurance_text
    assert "about 40 (+80.0%) more than the best network found" in replace(insured, bound=89).insurance_text
