"""A sweep's runs on a Dask cluster, which may fail at any moment."""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from threading import Event, Thread
from typing import Any

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.run import Stop
from sahhsc_gui.studies.executors import Runner
from sahhsc_gui.studies.solving import solve_explained

_CONNECT_SECONDS = 5
_PATIENCE_SECONDS = 10.0
"""How long a cluster may be silent or without workers: enough for it to restart one."""
_HALT_SECONDS = 5.0
"""How long a stopped sweep waits for the best networks of the runs under way."""
_WATCH_SECONDS = 0.25


class _Watch:
    """Asks the scheduler for its workers, in a thread of its own, since a call may never come back."""

    def __init__(self, client: Any, address: str, stop: Any) -> None:
        self._client, self._address, self._stop = client, address, stop
        self._halted = math.inf
        self._answered = self._staffed = time.monotonic()
        self.ended = Event()
        Thread(target=self._ask, daemon=True).start()

    def _ask(self) -> None:
        while not self.ended.wait(_WATCH_SECONDS):
            # Dask's client fails in many ways without its scheduler. All of them count as silence.
            with suppress(Exception):
                workers = self._client.nthreads()
                self._answered = time.monotonic()
                if workers:
                    self._staffed = self._answered

    def halt(self) -> None:
        if math.isinf(self._halted):
            self._halted = time.monotonic()
            _in_background(self._stop.set)

    def fault(self) -> str | None:
        if self._client.status != "running" or time.monotonic() - self._answered > _PATIENCE_SECONDS:
            return f"The Dask scheduler at {self._address} was lost during the sweep."
        if self._answered - self._staffed > _PATIENCE_SECONDS:
            return f"The Dask scheduler at {self._address} lost all its workers during the sweep."
        if time.monotonic() - self._halted > _HALT_SECONDS:
            return (
                f"The workers of the Dask scheduler at {self._address} did not answer Stop, and may be lost."
            )
        return None


@contextmanager
def on_cluster(address: str, options: Options, cancel: Stop | None = None) -> Iterator[Runner]:
    try:
        import distributed
    except ImportError as error:
        raise InputError(
            'A cluster needs the extra "cluster": in the checkout, pip install ".[cluster]".'
        ) from error
    try:
        connect = partial(distributed.Client, address, timeout=_CONNECT_SECONDS, set_as_default=False)
        client = _connected(connect, cancel or Event())
    except (OSError, ValueError) as error:
        raise InputError(f"The Dask scheduler at {address} cannot be reached: {error}") from error
    stop = distributed.Event(client=client)
    watch = _Watch(client, address, stop)
    try:
        if not (slots := sum(client.nthreads().values())):
            raise InputError(f"The Dask scheduler at {address} has no workers.")
        executor = client.get_executor(pure=False)
        submit = partial(executor.submit, _run_on_cluster, options=options, event=stop.name)
        yield Runner(submit, slots, watch.halt, watch.fault)
    finally:
        watch.ended.set()
        if client.status == "running":
            wait([_in_background(stop.set)], 1)
        wait([_in_background(client.close)], 2)


def _in_background(call: Callable[[], Any]) -> "Future[Any]":
    """For calls to Dask, which cannot be interrupted, and which Stop must not wait for."""
    outcome: Future[Any] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    Thread(target=attempt, daemon=True).start()
    return outcome


def _connected(connect: Callable[[], Any], cancel: Stop) -> Any:
    client = _in_background(connect)
    while not wait([client], 0.1).done:
        if cancel.is_set():
            client.add_done_callback(lambda late: late.exception() or late.result().close())
            raise OSError("it had not answered when the sweep was stopped.")
    return client.result()


def _run_on_cluster(problem: Problem, options: Options, event: str, **how: Any) -> Result:
    import distributed

    stop = distributed.Event(event, client=distributed.get_client())
    return solve_explained(problem, replace(options, threads=1), stop=stop, **how)
