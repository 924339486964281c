from dataclasses import replace

import numpy as np
import pytest

from sahhsc_gui import Network, Parameters, Problem, Project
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
