"""A network: each node's hub and central hub, by position in the problem's node list."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import Problem


@dataclass(frozen=True)
class Network:
    hub_of: tuple[int, ...]
    central_of: tuple[int, ...]
    recoveries: "tuple[Recovery, ...]" = ()
    """Plans for the loss of its hubs, as far as they are known. Only the evaluator says if they hold."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "hub_of", tuple(map(int, self.hub_of)))
        object.__setattr__(self, "central_of", tuple(map(int, self.central_of)))

    @cached_property
    def hubs(self) -> tuple[int, ...]:
        """The central hubs included."""
        return tuple(sorted({*self.hub_of, *self.central_of}))

    @cached_property
    def central_hubs(self) -> tuple[int, ...]:
        return tuple(sorted(set(self.central_of)))

    def assignment(self, problem: Problem) -> dict[str, dict[str, str]]:
        """The network by node ids, as project files and the command line give it."""
        ids = problem.ids
        return {
            node: {"hub": ids[hub], "central": ids[central]}
            for node, hub, central in zip(ids, self.hub_of, self.central_of, strict=True)
        }

    @staticmethod
    def from_assignment(problem: Problem, assignment: Mapping[str, Mapping[str, str]]) -> "Network":
        for node, ties in assignment.items():
            if set(ties) != {"hub", "central"}:
                raise InputError(f"The network must give a hub and a central for node {node!r}.")
            for name in (node, *ties.values()):
                if name not in problem.index:
                    raise InputError(f"The network names {name!r}, which is not a node.")
        for node in problem.ids:
            if node not in assignment:
                raise InputError(f"The network leaves out node {node!r}.")
        return Network(
            tuple(problem.index[assignment[node]["hub"]] for node in problem.ids),
            tuple(problem.index[assignment[node]["central"]] for node in problem.ids),
        )


@dataclass(frozen=True)
class Recovery:
    """The network of the day on which `hub` is out."""

    hub: int
    network: Network


def carried_over(network: Network | None, old: Problem, new: Problem) -> Network | None:
    """The network after nodes were added, removed or reordered; None if no central hub is left.

    A node or hub that is new, or has lost its parent, takes the nearest one.
    """
    if network is None or old.ids == new.ids:
        return network
    moved = np.array([new.index.get(node, -1) for node in old.ids])
    kept = moved >= 0
    hub_of, central_of = np.full(new.size, -1), np.full(new.size, -1)
    hub_of[moved[kept]] = moved[list(network.hub_of)][kept]
    central_of[moved[kept]] = moved[list(network.central_of)][kept]
    for parent_of, sites in ((central_of, network.central_hubs), (hub_of, network.hubs)):
        parents = moved[[site for site in sites if kept[site]]]
        if not len(parents):
            return None
        orphans = np.flatnonzero(parent_of < 0)
        if len(orphans):
            parent_of[orphans] = parents[new.times[np.ix_(orphans, parents)].argmin(axis=1)]
    return Network(tuple(hub_of), tuple(central_of[hub_of]))
