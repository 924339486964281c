"""Figures, parameters, sites and links as plain records, for the formats that programs read."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.maps.drawing import LEVELS
from sahhsc_gui.maps.links import link_ends
from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.lanes import Lane
from sahhsc_gui.model.parameters import Parameters

Record = dict[str, Any]
"""None stands for what does not apply, and for an unlimited capacity."""

_EMISSION_FACTORS = ("spoke_emissions", "hub_link_emissions", "backbone_emissions")


def parameter_record(parameters: Parameters) -> Record:
    """Named as in the `parameters` table, in which each value is one number or word."""
    record: Record = {}
    for field in fields(parameters):
        value = getattr(parameters, field.name)
        if field.name == "emission_factors":
            record.update(zip(_EMISSION_FACTORS, value, strict=True))
        else:
            record[field.name] = str(value) if isinstance(value, Count) else value
    return record


def figure_record(subject: Subject) -> Record:
    """Named as in the JSON of `solve`. Empty without a network."""
    if not (figures := subject.figures):
        return {}
    cost = figures.cost
    return {
        "cost": cost.total,
        "fixed_cost": cost.fixed,
        "transport_cost": cost.transport,
        **{f"{leg}_transport_cost": part for leg, part in figures.transport_by_leg.items()},
        "carbon_cost": cost.carbon,
        "cost_per_unit": figures.cost_per_unit,
        "emissions": figures.emissions,
        "baseline_cost": subject.saving.baseline.cost.total if subject.saving else None,
        "caveat": subject.caveat or None,
    }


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


def other_ties(subject: Subject, node: int) -> Record:
    """The node's ties in today's network and in an outage, where those are known."""
    ids, record = subject.problem.ids, {}
    if baseline := subject.project.baseline:
        record["baseline_hub"] = ids[baseline.hub_of[node]]
        record["baseline_central"] = ids[baseline.central_of[node]]
    for key, backups in (("backup_hub", subject.backup_hubs), ("backup_central", subject.backup_centrals)):
        if node in backups:
            record[key] = ids[backups[node]]
    return record


def link_records(subject: Subject, *, lanes: bool = True) -> Iterator[Record]:
    """`time` is from source to target, with the level's factor. `lanes` adds what moving the flow takes."""
    problem, figures, parameters = subject.problem, subject.figures, subject.problem.parameters
    if not figures:
        return
    both_ways: dict[frozenset[int], list[Lane]] = defaultdict(list)
    for lane in figures.lanes:
        both_ways[frozenset((lane.start, lane.end))].append(lane)
    factors = (1.0, parameters.alpha_hub, parameters.alpha_central)
    costs = (None, problem.link_costs, problem.central_link_costs)
    for level, factor, cost in zip(LEVELS, factors, costs, strict=True):
        for start, end in zip(*link_ends(figures, level), strict=True):
            pair = both_ways[frozenset((start, end))]
            record = {
                "source": problem.ids[start],
                "target": problem.ids[end],
                "level": level,
                "flow": math.fsum(lane.flow for lane in pair),
                "time": factor * float(problem.times[start, end]),
                "cost": 0.0 if cost is None else float(cost[start, end]),
            }
            if lanes and (parameters.transport_rate or parameters.counts_emissions):
                record["distance"] = float(problem.distances[start, end])
                record["transport_cost"] = math.fsum(lane.transport_cost for lane in pair)
                record["emissions"] = math.fsum(lane.emissions for lane in pair)
            yield record
