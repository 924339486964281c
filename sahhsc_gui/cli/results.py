"""How the commands print and save a network."""

import argparse
from collections import Counter
from pathlib import Path

from sahhsc_gui.cli.terminal import print_table, say
from sahhsc_gui.files.project_file import SUFFIX
from sahhsc_gui.model.assumptions import caveat
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.saving import Saving
from sahhsc_gui.model.wording import amount, amount_down, amount_up, counted, isolated, percent_up
from sahhsc_gui.solver.result import Result


def add_project_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, metavar=f"OUT{SUFFIX}", help="save the project too")


def check_output(path: Path | None, suffixes: tuple[str, ...] = (SUFFIX,)) -> None:
    """Refuse before the work, not after it. The suffix also keeps a project from replacing a table."""
    if path and path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name of the output must end in {' or '.join(suffixes)}.")
    if path and (path.is_dir() or not path.parent.is_dir()):
        raise InputError(f"{path}: " + ("it is a folder." if path.is_dir() else "its folder does not exist."))


def progress_text(result: Result) -> str:
    return ("Preparing the solver, once only. " if result.preparing else "") + _state_text(result)


def _state_text(result: Result) -> str:
    if result.cost is None:
        return f"No network yet; bound {amount_down(result.bound or 0, digits=3)}"
    return f"Best cost {amount(result.cost, result.problem.units.cost)}; gap {percent_up(result.gap or 0)}"


def print_result(result: Result, project: Project) -> None:
    """`project` has the result's problem."""
    gap = percent_up(result.gap or 0)
    headline = {
        "optimal": "Optimal: no network is cheaper."
        if result.exact
        else f"Optimal within the accepted gap: a better network could save {gap} at most.",
        "feasible": f"Feasible: a valid network; a better one could save {gap} at most.",
        "infeasible": "Infeasible: it is proven that there is no network.",
        "unknown": "Unknown: no network was found, and none was ruled out.",
    }[result.status]
    say(f"{headline} ({result.seconds:.1f} s)", "bold")
    for reason in (*result.reasons, *filter(None, [result.error, result.insurance_text])):
        say(reason)
    if result.evaluation:
        print_network(result.evaluation, project)


def _print_saving(saving: Saving) -> None:
    say(f"{saving.headline} {saving.digest}", "bold")
    for sentence in filter(None, (saving.caveat, *saving.sentences)):
        say(sentence)


def _print_cost(figures: Evaluation) -> None:
    cost, units, parameters = figures.cost, figures.problem.units, figures.problem.parameters
    parts = (
        f"hubs {amount(cost.hubs)}, central hubs {amount(cost.central_hubs)}, "
        f"hub links {amount(cost.hub_links)}, backbone {amount(cost.central_links)}"
    )
    if parameters.transport_rate:
        parts += f", transport {amount(cost.transport)}"
    if cost.carbon:
        parts += f", carbon {amount(cost.carbon)}"
    say(f"Cost {amount(cost.total, units.cost, 9)}: {parts}.")
    if not parameters.transport_rate:
        say("Transport is not counted: --transport-rate prices it.")
    elif figures.cost_per_unit is not None:
        say(f"That is {amount(figures.cost_per_unit, units.cost_per_unit)}.")
    if parameters.counts_emissions:
        say(f"Emissions: {amount(figures.emissions, units.emissions)}.")


def print_network(figures: Evaluation, project: Project) -> None:
    problem, network = figures.problem, figures.network
    units, label = problem.units, problem.named
    if warning := caveat(problem):
        say(warning, "yellow")
    if today := project.baseline_evaluation:
        _print_saving(Saving(today, figures))
    _print_cost(figures)
    say(
        f"{counted(len(network.hubs), 'hub')}, {len(network.central_hubs)} of them central. "
        f"Slowest delivery: {amount_up(figures.max_delivery_time, units.time)}; "
        f"deadline: {amount_up(problem.parameters.deadline, units.time)} ({problem.parameters.rule} rule)."
    )
    print()
    sizes = Counter(network.hub_of)
    print_table(
        ["Hub", "Central hub", "Load", "Capacity", "Nodes", "Serves"],
        (
            [
                label(hub),
                "itself" if network.central_of[hub] == hub else label(network.central_of[hub]),
                amount_up(figures.hub_load[hub]),
                amount_up(problem.hub_capacity[hub]),
                str(sizes[hub]),
                ", ".join(
                    isolated(problem.names[n] or problem.ids[n])
                    for n, own in enumerate(network.hub_of)
                    if own == hub
                ),
            ]
            for hub in network.hubs
        ),
        left=(0, 1, 5),
    )
