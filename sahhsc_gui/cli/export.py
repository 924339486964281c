"""`sahhsc export`: a map, report, workbook, graph or model, by the suffix of the output."""

import argparse
import sys
from pathlib import Path

from sahhsc_gui.cli.inputs import add_input, load_input
from sahhsc_gui.cli.options import solver_options
from sahhsc_gui.exports import FORMATS, Format, export, export_template, format_of
from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.exports.text import one_line
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.studies.outages import find_outages


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser, optional=True)
    kinds = ", ".join(kind.suffix for kind in FORMATS)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.ext", help=f"one of {kinds}")
    parser.add_argument(
        "--report", action="store_true", help="make a .pdf the whole report, not just the map"
    )
    parser.add_argument(
        "--outages", action="store_true", help="find and add the plan for the loss of each hub"
    )
    parser.add_argument(
        "--template", action="store_true", help="write an empty workbook to fill in; no INPUT"
    )


def run(arguments: argparse.Namespace) -> int:
    output: Path = arguments.output
    kind = format_of(output)
    if arguments.template == bool(arguments.inputs):
        raise InputError("Name either a project to export, or --template for an empty workbook.")
    if arguments.template:
        export_template(output)
    else:
        _export_project(arguments, kind)
    only_map = kind.suffix == ".pdf" and not arguments.report
    hint = " (the map; --report gives the whole report)" if only_map else ""
    print(f"Wrote {output}{hint}", file=sys.stderr)
    return 0


def _export_project(arguments: argparse.Namespace, kind: Format) -> None:
    project, output, outages = load_input(arguments), arguments.output, None
    if any(Path(source).resolve() == output.resolve() for source in arguments.inputs):
        raise InputError(f"{output}: this is the input; choose another name.")
    if arguments.outages:
        if not project.network:
            raise InputError("--outages needs a network, and the project has none: solve it first.")
        outages = find_outages(project.problem, project.network, solver_options(arguments, project))
        project = project.with_network(outages.network)
    export(project, output, method=arguments.method or "auto", report=arguments.report, outages=outages)
    subject = Subject(project)
    if kind.shows_network and subject.status != "feasible":
        print(f"sahhsc: {one_line(subject.verdict)} The file says so.", file=sys.stderr)
