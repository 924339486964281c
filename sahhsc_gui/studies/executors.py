"""Where a sweep's runs go: local solver processes, a Dask cluster, or any other executor."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from queue import SimpleQueue
from threading import Event, Thread
from typing import Any

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.options import Options
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.run import Stop
from sahhsc_gui.solver.workers import Workers
from sahhsc_gui.studies.solving import solve_explained

_CONNECT_SECONDS = 5


@dataclass(frozen=True)
class Runner:
    submit: Callable[..., "Future[Result]"]
    """Takes a problem, and the keywords `start` and `floor`."""
    slots: int
    """How many runs to keep under way. Later ones wait, so that they can reuse what these find."""
    halt: Callable[[], object] | None = None
    """Ends the runs under way soon, each with its best network."""


def on_executor(executor: Executor, options: Options, slots: int) -> Runner:
    return Runner(lambda problem, **how: executor.submit(solve_explained, problem, options, **how), slots)


@contextmanager
def on_this_machine(options: Options, runs: int) -> Iterator[Runner]:
    """Each thread of the executor only supervises solver processes, which it keeps from run to run."""
    slots, stop = max(1, min(options.threads, runs)), Event()
    idle: SimpleQueue[Workers] = SimpleQueue()

    def run(problem: Problem, **how: Any) -> Result:
        workers = idle.get()
        try:
            own = replace(options, threads=options.threads // slots)
            return solve_explained(problem, own, stop=stop, workers=workers, **how)
        finally:
            idle.put(workers)

    with ExitStack() as stack:
        for _ in range(slots):
            idle.put(stack.enter_context(Workers()))
        executor = stack.enter_context(ThreadPoolExecutor(slots))
        stack.callback(stop.set)
        yield Runner(lambda problem, **how: executor.submit(run, problem, **how), slots, stop.set)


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
    with client:
        if not (slots := sum(client.nthreads().values())):
            raise InputError(f"The Dask scheduler at {address} has no workers.")
        stop = distributed.Event(client=client)
        submit = partial(
            client.get_executor(pure=False).submit, _run_on_cluster, options=options, event=stop.name
        )
        try:
            yield Runner(submit, slots, stop.set)
        finally:
            with suppress(OSError):
                stop.set()


def _connected(connect: Callable[[], Any], cancel: Stop) -> Any:
    """Connecting cannot be interrupted, so it has a thread that Stop need not wait for."""
    client: Future[Any] = Future()

    def attempt() -> None:
        try:
            client.set_result(connect())
        except Exception as error:
            client.set_exception(error)

    Thread(target=attempt, daemon=True).start()
    while not wait([client], 0.1).done:
        if cancel.is_set():
            client.add_done_callback(lambda late: late.exception() or late.result().close())
            raise OSError("it had not answered when the sweep was stopped.")
    return client.result()


def _run_on_cluster(problem: Problem, options: Options, event: str, **how: Any) -> Result:
    import distributed

    stop = distributed.Event(event, client=distributed.get_client())
    return solve_explained(problem, replace(options, threads=1), stop=stop, **how)
