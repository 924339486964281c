from dataclasses import replace

import numpy as np
import pytest

from sahhsc_gui import Network, Parameters, Problem, Project
from sahhsc_gui.model.network import Recovery
from sahhsc_gui.model.parameters import Units


@pytest.fixture
def project():
    """Made up: two regions on a line. A and E are central hubs, C is a hub under A."""
    problem = Problem(
        ids=tuple("ABCDEF"),
        names=("Ash", "Bay", "Cove", "Dale", "Elm", "Ford"),
        positions=np.array([[0, 0], [0, 3], [10, 0], [10, -4], [30, 0], [30, 5]]),
        given={
            "flows": np.ones((6, 6)),
            "hub_cost": np.full(6, 100),
            "hub_capacity": np.full(6, 25),
            "link_costs": np.full((6, 6), 7),
        },
        parameters=Parameters(deadline=45, rule="arrival"),
        units=Units(time="h", flow="t", cost="€"),
    )
    return Project.of(problem, Network((0, 0, 2, 2, 4, 4), (0, 0, 0, 0, 4, 4)), title="Line")


@pytest.fixture
def overloaded(project):
    return project.with_problem(project.problem.with_cells("hub_capacity", 2, 19))


@pytest.fixture
def awkward(project):
    """Text that some format would take for a formula, markup or a control code."""
    names = ("=1+1", "<b>x</b>", "a\x07b & c", "<r><t>x</t></r>", "]]>\"'{{ 7*7 }}", "_x0041_ 東京")
    units = Units(*["<i>u</i>"] * 4)
    problem = replace(project.problem, names=names, ids=("007", "=A1", "<i>", "NA", "1e3", "F"), units=units)
    scenario = replace(project.scenario, problem=problem, name="<i>one</i>")
    two = (scenario, replace(scenario, name="<i>two</i>"))
    return Project(two, title="</title><i>t</i>", notes="<script>1</script>")


@pytest.fixture
def priced(project):
    """Transport costs 0.5 € a tonne and kilometre at every leg, and today one hub at Cove serves all."""
    problem = replace(project.problem, units=Units("h", "km", "t", "€")).with_parameters(
        transport_rate=0.5, hub_factor=1, backbone_factor=1, emission_factors=(2, 1, 1), carbon_price=0.1
    )
    return project.with_problem(problem).with_baseline(Network((2,) * 6, (2,) * 6))


@pytest.fixture
def planned(project):
    """With a recovery for each hub, but for Elm: the other hubs have no room for Elm's 20 t."""
    problem = project.problem.with_given("hub_capacity", [30, 25, 20, 25, 50, 25]).with_parameters(
        deadline=99
    )
    recoveries = (
        Recovery(0, Network((4, 4, 2, 2, 4, 4), (4,) * 6)),
        Recovery(2, Network((0, 0, 0, 4, 4, 4), (0, 0, 0, 4, 4, 4))),
    )
    return project.with_problem(problem).with_network(replace(project.network, recoveries=recoveries))
