"""`sahhsc compare`: the stored networks of two scenarios side by side."""

import argparse

from sahhsc_gui.cli.options import add_json_option
from sahhsc_gui.cli.terminal import print_json, print_table, say
from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project, Scenario
from sahhsc_gui.model.wording import listing
from sahhsc_gui.studies.comparison import Comparison


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT")
    parser.add_argument(
        "names",
        nargs="*",
        metavar="SCENARIO",
        help="two names; one, to compare the active scenario with it; none, if the project has just two",
    )
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    comparison = Comparison(*_chosen(open_inputs([arguments.project]), arguments.project, arguments.names))
    if arguments.json:
        print_json(comparison.to_json())
    else:
        _print(comparison)
    return 0 if comparison.valid else 1


def _chosen(project: Project, source: str, names: list[str]) -> list[Scenario]:
    known = [scenario.name for scenario in project.scenarios]
    if len(known) == 1:
        raise InputError(f"{source}: there is only one scenario, so nothing to compare it with.")
    names = [project.scenario.name, *names] if len(names) == 1 else names or known
    if len(names) != 2 or names[0] == names[1]:
        raise InputError(
            f"{source}: name two of the scenarios {listing([repr(name) for name in known], 20)}."
        )
    return [project.switched_to(name).scenario for name in names]


def _print(comparison: Comparison) -> None:
    names = [scenario.name for scenario in comparison.scenarios]
    for warning in comparison.warnings:
        say(warning, "bold red")
    print_table(["Setting", *names], comparison.settings)
    for title, rows in (
        ("Figure", comparison.figures),
        ("Hub load", comparison.hub_loads),
        ("Central load", comparison.central_loads),
    ):
        print_table([title, *names, "Change", "Unit"], ((row.title, *row.texts, row.unit) for row in rows))
    for sentence in comparison.sentences:
        say(sentence)
