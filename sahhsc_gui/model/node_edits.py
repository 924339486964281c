"""Adding, copying, removing, moving and naming nodes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, islice

import numpy as np

from sahhsc_gui.model.arrays import Floats, sealed
from sahhsc_gui.model.distances import great_circle_distances, straight_distances
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import Parameters, Units
from sahhsc_gui.model.problem import COLUMNS, MAX_NODES, Problem, Site

DRAWN_TRAFFIC = 200.0
DRAWN_CAPACITY = 1800.0
"""Each drawn node spreads its traffic evenly, so the first of n has DRAWN_TRAFFIC · (1 + ln n) or
so. That fits this capacity up to MAX_NODES."""


def blank_problem(*, geographic: bool) -> Problem:
    if not geographic:
        return Problem(parameters=Parameters(rule="arrival"))
    units = Units(time="h", distance="km")
    return Problem(space="geographic", parameters=Parameters(rule="arrival", speed=70), units=units)


def add_node(problem: Problem, position: Sequence[float] | Floats) -> Problem:
    """The new node is last. It has typical costs and capacities, and is as busy as the quietest node."""
    grown = _grown(problem, np.array([position], dtype=float))
    if not problem.size:
        return grown.with_given("hub_capacity", [DRAWN_CAPACITY])
    busy = problem.traffic[problem.traffic > 0] / problem.parameters.demand_factor
    traffic = busy.min() if len(busy) else DRAWN_TRAFFIC
    flows = grown.given_values("flows")
    flows[-1, :-1] = flows[:-1, -1] = float(f"{traffic / 2 / problem.size:.3g}")
    return grown.with_given("flows", sealed(flows))


def duplicate_nodes(problem: Problem, nodes: Sequence[int], positions: Floats) -> Problem:
    """The copies are last, at `positions`, with the data and settings of `nodes`."""
    grown = _grown(problem, positions)
    sources = np.array([*range(problem.size), *nodes])
    given = {}
    for name, values in problem.given.items():
        if name in COLUMNS:
            given[name] = values[sources]
        else:
            # What lies between a node and its own copy cannot be copied.
            twins = sources[:, None] == sources
            given[name] = np.where(twins, grown.given[name], values[np.ix_(sources, sources)])
    return replace(
        grown,
        given=given,
        names=problem.names + tuple(problem.names[node] and f"{problem.names[node]} copy" for node in nodes),
        hub_sites=tuple(problem.hub_sites[node] for node in sources),
        central_sites=tuple(problem.central_sites[node] for node in sources),
    )


def delete_nodes(problem: Problem, nodes: Sequence[int]) -> Problem:
    kept = np.setdiff1d(np.arange(problem.size), nodes)
    return replace(
        problem,
        ids=tuple(problem.ids[node] for node in kept),
        positions=problem.positions[kept],
        names=tuple(problem.names[node] for node in kept),
        given={name: values[np.ix_(*[kept] * values.ndim)] for name, values in problem.given.items()},
        hub_sites=tuple(problem.hub_sites[node] for node in kept),
        central_sites=tuple(problem.central_sites[node] for node in kept),
    )


def move_nodes(problem: Problem, nodes: Sequence[int], positions: Floats) -> Problem:
    moved = np.array(problem.positions)
    moved[list(nodes)] = positions
    return replace(problem, positions=moved)


def rename_node(problem: Problem, node: int, name: str) -> Problem:
    return replace(problem, names=(*problem.names[:node], name.strip(), *problem.names[node + 1 :]))


def _grown(problem: Problem, positions: Floats) -> Problem:
    """With new nodes. Where most nodes have a given value, they get an estimate on the same scale."""
    old, added = problem.size, len(positions)
    if old + added > MAX_NODES:
        raise InputError(f"A project can hold {MAX_NODES:,} nodes at most.")
    everywhere = np.vstack([problem.positions, positions])
    measure = great_circle_distances if problem.space == "geographic" else straight_distances
    lengths = measure(everywhere)
    given = {}
    for name, values in problem.given.items():
        given[name] = array = np.pad(values, (0, added), constant_values=np.nan)
        if name in COLUMNS:
            if np.isnan(values).mean() < 0.5:
                array[old:] = np.nanquantile(values, 0.5, method="higher")
        elif name != "flows":
            known = ~np.isnan(values) & (lengths[:old, :old] > 0)
            if known.sum() > old * (old - 1) / 2:
                rate = np.median(values[known] / lengths[:old, :old][known])
                array[old:], array[:, old:] = rate * lengths[old:], rate * lengths[:, old:]
    free: tuple[Site, ...] = tuple("may" for _ in range(added))
    free_ids = (str(number) for number in count(old + 1) if str(number) not in problem.index)
    return replace(
        problem,
        ids=problem.ids + tuple(islice(free_ids, added)),
        positions=everywhere,
        names=problem.names + ("",) * added,
        given={name: sealed(array) for name, array in given.items()},
        hub_sites=problem.hub_sites + free,
        central_sites=problem.central_sites + free,
    )
