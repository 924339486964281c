"""Where the user says what a sweep varies."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import RULES, Parameters
from sahhsc_gui.model.wording import counted
from sahhsc_gui.ui.numbers import display_text
from sahhsc_gui.ui.panels.column import Column, Fold
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.studies.parts import RULE_NAMES
from sahhsc_gui.ui.studies.sweep.values import parse_values
from sahhsc_gui.ui.theme import set_style_property

NAMES = {
    "deadline": ("Deliver within", "β"),
    "alpha_hub": ("Hub-to-central time", "αH"),
    "alpha_central": ("Backbone time", "αC"),
    "lambda1": ("Central cost", "λ1"),
    "lambda2": ("Central capacity", "λ2"),
    "demand_factor": ("Demand", ""),
    "rule": ("Time rule", ""),
    "capacitated": ("Capacities", ""),
}
_BOTH: dict[str, tuple[str, tuple[Any, ...]]] = {
    "rule": ("Both time rules", RULES),
    "capacitated": ("With and without capacities", (True, False)),
}


def short_name(name: str) -> str:
    return NAMES[name][1] or NAMES[name][0]


def long_name(name: str) -> str:
    words, symbol = NAMES[name]
    return f"{words} ({symbol})" if symbol else words


def value_words(value: float | bool | str) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return RULE_NAMES[value] if isinstance(value, str) else display_text(value)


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
        for name, field in self.fields.items():
            row, caption = QHBoxLayout(), label(long_name(name))
            caption.setBuddy(field)
            row.addWidget(caption, 1)
            row.addWidget(self._counts[name])
            field.setAccessibleName(f"Values of {long_name(name)}")
            field.setToolTip(hint)
            field.textChanged.connect(lambda: self.changed.emit())
            field.returnPressed.connect(self.entered)
            self.rows.addLayout(row)
            self.rows.addWidget(field)
        self.rows.addSpacing(4)
        for box in self.boxes.values():
            box.toggled.connect(lambda: self.changed.emit())
            self.rows.addWidget(box, alignment=Qt.AlignmentFlag.AlignLeft)
        self.cluster, self.scheduler = Fold("Cluster"), QLineEdit(placeholderText="tcp://host:8786")
        self.scheduler.setAccessibleName("Address of a Dask scheduler")
        self.cluster.rows.addWidget(label("A Dask scheduler; empty for this computer", "muted", wrap=True))
        self.cluster.rows.addWidget(self.scheduler)
        self.rows.addWidget(self.cluster)
        self.rows.addStretch()
        self.setFocusProxy(self.fields["deadline"])

    def values(self, parameters: Parameters) -> dict[str, list[Any]]:
        """What varies from `parameters`. A field that is refused is marked, and named in the InputError."""
        found: dict[str, list[Any]] = {}
        errors = []
        for name, field in self.fields.items():
            field.setPlaceholderText(display_text(getattr(parameters, name)))
            try:
                numbers: list[Any] = parse_values(field.text())
                for number in numbers:
                    replace(parameters, **{name: number})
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
