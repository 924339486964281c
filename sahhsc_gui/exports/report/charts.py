"""The charts of the report."""

import math
from collections.abc import Sequence

import numpy as np

from sahhsc_gui.exports.svg import Svg, text_width
from sahhsc_gui.exports.text import titled
from sahhsc_gui.maps.palette import LIGHT
from sahhsc_gui.maps.scale import round_down
from sahhsc_gui.model.arrays import Floats, allowed
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.parameters import Units
from sahhsc_gui.model.staircase import Staircase
from sahhsc_gui.model.wording import amount

RULE_COLOURS = {"arrival": LIGHT.clusters[0], "radius": LIGHT.clusters[1]}
Span = tuple[float, float]


class _Chart:
    def __init__(self, size: Span, across: Span, up: Span, x_title: str, y_title: str) -> None:
        self.svg = svg = Svg(*size, f"{y_title} against {x_title}")
        x_ticks, y_ticks = _ticks(*across, 9), _ticks(*up, 5)
        left = max(text_width(amount(tick, digits=9), 12) for tick in y_ticks) + 12
        self._origin = np.array([left, svg.height - 44])
        self._low = np.array([across[0], up[0]])
        self._scale = (svg.width - left - 20, 76 - svg.height) / (np.array([across[1], up[1]]) - self._low)
        for tick in y_ticks:
            line = self.at([(across[0], tick), (across[1], tick)])
            svg.path([line], stroke="#e5e9ef")
            svg.text(amount(tick, digits=9), left - 8, line[0, 1] + 4, 12, LIGHT.muted, anchor="end")
        for tick in x_ticks:
            x, y = self.at([(tick, up[0])])[0]
            svg.text(amount(tick, digits=9), x, y + 18, 12, LIGHT.muted, anchor="middle")
        svg.text(x_title, (left + svg.width) / 2, svg.height - 6, 12, LIGHT.muted, anchor="middle")
        svg.text(y_title, 0, 14, 12, LIGHT.muted)
        self._up = up

    def at(self, points: Sequence[tuple[float, float]]) -> Floats:
        return (np.array(points) - self._low) * self._scale + self._origin

    def mark_deadline(self, deadline: float, unit: str) -> None:
        line = self.at([(deadline, self._up[0]), (deadline, self._up[1])])
        self.svg.path([line], stroke=LIGHT.ink, stroke_dasharray="4 4")
        x, y = line[1]
        anchor = "end" if x > self.svg.width / 2 else "start"
        self.svg.text(
            f"Deadline {amount(deadline, unit, 6)}", x, y - 5, 12, LIGHT.ink, bold=True, anchor=anchor
        )


def _ticks(low: float, high: float, most: int) -> list[float]:
    step = round_down((high - low) / most * 2)
    return [number * step for number in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _padded(values: Sequence[float]) -> Span:
    room = 0.1 * (max(values) - min(values) or max(values) or 1)
    return max(0, min(values) - room), max(values) + room


def delivery_chart(figures: Evaluation) -> Svg:
    """The share of the traffic, or of the pairs if there is none, by delivery time."""
    problem = figures.problem
    pairs = ~np.eye(problem.size, dtype=bool) | (problem.flows > 0)
    times = figures.flow_times[pairs]
    deadline, slowest = problem.parameters.deadline, float(times.max())
    near = deadline <= 2 * slowest
    end = max(slowest, deadline if near else 0) or 1.0
    width = round_down(end / 18)
    edges = np.arange(math.ceil(end / width) + 1) * width
    weights = problem.flows[pairs] if problem.flows.any() else np.ones(len(times))
    shares = 100 * weights / weights.sum()
    late = times > allowed(deadline)
    totals, in_time = (
        np.histogram(np.minimum(times, edges[-1]), edges, weights=w)[0] for w in (shares, shares * ~late)
    )
    y_title = "Share of traffic (%)" if problem.flows.any() else "Share of pairs (%)"
    across, up = (0, float(edges[-1]) * 1.02), (0, float(totals.max()) * 1.1)
    chart = _Chart((920, 240), across, up, titled("Delivery time", problem.units.time), y_title)
    for start, total, part in zip(edges.tolist(), totals, in_time, strict=False):
        for low, high, colour in ((0, part, LIGHT.clusters[0]), (part, total, LIGHT.broken)):
            (left, top), (right, foot) = chart.at([(start, high), (start + width, low)])
            if high > low:
                chart.svg.add(
                    "rect", x=left + 1, y=top, width=right - left - 2, height=foot - top, fill=colour
                )
    if near:
        chart.mark_deadline(deadline, problem.units.time)
    return chart.svg


def staircase_chart(staircases: Sequence[Staircase], deadline: float, units: Units) -> Svg:
    steps = [step for staircase in staircases for step in staircase.steps]
    deadlines = [step.deadline for step in steps]
    near = deadline <= 2 * max(deadlines)
    across, up = _padded(deadlines + [deadline] * near), _padded([step.cost for step in steps])
    chart = _Chart((920, 320), across, up, titled("Deadline", units.time), titled("Cost", units.cost))
    for number, staircase in enumerate(staircases):
        svg, colour = chart.svg, RULE_COLOURS[staircase.rule]
        ends = [*(step.deadline for step in staircase.steps[1:]), across[1]]
        corners = chart.at(
            [
                (x, step.cost)
                for step, end in zip(staircase.steps, ends, strict=True)
                for x in (step.deadline, end)
            ]
        )
        svg.path([corners], stroke=colour, stroke_width=2.2)
        for x, y in corners[::2]:
            svg.add("circle", cx=x, cy=y, r=3.5, fill=colour)
        svg.add("circle", cx=svg.width - 110, cy=52 + 20 * number, r=5, fill=colour)
        svg.text(f"{staircase.rule.capitalize()} rule", svg.width - 98, 56 + 20 * number, 13, LIGHT.ink)
    if near:
        chart.mark_deadline(deadline, units.time)
    return chart.svg
