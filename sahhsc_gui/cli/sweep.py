"""`sahhsc sweep`: solve for lists of parameter values."""

import argparse
import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from sahhsc_gui.cli.inputs import add_input, read_input
from sahhsc_gui.cli.options import add_json_option, list_of, parameter_changes, solver_options, with_classic
from sahhsc_gui.cli.results import check_output
from sahhsc_gui.cli.terminal import print_json, print_table, progress_line, say, stop_on_interrupt
from sahhsc_gui.exports.rows import SUFFIXES, write_rows
from sahhsc_gui.model.wording import amount, listing
from sahhsc_gui.solver.result import Result
from sahhsc_gui.studies.sweep import combinations_of, run_sweep
from sahhsc_gui.studies.sweep_table import HEADER, PARAMETER_KEYS, run_json, run_row, site_counts, value_text


def _switch(text: str) -> bool:
    if text not in ("on", "off"):
        raise argparse.ArgumentTypeError(f"{text!r} is neither on nor off")
    return text == "on"


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser, lists=True)
    parser.add_argument(
        "--capacity", dest="capacitated", type=list_of(_switch), metavar="on,off", help="a list too"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="the table, as .csv or .xlsx")
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    check_output(arguments.output, SUFFIXES)
    project, values = read_input(arguments), parameter_changes(arguments)
    problem, options = with_classic(project.problem, arguments), solver_options(arguments, project)
    # Without its scheduler, Dask's client logs tracebacks. The results say what happened.
    logging.getLogger("distributed.client").disabled = True
    total, done = len(combinations_of(problem.parameters, values)), set()
    with stop_on_interrupt() as stop, progress_line() as show:

        def note(run: int, _: Result) -> None:
            done.add(run)
            show(f"{len(done)} of {total} runs")

        results = run_sweep(
            problem, values, options, scheduler=arguments.scheduler, on_result=note, stop=stop
        )
    if arguments.json:
        print_json([run_json(result, project.baseline) for result in results])
    else:
        _print(results, values or {"deadline": ()})
    if arguments.output:
        write_rows(arguments.output, HEADER, map(run_row, results))
    return 0 if any(result.network for result in results) else 1


def _print(results: Sequence[Result], values: dict[str, Any]) -> None:
    emitting = any(result.problem.parameters.counts_emissions for result in results)

    def row(result: Result) -> list[str]:
        network = result.network
        return [
            *(value_text(getattr(result.problem.parameters, name)) for name in values),
            "failed" if result.error and not network else result.status,
            "" if result.cost is None else amount(result.cost, digits=9),
            *([amount(result.evaluation.emissions) if result.evaluation else ""] if emitting else []),
            str(len(network.hubs)) if network else "",
            str(len(network.central_hubs)) if network else "",
            f"{result.seconds:.1f}",
        ]

    figures = ["cost", "emissions"] if emitting else ["cost"]
    header = [*(PARAMETER_KEYS[name] for name in values), "status", *figures, "hubs", "central", "seconds"]
    print_table(header, map(row, results), left=())
    for error in dict.fromkeys(result.error for result in results if result.error):
        say(error)
    if counts := site_counts(results):
        label = results[0].problem.named
        sites = [f"{label(hub)} ({runs})" for hub, runs, _ in counts[:8]]
        say(f"Chosen most often as a hub: {listing(sites, 8)}.")
