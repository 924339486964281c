"""Changing a network by hand. Its three levels stay whole; only the evaluator says if it is valid."""

from collections.abc import Sequence

import numpy as np

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.network import Network, carried_over
from sahhsc_gui.model.problem import Problem


def possible_parents(network: Network, node: int) -> tuple[int, ...]:
    """The hubs for a plain node, the central hubs for a hub, and none for a central hub."""
    if node in network.central_hubs:
        return ()
    return network.central_hubs if node in network.hubs else network.hubs


def relink(network: Network, node: int, parent: int) -> Network:
    """Tie a node to another hub, or a hub and its nodes to another central hub."""
    if parent not in possible_parents(network, node):
        raise InputError("A node links to a hub, and a hub to a central hub.")
    hub_of, central_of = np.array(network.hub_of), np.array(network.central_of)
    if node in network.hubs:
        central_of[node] = parent
    else:
        hub_of[node] = parent
    return Network(tuple(hub_of), tuple(central_of[hub_of]))


def promote(problem: Problem, network: Network | None, node: int) -> Network:
    """A node becomes a hub, and a hub central; with two levels, both at once.

    Without a network, all is tied to the node.
    """
    if network is None:
        return Network((node,) * problem.size, (node,) * problem.size)
    if node in network.hubs or problem.parameters.levels == 2:
        return _as_central(network, node)
    return Network((*network.hub_of[:node], node, *network.hub_of[node + 1 :]), network.central_of)


def demote(problem: Problem, network: Network, node: int) -> Network:
    """A central hub becomes a hub, and a hub a node; with two levels, both at once."""
    if problem.parameters.levels == 2 and network.hubs == (node,):
        raise InputError(f"{problem.named(node)} is the only hub. Promote another node first.")
    lowered = _one_level_down(problem, network, node)
    if problem.parameters.levels == 2 and node in lowered.hubs:
        return _one_level_down(problem, lowered, node)
    return lowered


def _one_level_down(problem: Problem, network: Network, node: int) -> Network:
    """What hung on the node goes to the nearest site that is left."""
    hub_of, central_of = np.array(network.hub_of), np.array(network.central_of)
    sites: Sequence[int]
    parent_of, sites = (
        (central_of, network.central_hubs) if node in network.central_hubs else (hub_of, network.hubs)
    )
    others = np.setdiff1d(sites, [node])
    if not len(others):
        raise InputError(f"{problem.named(node)} is the only central hub. Promote another hub first.")
    orphans = np.flatnonzero(parent_of == node)
    parent_of[orphans] = others[problem.times[np.ix_(orphans, others)].argmin(axis=1)]
    return Network(tuple(hub_of), tuple(central_of[hub_of]))


def repaired(network: Network | None, old: Problem, new: Problem) -> Network | None:
    """`carried_over`, but if no central hub is left, a site near one that was lost takes its place."""
    carried = carried_over(network, old, new)
    kept = [node for node, name in enumerate(old.ids) if name in new.index] if network and not carried else []
    if not network or not kept:
        return carried
    lost, hubs = network.central_hubs[0], set(network.hubs)
    heir = min(kept, key=lambda node: (not old.may_be_central[node], node not in hubs, old.times[lost, node]))
    return carried_over(_as_central(network, heir), old, new)


def _as_central(network: Network, node: int) -> Network:
    hub_of, central_of = np.array(network.hub_of), np.array(network.central_of)
    hub_of[node] = central_of[node] = node
    return Network(tuple(hub_of), tuple(central_of[hub_of]))
