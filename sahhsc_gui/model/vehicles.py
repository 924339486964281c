"""Emission factors of a few vehicles, and their conversion to a problem's units."""

import math
from dataclasses import dataclass

SOURCE = "UK government (DESNZ) conversion factors, 2025: direct plus well-to-tank emissions"

_KILOMETRES = {"km": 1.0, "m": 0.001, "mi": 1.609344, "mile": 1.609344, "miles": 1.609344}


@dataclass(frozen=True)
class Vehicle:
    name: str
    direct: float
    """In kg CO2e a tonne-kilometre, as is `well_to_tank`."""
    well_to_tank: float

    @property
    def per_tonne_km(self) -> float:
        return self.direct + self.well_to_tank

    def factor(self, unit_weight: float, distance_unit: str) -> float:
        """Kg CO2e for a unit of flow that weighs `unit_weight` kg, over a unit of distance."""
        return float(f"{self.per_tonne_km * unit_weight / 1000 * (kilometres(distance_unit) or 1):.6g}")


VEHICLES = (
    Vehicle("Diesel van", 0.6313, 0.15095),
    Vehicle("Average lorry", 0.10163, 0.02359),
    Vehicle("Articulated lorry over 33 t", 0.07703, 0.01799),
    Vehicle("Rail", 0.02779, 0.00691),
    Vehicle("Short-haul air, without radiative forcing", 0.75539, 0.20515),
)


def kilometres(distance_unit: str) -> float | None:
    """The length of a unit of distance. None if it is not known: `Vehicle.factor` then takes it for 1 km."""
    return _KILOMETRES.get(distance_unit.strip().lower())


def vehicle_of(factor: float, unit_weight: float | None, distance_unit: str) -> Vehicle | None:
    """The vehicle that has this factor; None for a factor that was typed."""
    if not unit_weight:
        return None
    return next((v for v in VEHICLES if math.isclose(v.factor(unit_weight, distance_unit), factor)), None)
