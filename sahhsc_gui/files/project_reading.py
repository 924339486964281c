"""From the records of a file, of any version, to a project."""

import math
from dataclasses import replace
from itertools import zip_longest

import msgspec
import numpy as np

from sahhsc_gui.files import project_schema as schema
from sahhsc_gui.model.arrays import Flags, sealed
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.network import Network, Recovery
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.parameters import Parameters, Units
from sahhsc_gui.model.problem import COLUMNS, MATRICES, MAX_NODES, Problem
from sahhsc_gui.model.project import Project, Scenario
from sahhsc_gui.model.sharing import TABLES
from sahhsc_gui.model.staircase import Staircase


def project_of(record: schema.ProjectRecord) -> Project:
    nodes = record.nodes
    if len(nodes) > MAX_NODES:
        raise InputError(f"it has {len(nodes):,} nodes; the limit is {MAX_NODES:,}.")
    given = {}
    for name in COLUMNS:
        cells = [getattr(node, name) for node in nodes]
        given[name] = np.array([_number(cell) for cell in cells], dtype=float)
    for name, rows in record.matrices.items():
        if name not in MATRICES:
            raise InputError(f"{name!r} is not one of the matrices {', '.join(MATRICES)}.")
        if len(rows) != len(nodes):
            raise InputError(f"the matrix {name} has {len(rows)} rows for {len(nodes)} nodes.")
        for number, row in enumerate(rows, 1):
            if len(row) != len(nodes):
                raise InputError(f"row {number} of {name} has {len(row)} values for {len(nodes)} nodes.")
        given[name] = np.array(rows, dtype=float).reshape(len(nodes), len(nodes))
    data = Problem(
        ids=tuple(node.id for node in nodes),
        positions=np.array([node.position for node in nodes]),
        space=record.space,
        names=tuple(node.name for node in nodes),
        given=given,
        units=Units(**msgspec.structs.asdict(record.units)),
    )
    scenarios: list[Scenario] = []
    for entry in record.scenarios:
        try:
            scenarios.append(_scenario(entry, scenarios[0].problem if scenarios else data))
        except InputError as error:
            raise InputError(f"scenario {entry.name!r}: {error}") from error
    baseline = Network.from_assignment(data, record.baseline) if record.baseline else None
    project = Project(tuple(scenarios), title=record.title, notes=record.notes, baseline=baseline)
    return project.switched_to(record.active_scenario)


def _number(cell: schema.Cell) -> float:
    return math.nan if cell is None else math.inf if cell == "unlimited" else cell


def _place(problem: Problem, node: str, what: str) -> int:
    if node not in problem.index:
        raise InputError(f"it has {what} for {node!r}, which is no node.")
    return problem.index[node]


def _scenario(record: schema.ScenarioRecord, data: Problem) -> Scenario:
    for node in (*record.hub_sites, *record.central_sites):
        _place(data, node, "a site setting")
    values = msgspec.structs.asdict(record.parameters)
    if values["deadline"] is None:
        values["deadline"] = math.inf
    problem = replace(
        _with_own_values(record, data),
        parameters=Parameters(**values),
        hub_sites=tuple(record.hub_sites.get(node, "may") for node in data.ids),
        central_sites=tuple(record.central_sites.get(node, "may") for node in data.ids),
        speed_assumed=record.speed_assumed,
        unit_weight=record.unit_weight,
    )
    staircases = []
    for rule, steps in record.staircases.items():
        pairs = zip_longest(steps, record.step_recoveries.get(rule, [])[: len(steps)])
        staircases.append(Staircase.of(problem, rule, [_network(problem, s, r or {}) for s, r in pairs]))
    network = _network(problem, record.network, record.recoveries) if record.network and data.ids else None
    return Scenario(record.name, problem, network, tuple(staircases), _options(record.options))


def _with_own_values(record: schema.ScenarioRecord, data: Problem) -> Problem:
    for names, known in (
        (record.own_columns, COLUMNS),
        (record.own_matrices, MATRICES),
        (record.made_up, TABLES),
    ):
        if unknown := sorted(names.keys() - set(known)):
            raise InputError(f"{unknown[0]!r} is not one of the tables {', '.join(known)}.")
    own = {name: data.given_values(name) for name in (*record.own_columns, *record.own_matrices)}
    for name, cells in record.own_columns.items():
        for node, cell in cells.items():
            own[name][_place(data, node, "a value")] = _number(cell)
    for name, rows in record.own_matrices.items():
        for origin, row in rows.items():
            columns = [_place(data, node, "a value") for node in row]
            own[name][_place(data, origin, "a value"), columns] = [_number(cell) for cell in row.values()]
    given = {**data.given, **{name: sealed(values) for name, values in own.items()}}
    made_up = dict(data.made_up)
    for name in (record.made_up.keys() | own.keys()) & given.keys():
        marks = _marks(data, name, record.made_up[name]) if name in record.made_up else data.is_made_up(name)
        made_up[name] = sealed(np.where(marks, given[name], np.nan))
    return replace(data, given=given, made_up=made_up)


def _marks(data: Problem, name: str, rows: list[str]) -> Flags:
    count = 1 if name in COLUMNS else data.size
    if len(rows) != count or any(len(row) != data.size or row.strip("01") for row in rows):
        raise InputError(f"the made-up marks of {name} must be {count} by {data.size} of 0 and 1.")
    return (np.frombuffer("".join(rows).encode(), np.uint8) == ord("1")).reshape(data.shape_of(name))


def _network(problem: Problem, assignment: schema.Assignment, recoveries: schema.Recoveries) -> Network:
    days = (
        Recovery(_place(problem, hub, "a recovery"), Network.from_assignment(problem, assignment | changes))
        for hub, changes in recoveries.items()
    )
    return replace(Network.from_assignment(problem, assignment), recoveries=tuple(days))


def _options(record: schema.OptionsRecord | None) -> Options:
    values = msgspec.structs.asdict(record) if record else {}
    chosen = {name: value for name, value in values.items() if value is not None}
    if "time_limit" in chosen:
        chosen["time_limit"] = _number(chosen["time_limit"])
    return Options(**chosen)
