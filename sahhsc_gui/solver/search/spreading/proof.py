"""A convex bound on the central loads of a choice of roles.

By `inner_flow`, a group with the marks x and the weight y keeps at most base'x + slope * y^2 - x'Zx inside.
The hubs and regions must hold all nodes between them, so each y lies in a narrow range, over which y^2 is
below its chord. With that in `central_loads`, a load is at least a convex function of the ties, and so at
least any tangent. If at some prices the tangents exceed the capacities for all ties, no network is valid.
"""

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.solver.search.bounding.reach import Reach
from sahhsc_gui.solver.search.spreading.kernel import Spread, overloads

_SWEEPS = 40
"""Most proofs take fewer than ten."""


def _lightest(heaviest: Floats, total: float) -> Floats:
    """Of groups that share the total."""
    return np.maximum(heaviest - (heaviest.sum() - total) - 1e-12, 0)


def is_overloaded(reach: Reach, roles: Ints) -> bool:
    """True only if no network has these roles. They belong to open central hubs."""
    instance, hubs = reach.instance, reach.role_hub[roles]
    weights, loads = instance.weights, instance.central_loads
    centrals, region_of = np.unique(reach.role_central[roles], return_inverse=True)
    members = np.eye(len(centrals))[:, region_of]
    serves = reach.serves[roles]
    serves[:, hubs] = np.eye(len(hubs), dtype=bool)
    room = np.minimum(instance.capacity[hubs], serves @ weights + 1e-12)
    limits = np.minimum(members @ room, (members @ serves > 0) @ weights + 1e-12)
    limits = np.minimum(limits, instance.region_limits[centrals])
    if limits.sum() < weights.sum() or not serves.any(axis=0).all():
        return True

    hub, region = (loads.certified(sizes @ sizes / sizes.sum()) for sizes in (room, limits))
    least, least_in_region = _lightest(room, weights.sum()), _lightest(limits, weights.sum())
    chords = hub.slope * (least + room) + region.slope * (least_in_region + limits)[region_of]
    linear = loads.volumes - (hub.base + region.base + np.outer(chords, weights)) / 2
    constant = (hub.slope * members @ (least * room) + region.slope * least_in_region * limits) / 2
    shares = serves * (room[:, None] + 1e-9)
    shares /= shares.sum(axis=0)
    spread = Spread(
        weights=weights,
        region_of=region_of,
        room=room,
        linear=np.where(serves, linear, np.inf),
        constant=constant - instance.central_capacity[centrals],
        hub_curvature=hub.curvature,
        region_curvature=region.curvature,
        shares=shares,
        hub_slopes=shares @ hub.curvature,
        region_slopes=members @ shares @ region.curvature,
        load=shares @ weights,
        hub_prices=np.zeros(len(hubs)),
        region_prices=np.ones(len(centrals)),
        excess=np.zeros(len(centrals)),
    )
    proven, taken = overloads(spread, _SWEEPS)
    instance.spend(0.3, taken * instance.size * (12 * len(hubs) + instance.size / 2))
    return proven
