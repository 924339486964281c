"""Runs a solve in child processes and judges what they report."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from threading import Event
from typing import Any

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.causes import quick_causes
from sahhsc_gui.solver.formulations.size import check_paper
from sahhsc_gui.solver.formulations.tasks import solve_whole
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.run import Interrupted, Run, Stop
from sahhsc_gui.solver.ties import untangled
from sahhsc_gui.solver.workers import SolverError, Workers


def check_solvable(problem: Problem, options: Options) -> None:
    if not problem.size:
        raise InputError("There are no nodes yet: add some, or open a file.")
    if options.method == "paper":
        check_paper(problem)


def solve(problem: Problem, options: Options, **how: Any) -> Result:
    """`search`, and then the tie step."""
    return tidied(search(problem, options, **how))


def tidied(result: Result) -> Result:
    """A surviving network stays as it is: its recoveries belong to its ties."""
    if not result.evaluation or result.problem.parameters.survive:
        return result
    return replace(result, evaluation=untangled(result.evaluation))


def search(
    problem: Problem,
    options: Options,
    *,
    start: Network | None = None,
    on_progress: Callable[[Result], None] | None = None,
    stop: Stop | None = None,
    workers: Workers | None = None,
    floor: float = 0.0,
    any_network: bool = False,
) -> Result:
    """Block until the proof, the time limit or `stop`.

    `on_progress` gets each better network and bound, on the calling thread. A crash of the solver
    comes back in `Result.error`; a problem that the method refuses raises InputError.

    A series of solves can share `workers`; otherwise no child process outlives the call. `floor`
    is a bound that the caller has proven. With `any_network` the first valid network ends the search.
    """
    check_solvable(problem, options)
    if start and len(start.hub_of) != problem.size:
        start = None
    error = None
    with nullcontext(workers) if workers else Workers() as pool:
        run = Run(problem, options, pool, stop or Event(), on_progress, bound=floor)
        if causes := quick_causes(problem):
            return Result(problem, "infeasible", seconds=run.seconds, reasons=tuple(c.text for c in causes))
        if start:
            run.offer(start)
        try:
            if options.method == "paper":
                _solve_paper_model(run)
            else:
                _search_own_way(run, start, any_network)
        except Interrupted:
            pass
        except SolverError as failure:
            error = str(failure)
        result = run.result()
    return replace(result, reasons=_reasons(result, error), error=error)


def _search_own_way(run: Run, start: Network | None, any_network: bool) -> None:
    """The harder searches build on the plainer ones. They load late, so that the window starts fast."""
    parameters = run.problem.parameters
    if parameters.survive:
        from sahhsc_gui.solver.survival.search import search_surviving

        search_surviving(run, start, any_network, _search_own_way)
    elif parameters.prices_flow:
        from sahhsc_gui.solver.transport.search import search_with_transport

        search_with_transport(run, start, any_network, _search_own_way)
    else:
        from sahhsc_gui.solver.search.coordinator import Coordinator

        Coordinator(run, start, any_network).search()


def _solve_paper_model(run: Run) -> None:
    run.workers.begin(run.problem, run.options, 1)
    run.workers.submit(solve_whole, "paper", run.options.time_limit - run.seconds)
    _, (network, bound) = run.receive()
    if network:
        run.offer(network)
    if run.best and bound > run.cost * (1 + 1e-6):
        raise SolverError("The engine's answer contradicts a valid network, so it proves nothing.")
    run.raise_bound(bound)


def _reasons(result: Result, error: str | None) -> tuple[str, ...]:
    if result.status == "infeasible":
        return ("No network meets the deadline, the capacities and the site settings together.",)
    if result.preparing:
        return ("The solver was still compiling itself, which it does once after installing. Solve again.",)
    if result.status == "unknown" and not error:
        return ("The search ended before it found a network or proved that there is none.",)
    return ()
