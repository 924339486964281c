"""Reading and writing `.sahhsc` files."""

import codecs
import math
import re
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from sahhsc_gui.files import project_schema as schema
from sahhsc_gui.files.atomic import replacing
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.parameters import Parameters, Units
from sahhsc_gui.model.problem import COLUMNS, MATRICES, MAX_NODES, Problem, Site
from sahhsc_gui.model.project import Project, Scenario
from sahhsc_gui.model.staircase import Staircase

SUFFIX = ".sahhsc"
MAX_PROJECT_BYTES = 600 * 2**20
"""Room for all six matrices of the largest problem at full precision."""


def write_project(project: Project, path: Path) -> None:
    text = _laid_out(msgspec.to_builtins(_record(project)), 0) + b"\n"
    with replacing(path) as scratch:
        scratch.write_bytes(text)


def read_project(path: Path) -> Project:
    try:
        if path.stat().st_size > MAX_PROJECT_BYTES:
            raise InputError(f"it is larger than the limit of {MAX_PROJECT_BYTES // 2**20} MB.")
        return _project(_decoded(path.read_bytes()))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}.") from error
    except msgspec.ValidationError as error:
        raise InputError(f"{path}: the project's content is wrong: {error}.") from error
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(f"{path}: the file is cut short, damaged or not a project ({error}).") from error
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def _decoded(data: bytes) -> schema.ProjectRecord:
    # Editors on Windows add a byte-order mark, or save as UTF-16.
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        header = msgspec.json.decode(data, type=schema.Header)
    except msgspec.DecodeError as error:
        # An editor finds a line, and not a byte.
        if not (found := re.search(r" \(byte (\d+)\)", str(error))):
            raise
        line = data.count(b"\n", 0, int(found[1])) + 1
        raise msgspec.DecodeError(f"line {line:,}: {str(error).replace(found[0], '')}") from error
    if header.format != schema.FORMAT or header.version < 1:
        raise InputError("this is not a Hub Designer project: it names no format and version.")
    if header.version > schema.VERSION:
        raise InputError(
            f"it has format version {header.version}, from a newer Hub Designer. "
            f"This one reads up to version {schema.VERSION}: please upgrade."
        )
    return msgspec.json.decode(data, type=schema.ProjectRecord)


def _laid_out(value: Any, depth: int) -> bytes:
    """JSON with one line for each node, matrix row and assignment."""
    children = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    is_row = isinstance(value, list) and not any(isinstance(child, dict | list) for child in value[:1])
    if is_row or not any(isinstance(child, dict | list) for child in children):
        return msgspec.json.format(msgspec.json.encode(value), indent=0)
    lines = [_laid_out(child, depth + 1) for child in children]
    if isinstance(value, dict):
        lines = [msgspec.json.encode(key) + b": " + line for key, line in zip(value, lines, strict=True)]
    start, end = (b"{", b"}") if isinstance(value, dict) else (b"[", b"]")
    indent = b"\n" + b" " * (depth + 1)
    return start + indent + (b"," + indent).join(lines) + indent[:-1] + end


def _record(project: Project) -> schema.ProjectRecord:
    problem = project.problem

    def node(index: int) -> schema.NodeRecord:
        given = {name: float(problem.given[name][index]) for name in COLUMNS if name in problem.given}
        values: dict[str, Any] = {
            name: "unlimited" if math.isinf(value) else value
            for name, value in given.items()
            if not math.isnan(value)
        }
        x, y = problem.positions[index].tolist()
        return schema.NodeRecord(problem.ids[index], (x, y), problem.names[index], **values)

    return schema.ProjectRecord(
        format=schema.FORMAT,
        version=schema.VERSION,
        title=project.title,
        notes=project.notes,
        space=problem.space,
        units=schema.UnitsRecord(**asdict(problem.units)),
        active_scenario=project.scenario.name,
        scenarios=[_scenario_record(scenario) for scenario in project.scenarios],
        nodes=[node(index) for index in range(problem.size)],
        # msgspec writes NaN, a value that is not given, as null.
        matrices={name: problem.given[name].tolist() for name in MATRICES if name in problem.given},
    )


def _scenario_record(scenario: Scenario) -> schema.ScenarioRecord:
    problem = scenario.problem

    def pins(sites: tuple[Site, ...]) -> dict[str, Site]:
        return {node: site for node, site in zip(problem.ids, sites, strict=True) if site != "may"}

    plain = {k: v.item() if isinstance(v, np.generic) else v for k, v in asdict(problem.parameters).items()}
    return schema.ScenarioRecord(
        name=scenario.name,
        parameters=schema.ParametersRecord(**plain),
        hub_sites=pins(problem.hub_sites),
        central_sites=pins(problem.central_sites),
        network=scenario.network.assignment(problem) if scenario.network else None,
        staircases={
            s.rule: [step.network.assignment(problem) for step in s.steps] for s in scenario.staircases
        },
    )


def _project(record: schema.ProjectRecord) -> Project:
    nodes = record.nodes
    if len(nodes) > MAX_NODES:
        raise InputError(f"it has {len(nodes):,} nodes; the limit is {MAX_NODES:,}.")
    given = {}
    for name in COLUMNS:
        cells = [getattr(node, name) for node in nodes]
        given[name] = np.array([math.inf if cell == "unlimited" else cell for cell in cells], dtype=float)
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
    scenarios = tuple(_scenario(scenario, data) for scenario in record.scenarios)
    return Project(scenarios, title=record.title, notes=record.notes).switched_to(record.active_scenario)


def _scenario(record: schema.ScenarioRecord, data: Problem) -> Scenario:
    for node in (*record.hub_sites, *record.central_sites):
        if node not in data.index:
            raise InputError(f"scenario {record.name!r} has a site setting for {node!r}, which is no node.")
    values = msgspec.structs.asdict(record.parameters)
    if values["deadline"] is None:
        values["deadline"] = math.inf
    problem = replace(
        data,
        parameters=Parameters(**values),
        hub_sites=tuple(record.hub_sites.get(node, "may") for node in data.ids),
        central_sites=tuple(record.central_sites.get(node, "may") for node in data.ids),
    )
    staircases = tuple(
        Staircase.of(problem, rule, [Network.from_assignment(problem, step) for step in steps])
        for rule, steps in record.staircases.items()
    )
    network = Network.from_assignment(problem, record.network) if record.network and data.ids else None
    return Scenario(record.name, problem, network, staircases)
