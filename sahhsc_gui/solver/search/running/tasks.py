"""The functions that the coordinator has the child processes run."""

import math
from dataclasses import replace

import numpy as np

from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.solver.search.bounding.bounder import TASK_WORK, Bounder, cutoff_for
from sahhsc_gui.solver.search.box import Box
from sahhsc_gui.solver.search.depth_first.layout import Stack
from sahhsc_gui.solver.search.dividing.explorer import Explorer
from sahhsc_gui.solver.search.finding.annealings import Annealing
from sahhsc_gui.solver.search.finding.walker import Walker
from sahhsc_gui.solver.search.instance import Instance, instance_of
from sahhsc_gui.solver.search.running.messages import Dive, PackedBox, Report, Walk
from sahhsc_gui.solver.worker import Context

_DESCENT_WORK = 2 * TASK_WORK
"""Its stack travels with each task, so a descent is longer than most."""
_DIVE_WORK, _DIVE_BOXES = 0.02, 10
"""A dive may take this much work for each pair of nodes, as its steps do, and back up by so many boxes."""
_OVERLOAD_COST, _LATE_COST = 2.0, 0.05


def _near_miss(instance: Instance) -> tuple[Network, float] | None:
    """The cost is guessed to rise in step with the overload, and more where the network is late as well."""
    if not instance.near_misses:
        return None
    problem, network = instance.problem, instance.near_misses[-1]
    figures, centrals = evaluate(problem, network), list(network.central_hubs)
    loads, capacities = figures.central_load[centrals], problem.central_capacity[centrals]
    overload = np.maximum(loads - capacities, 0).sum() / (loads.sum() or 1.0)
    late = any(violation.kind != "central_capacity" for violation in figures.violations)
    return network, figures.cost.total * (1 + _OVERLOAD_COST * overload + _LATE_COST * late)


def _report(task: Bounder, boxes: list[Box] | None = None) -> Report:
    instance = task.instance
    return Report(
        task.best,
        task.cost,
        [PackedBox.of(box) for box in boxes or ()],
        instance.work,
        central_overloads=len(instance.near_misses),
        centrals_overflow=instance.centrals_overflow,
        near_miss=_near_miss(instance),
    )


def _walker(context: Context, cutoff: float, turn: int, compiled: bool = False) -> Walker:
    return Walker(instance_of(context), cutoff, [context.options.seed, turn], compiled)


def roots(context: Context) -> Report:
    """Start the search."""
    instance = instance_of(context)
    boxes = instance.roots()
    for box in boxes:
        opened = box.central_open if box.central_open.any() else box.central_may
        box.bound = float(instance.problem.central_cost[opened].min(initial=math.inf))
    return _report(Explorer(instance, math.inf, 0), boxes)


def explore(
    context: Context, boxes: list[PackedBox], cutoff: float, horizon: float, compiled: bool
) -> Report:
    """Work on some boxes. One whose bound passes `horizon` can wait, and comes back."""
    explorer = Explorer(instance_of(context), cutoff, context.options.seed, compiled)
    return _report(explorer, explorer.search([packed.box() for packed in boxes], TASK_WORK, horizon))


def walk(context: Context, start: Walk, cutoff: float, turn: int) -> Report:
    """Build a network, or repair the walk's and move on from it."""
    walker = _walker(context, cutoff, turn)
    walker.walk(start.network)
    return replace(_report(walker), walk=start.then(walker.current, walker.current_cost))


def polish(context: Context, start: Walk, turn: int, compiled: bool) -> Report:
    """Search exactly, for a while, for a cheaper network close to the walk's."""
    assert start.network
    walker = _walker(context, cutoff_for(start.cost), turn, compiled)
    walker.polish(start.network)
    return replace(
        _report(walker), walk=start.then(walker.best or start.network, min(walker.cost, start.cost))
    )


def dive(context: Context, start: Dive, cutoff: float, turn: int, compiled: bool) -> Report:
    """Look for one good network in a box, which stays open all the same."""
    walker = _walker(context, cutoff, turn, compiled)
    stack = walker.dive([packed.box() for packed in start.stack])
    report, work = _report(walker), start.work + walker.instance.work
    if stack and work < _DIVE_WORK * walker.instance.size**2:
        report.dive = Dive([PackedBox.of(box) for box in stack[-_DIVE_BOXES:]], work)
    return report


def descend(context: Context, stack: Stack | None, limit: float, cutoff: float) -> Report:
    """Go on with the depth-first search, among the networks below `limit`."""
    from sahhsc_gui.solver.search.depth_first.descent import Descent

    descent = Descent(instance_of(context), cutoff, 0)
    left = descent.descend(stack, limit, _DESCENT_WORK)
    return replace(_report(descent), stack=left, doubt=descent.doubt)


def anneal(context: Context, plan: Annealing, cutoff: float, turn: int) -> Report:
    from sahhsc_gui.solver.search.finding.annealing import annealed

    judge = Bounder(instance_of(context), cutoff, [context.options.seed, turn])
    network = annealed(judge.instance, plan, seed=int(judge.random.integers(2**31)))
    cost = judge.offer(network)
    found = network if cost < math.inf and network != plan.start else None
    return replace(_report(judge), annealed=(plan.way, found, cost))
