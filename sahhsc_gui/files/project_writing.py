"""From a project to the records of its file."""

import math
from dataclasses import asdict
from typing import Any

import msgspec
import numpy as np

from sahhsc_gui.files import project_schema as schema
from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.model.problem import COLUMNS, MATRICES, Problem, Site
from sahhsc_gui.model.project import Project, Scenario
from sahhsc_gui.model.sharing import TABLES, differing_values


def record_of(project: Project) -> schema.ProjectRecord:
    problem = project.scenarios[0].problem

    def node(index: int) -> schema.NodeRecord:
        values: dict[str, Any] = {n: _cell(problem.given[n][index]) for n in COLUMNS if n in problem.given}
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
        scenarios=[
            _scenario_record(scenario, problem, not place) for place, scenario in enumerate(project.scenarios)
        ],
        nodes=[node(index) for index in range(problem.size)],
        # msgspec writes NaN, a value that is not given, as null.
        matrices={name: problem.given[name].tolist() for name in MATRICES if name in problem.given},
        baseline=project.baseline.assignment(problem) if project.baseline else None,
    )


def _cell(value: float) -> schema.Cell:
    return None if math.isnan(value) else "unlimited" if math.isinf(value) else float(value)


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _scenario_record(scenario: Scenario, data: Problem, is_first: bool) -> schema.ScenarioRecord:
    problem, network = scenario.problem, scenario.network

    def pins(sites: tuple[Site, ...]) -> dict[str, Site]:
        return {node: site for node, site in zip(problem.ids, sites, strict=True) if site != "may"}

    steps = {s.rule: [step.network for step in s.steps] for s in scenario.staircases}
    return schema.ScenarioRecord(
        name=scenario.name,
        parameters=_parameters_record(problem.parameters),
        hub_sites=pins(problem.hub_sites),
        central_sites=pins(problem.central_sites),
        network=network.assignment(problem) if network else None,
        staircases={
            rule: [step.assignment(problem) for step in networks] for rule, networks in steps.items()
        },
        recoveries=_recoveries(problem, network) if network else {},
        step_recoveries={
            rule: [_recoveries(problem, step) for step in networks]
            for rule, networks in steps.items()
            if any(step.recoveries for step in networks)
        },
        options=_options_record(scenario.options),
        speed_assumed=problem.speed_assumed,
        unit_weight=_plain(problem.unit_weight),
        own_columns={name: cells for name in COLUMNS if (cells := _own_column(problem, data, name))},
        own_matrices={name: rows for name in MATRICES if (rows := _own_matrix(problem, data, name))},
        made_up=_marks(problem, None if is_first else data),
    )


def _parameters_record(parameters: Parameters) -> schema.ParametersRecord:
    values: dict[str, Any] = {}
    for field in msgspec.structs.fields(schema.ParametersRecord):
        value = getattr(parameters, field.name)
        value = str(value) if isinstance(value, Count) else _plain(value)
        if value != field.default:
            values[field.name] = value
    return schema.ParametersRecord(**values)


def _options_record(options: Options) -> schema.OptionsRecord | None:
    chosen = {name: _plain(value) for name, value in options.chosen.items()}
    if "time_limit" in chosen:
        chosen["time_limit"] = _cell(options.time_limit)
    return schema.OptionsRecord(**chosen) if chosen else None


def _recoveries(problem: Problem, network: Network) -> schema.Recoveries:
    normal = network.assignment(problem) if network.recoveries else {}
    return {
        problem.ids[recovery.hub]: {
            node: ties for node, ties in recovery.network.assignment(problem).items() if ties != normal[node]
        }
        for recovery in network.recoveries
    }


def _own_column(problem: Problem, data: Problem, name: str) -> dict[str, schema.Cell]:
    nodes = np.flatnonzero(differing_values(problem, data, name))
    return {problem.ids[node]: _cell(problem.given_values(name)[node]) for node in nodes}


def _own_matrix(problem: Problem, data: Problem, name: str) -> dict[str, dict[str, float | None]]:
    own, ids = differing_values(problem, data, name), np.array(problem.ids, dtype=object)
    if not own.any():
        return {}
    return {
        node: dict(zip(ids[cells], values[cells].tolist(), strict=True))
        for node, cells, values in zip(problem.ids, own, problem.given_values(name), strict=True)
        if cells.any()
    }


def _marks(problem: Problem, first: Problem | None) -> schema.Marks:
    tables = {}
    for name in TABLES:
        marks = problem.is_made_up(name)
        if (marks != first.is_made_up(name) if first else marks).any():
            tables[name] = [
                row.tobytes().decode() for row in np.atleast_2d(marks).astype(np.uint8) + ord("0")
            ]
    return tables
