"""Stop, the time limit, crashes, and what is left behind."""

import subprocess
import sys
import threading

import psutil
import pytest

import sahhsc_gui
from sahhsc_gui import evaluate, solve
from sahhsc_gui.model.options import Options
from sahhsc_gui.solver.supervisor import search
from sahhsc_gui.solver.workers import Workers
from tests.solver.child_tasks import standard_input


@pytest.fixture(scope="module")
def hard():
    """No solve proves this one while a test runs."""
    return sahhsc_gui.load("example:usa").problem.with_parameters(rule="radius", deadline=55)


@pytest.fixture
def new_children():
    before = psutil.Process().children()
    return lambda: [child for child in psutil.Process().children() if child not in before]


def test_stop_keeps_the_best_network_and_leaves_no_process(hard, new_children):
    stop, costs = threading.Event(), []

    def note(state):
        if state.network:
            costs.append(state.cost)
            stop.set()

    result = solve(hard, time_limit=float("inf"), on_progress=note, stop=stop)
    assert (result.status, result.cost) == ("feasible", pytest.approx(min(costs)))
    assert result.evaluation.valid
    assert result.bound < result.cost
    assert not new_children()


def test_the_time_limit_ends_an_engine_that_does_not_heed_it(ap, new_children):
    result = solve(ap("20TT", deadline=65000), method="paper", time_limit=1)
    assert result.status == "unknown"
    assert result.reasons
    assert not new_children()


def test_a_crash_gives_a_message_and_keeps_what_was_found(hard, new_children):
    def crash(state):
        for child in new_children() if state.network else ():
            child.kill()

    result = solve(hard, time_limit=300, on_progress=crash)
    assert "ended unexpectedly" in result.error
    assert result.status == "feasible"
    assert result.error in result.to_json()["reasons"]


def test_a_broken_solver_library_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PMIP_CBC_LIBRARY", str(tmp_path / "missing.so"))
    result = solve(sahhsc_gui.load("example:tutorial").problem, method="paper")
    assert result.status == "unknown"
    assert "cbc engine does not load" in result.error


def test_no_process_outlives_a_killed_parent():
    script = (
        "import sahhsc_gui as s; p = s.load('example:usa').problem;"
        "p = p.with_parameters(rule='radius', deadline=55);"
        "s.solve(p, time_limit=300, on_progress=lambda state: state.network and print('found', flush=True))"
    )
    with psutil.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        children = parent.children(recursive=True)
        parent.kill()
    assert children
    _, alive = psutil.wait_procs(children, timeout=30)
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in alive)


def test_a_valid_start_is_kept_even_if_the_search_gets_no_time():
    project, stop = sahhsc_gui.load("example:iran"), threading.Event()
    stop.set()
    result = solve(project.problem, start=project.network, stop=stop)
    assert (result.status, result.cost) == ("feasible", evaluate(project.problem, project.network).cost.total)


def test_a_start_that_an_edit_broke_is_never_reported():
    project, reports = sahhsc_gui.load("example:tutorial"), []
    problem = project.problem.with_sites(project.network.central_hubs[:1], hub="never")
    result = solve(problem, start=project.network, on_progress=reports.append)
    assert result.status == "optimal"
    assert all(evaluate(problem, state.network).valid for state in [*reports, result] if state.network)


def test_the_api_loads_neither_qt_nor_a_solver_library():
    script = (
        "import sys, sahhsc_gui as s; p = s.load('example:tutorial'); r = s.solve(p.problem);"
        "s.evaluate(p.problem, r.network); print(r.status, {'PySide6', 'mip'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "optimal set()"


def test_a_child_leaves_standard_input_alone(workers):
    workers.begin(sahhsc_gui.load("example:tutorial").problem, Options(), 1)
    workers.submit(standard_input)
    while not (reply := workers.receive(1)):
        pass
    assert reply[1] == b""


def test_a_program_without_standard_streams_can_solve():
    script = (
        "import os, sahhsc_gui as s; p = s.load('example:tutorial').problem; os.closerange(0, 3);"
        "os._exit(s.solve(p).status != 'optimal')"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_a_solve_that_ends_while_compiling_says_so_and_keeps_a_network(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    problem, stop = sahhsc_gui.load("example:germany").problem, threading.Event()
    with Workers() as pool:
        result = search(
            problem,
            Options(time_limit=float("inf")),
            on_progress=lambda state: state.preparing and stop.set(),
            stop=stop,
            workers=pool,
        )
        assert (result.status, result.preparing) == ("feasible", True)
        assert "compiling" in result.reasons[0]
        pool.begin(problem, Options(), Options().threads)
        assert pool.compiling
