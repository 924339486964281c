"""A box: the set of networks that one node of the search stands for."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints

NOBODY = -1
UNDECIDED = -2
"""As `widest`: if there is one, it is among the central hubs that are yet to open."""
_SLACK_PER_CENTRAL, _CENTRALS_TO_COME = 0.15, 1.5
"""For ordering the dives: the share by which a bound falls short for each central hub, and how many more
a box that needs one is taken to open."""


class PackingCut(NamedTuple):
    """The nodes do not fit into the hubs, if each hub may serve only those marked in its row."""

    nodes: Ints
    hubs: Ints
    serves: Flags


class LoadCut(NamedTuple):
    """The thresholds that make a row of `load_cuts`."""

    hubs: float
    regions: float


@dataclass(eq=False)
class Box:
    central_open: Flags
    central_may: Flags
    """Includes the open ones; so does `hub_may`."""
    hub_open: Flags
    hub_may: Flags
    low: Floats
    high: Floats
    """Bounds on the measures of the time rule. Those of a central candidate hold if it opens."""
    widest: int = NOBODY
    """Under the radius rule, the candidate that is the widest hub, and whose extent leaves that out."""
    needs_central: bool = False
    """At least one undecided candidate becomes a central hub."""
    capacity_cuts: tuple[Flags, ...] = ()
    """Sets of nodes whose hubs have turned out short of capacity."""
    packing_cuts: tuple[PackingCut, ...] = ()
    load_cuts: tuple[LoadCut, ...] = ()
    excluded: tuple[Flags, ...] = ()
    """Sets of hubs that belong to other boxes."""
    bound: float = 0.0
    retries: int = 0
    """How often the box has outlasted the engine's limit."""
    radius_probed: bool = False

    def copy(self) -> "Box":
        return replace(
            self,
            central_open=self.central_open.copy(),
            central_may=self.central_may.copy(),
            hub_open=self.hub_open.copy(),
            hub_may=self.hub_may.copy(),
            low=self.low.copy(),
            high=self.high.copy(),
            retries=0,
        )

    @property
    def undecided(self) -> Flags:
        return self.central_may & ~self.central_open

    @property
    def estimate(self) -> float:
        """A guess at the cost of its best network: bounds are weaker the more central hubs there are."""
        return float(
            self.bound
            * (1 + _SLACK_PER_CENTRAL * (self.central_open.sum() + _CENTRALS_TO_COME * self.needs_central))
        )

    @property
    def hubs_fixed(self) -> bool:
        return np.array_equal(self.hub_open, self.hub_may)

    def open_central(self, central: int | Ints) -> None:
        self.needs_central &= bool(self.central_open[central].all())
        self.central_open[central] = self.hub_open[central] = True
        self.radius_probed = False

    def without_more_centrals(self) -> "Box":
        box = self.copy()
        box.central_may = box.central_open.copy()
        box.widest = max(box.widest, NOBODY)
        return box

    def with_hubs(self, hubs: Flags) -> "Box":
        return replace(self.copy(), hub_open=hubs.copy(), hub_may=hubs.copy(), excluded=())
