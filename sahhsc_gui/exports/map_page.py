"""A map that stands alone, under its title, its verdict and its main figures."""

from collections.abc import Iterator
from pathlib import Path

from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.exports.svg import Svg, shortened
from sahhsc_gui.exports.svg_map import draw_map
from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.maps.palette import LIGHT
from sahhsc_gui.model.breakdown import emissions_text
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.model.settings import PARAMETER_TITLES, parameter_text
from sahhsc_gui.model.wording import amount, amount_up, counted, listing

_WIDTH, _FIRST_LINE, _LINE_HEIGHT = 1200, 52, 19
_DEMANDS = ("hub_count", "central_count", "levels", "transport_rate", "carbon_price", "survive")
"""The parameters that say most about why the network looks as it does."""


def write_svg(subject: Subject, path: Path) -> None:
    path.write_text(str(titled_map(subject)), encoding="utf-8")


def titled_map(subject: Subject) -> Svg:
    lines, invalid = list(filter(None, _lines(subject))), subject.status == "invalid"
    top, room = _FIRST_LINE + _LINE_HEIGHT * len(lines) - 3, _WIDTH - 40
    svg = draw_map(Drawing(subject.problem, subject.figures), subject.title, _WIDTH, top=top)
    svg.add("rect", x=0, y=0, width=svg.width, height=top, fill="#fde4e4" if invalid else "#ffffff")
    svg.text(shortened(subject.title, room, 20, True), 20, 30, 20, LIGHT.ink, bold=True)
    ink = LIGHT.broken if invalid else LIGHT.muted
    for number, line in enumerate(lines):
        svg.text(shortened(line, room, 13), 20, _FIRST_LINE + _LINE_HEIGHT * number, 13, ink)
    return svg


def _lines(subject: Subject) -> Iterator[str]:
    figures, units = subject.figures, subject.problem.units
    if not figures or not figures.valid:
        yield " ".join([subject.verdict, *subject.violations[:1]])
        return
    hubs, centrals = len(figures.network.hubs), len(figures.network.central_hubs)
    yield (
        f"{subject.verdict} {counted(hubs, 'hub')}, {centrals} of them central. "
        f"Cost {amount(figures.cost.total, units.cost)}. "
        f"Slowest delivery {amount_up(figures.max_delivery_time, units.time)}."
    )
    yield " ".join([*_costs(figures), *([subject.saving.headline] if subject.saving else [])])
    yield " ".join([*_demands(figures), subject.caveat]).strip()


def _costs(figures: Evaluation) -> Iterator[str]:
    cost, units, parameters = figures.cost, figures.problem.units, figures.problem.parameters
    if parameters.prices_flow and figures.cost_per_unit is not None:
        parts = ("Sites and links", cost.fixed), ("transport", cost.transport), ("carbon", cost.carbon)
        split = listing([f"{name} {amount(part)}" for name, part in parts if part]).capitalize()
        yield f"{split}: {amount(figures.cost_per_unit, units.cost_per_unit)}."
    if parameters.counts_emissions:
        yield f"Emissions {emissions_text(figures.emissions, units.emissions)}."


def _demands(figures: Evaluation) -> Iterator[str]:
    parameters = figures.problem.parameters
    for name in _DEMANDS:
        if getattr(parameters, name) != getattr(Parameters(), name):
            yield f"{PARAMETER_TITLES[name]}: {parameter_text(parameters, name, '')}."
