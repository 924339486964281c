"""From tables to a project."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path

from sahhsc_gui.files.importing import defaults
from sahhsc_gui.files.importing.assembly import Assembly
from sahhsc_gui.files.importing.context import Context, Finding
from sahhsc_gui.files.importing.gaps import LENGTHS
from sahhsc_gui.files.importing.locating import has_place_names, located, node_titles
from sahhsc_gui.files.importing.parameter_table import Stated, read_parameters
from sahhsc_gui.files.importing.reading import Reading, with_todays_network
from sahhsc_gui.files.importing.roles import HIDDEN, find_shapes
from sahhsc_gui.files.importing.settings import COUNT_ROWS, NO_COLUMN, Answer, Settings
from sahhsc_gui.files.importing.shapes import Shape
from sahhsc_gui.files.importing.sheet import Progress, Sheet
from sahhsc_gui.files.importing.vocabulary import role_named
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import Units
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project


def interpret(
    sheets: Sequence[Sheet],
    settings: Settings,
    progress: Progress,
    base: Project | None = None,
    *,
    may_be_addition: bool = False,
) -> Reading:
    """The project that the sheets describe, or `base` with their data in it."""
    base = base or Project()
    findings = {sheet.key: Finding(sheet, notes=list(sheet.notes)) for sheet in sheets}
    context = Context(
        settings, progress, findings, is_addition=base.problem.size > 0, may_be_addition=may_be_addition
    )
    if context.is_addition:
        context.units = asdict(base.problem.units)
    try:
        outcome: Project | InputError = _project(sheets, base, context)
    except InputError as error:
        outcome = error
    offers = list(dict.fromkeys(context.offers))
    return Reading(
        outcome,
        list(findings.values()),
        context.assumptions,
        offers,
        context.places,
        context.candidates,
        context.is_addition,
    )


def _project(sheets: Sequence[Sheet], base: Project, context: Context) -> Project:
    place = ", ".join(dict.fromkeys(sheet.file for sheet in sheets)) or base.title or "The project"
    start = base.problem if context.is_addition else Problem()
    shapes = find_shapes(sheets, start, context)
    if sheets and not shapes:
        cause = "there is no table of nodes, no matrix and no list of pairs in it."
        raise _with_way_out(InputError(f"{place}: {cause}"), shapes, context)
    stated = Stated()
    for shape in shapes:
        if shape.kind == "parameters":
            read_parameters(shape.sheet, stated, context)
    if context.settings.speed is not None:
        stated.parameters["speed"] = context.settings.speed
        stated.of_problem.pop("speed_assumed", None)
    assembly = Assembly(shapes, start, context)
    problem = replace(assembly.problem().with_parameters(**stated.parameters), **stated.of_problem)
    for name in stated.made_up:
        problem = problem.with_made_up(name)
    _check_columns(place, context)
    try:
        problem = _on_a_map(problem, stated, place, context)
    except defaults.NoTimes as error:
        raise _with_way_out(error, shapes, context) from None
    if not context.is_addition:
        problem = defaults.with_speed(problem, "speed" in stated.parameters, context)
        defaults.state_defaults(problem, context)
    elif problem.size > start.size and problem.given.keys() & {*LENGTHS} - _roles(context):
        context.assumptions.append("The new nodes' times and distances follow from their coordinates.")
    project = base.with_problem(replace(problem, units=Units(**context.units)))
    if network := assembly.todays_network(problem):
        project = with_todays_network(project, network)
    remarks = [f"{f.sheet.key}: {note}" for f in context.findings.values() for note in f.notes]
    is_export = bool(shapes) and all(shape.sheet.exact for shape in shapes)
    notes = [base.notes, stated.texts.get("notes", ""), *([] if is_export else context.assumptions + remarks)]
    title = base.title or stated.texts.get("title") or ("" if is_export or not sheets else _title(sheets))
    return replace(project, title=title, notes="\n".join(filter(None, notes)))


def _on_a_map(problem: Problem, stated: Stated, place: str, context: Context) -> Problem:
    """Times give a map of their own, so names are looked up only without them, or on request."""
    settings = context.settings
    if stated.texts.get("space") == "schematic" and problem.space == "plane":
        problem, is_laid_out = replace(problem, space="schematic"), True
    else:
        is_laid_out = context.is_addition and "times" not in _roles(context)
    if problem.space != "schematic":
        return problem
    has_lengths = bool(problem.given.keys() & {*LENGTHS})
    if settings.asks_for_places or not (has_lengths or is_laid_out or settings.locate == "no"):
        problem = located(problem, place, context)
    if problem.space == "geographic":
        if has_lengths:
            context.offers.append(Answer("Lay out the map from the times instead", "locate", "no"))
        if "distances" not in problem.given:
            context.units["distance"] = "km"
        return problem
    if has_lengths and not context.is_addition and has_place_names(node_titles(problem)):
        context.offers.append(Answer("Find the places by name", "locate", "yes"))
    return problem if is_laid_out else defaults.laid_out(problem, place, context)


def _with_way_out(error: InputError, shapes: Sequence[Shape], context: Context) -> InputError:
    """What is missing may be on a hidden sheet, and the costs of a benchmark often are its distances."""
    answers = [
        Answer(f"Use the hidden sheet {key!r}", "table", key, role)
        for key, finding in context.findings.items()
        if finding.form == HIDDEN and (role := role_named(finding.sheet.name)) in ("nodes", *LENGTHS) and role
    ]
    answers += [
        Answer(f"Take {shape.sheet.key!r} as the distances", "table", shape.sheet.key, "distances")
        for shape in shapes
        if shape.roles == ("routing_costs",)
    ]
    return defaults.NoTimesYet(str(error), answers) if answers else error


def _check_columns(place: str, context: Context) -> None:
    for key, column in context.settings.columns.items():
        scope, _, field = key.rpartition(":")
        findings = [f for f in context.findings.values() if not scope or f.sheet.is_called(scope)]
        is_moot = column in (NO_COLUMN, COUNT_ROWS) or (
            scope and findings and not any(field in f.choices for f in findings)
        )
        if not is_moot and not any(field in finding.fields for finding in findings):
            raise InputError(f"{place}: no table has the column {column!r}, which is to be the {field}.")

    if context.settings.period not in (None, "total") and not any(
        "date" in f.fields for f in context.findings.values()
    ):
        raise InputError(
            f"{place}: --period needs a list of flows with dates. "
            "Name their column with --column date=HEADER."
        )


def _roles(context: Context) -> set[str]:
    return {role for finding in context.findings.values() for role in finding.roles}


def _title(sheets: Sequence[Sheet]) -> str:
    path = Path(sheets[0].file)
    is_one_of_several = sheets[0].in_folder or (
        not sheets[0].name and len({sheet.file for sheet in sheets}) > 1
    )
    return path.absolute().parent.stem if is_one_of_several else path.stem
