"""The time rules, for a subproblem in which some ties are still open."""

import math

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.solver.kernels import inner
from sahhsc_gui.solver.kernels.marks import first
from sahhsc_gui.solver.search.depth_first.layout import (
    CENTRAL_RADIUS,
    COLLECT,
    DISTRIBUTE,
    OTHER_RADII,
    Data,
    Scratch,
)
from sahhsc_gui.solver.search.depth_first.sets import is_single


@inner
def _radius_limit(d: Data, low: Floats, opened: int, hub: int) -> tuple[float, int, int]:
    """The widest that the hub can be, and the pair of candidates that decides it. -1 is any other hub."""
    least, start, end = math.inf, -1, -1
    if d.radius_candidates & ~(1 << hub if hub >= 0 else 0):
        least = d.deadline / 2
        start = end = first(d.radius_candidates & ~(1 << hub if hub >= 0 else 0))
    while opened:
        k, others = first(opened), d.radius_candidates
        opened &= opened - 1
        while others:
            m = first(others)
            others &= others - 1
            room = d.deadline - d.backbone[k, m] - low[CENTRAL_RADIUS, k] - low[CENTRAL_RADIUS, m]
            own, far = low[OTHER_RADII, k], low[OTHER_RADII, m]
            if own + far > room:
                return -1.0, -1, -1
            # The hub's radius counts at each end of the pair but its own.
            if k != hub and m != hub:
                limit = min(room / 2, room - max(own, far))
            else:
                limit = math.inf if k == m else room - (own if k == hub else far)
            if limit < least:
                least, start, end = limit, k, m
    return least, start, end


@inner
def limit_times(d: Data, s: Scratch, low: Floats, opened: int, centrals: int) -> None:
    """Solve the time rules for each measure, with the others at their lower bounds."""
    while centrals:
        k, others = first(centrals), opened
        centrals &= centrals - 1
        before = after = extent = 0.0
        while others:
            m = first(others)
            others &= others - 1
            after = max(after, d.backbone[k, m] + low[DISTRIBUTE, m])
            before = max(before, d.backbone[m, k] + low[COLLECT, m])
            extent = max(extent, d.backbone[m, k] + low[CENTRAL_RADIUS, m] + low[OTHER_RADII, m])
        others = d.radius_candidates
        while others:
            m = first(others)
            others &= others - 1
            extent = max(extent, d.backbone[k, m] + low[CENTRAL_RADIUS, m] + low[OTHER_RADII, m])
        s.limits[COLLECT, k], s.limits[DISTRIBUTE, k] = d.deadline - after, d.deadline - before
        room = min(d.deadline / 2, d.deadline - extent) - low[OTHER_RADII, k]
        s.limits[CENTRAL_RADIUS, k] = room if d.radius_candidates else math.inf
    limit, start, end = _radius_limit(d, low, opened if d.radius_candidates else 0, -1)
    for hub in range(d.nodes):
        s.limits[OTHER_RADII, hub] = _radius_limit(d, low, opened, hub)[0] if hub in (start, end) else limit


@inner
def in_time(d: Data, limits: Floats, node: int, hub: int, central: int) -> bool:
    collect = d.inward[node, hub] + d.upward[hub, central]
    distribute = d.outward[node, hub] + d.downward[hub, central]
    return (
        (collect <= limits[COLLECT, central])
        & (distribute <= limits[DISTRIBUTE, central])
        & (collect + distribute <= d.deadline)
        & (d.spokes[node, hub] <= limits[OTHER_RADII, hub])
        & (d.links[hub, central] <= limits[CENTRAL_RADIUS, central])
    )


@inner
def raise_measures(d: Data, low: Floats, node: int, hubs: int, regions: int) -> bool:
    """Each measure is at least what the node asks of it at its best hub. Tells if any rose."""
    central, unused = first(regions), d.radius_candidates & ~hubs
    collect = distribute = link = spoke = math.inf
    while hubs:
        hub = first(hubs)
        hubs &= hubs - 1
        collect = min(collect, d.inward[node, hub] + d.upward[hub, central])
        distribute = min(distribute, d.outward[node, hub] + d.downward[hub, central])
        link, spoke = min(link, d.links[hub, central]), min(spoke, d.spokes[node, hub])
    rose = False
    if is_single(regions):
        for measure, value in ((COLLECT, collect), (DISTRIBUTE, distribute), (CENTRAL_RADIUS, link)):
            rose |= value > low[measure, central]
            low[measure, central] = max(low[measure, central], value)
    while unused:
        other = first(unused)
        unused &= unused - 1
        rose |= spoke > low[OTHER_RADII, other]
        low[OTHER_RADII, other] = max(low[OTHER_RADII, other], spoke)
    return rose
