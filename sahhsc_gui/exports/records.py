"""Sites and links as plain records, which the workbook, GeoJSON and GraphML share."""

import math
from collections.abc import Iterator
from typing import Any

from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.maps.drawing import LEVELS
from sahhsc_gui.maps.links import carried_flows, link_ends

Record = dict[str, Any]
"""None stands for what does not apply, and for an unlimited capacity."""


def site_records(subject: Subject) -> Iterator[Record]:
    problem, figures = subject.problem, subject.figures
    broken: dict[int, list[str]] = {}
    for violation in figures.violations if figures else ():
        for node in violation.nodes:
            broken.setdefault(node, []).append(violation.text)
    for node, (node_id, name) in enumerate(zip(problem.ids, problem.names, strict=True)):
        role = subject.role(node)
        record: Record = {"id": node_id, "name": name, "role": role, "traffic": float(problem.traffic[node])}
        if figures:
            record["hub"] = problem.ids[figures.hub_of[node]]
            record["central"] = problem.ids[figures.central_of[node]]
            for level, applies in (("hub", role != "node"), ("central", role == "central hub")):
                for source, quantity in ((figures, "load"), (problem, "capacity"), (figures, "radius")):
                    value = float(getattr(source, f"{level}_{quantity}")[node])
                    record[f"{level}_{quantity}"] = value if applies and math.isfinite(value) else None
            record["breaks"] = " ".join(broken.get(node, ())) or None
        yield record


def link_records(subject: Subject) -> Iterator[Record]:
    """`flow` is that of both directions; `time` is from source to target, with the level's factor."""
    problem, figures = subject.problem, subject.figures
    if not figures:
        return
    factors = (1.0, problem.parameters.alpha_hub, problem.parameters.alpha_central)
    costs = (None, problem.link_costs, problem.central_link_costs)
    for level, factor, cost in zip(LEVELS, factors, costs, strict=True):
        starts, ends = link_ends(figures, level)
        for start, end, flow in zip(starts, ends, carried_flows(figures, level).tolist(), strict=True):
            yield {
                "source": problem.ids[start],
                "target": problem.ids[end],
                "level": level,
                "flow": flow,
                "time": factor * float(problem.times[start, end]),
                "cost": 0.0 if cost is None else float(cost[start, end]),
            }
