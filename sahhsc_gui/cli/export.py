"""`sahhsc export`: a map, report, workbook, graph or model, by the suffix of the output."""

import argparse
import sys
from pathlib import Path

from sahhsc_gui.cli.inputs import add_input, load_input
from sahhsc_gui.exports import FORMATS, export, export_template, format_of
from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.exports.text import one_line
from sahhsc_gui.model.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser, optional=True)
    kinds = ", ".join(kind.suffix for kind in FORMATS)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.ext", help=f"one of {kinds}")
    parser.add_argument(
        "--report", action="store_true", help="make a .pdf the whole report, not just the map"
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
        project = load_input(arguments)
        if any(Path(source).resolve() == output.resolve() for source in arguments.inputs):
            raise InputError(f"{output}: this is the input; choose another name.")
        export(project, output, method=arguments.method or "auto", report=arguments.report)
        subject = Subject(project)
        if kind.shows_network and subject.status != "feasible":
            print(f"sahhsc: {one_line(subject.verdict)} The file says so.", file=sys.stderr)
    only_map = kind.suffix == ".pdf" and not arguments.report
    hint = " (the map; --report gives the whole report)" if only_map else ""
    print(f"Wrote {output}{hint}", file=sys.stderr)
    return 0
