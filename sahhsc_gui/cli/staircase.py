"""`sahhsc staircase`: the cost of every deadline."""

import argparse
from pathlib import Path
from typing import Any

from sahhsc_gui.cli.inputs import add_input, load_input
from sahhsc_gui.cli.options import add_json_option, solver_options
from sahhsc_gui.cli.results import check_output
from sahhsc_gui.cli.terminal import print_json, print_table, progress_line, say, stop_on_interrupt
from sahhsc_gui.exports.rows import SUFFIXES, write_rows
from sahhsc_gui.files.project_file import SUFFIX, write_project
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.parameters import RULES
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.staircase import Staircase
from sahhsc_gui.model.wording import amount, counted, rounded_up
from sahhsc_gui.solver.result import network_json
from sahhsc_gui.studies.stairs import STEP_HEADER, find_staircase, step_rows


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument("--both", action="store_true", help="under both rules; the time limit is for each")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help=f"a project ({SUFFIX}), or the steps as .csv or .xlsx",
    )
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    check_output(arguments.output, (SUFFIX, *SUFFIXES))
    project = load_input(arguments)
    options = solver_options(arguments, project)
    problem = project.problem
    with stop_on_interrupt() as stop, progress_line() as show:
        staircases = [
            find_staircase(
                problem.with_parameters(rule=rule),
                options,
                on_progress=lambda found: show(f"{found.rule} rule: {counted(len(found.steps), 'step')}"),
                stop=stop,
            )
            for rule in (RULES if arguments.both else [problem.parameters.rule])
        ]
    if arguments.json:
        print_json([_json(project, staircase) for staircase in staircases])
    for staircase in staircases:
        project = project.with_staircase(staircase)
        if not arguments.json:
            _print(problem, staircase)
    if arguments.output and arguments.output.suffix.lower() == SUFFIX:
        write_project(project, arguments.output)
    elif arguments.output:
        write_rows(arguments.output, STEP_HEADER, step_rows(problem, staircases))
    return 0 if any(staircase.steps for staircase in staircases) else 1


def _json(project: Project, staircase: Staircase) -> dict[str, Any]:
    steps = []
    for step in staircase.steps:
        problem = project.problem.with_parameters(deadline=step.deadline)
        steps.append(network_json(problem, evaluate(problem, step.network), project.baseline))
    return {"rule": staircase.rule, "proven": staircase.proven, "steps": steps}


def _print(problem: Problem, staircase: Staircase) -> None:
    proof = "proven complete" if staircase.proven else "not proven: time ran out"
    say(f"{staircase.rule.capitalize()} rule: {counted(len(staircase.steps), 'step')}, {proof}.", "bold")
    if staircase.proven and not staircase.steps:
        say("No deadline has a network: run the same command with explain in place of staircase.")
    print_table(
        ["From deadline", "Cost", "Hubs", "Central hubs"],
        (
            [
                amount(rounded_up(step.deadline), problem.units.time, 6),
                amount(step.cost, problem.units.cost, 7),
                str(len(step.network.hubs)),
                ", ".join(problem.named(hub) for hub in step.network.central_hubs),
            ]
            for step in staircase.steps
        ),
        left=(3,),
    )
