"""`sahhsc tradeoff`: cost against emissions."""

import argparse
from pathlib import Path

from sahhsc_gui.cli.inputs import add_input, load_input
from sahhsc_gui.cli.options import add_json_option, solver_options
from sahhsc_gui.cli.results import check_output
from sahhsc_gui.cli.terminal import print_json, print_table, progress_line, say, stop_on_interrupt
from sahhsc_gui.exports.rows import SUFFIXES, write_rows
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount, counted
from sahhsc_gui.studies.tradeoffs import (
    KG_PER_TONNE,
    NOTE,
    TRADEOFF_HEADER,
    Tradeoff,
    find_tradeoff,
    tradeoff_rows,
)


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="the table, as .csv or .xlsx")
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    check_output(arguments.output, SUFFIXES)
    project = load_input(arguments)
    if not project.problem.parameters.counts_emissions:
        raise InputError(
            f"{arguments.inputs[0]}: there are no emission factors. Add --emissions SPOKE,LINK,BACKBONE."
        )
    with stop_on_interrupt() as stop, progress_line() as show:
        found = find_tradeoff(
            project.problem,
            solver_options(arguments, project),
            start=project.network,
            on_progress=lambda state: show(f"{counted(len(state.points), 'network')} so far"),
            stop=stop,
        )
    if arguments.json:
        print_json(found.to_json(project.baseline))
    else:
        _print(project.problem, found)
    if arguments.output:
        write_rows(arguments.output, TRADEOFF_HEADER, tradeoff_rows(found))
    return 0 if found.points else 1


def _print(problem: Problem, found: Tradeoff) -> None:
    units = problem.units
    if not found.points:
        say("There is no network." if found.proven else "No network was found in the time.", "bold")
        say("For causes and remedies, run the same command with explain in place of tradeoff.")
        return
    proof = "complete within the accepted gap" if found.proven else "not proven complete: time ran out"
    say(f"{counted(len(found.points), 'network')} from the cheapest to the cleanest, {proof}.", "bold")
    print_table(
        ["Cost", "Emissions", "Cost a tonne avoided", "Best from a price a tonne of", "Hubs", "Central hubs"],
        (
            [
                amount(point.cost, units.cost, 7),
                amount(point.emissions, units.emissions, 5),
                "" if point.cost_per_tonne is None else amount(point.cost_per_tonne, units.money),
                amount(KG_PER_TONNE * point.from_price, units.money),
                str(len(point.network.hubs)),
                ", ".join(map(problem.named, point.network.central_hubs)),
            ]
            for point in found.points
        ),
        left=(5,),
    )
    say(NOTE)
