from itertools import count

import pytest

from sahhsc_gui.files.opening import open_inputs
from tests.files.importing.samples import CLEAN


@pytest.fixture
def folder(tmp_path):
    """Writes the clean tables with some replaced, added or (by None) left out."""
    numbers = count()

    def write(**tables):
        path = tmp_path / f"problem{next(numbers)}"
        path.mkdir()
        for name, content in {**CLEAN, **tables}.items():
            if content is not None:
                (path / f"{name}.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(folder):
    return lambda options=None, **tables: open_inputs([folder(**tables)], **(options or {}))


@pytest.fixture
def clean(read):
    return read().problem
