"""Adding, copying, removing, moving and naming nodes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count, islice

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, sealed
from sahhsc_gui.model.distances import great_circle_distances, straight_distances
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import Parameters, Units
from sahhsc_gui.model.problem import COLUMNS, MAX_NODES, Problem, Site

DRAWN_TRAFFIC = 200.0
"""The made-up traffic of a node that is drawn where there is none yet."""


def blank_problem(*, geographic: bool) -> Problem:
    if not geographic:
        return Problem(parameters=Parameters(rule="arrival"))
    units = Units(time="h", distance="km")
    parameters = Parameters(rule="arrival", speed=70)
    return Problem(space="geographic", parameters=parameters, units=units, speed_assumed=True)


def add_node(problem: Problem, position: Sequence[float] | Floats) -> Problem:
    """The new node is last. It is as busy as the quietest node, which is marked as made up."""
    grown = _grown(problem, np.array([position], dtype=float))
    if not problem.size:
        return grown
    exchanged = problem.sent + problem.received
    busy = exchanged[exchanged > 0] / problem.parameters.demand_factor
    traffic = busy.min() if len(busy) else DRAWN_TRAFFIC
    cells = _touching(grown, "flows", problem.size)
    flow = float(f"{traffic / 2 / problem.size:.3g}")
    return grown.with_cells("flows", cells, flow).with_made_up("flows", cells)


def duplicate_nodes(problem: Problem, nodes: Sequence[int], positions: Floats) -> Problem:
    """The copies are last, at `positions`, with the settings and data of `nodes`, marked as made up."""
    grown = _grown(problem, positions)
    sources = np.array([*range(problem.size), *nodes])
    given = {}
    for name, values in problem.given.items():
        if name in COLUMNS:
            given[name] = values[sources]
        else:
            # What lies between a node and its own copy cannot be copied.
            twins = (sources[:, None] == sources) & ~np.eye(len(sources), dtype=bool)
            given[name] = np.where(twins, grown.given[name], values[np.ix_(sources, sources)])
    copied = replace(
        grown,
        given=given,
        names=problem.names + tuple(problem.names[node] and f"{problem.names[node]} copy" for node in nodes),
        hub_sites=tuple(problem.hub_sites[node] for node in sources),
        central_sites=tuple(problem.central_sites[node] for node in sources),
    )
    return _marked_from(copied, problem.size)


def delete_nodes(problem: Problem, nodes: Sequence[int]) -> Problem:
    kept = np.setdiff1d(np.arange(problem.size), nodes)

    def cut(tables: Mapping[str, Floats]) -> dict[str, Floats]:
        return {name: sealed(values[np.ix_(*[kept] * values.ndim)]) for name, values in tables.items()}

    return replace(
        problem,
        ids=tuple(problem.ids[node] for node in kept),
        positions=problem.positions[kept],
        names=tuple(problem.names[node] for node in kept),
        given=cut(problem.given),
        made_up=cut(problem.made_up),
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
    """With new nodes. Where most nodes have a given value, they get a made-up one on the same scale.

    They get no capacity: one that is made up would rule out networks once real demand is typed.
    """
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
            if np.isnan(values).mean() < 0.5 and not name.endswith("capacity"):
                array[old:] = np.nanquantile(values, 0.5, method="higher")
        elif name != "flows":
            known = ~np.isnan(values) & (lengths[:old, :old] > 0)
            if known.sum() > old * (old - 1) / 2:
                rate = np.median(values[known] / lengths[:old, :old][known])
                array[old:], array[:, old:] = rate * lengths[old:], rate * lengths[:, old:]
    free: tuple[Site, ...] = tuple("may" for _ in range(added))
    free_ids = (str(number) for number in count(old + 1) if str(number) not in problem.index)
    grown = replace(
        problem,
        ids=problem.ids + tuple(islice(free_ids, added)),
        positions=everywhere,
        names=problem.names + ("",) * added,
        given={name: sealed(array) for name, array in given.items()},
        made_up={
            n: np.pad(values, (0, added), constant_values=np.nan) for n, values in problem.made_up.items()
        },
        hub_sites=problem.hub_sites + free,
        central_sites=problem.central_sites + free,
    )
    return _marked_from(grown, old)


def _touching(problem: Problem, name: str, first: int) -> Flags:
    """The cells of a table that belong to the nodes from `first` on, without the diagonal."""
    new = np.arange(problem.size) >= first
    return new if name in COLUMNS else (new[:, None] | new) & ~np.eye(problem.size, dtype=bool)


def _marked_from(problem: Problem, first: int) -> Problem:
    made_up = {
        name: sealed(np.where(problem.is_made_up(name) | _touching(problem, name, first), values, np.nan))
        for name, values in problem.given.items()
    }
    return replace(problem, made_up=made_up)
