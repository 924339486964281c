"""The report as a web page and as a PDF. Both come from the same templates, so neither lacks a part."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from sahhsc_gui.exports.report.contents import contents
from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.exports.svg import FONTS, Svg
from sahhsc_gui.exports.text import column, one_line, visible
from sahhsc_gui.locations import RESOURCES
from sahhsc_gui.model.breakdown import emissions_text
from sahhsc_gui.model.wording import amount, amount_up, counted, isolated, listing, percent

_FOLDER = RESOURCES / "report"
_FILTERS = (amount, amount_up, column, counted, emissions_text, isolated, listing, percent)
_PRINT_FONTS = "Arial, Helvetica, Liberation Sans, Nimbus Sans, Noto Sans, DejaVu Sans"
"""Typst takes no look-alike of its own accord, and knows no `sans-serif`."""


def write_html(subject: Subject, path: Path) -> None:
    # Drawings escape their own text.
    page = _rendered("page.html", subject, lambda svg: Markup(str(svg)))
    path.write_text(page, encoding="utf-8")


def write_pdf(subject: Subject, path: Path) -> None:
    """report.typ reads the page as XML data, so no text of the user's is ever taken for Typst code."""
    import typst

    def as_text(svg: Svg) -> Markup:
        return Markup("<drawing>{}</drawing>").format(str(svg).replace(FONTS, _PRINT_FONTS, 1))

    inputs = {
        "page": _rendered("report.html", subject, as_text),
        "title": one_line(subject.title),
        "fonts": _PRINT_FONTS,
    }
    path.write_bytes(typst.compile(str(_FOLDER / "report.typ"), sys_inputs=inputs))


def _rendered(template: str, subject: Subject, embed: Callable[[Svg], Markup]) -> str:
    def finalize(value: Any) -> Any:
        return embed(value) if isinstance(value, Svg) else value

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_FOLDER),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=finalize,
    )
    environment.filters.update({function.__name__: function for function in _FILTERS})
    return visible(environment.get_template(template).render(contents(subject)))
