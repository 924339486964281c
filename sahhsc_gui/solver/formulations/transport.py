"""The cost of moving the flow, as rows of the compact model.

What each origin sends passes through layers: up from its hub to a central hub, across to a central hub,
and down to a hub. No layer can be skipped or used twice, so the model is exact for any leg costs,
whether or not they are symmetric or obey the triangle inequality.
"""
# ruff: noqa: E741

from collections import defaultdict
from itertools import product
from typing import Any

import numpy as np
from mip import xsum

from sahhsc_gui.solver.formulations.compact import CompactModel


def add_transport(compact: CompactModel) -> None:
    problem = compact.problem
    legs = problem.leg_costs
    spokes = problem.sent[:, None] * legs.collect + problem.received[:, None] * legs.distribute.T
    compact.costs += [(spokes[i, j], tie) for (i, j), tie in compact.x.items()]
    for origin in np.flatnonzero(problem.sent).tolist():
        _add_origin(compact, origin)


def _add_origin(compact: CompactModel, i: int) -> None:
    """Each variable is a share of all that i sends."""
    add, x, problem = compact.model.add_constr, compact.x, compact.problem
    legs, sent = problem.leg_costs, problem.sent[i]
    shares = (problem.flows[i] / sent).tolist()

    def carried(letter: str, costs: Any, start: int, end: int) -> Any:
        share = compact.variable(letter, i, start, end)
        compact.flow_costs.append((sent * costs[start, end], share))
        return share

    leaves_hub, reaches_central = defaultdict(list), defaultdict(list)
    leaves_central, reaches_hub = defaultdict(list), defaultdict(list)
    for (j, l), link in compact.y.items():
        if (i, j) in x:
            add((up := carried("up", legs.hub, j, l)) <= link)
            leaves_hub[j].append(up)
            reaches_central[l].append(up)
        add((down := carried("down", legs.hub, l, j)) <= link)
        leaves_central[l].append(down)
        reaches_hub[j].append(down)
    across = {(k, l): carried("across", legs.backbone, k, l) for k, l in product(compact.C, compact.C)}
    for k in compact.C:
        add(xsum(across[k, l] for l in compact.C) == xsum(reaches_central[k]))
        add(xsum(across[l, k] for l in compact.C) == xsum(leaves_central[k]))
    for j in compact.H:
        if (i, j) in x:
            # The share for the other nodes of i's own hub takes no link.
            stays = compact.variable("stays", i, j)
            add(xsum(leaves_hub[j]) + stays == x[i, j])
            reaches_hub[j].append(stays)
        wanted = [shares[m] * x[m, j] for m in compact.I if shares[m] and (m, j) in x]
        if wanted or reaches_hub[j]:
            add(xsum(reaches_hub[j]) == xsum(wanted))
