"""`sahhsc check`: evaluate a project's stored network, without a solver."""

import argparse
import time

from sahhsc_gui.cli.inputs import add_input, load_input
from sahhsc_gui.cli.options import add_json_option
from sahhsc_gui.cli.results import print_network
from sahhsc_gui.cli.terminal import print_json, say
from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.solver.result import network_json


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    project, started = load_input(arguments), time.monotonic()
    figures = evaluate(project.problem, project.network) if project.network else None
    reasons = (
        [v.text for v in figures.violations] if figures else ["The project has no network: solve it first."]
    )
    if arguments.json:
        status, seconds = "invalid" if reasons else "feasible", time.monotonic() - started
        facts = network_json(project.problem, figures, project.baseline)
        print_json({"status": status, **facts, "bound": None, "seconds": seconds, "reasons": reasons})
    else:
        say("Invalid." if reasons else "Feasible: the network meets every constraint.", "bold")
        for reason in reasons:
            say(reason)
        if figures:
            print_network(figures, project)
    return 1 if reasons else 0
