import numpy as np
import psutil
import pytest

from sahhsc_gui import Problem, Project
from tests.ui.studies.planner import Planner
from tests.ui.window.user import small_project


@pytest.fixture
def planner_of(qtbot, open_window):
    return lambda project: Planner(qtbot, open_window(project))


@pytest.fixture
def planner(planner_of):
    return planner_of(small_project())


@pytest.fixture
def large(planner_of):
    """With a made-up problem that no study finishes soon."""
    random, size = np.random.default_rng(1), 80
    given = {
        "flows": random.uniform(0, 1, (size, size)),
        "hub_cost": random.uniform(900, 1100, size),
        "hub_capacity": random.uniform(500, 800, size),
    }
    problem = Problem(tuple(map(str, range(size))), random.uniform(0, 100, (size, 2)), given=given)
    before = set(psutil.Process().children())
    planner = planner_of(Project.of(problem))
    planner.processes = lambda: set(psutil.Process().children()) - before
    return planner
