"""Solves one problem for every combination of some parameter values."""

import math
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import AbstractContextManager, nullcontext
from dataclasses import fields, replace
from itertools import product
from typing import Any

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.result import Result
from sahhsc_gui.solver.run import Stop
from sahhsc_gui.solver.supervisor import check_solvable
from sahhsc_gui.studies.cluster import on_cluster
from sahhsc_gui.studies.executors import Runner, on_executor, on_this_machine

MAX_RUNS = 5000
_STARTS_TRIED = 20


def combinations_of(parameters: Parameters, values: Mapping[str, Sequence[Any]]) -> list[Parameters]:
    """`values` maps fields of Parameters to lists. The last one varies fastest."""
    for name in values.keys() - {field.name for field in fields(Parameters)}:
        raise InputError(f"There is no parameter named {name!r}.")
    lists = [
        list(dict.fromkeys(getattr(replace(parameters, **{name: value}), name) for value in options))
        for name, options in values.items()
    ]
    if not 1 <= (count := math.prod(map(len, lists))) <= MAX_RUNS:
        raise InputError(f"A sweep takes from 1 to {MAX_RUNS:,} runs, and this one has {count:,}.")
    return [replace(parameters, **dict(zip(values, row, strict=True))) for row in product(*lists)]


def _strictness(parameters: Parameters) -> tuple[float, ...]:
    """If no entry is larger than another run's, each network of that run is valid here, and no dearer.

    The demand factor leaves derived link costs alone, since they are scaled by their own maximum. The detour
    factor does not, if some distances are given, so it is entered with both signs: it must be the same.
    """
    counts = parameters.hub_count, parameters.central_count
    return (
        parameters.survive,
        -parameters.outage_delay,
        -parameters.outage_overload,
        -parameters.levels,
        *(count.least for count in counts),
        *(-(count.most or math.inf) for count in counts),
        parameters.local_flows,
        parameters.hub_load == "both",
        parameters.site_costs,
        parameters.link_costs,
        parameters.central_capacitated,
        parameters.detour_factor,
        -parameters.detour_factor,
        parameters.capacitated,
        parameters.rule == "radius",
        parameters.lambda1,
        -parameters.lambda2,
        parameters.demand_factor,
        -parameters.speed,
        parameters.alpha_hub,
        parameters.alpha_central,
        -parameters.deadline,
        *(parameters.transport_rate * factor for factor in parameters.leg_factors),
        *(parameters.carbon_price * factor for factor in parameters.emission_factors),
    )


def _inherited(problem: Problem, finished: Sequence[Result]) -> dict[str, Any]:
    """The best bound and the best network that finished runs can lend to this one."""
    own, floor = _strictness(problem.parameters), 0.0
    for result in finished:
        if all(
            theirs <= ours for theirs, ours in zip(_strictness(result.problem.parameters), own, strict=True)
        ):
            floor = max(floor, math.inf if result.status == "infeasible" else result.bound or 0.0)
    networks: list[Network] = [*dict.fromkeys(r.network for r in reversed(finished) if r.network)][
        :_STARTS_TRIED
    ]
    valid = [figures for figures in (evaluate(problem, network) for network in networks) if figures.valid]
    start = (
        min(valid, key=lambda figures: figures.cost.total).network if valid else next(iter(networks), None)
    )
    return {"start": start, "floor": floor}


def run_sweep(
    problem: Problem,
    values: Mapping[str, Sequence[Any]],
    options: Options,
    *,
    executor: Executor | None = None,
    scheduler: str | None = None,
    on_result: Callable[[int, Result], None] | None = None,
    stop: Stop | None = None,
) -> list[Result]:
    """The runs that ended, in the order of `combinations_of`, whose index `on_result` gets too.

    The time limit holds for each run. A run that fails has its `error` set.
    """
    runs = combinations_of(problem.parameters, values)
    for parameters in runs if options.method == "paper" else runs[:1]:
        check_solvable(replace(problem, parameters=parameters), options)
    place: AbstractContextManager[Runner]
    if executor:
        place = nullcontext(on_executor(executor, replace(options, threads=1), options.threads))
    else:
        place = on_cluster(scheduler, options, stop) if scheduler else on_this_machine(options, len(runs))
    # The loosest go first: their bounds hold for the stricter ones.
    waiting = sorted(range(len(runs)), key=lambda run: _strictness(runs[run]), reverse=True)
    under_way: dict[Future[Result], int] = {}
    results: dict[int, Result] = {}

    def keep(run: int, result: Result) -> None:
        results[run] = result
        if on_result:
            on_result(run, result)

    with place as runner:
        while waiting or under_way:
            if stop and stop.is_set():
                waiting.clear()
                if not runner.halt:
                    break
                runner.halt()
            while waiting and len(under_way) < runner.slots:
                variant = replace(problem, parameters=runs[waiting[-1]])
                # The paper's model is there to be timed, so it gets no help.
                lent = _inherited(variant, list(results.values())) if options.method == "auto" else {}
                under_way[_submitted(runner, variant, lent)] = waiting.pop()
            for future in wait(under_way, 0.1, FIRST_COMPLETED).done:
                run = under_way.pop(future)
                keep(run, _outcome(future, replace(problem, parameters=runs[run]), runner))
            if fault := runner.fault():
                for run in (*under_way.values(), *waiting):
                    keep(run, Result(replace(problem, parameters=runs[run]), "unknown", error=fault))
                break
        for future in under_way:
            future.cancel()
    return [results[run] for run in sorted(results)]


def _submitted(runner: Runner, problem: Problem, lent: dict[str, Any]) -> "Future[Result]":
    try:
        return runner.submit(problem, **lent)
    except Exception as error:
        failed: Future[Result] = Future()
        failed.set_exception(error)
        return failed


def _outcome(future: "Future[Result]", problem: Problem, runner: Runner) -> Result:
    """The result on a problem without derived matrices, so that a long sweep stays small."""
    try:
        result = future.result()
    except Exception as error:
        return Result(
            problem,
            "unknown",
            error=runner.fault() or f"The run failed: {str(error) or type(error).__name__}",
        )
    figures = evaluate(problem, result.network) if result.network else None
    return replace(result, problem=problem, evaluation=figures)
