"""`sahhsc outages`: what the loss of each hub does to a project's stored network."""

import argparse

from sahhsc_gui.cli.inputs import add_input, load_input
from sahhsc_gui.cli.options import add_json_option, solver_options
from sahhsc_gui.cli.results import add_project_output, check_output
from sahhsc_gui.cli.terminal import print_json, print_table, progress_line, say, stop_on_interrupt
from sahhsc_gui.files.project_file import write_project
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.wording import amount, listing
from sahhsc_gui.solver.workers import SolverError
from sahhsc_gui.studies.outages import Outage, Outages, find_outages


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    add_project_output(parser)
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    check_output(arguments.output)
    project = load_input(arguments)
    options = solver_options(arguments, project)
    if not project.network:
        raise InputError("The project has no network whose hubs could go down: solve it first.")
    with stop_on_interrupt() as stop, progress_line() as show:
        found = find_outages(
            project.problem,
            project.network,
            options,
            on_progress=lambda so_far: show(_count(so_far)),
            stop=stop,
        )
    try:
        if arguments.output:
            write_project(project.with_network(found.network), arguments.output)
    finally:
        if arguments.json:
            print_json(found.to_json())
        else:
            _print(found)
    if found.error:
        raise SolverError(found.error)
    return 0 if found.survives else 1


def _count(found: Outages) -> str:
    return f"{sum(outage.recovers is not None for outage in found.outages)} of {len(found.outages)} decided"


def _print(found: Outages) -> None:
    label = found.normal.problem.named
    say(found.headline, "bold")
    print()
    print_table(
        ["Hub that is out", "Recovers", "Late", "Left over", "Transport", "Its nodes go to"],
        map(_row, found.outages),
        left=(0, 1, 5),
    )
    for outage in found.outages:
        if outage.reasons:
            say(f"Without {label(outage.hub)}: {' '.join(outage.reasons)}")


def _row(outage: Outage) -> list[str]:
    title = outage.normal.problem.title
    return [
        title(outage.hub),
        outage.answer,
        amount(outage.late_flow) if outage.late_flow else "",
        amount(outage.left_over) if outage.left_over else "",
        outage.extra_transport_text,
        listing([title(hub) for hub in sorted(set(outage.backup_hubs.values()))]),
    ]
