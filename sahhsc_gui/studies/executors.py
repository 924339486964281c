"""Where a sweep's runs go: local solver processes, or any executor."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from queue import SimpleQueue
from threading import Event
from typing import Any

from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.workers import Workers
from sahhsc_gui.studies.solving import solve_explained


@dataclass(frozen=True)
class Runner:
    submit: Callable[..., "Future[Result]"]
    """Takes a problem, and the keywords `start` and `floor`."""
    slots: int
    """How many runs to keep under way. Later ones wait, so that they can reuse what these find."""
    halt: Callable[[], object] | None = None
    """Ends the runs under way soon, each with its best network."""
    fault: Callable[[], str | None] = lambda: None
    """Why no run will end any more, once that is so."""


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
