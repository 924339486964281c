import os
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

SHARED_DATA = Path(os.environ.get("SAHHSC_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))


@pytest.fixture(scope="session")
def shared_data():
    """The public benchmark data, which is not part of the project."""
    if not SHARED_DATA.is_dir():
        message = f"the benchmark data is not at {SHARED_DATA}; see docs/reproducing.md"
        if os.environ.get("SAHHSC_REQUIRE_DATA"):
            pytest.fail(message)
        pytest.skip(message)
    return SHARED_DATA


@pytest.fixture(scope="module")
def workers():
    """Solver processes that the tests of a module share."""
    from sahhsc_gui.solver.workers import Workers

    with Workers() as pool:
        yield pool


@pytest.fixture(scope="session")
def ap(shared_data):
    """A case of the AP data, such as 10LL, with these parameters."""
    import sahhsc_gui

    def problem(case, **parameters):
        return sahhsc_gui.load(shared_data / "ap", ap=case).problem.with_parameters(**parameters)

    return problem
