"""A few remote nodes, and what each would ask of the central hub that takes it."""

from functools import lru_cache

import numpy as np

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.solver.search.bounding.reach import Reach
from sahhsc_gui.solver.search.timing import DEADLINE, ArrivalRule, RadiusRule, RegionMeasure

_CELLS = 300_000
"""Nodes × hubs × candidates that are looked at: about a millisecond's worth."""
_FEWEST, _MOST = 3, 12
"""Of nodes. Three mark the corners of a map, and past a dozen they lie too close together to tell more."""


class RemoteNodes:
    """Arrays have a row for each of `nodes` and a column for each central candidate of the box."""

    def __init__(self, reach: Reach) -> None:
        self.box, self.centrals = reach.box, reach.centrals
        order = reach.instance.remote_first
        count = min(max(_CELLS // (len(self.centrals) * max(len(reach.hubs), 1)), _FEWEST), _MOST)
        taken = np.any([np.zeros(len(order), dtype=bool), *reach.regions.values()], axis=0)
        self.nodes = np.union1d(order[:count], order[~taken[order]][: count // 2])

        # One row for each tie of such a node to a hub. Every node has one: it can be served.
        self._place, rows = np.nonzero(reach.ties[:, self.nodes].T)
        self._node, self._hub = self.nodes[self._place], reach.hubs[rows]
        self._starts = np.searchsorted(self._place, np.arange(len(self.nodes)))
        self._hosts = reach.linked[rows]
        for spokes, slack in reach.slacks:
            self._hosts &= spokes[rows, self._node, None] <= slack[rows]
        self._needs: dict[int, Floats] = {}
        reach.instance.spend(0.2, 8 * self._hosts.size + 2 * len(self.nodes) * len(self.centrals) ** 2)

    def _least(self, lengths: Floats) -> Floats:
        return np.minimum.reduceat(np.where(self._hosts, lengths, np.inf), self._starts)

    def _links(self, kind: RegionMeasure) -> Floats:
        return kind.links[:, self.centrals][self._hub]

    def needs(self, kind: RegionMeasure) -> Floats:
        """The least measure of the candidate if it takes the node; infinite if it cannot."""
        if kind.first not in self._needs:
            lengths = self._links(kind)
            if kind.spokes is not None:
                lengths += kind.spokes[self._node, self._hub, None]
            self._needs[kind.first] = self._least(lengths)
        return np.maximum(self._needs[kind.first], self.box.low[kind.first + self.centrals])

    def _beyond(self, backbone: Floats, needs: Floats) -> Floats:
        """For each candidate: the least that the backbone and the far region add, for the worst node."""
        usable = np.isfinite(needs).any(axis=0)
        backbone = backbone[self.centrals][:, self.centrals[usable]]
        return (backbone + needs[:, None, usable]).min(axis=2, initial=np.inf).max(axis=0)

    def tighten(self, rule: ArrivalRule | RadiusRule) -> None:
        """Some open central hub takes each of the nodes, and every open one must reach that in time."""
        low, high, centrals = self.box.low, self.box.high, self.centrals
        if isinstance(rule, ArrivalRule):
            sides = zip(
                rule.region_measures,
                reversed(rule.region_measures),
                (rule.backbone, rule.backbone.T),
                strict=False,
            )
            for own, other, backbone in sides:
                room = DEADLINE - self._beyond(backbone, self.needs(other))
                high[own.first + centrals] = np.minimum(high[own.first + centrals], room)
            return
        # A candidate's extent E is its radius plus one of the two hub measures.
        gains = rule.exempt(self.box)[centrals]
        measures = np.where(gains, rule.second, rule.largest)
        counts = ~(gains & (self._hub[:, None] == centrals))
        spokes = np.maximum(rule.spokes[self._node, self._hub, None] * counts, low[measures])
        extents = self._least(np.maximum(self._links(rule.region_measures[0]), low[centrals]) + spokes)
        room = DEADLINE - self._beyond(rule.longer_backbone, extents)
        high[centrals] = np.minimum(high[centrals], room - low[measures])
        is_open = self.box.central_open[centrals]
        np.minimum.at(high, measures[is_open], (room - low[centrals])[is_open])


@lru_cache(maxsize=4)
def remote_nodes(reach: Reach) -> RemoteNodes:
    """Propagation, the relaxation and the branching all ask for those of one reach."""
    return RemoteNodes(reach)
