"""From sheets to a project, with an account of what was understood."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from sahhsc_gui.files.importing import defaults
from sahhsc_gui.files.importing.assembly import assembled
from sahhsc_gui.files.importing.context import Context, Finding
from sahhsc_gui.files.importing.parameter_table import Stated, read_parameters
from sahhsc_gui.files.importing.roles import find_shapes
from sahhsc_gui.files.importing.settings import NO_COLUMN, Settings
from sahhsc_gui.files.importing.sheet import Progress, Sheet
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import Units
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project


@dataclass(frozen=True)
class Reading:
    """A project, or the error that stopped the import, with what had been understood until then."""

    outcome: Project | InputError
    findings: Sequence[Finding] = ()
    assumptions: Sequence[str] = ()

    @property
    def project(self) -> Project:
        if isinstance(self.outcome, InputError):
            raise self.outcome
        return self.outcome

    @property
    def troubled(self) -> Finding | None:
        """The sheet that the error is about."""
        message = str(self.outcome) if isinstance(self.outcome, InputError) else ""
        return next(
            (f for f in self.findings if message.startswith(tuple(f.sheet.place() + end for end in ",:"))),
            None,
        )

    def summary(self) -> list[str]:
        lines = []
        for finding in self.findings:
            lines.append(f"{finding.sheet.key}: {finding.description}")
            lines += [f"    {line}" for line in (finding.columns_line, *finding.notes) if line]
        return lines + list(self.assumptions)

    def as_json(self) -> dict[str, Any]:
        tables = [
            {
                "file": finding.sheet.file,
                "sheet": finding.sheet.name or None,
                "roles": list(finding.roles),
                "columns": {field: column + 1 for field, column in finding.fields.items()},
                "notes": finding.notes,
            }
            for finding in self.findings
        ]
        return {"tables": tables, "assumptions": list(self.assumptions)}


def interpret(
    sheets: Sequence[Sheet], settings: Settings, progress: Progress, base: Project | None = None
) -> Reading:
    """The project that the sheets describe, or `base` with their data in it."""
    base = base or Project()
    findings = {sheet.key: Finding(sheet, notes=list(sheet.notes)) for sheet in sheets}
    context = Context(settings, progress, findings, is_addition=base.problem.size > 0)
    if context.is_addition:
        context.units = asdict(base.problem.units)
    try:
        outcome: Project | InputError = _project(sheets, base, context)
    except InputError as error:
        outcome = error
    return Reading(outcome, list(findings.values()), context.assumptions)


def _project(sheets: Sequence[Sheet], base: Project, context: Context) -> Project:
    place = ", ".join(dict.fromkeys(sheet.file for sheet in sheets))
    shapes = find_shapes(sheets, context)
    if not shapes:
        raise InputError(f"{place}: there is no table of nodes, no matrix and no list of pairs in it.")
    stated = next((read_parameters(s.sheet, context) for s in shapes if s.kind == "parameters"), Stated())
    if context.settings.speed is not None:
        stated.parameters["speed"] = context.settings.speed
    start = base.problem if context.is_addition else Problem()
    problem = assembled(shapes, start, context).with_parameters(**stated.parameters)
    _check_columns(place, context)
    if problem.space == "schematic" and (not context.is_addition or "times" in _roles(context)):
        problem = defaults.laid_out(problem, place, context)
    if stated.texts.get("space") == "schematic" and problem.space == "plane":
        problem = replace(problem, space="schematic")
    if not context.is_addition:
        problem = defaults.with_speed(problem, "speed" in stated.parameters, context)
        defaults.state_defaults(problem, context)
    elif problem.size > start.size and problem.given.keys() & {"times", "distances"} - _roles(context):
        context.assumptions.append("The new nodes' times and distances follow from their coordinates.")
    project = base.with_problem(replace(problem, units=Units(**context.units)))
    remarks = [f"{f.sheet.key}: {note}" for f in context.findings.values() for note in f.notes]
    is_export = all(shape.sheet.exact for shape in shapes)
    notes = [base.notes, stated.texts.get("notes", ""), *([] if is_export else context.assumptions + remarks)]
    title = base.title or stated.texts.get("title") or ("" if is_export else _title(sheets))
    return replace(project, title=title, notes="\n".join(filter(None, notes)))


def _check_columns(place: str, context: Context) -> None:
    for key, column in context.settings.columns.items():
        scope, _, field = key.rpartition(":")
        findings = [f for f in context.findings.values() if not scope or f.sheet.is_called(scope)]
        is_moot = column == NO_COLUMN or (
            scope and findings and not any(field in f.choices for f in findings)
        )
        if not is_moot and not any(field in finding.fields for finding in findings):
            raise InputError(f"{place}: no table has the column {column!r}, which is to be the {field}.")


def _roles(context: Context) -> set[str]:
    return {role for finding in context.findings.values() for role in finding.roles}


def _title(sheets: Sequence[Sheet]) -> str:
    path = Path(sheets[0].file)
    is_one_of_several = sheets[0].in_folder or (not sheets[0].name and len(sheets) > 1)
    return path.absolute().parent.stem if is_one_of_several else path.stem
