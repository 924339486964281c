"""The settings of a problem that are not tied to a node."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from sahhsc_gui.model.errors import InputError

Rule = Literal["radius", "arrival"]
RULES: tuple[Rule, ...] = get_args(Rule)

LARGEST_VALUE = 1e30
"""No datum may be larger, so that sums and products of data stay finite."""


@dataclass(frozen=True)
class Parameters:
    deadline: float = math.inf
    """β: everything arrives within this time."""
    alpha_hub: float = 0.9
    """α_H: the time factor between a hub and its central hub."""
    alpha_central: float = 0.8
    """α_C: the time factor between two central hubs."""
    lambda1: float = 2.0
    """λ1: derived central costs as a multiple of hub costs."""
    lambda2: float = 4.0
    """λ2: derived central capacities as a multiple of hub capacities."""
    rule: Rule = "radius"
    capacitated: bool = True
    speed: float = 1.0
    """Distance per unit of time, for times that are not given."""
    demand_factor: float = 1.0
    """Multiplies every flow."""

    def __post_init__(self) -> None:
        if not self.deadline >= 0:
            raise InputError(f"The deadline β must be 0 or more, not {self.deadline:g}.")
        for label, value in (("α_H", self.alpha_hub), ("α_C", self.alpha_central)):
            if not 0 <= value <= 1:
                raise InputError(f"The time factor {label} must lie between 0 and 1, not {value:g}.")
        for label, value in (("λ1", self.lambda1), ("λ2", self.lambda2)):
            if not 0 <= value <= LARGEST_VALUE:
                raise InputError(f"The factor {label} must be a finite number, 0 or more, not {value:g}.")
        for label, value in (("speed", self.speed), ("demand factor", self.demand_factor)):
            if not 1 / LARGEST_VALUE <= value <= LARGEST_VALUE:
                raise InputError(f"The {label} must be a finite number above 0, not {value:g}.")
        if self.rule not in RULES:
            raise InputError(f"The rule must be radius or arrival, not {self.rule!r}.")

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.alpha_hub < self.alpha_central:
            return (
                f"α_H ({self.alpha_hub:g}) is below α_C ({self.alpha_central:g}): links to a central hub "
                "are then faster than the backbone, which is unusual.",
            )
        return ()


@dataclass(frozen=True)
class Units:
    """Labels only: nothing is converted. Empty where the unit is not known."""

    time: str = ""
    distance: str = ""
    flow: str = ""
    cost: str = ""
