"""The tasks that solve or write a whole formulation, in a child process."""

import math
import time
from collections.abc import Sequence
from typing import Any

from mip import xsum

from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.violations import Violation
from sahhsc_gui.solver.engine import COST_SCALE, MOST_NODES, Outcome, new_model, optimize
from sahhsc_gui.solver.formulations.base import Formulation
from sahhsc_gui.solver.formulations.compact import CompactModel
from sahhsc_gui.solver.formulations.paper import PaperModel
from sahhsc_gui.solver.formulations.size import binding_centrals
from sahhsc_gui.solver.formulations.whole import WholeModel
from sahhsc_gui.solver.worker import Context

_FORMULATIONS: dict[str, type[PaperModel | WholeModel]] = {"paper": PaperModel, "compact": WholeModel}
_ROOT_SECONDS, _ROOT_NODES = 8.0, 200
_ENGINE_SHARE = 0.93
"""The engine hands its network over only when it returns, so it must stop before it is killed."""


def solve_whole(context: Context, name: str, seconds: float) -> tuple[Network | None, float]:
    """The best valid network, if any, and a bound, which is infinite if there is no network."""
    until = time.monotonic() + seconds * _ENGINE_SHARE
    options = context.options
    formulation = _FORMULATIONS[name](context.problem, new_model(options, options.threads))
    formulation.model.max_mip_gap = options.gap if options.gap > 1e-6 else 1e-10
    reference = max(cost for cost, _ in formulation.costs + formulation.flow_costs) or 1.0
    best, bound, plain = None, 0.0, options.engine != "cbc"
    while (left := until - time.monotonic()) > 0:
        scale = COST_SCALE / reference
        formulation.set_objective(scale, ceiling=reference * 100)
        outcome = (
            optimize(formulation.model, max_seconds=left) if plain else _in_stages(formulation.model, until)
        )
        if outcome.values is None:
            # CBC can report "infeasible" when it merely ran out of time.
            return best, max(bound, outcome.bound / scale) if time.monotonic() < until else bound
        figures = evaluate(context.problem, formulation.network())
        if figures.valid:
            best = figures.network
            if outcome.finished and 0 < figures.cost.total < reference / 100:
                # A prohibitive cost somewhere made the others too small for the engine to tell apart.
                reference = figures.cost.total
                continue
            slack = formulation.model.max_mip_gap if outcome.finished else 0
            return best, (figures.cost.total if outcome.finished else outcome.bound / scale) * (1 - slack)
        for violation in figures.violations:
            _rule_out(formulation, figures, violation)
    return best, bound


def _in_stages(model: Any, until: float) -> Outcome:
    """CBC's cuts settle tight cases in few nodes. On others it is faster preprocessed, without cuts."""

    def attempt(preprocess: int, cuts: int, **limits: float) -> Outcome:
        model.preprocess, model.cuts = preprocess, cuts
        return optimize(
            model, **{"max_seconds": max(until - time.monotonic(), 0.01), "max_nodes": MOST_NODES, **limits}
        )

    started, seconds = time.monotonic(), min(_ROOT_SECONDS, (until - time.monotonic()) / 4)
    root = attempt(0, 1, max_nodes=_ROOT_NODES, max_seconds=seconds)
    if root.finished and time.monotonic() < started + seconds:
        return root
    outcome = attempt(1, 0)
    # After preprocessing, its word that there is no solution is no proof.
    return attempt(0, 1) if outcome.finished and outcome.values is None else outcome


def _rule_out(formulation: Formulation, figures: Evaluation, violation: Violation) -> None:
    """Add the capacity that was left out, or cut off what slipped through the engine's tolerances."""
    network, first = figures.network, violation.nodes[0]
    nodes: Sequence[int] = formulation.I
    if violation.kind == "central_capacity" and formulation.add_central_capacity(first):
        return
    if violation.kind == "hub_capacity":
        nodes = [node for node in nodes if network.hub_of[node] == first]
    elif violation.kind == "arrival":
        nodes = violation.nodes
    elif violation.kind == "radius":
        farthest = figures.node_reach == figures.hub_radius[figures.hub_of]
        nodes = [node for node in nodes if farthest[node] or network.hub_of[node] == node]
    formulation.forbid(network, nodes)


def least_overload(context: Context, seconds: float) -> tuple[Network | None, bool]:
    """A network that exceeds the capacities by the least in all, and whether that is proven."""
    if context.problem.parameters.survive:
        # This model has no recoveries, so its network would never pass.
        return None, False
    until = time.monotonic() + seconds * _ENGINE_SHARE
    formulation = CompactModel(context.problem, new_model(context.options), overloads=True)
    formulation.model.max_mip_gap = 1e-4
    network = None
    while (left := until - time.monotonic()) > 0:
        formulation.model.objective = COST_SCALE * xsum(formulation.overloads)
        outcome = optimize(formulation.model, max_seconds=left)
        if outcome.values is None:
            break
        network = formulation.network()
        violations = evaluate(context.problem, network).violations
        overloaded = [v.nodes[0] for v in violations if v.kind == "central_capacity"]
        if not sum(map(formulation.add_central_capacity, overloaded)):
            return network, outcome.finished
    return network, False


def write_whole(context: Context, name: str, path: str) -> None:
    formulation = _FORMULATIONS[name](context.problem, new_model(context.options))
    for central in binding_centrals(context.problem):
        formulation.add_central_capacity(central)
    formulation.set_objective(ceiling=math.inf)
    formulation.model.write(path)
