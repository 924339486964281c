"""Handing results back. The suffix of a path picks the format; a failure leaves an old file as it was."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from os import PathLike
from pathlib import Path

from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.files.atomic import replacing
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.options import Method
from sahhsc_gui.model.project import Project
from sahhsc_gui.qt_libraries import advice, missing_packages
from sahhsc_gui.solver.result import Result
from sahhsc_gui.studies.outages import Outages


@dataclass(frozen=True)
class Format:
    suffix: str
    title: str
    writer: str
    """`module:function`, which takes a Subject and a path. Only the one in use is imported."""
    shows_network: bool = True


FORMATS = (
    Format(".html", "Report", "report.writing:write_html"),
    Format(".xlsx", "Workbook", "workbook:write_workbook"),
    Format(".png", "PNG picture", "pictures:write_png"),
    Format(".svg", "SVG drawing", "map_page:write_svg"),
    Format(".pdf", "PDF page", "pictures:write_pdf"),
    Format(".geojson", "GeoJSON", "geojson:write_geojson"),
    Format(".graphml", "GraphML", "graphml:write_graphml"),
    Format(".lp", "LP model", "models:write_mip", shows_network=False),
    Format(".mps", "MPS model", "models:write_mip", shows_network=False),
)


REPORTS = (FORMATS[0], Format(".pdf", "PDF report", "report.writing:write_pdf"))
"""By its suffix alone a PDF is the map, so the report has to be asked for."""


def format_of(path: Path, formats: Sequence[Format] = FORMATS) -> Format:
    for kind in formats:
        if kind.suffix == path.suffix.lower():
            return kind
    suffixes = [kind.suffix for kind in formats]
    choice = f"one of {', '.join(suffixes)}" if len(suffixes) > 2 else " or ".join(suffixes)
    raise InputError(f"{path}: the name must end in {choice}.")


def export(
    project: Project,
    path: str | PathLike[str],
    *,
    result: Result | None = None,
    method: Method = "auto",
    report: bool = False,
    outages: Outages | None = None,
) -> None:
    """Write the active scenario. `result` is the solve behind its network; `method` picks the model.

    With `report`, a PDF holds the whole report and not just the map. `outages` is a study of the network.
    """
    target = Path(path)
    module, function = format_of(target, REPORTS if report else FORMATS).writer.split(":")
    if not project.problem.size:
        raise InputError(f"{target}: there is nothing to export: the project has no nodes.")
    if module == "pictures" and (packages := missing_packages(window=False)):
        raise InputError(advice(packages))
    write = getattr(import_module(f"{__name__}.{module}"), function)
    with replacing(target) as scratch:
        write(Subject(project, result, method, outages), scratch)


def export_template(path: str | PathLike[str]) -> None:
    """An empty workbook, with notes on how to fill it in."""
    from sahhsc_gui.exports.template import write_template

    target = Path(path)
    if target.suffix.lower() != ".xlsx":
        raise InputError(f"{target}: the template is a workbook, so the name must end in .xlsx.")
    with replacing(target) as scratch:
        write_template(scratch)
