"""All that the templates show."""

import math
from datetime import date
from typing import Any

from sahhsc_gui.exports.report.assumptions import assumption_contents
from sahhsc_gui.exports.report.baseline import baseline_contents
from sahhsc_gui.exports.report.network import network_contents
from sahhsc_gui.exports.report.outages import outage_contents
from sahhsc_gui.exports.report.studies import study_contents
from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.exports.svg_map import draw_map
from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.maps.palette import LIGHT
from sahhsc_gui.version import __version__

MAP_WIDTH = 900


def contents(subject: Subject) -> dict[str, Any]:
    problem, figures, deadline = subject.problem, subject.figures, subject.problem.parameters.deadline
    drawing = Drawing(problem, figures)
    saving = subject.saving if subject.saving and not subject.saving.same_network else None
    return {
        "subject": subject,
        "problem": problem,
        "parameters": problem.parameters,
        "figures": figures,
        "saving": saving,
        "outages": subject.outages,
        "units": problem.units,
        "label": problem.named,
        "deadline": deadline if deadline < math.inf else None,
        "map": draw_map(drawing, f"Map of {subject.title}", MAP_WIDTH),
        "colours": [drawing.hue(node, LIGHT) for node in range(problem.size)],
        "today": date.today().isoformat(),
        "version": __version__,
        **(network_contents(figures) if figures else {}),
        **(baseline_contents(saving, drawing, MAP_WIDTH) if saving else {}),
        **(outage_contents(subject.outages) if subject.outages else {}),
        **study_contents(subject.project),
        **assumption_contents(subject.project),
    }
