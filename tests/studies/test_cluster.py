"""Sweeps on a Dask cluster of our own, on loopback, whose processes are killed under them."""

import json
import subprocess
import sys
import time
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from sahhsc_gui import InputError, sweep
from sahhsc_gui.studies import cluster as cluster_module
from tests.studies.test_sweep import DEADLINES, SMALL, assert_all_exact

distributed = pytest.importorskip("distributed")


@pytest.fixture
def cluster(tmp_path):
    """The address, and the processes of the scheduler and its only worker."""
    with ExitStack() as stack:

        def start(program, *words):
            command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *words]
            command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        card = tmp_path / "scheduler.json"
        scheduler = start("scheduler", "--port", "0", "--scheduler-file", str(card))
        while not (card.exists() and card.read_text().rstrip().endswith("}")):
            assert scheduler.poll() is None
            time.sleep(0.05)
        address = json.loads(card.read_text())["address"]
        worker = start("worker", address, "--no-nanny", "--nthreads", "1", "--local-directory", str(tmp_path))
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=120)
        yield address, {"scheduler": scheduler, "worker": worker}


@pytest.mark.parametrize(("victim", "words"), [("scheduler", "was lost"), ("worker", "lost all its workers")])
def test_a_sweep_outlives_its_cluster(cluster, victim, words, monkeypatch):
    address, processes = cluster

    def kill(*_):
        processes[victim].kill()
        processes[victim].wait()
        monkeypatch.setattr(cluster_module, "_PATIENCE_SECONDS", 2.0)

    results = sweep(SMALL, DEADLINES, scheduler=address, on_result=kill)
    assert_all_exact([result for result in results if not result.error])
    assert [words in result.error for result in results if result.error] == [True, True]
    with pytest.raises(InputError, match="cannot be reached" if victim == "scheduler" else "has no workers"):
        sweep(SMALL, DEADLINES, scheduler=address)


def test_a_sweep_runs_on_a_cluster_and_stop_does_not_wait_for_a_dead_worker(cluster, monkeypatch):
    address, processes = cluster
    results = sweep(SMALL, DEADLINES, scheduler=address)
    assert len(results) == 3
    assert_all_exact(results)

    monkeypatch.setattr(cluster_module, "_PATIENCE_SECONDS", float("inf"))
    monkeypatch.setattr(cluster_module, "_HALT_SECONDS", 0.2)
    answers = []
    stop = SimpleNamespace(
        is_set=lambda: answers.pop() if answers else processes["worker"].poll() is not None
    )

    def kill(*_):
        processes["worker"].kill()
        processes["worker"].wait()
        # The next run goes out before the sweep sees the stop.
        answers.append(False)

    lost, finished = sweep(SMALL, DEADLINES, scheduler=address, on_result=kill, stop=stop)
    assert_all_exact([finished])
    assert "did not answer Stop" in lost.error
