import os
import subprocess
import sys
from typing import NamedTuple

import numpy as np
import pytest

from sahhsc_gui.solver.kernels import inner, kernel
from sahhsc_gui.solver.kernels.marks import first, referenced


@pytest.fixture(autouse=True)
def own_store(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "store"))


class Mixed(NamedTuple):
    flag: bool
    matrix: np.ndarray
    factor: float
    pair: tuple
    sums: np.ndarray


@inner
def _corner(mixed):
    return mixed.matrix[0, -1] * mixed.factor


@kernel
def _echo(given, bits):
    mixed = referenced(given)
    mixed.sums[0] = mixed.pair[0] + mixed.pair[1]
    return _corner(mixed), first(bits), not mixed.flag


@pytest.mark.parametrize("view", [lambda m: m, lambda m: m.T, lambda m: m[::-1, ::2]])
def test_arguments_and_results_arrive_whole(view):
    matrix, sums = view(np.arange(12.0).reshape(3, 4)), np.zeros(1, dtype=np.int64)
    mixed = Mixed(np.False_, matrix, -0.1, (-(2**62), np.int32(7)), sums)
    results = _echo(mixed, 40)
    assert results == (matrix[0, -1] * -0.1, 3, True)
    assert [type(result) for result in results] == [float, int, bool]
    assert sums[0] == 7 - 2**62


def test_an_exception_in_a_kernel_is_not_lost():
    @kernel
    def root(number):
        if number < 0:
            raise ValueError
        return number**0.5

    assert root(9.0) == 3
    with pytest.raises(RuntimeError, match="exception"):
        root(-1.0)


def test_a_kernel_that_needs_numba_to_run_is_refused():
    with pytest.raises(TypeError, match="Numba's runtime"):
        kernel(lambda: np.random.random())()


def test_machine_code_is_kept_until_its_source_changes_or_it_is_damaged(tmp_path):
    def run(factor):
        """The result, and whether Numba was loaded."""
        (tmp_path / "helper.py").write_text(f"FACTOR = {factor}\n")
        command = [sys.executable, "-B", str(tmp_path / "script.py")]
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
        return subprocess.check_output(command, text=True, env=environment).split()

    (tmp_path / "script.py").write_text(
        "import sys\nfrom helper import FACTOR\nfrom sahhsc_gui.solver.kernels import kernel\n"
        "@kernel\ndef scaled(number): return FACTOR * number\n"
        "print(scaled(21), 'numba' in sys.modules)\n"
    )
    assert run(2) == ["42", "True"]
    assert run(2) == ["42", "False"]
    (stored,) = (tmp_path / "store").iterdir()
    stored.write_bytes(stored.read_bytes()[:-9])
    assert run(2) == ["42", "True"]
    assert run(3) == ["63", "True"]
