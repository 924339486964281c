"""Where the user says what a sweep varies."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit

from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import RULES, Parameters
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import counted
from sahhsc_gui.ui.numbers import display_text
from sahhsc_gui.ui.panels.column import Column, Fold
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.studies.parts import RULE_NAMES
from sahhsc_gui.ui.studies.sweep.values import parse_values
from sahhsc_gui.ui.theme import set_style_property

NAMES = {
    "deadline": ("Deliver within", "β"),
    "transport_rate": ("Transport rate", ""),
    "hub_count": ("Number of hubs", ""),
    "demand_factor": ("Demand", ""),
    "central_count": ("Number of central hubs", ""),
    "carbon_price": ("Carbon price per kg", ""),
    "alpha_hub": ("Hub-to-central time", "αH"),
    "alpha_central": ("Backbone time", "αC"),
    "lambda1": ("Central cost", "λ1"),
    "lambda2": ("Central capacity", "λ2"),
    "outage_delay": ("Delay in an outage", ""),
    "outage_overload": ("Overload in an outage", ""),
    "rule": ("Time rule", ""),
    "capacitated": ("Capacities", ""),
    "survive": ("Survival", ""),
    "levels": ("Levels", ""),
}
_FIRST = ("deadline", "transport_rate", "hub_count", "demand_factor")
"""The other fields are folded away."""
_BOTH: dict[str, tuple[str, tuple[Any, ...]]] = {
    "rule": ("Both time rules", RULES),
    "capacitated": ("With and without capacities", (True, False)),
    "survive": ("With and without survival", (False, True)),
    "levels": ("Two and three levels", (2, 3)),
}


def short_name(name: str) -> str:
    return NAMES[name][1] or NAMES[name][0]


def long_name(name: str) -> str:
    words, symbol = NAMES[name]
    return f"{words} ({symbol})" if symbol else words


def value_words(value: float | bool | str | Count) -> str:
    if isinstance(value, Count):
        return str(value)
    if isinstance(value, bool):
        return "on" if value else "off"
    return RULE_NAMES[value] if isinstance(value, str) else display_text(value)


def _why_idle(name: str, parameters: Parameters, surviving: bool) -> str:
    """Empty unless all the runs over this parameter would be the same."""
    if name == "carbon_price" and not parameters.counts_emissions:
        return "Set emission factors first, or there is nothing to price."
    if name.startswith("outage") and not (parameters.survive or surviving):
        return "It counts only for a network that must survive."
    return ""


def swept_value(parameters: Parameters, name: str) -> Any:
    """As it was typed: a sweep asks for exact numbers of sites."""
    value = getattr(parameters, name)
    return value.least if isinstance(value, Count) else value


class SweepForm(Column):
    changed = Signal()
    entered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.fields = {name: QLineEdit() for name in NAMES if name not in _BOTH}
        self.boxes = {name: QCheckBox(words) for name, (words, _) in _BOTH.items()}
        self._counts = {name: label(style="muted") for name in self.fields}
        self.rows.setContentsMargins(0, 0, 6, 0)
        self.rows.setSpacing(4)
        a, b, step = (display_text(value) for value in (0.6, 0.9, 0.1))
        hint = (
            f"A list such as {a}; {b} or a range such as {a} to {b} by {step}. An empty field stays as it is."
        )
        self.rows.addWidget(label(hint, "muted", wrap=True))
        self.more = Fold("More Parameters")
        for name, field in self.fields.items():
            row, caption = QHBoxLayout(), label(long_name(name))
            caption.setBuddy(field)
            row.addWidget(caption, 1)
            row.addWidget(self._counts[name])
            field.setAccessibleName(f"Values of {long_name(name)}")
            field.setToolTip(hint)
            field.textChanged.connect(lambda: self.changed.emit())
            field.returnPressed.connect(self.entered)
            rows = self.rows if name in _FIRST else self.more.rows
            rows.addLayout(row)
            rows.addWidget(field)
        self.rows.addSpacing(4)
        for box in self.boxes.values():
            box.toggled.connect(lambda: self.changed.emit())
            self.rows.addWidget(box, alignment=Qt.AlignmentFlag.AlignLeft)
        self.rows.addWidget(self.more)
        self.cluster, self.scheduler = Fold("Cluster"), QLineEdit(placeholderText="tcp://host:8786")
        self.scheduler.setAccessibleName("Address of a Dask scheduler")
        self.cluster.rows.addWidget(label("A Dask scheduler; empty for this computer", "muted", wrap=True))
        self.cluster.rows.addWidget(self.scheduler)
        self.rows.addWidget(self.cluster)
        self.rows.addStretch()
        self.setFocusProxy(self.fields["deadline"])

    def values(self, problem: Problem) -> dict[str, list[Any]]:
        """What varies from the problem. A field that is refused is marked, and named in the InputError."""
        found: dict[str, list[Any]] = {}
        errors, parameters = [], problem.parameters
        for name, field in self.fields.items():
            field.setPlaceholderText(value_words(getattr(parameters, name)))
            try:
                numbers: list[Any] = parse_values(
                    field.text(), problem.units.time if name == "deadline" else None
                )
                for number in numbers:
                    replace(parameters, **{name: number})
                if numbers and (idle := _why_idle(name, parameters, self.boxes["survive"].isChecked())):
                    raise InputError(idle)
            except InputError as error:
                errors.append(f"{long_name(name)}: {error}")
                numbers = []
                set_style_property(field, "refused", True)
            else:
                set_style_property(field, "refused", False)
            self._counts[name].setText(counted(len(numbers), "value") if numbers else "")
            if numbers:
                found[name] = numbers
        if errors:
            raise InputError(errors[0])
        return found | {name: list(_BOTH[name][1]) for name, box in self.boxes.items() if box.isChecked()}
