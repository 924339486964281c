"""A convex bound on the central loads of a choice of roles.

By `inner_flow`, a group with the marks x and the weight y keeps at most base'x + slope * y^2 - x'Zx inside.
The hubs and regions must hold all nodes between them, so each y lies in a narrow range, over which y^2 is
below its chord. With that in `central_loads`, a load is at least a convex function of the ties, and so at
least any tangent. If at some prices the tangents exceed the capacities for all ties, no network is valid.
"""

import numpy as np

from sahhsc_gui.model.arrays import Flags, Floats, Ints
from sahhsc_gui.solver.search.bounding.reach import Reach
from sahhsc_gui.solver.search.spreading.kernel import Spread, overloads

_SWEEPS = 40
"""Most proofs take fewer than ten."""
_NOISE = 1e-12


def _lightest(heaviest: Floats, total: float) -> Floats:
    """Of groups that share the total."""
    return np.maximum(heaviest - (heaviest.sum() - total) - _NOISE, 0)


class RoleChoice:
    """The roles belong to open central hubs."""

    def __init__(self, reach: Reach, roles: Ints) -> None:
        self.instance, self.hubs = reach.instance, reach.role_hub[roles]
        self.centrals, self.region_of = np.unique(reach.role_central[roles], return_inverse=True)
        self.members = np.eye(len(self.centrals))[:, self.region_of]
        self.serves = reach.serves[roles]
        self.serves[:, self.hubs] = np.eye(len(roles), dtype=bool)

    def is_overloaded(self, bounds: int) -> bool:
        """True only if no network has these roles. The ties are divided until so many bounds are spent."""
        waiting = [self.serves]
        for _ in range(bounds):
            serves = waiting.pop()
            if (spread := self._spread(serves)) and not self._overloads(spread):
                if not (parts := self._parts(serves, spread)):
                    return False
                waiting += parts
            if not waiting:
                return True
        return False

    def _overloads(self, spread: Spread) -> bool:
        shown, sweeps = overloads(spread, _SWEEPS)
        size = self.instance.size
        self.instance.spend(0.3, sweeps * size * (12 * len(self.hubs) + size / 2))
        return shown

    def _parts(self, serves: Flags, spread: Spread) -> list[Flags]:
        """By the node whose fractions lower the bound most: its main region or hub, or any other."""
        in_regions, shares = self.members @ spread.shares, spread.shares
        by_region = spread.region_curvature.diagonal() * (
            spread.region_prices @ (in_regions * (1 - in_regions))
        )
        by_hub = spread.hub_curvature.diagonal() * (
            spread.region_prices[self.region_of] @ (shares * (1 - shares))
        )
        node = int((by_region + by_hub).argmax())
        if by_region[node] + by_hub[node] < _NOISE:
            return []
        if by_region[node] > by_hub[node]:
            main = self.region_of == in_regions[:, node].argmax()
        else:
            main = np.arange(len(shares)) == shares[:, node].argmax()
        parts = [serves.copy(), serves.copy()]
        parts[0][main, node] = parts[1][~main, node] = False
        return parts

    def _spread(self, serves: Flags) -> Spread | None:
        """None if the weights alone do not fit."""
        instance, members, weights = self.instance, self.members, self.instance.weights
        instance.spend(0.05, 0)
        room = np.minimum(instance.capacity[self.hubs], serves @ weights + _NOISE)
        limits = np.minimum(members @ room, (members @ serves > 0) @ weights + _NOISE)
        limits = np.minimum(limits, instance.region_limits[self.centrals])
        if limits.sum() < weights.sum() or not serves.any(axis=0).all():
            return None
        hub, region = (
            instance.central_loads.certified(sizes @ sizes / sizes.sum()) for sizes in (room, limits)
        )
        least, least_in_region = _lightest(room, weights.sum()), _lightest(limits, weights.sum())
        chords = hub.slope * (least + room) + region.slope * (least_in_region + limits)[self.region_of]
        linear = instance.volumes - (hub.base + region.base + np.outer(chords, weights)) / 2
        constant = (hub.slope * members @ (least * room) + region.slope * least_in_region * limits) / 2
        shares = serves * room[:, None] / (room @ serves)
        return Spread(
            weights=weights,
            region_of=self.region_of,
            room=room,
            linear=np.where(serves, linear, np.inf),
            constant=constant - instance.central_capacity[self.centrals],
            hub_curvature=hub.curvature,
            region_curvature=region.curvature,
            shares=shares,
            hub_slopes=shares @ hub.curvature,
            region_slopes=members @ shares @ region.curvature,
            load=shares @ weights,
            hub_prices=np.zeros(len(room)),
            region_prices=np.ones(len(limits)),
            excess=np.zeros(len(limits)),
        )
