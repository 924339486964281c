import pytest

from sahhsc_gui.solver.workers import Workers


@pytest.fixture(scope="module")
def pool():
    with Workers() as workers:
        yield workers
