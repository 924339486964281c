"""Costs that depend on pairs of nodes, as costs of single ties that never sum to more.

A weighted mean of two such sets of costs is one too. So each round moves the box's set part of the way to the
one that is tight at the latest fractional network, as the Frank-Wolfe method does.
"""

from dataclasses import replace

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats
from sahhsc_gui.solver.flat_problem import FlatProblem
from sahhsc_gui.solver.transport.box import Box, Duals, Mix
from sahhsc_gui.solver.transport.compiled import pairs

_TRACE = 0.03
"""A fraction below this share of a node's largest is noise of the ascent."""
_WOULD_BE = 0.02
"""A hub that is open less than this goes by the nodes that it would take."""
_CERTAIN = 2.0
"""The membership of a node that has no choice: above any other, so that it is dealt no flow."""


def relinearised(
    problem: FlatProblem, box: Box, mix: Mix, detours: Floats, would_take: Floats, share: float
) -> Duals:
    """`detours` ranks the central hubs for each node; `would_take` has the nodes of each hub, if open."""
    duals = box.duals

    def moved(old: Floats, new: Floats) -> Floats:
        return np.ascontiguousarray(old + share * (new - old))

    if len(box.centrals) > 1 and problem.backbone.any():
        charges, masses = _backbone_charges(problem, box, mix, detours)
        # A node's charges may all shift by one amount. This one keeps its price right.
        shift = ((charges - duals.backbone) * masses).sum(axis=1)
        backbone = moved(duals.backbone, np.where(box.regions, charges - shift[:, None], 0))
        duals = replace(
            duals, backbone=backbone, constant=duals.constant + share * (float(shift.sum()) - duals.constant)
        )
    elif len(box.centrals) == 1:
        duals = replace(
            duals, nodes=duals.nodes - duals.backbone[:, 0], backbone=0 * duals.backbone, constant=0.0
        )
    if not problem.two_levels or problem.central_limits:
        membership = (mix.ties + _WOULD_BE * would_take) / (mix.roles.sum(axis=1)[:, None] + _WOULD_BE)
        membership[:, box.ties.sum(axis=0) == 1] = membership[np.arange(len(box.hubs)), box.hubs] = _CERTAIN
        duals = replace(duals, inside_hubs=moved(duals.inside_hubs, _shares(problem, membership, box.ties)))
    if problem.central_limits:
        membership = mix.regions / (mix.regions.max(axis=0) + 1e-9)
        membership[box.regions.sum(axis=1) == 1] = _CERTAIN
        shares = _shares(problem, membership.T, box.regions.T).T
        duals = replace(duals, inside_regions=moved(duals.inside_regions, shares))
    return duals


def _shares(problem: FlatProblem, membership: Floats, possible: Flags) -> Floats:
    shares, exchanged = np.zeros(membership.shape), problem.flows + problem.flows.T
    pairs.share_inner_flows(
        exchanged, np.ascontiguousarray(membership), np.ascontiguousarray(possible), shares
    )
    return shares


def _backbone_charges(problem: FlatProblem, box: Box, mix: Mix, detours: Floats) -> tuple[Floats, Floats]:
    """[node, central]: the charges, and the fractions that they are tight at."""
    size, width = box.regions.shape
    used = mix.regions > _TRACE * mix.regions.max(axis=1, keepdims=True)
    ranks = np.where(used, -1e200 * (1 + mix.regions), np.minimum(detours, 1e200))
    ranks[~box.regions] = np.inf
    nodes, order = np.arange(size)[:, None], np.ascontiguousarray(ranks.argsort(axis=1, kind="stable"))
    supported = used.sum(axis=1).clip(1, pairs.SUPPORT)
    masses = (mix.regions[nodes, order] + 1e-9) * (np.arange(width) < supported[:, None])
    masses /= masses.sum(axis=1, keepdims=True)
    # Rows are padded to whole vectors of the processor.
    costs = np.zeros((2, width, -(-width // 8) * 8))
    costs[0, :, :width] = problem.backbone[box.centrals][:, box.centrals]
    costs[1, :, :width] = costs[0, :, :width].T
    charges, fractions = np.zeros((size, width)), np.zeros((size, width))
    pairs.charge_backbone(
        pairs.Pairs(
            flows=problem.flows,
            costs=costs,
            order=order,
            ranks=np.ascontiguousarray(ranks[nodes, order]),
            masses=np.ascontiguousarray(masses),
            supported=supported,
            possible=box.regions.sum(axis=1),
            charges=charges,
            room=np.zeros((2, costs.shape[2])),
            table=np.zeros((2, pairs.SUPPORT, pairs.SUPPORT)),
            work=np.zeros((6, pairs.SUPPORT)),
            trail=np.zeros((3, pairs.SUPPORT), dtype=np.intp),
        )
    )
    fractions[nodes, order] = masses
    return charges, fractions
