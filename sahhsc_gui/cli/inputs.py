"""The INPUT of a command, and the options that say how to read it."""

import argparse
import sys

from sahhsc_gui.cli.options import add_parameter_options, add_solver_options, with_parameter_options
from sahhsc_gui.files.importing.reading import Reading
from sahhsc_gui.files.importing.settings import CHOICES, Settings, flag
from sahhsc_gui.files.opening import read_inputs
from sahhsc_gui.model.project import Project

_CORRECTIONS = {
    "decimal": "the decimal mark, for numbers such as 1,000",
    "delimiter": "what separates the cells of a text file",
    "coordinates": "lat and lon are really x and y, or are swapped",
    "labels": "whether a matrix's first row and column of numbers are ids",
    "count_from": "the number that tables give to the first node",
    "directions": "whether a pair that is given once counts for both directions",
    "gaps": "missing times are shortest paths over the given ones, or are derived",
    "time_unit": "the unit of times whose header names none",
}


def _assignment(text: str) -> tuple[str, str]:
    key, _, value = text.partition("=")
    if not key or not value:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form NAME=VALUE")
    return key.strip(), value


def add_input(parser: argparse.ArgumentParser, *, optional: bool = False, lists: bool = False) -> None:
    parser.add_argument(
        "inputs",
        nargs="*" if optional else "+",
        metavar="INPUT",
        help="a project, a workbook, CSV files or their folder, a CAB file, the AP data, or example:NAME",
    )
    group = parser.add_argument_group("reading the input")
    group.add_argument("--ap", metavar="CASE", help="the case to take from the AP data, such as 25LT")
    group.add_argument("--scenario", metavar="NAME", help="the scenario of a project to use")
    for name, metavar, text in (
        ("--table", "ROLE=SHEET", "which sheet or file is which table: flows=Sheet2, ignore=old.csv"),
        ("--column", "[SHEET:]FIELD=HEADER", "which column is which field: hub_cost=Rent, id=1, name=none"),
    ):
        group.add_argument(name, type=_assignment, action="append", default=[], metavar=metavar, help=text)
    group.add_argument("--encoding", metavar="NAME", help="of text that is not Unicode, such as cp1254")
    for name, text in _CORRECTIONS.items():
        group.add_argument(flag(name), metavar="|".join(CHOICES[name]), help=text)
    add_parameter_options(parser, lists=lists)
    add_solver_options(parser)


def import_settings(arguments: argparse.Namespace) -> Settings:
    speed = arguments.speed[0] if isinstance(arguments.speed, list) else arguments.speed
    choices = {name: getattr(arguments, name) for name in _CORRECTIONS}
    settings = Settings(columns=dict(arguments.column), encoding=arguments.encoding, speed=speed, **choices)
    for role, sheet in arguments.table:
        settings = settings.with_table(role, sheet)
    return settings


def understood_input(arguments: argparse.Namespace) -> Reading:
    """Prints on stderr what was understood of tables."""
    reading = read_inputs(arguments.inputs, import_settings(arguments), arguments.ap)
    if isinstance(reading.outcome, Project):
        for line in reading.summary():
            print(line, file=sys.stderr)
    return reading


def read_input(arguments: argparse.Namespace, reading: Reading | None = None) -> Project:
    """The project as it was given, without the parameter options."""
    project = (reading or understood_input(arguments)).project
    return project.switched_to(arguments.scenario) if arguments.scenario else project


def load_input(arguments: argparse.Namespace, reading: Reading | None = None) -> Project:
    project = read_input(arguments, reading)
    return project.with_problem(with_parameter_options(project.problem, arguments))
