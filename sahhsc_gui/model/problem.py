"""The problem: what was given, and what follows from it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, Self, get_args

import numpy as np
from numpy.typing import ArrayLike

from sahhsc_gui.model.arrays import Flags, Floats, frozen, sealed
from sahhsc_gui.model.distances import great_circle_distances, straight_distances
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.parameters import LARGEST_VALUE, Parameters, Units
from sahhsc_gui.model.wording import isolated

Site = Literal["may", "must", "never"]
SITES: tuple[Site, ...] = get_args(Site)

Space = Literal["plane", "geographic", "schematic"]
"""Positions are x and y; longitude and latitude; or a mere layout, for data without coordinates."""

COLUMNS = ("hub_cost", "central_cost", "hub_capacity", "central_capacity", "ready_time")
MATRICES = ("flows", "times", "distances", "link_costs", "central_link_costs", "routing_costs")

MAX_NODES = 2000
DEFAULT_HUB_COST = 1000.0


class LegCosts(NamedTuple):
    """What a unit of flow adds to the objective on each kind of leg, from row to column."""

    collect: Floats
    hub: Floats
    backbone: Floats
    distribute: Floats


def _same_arrays(these: Mapping[str, Floats], those: Mapping[str, Floats]) -> bool:
    return these.keys() == those.keys() and all(
        array is those[name] or np.array_equal(array, those[name], equal_nan=True)
        for name, array in these.items()
    )


@dataclass(frozen=True, eq=False)
class Problem:
    """Nodes, data and parameters. Every edit makes a new problem that shares the unchanged arrays.

    `given` maps names from COLUMNS and MATRICES to arrays, in which NaN marks a value that is not
    given. The property of the same name holds the values in force, given or derived.
    """

    ids: tuple[str, ...] = ()
    positions: Floats = field(default_factory=lambda: np.empty((0, 2)))
    """One row a node: x and y, or longitude and latitude."""
    space: Space = "plane"
    names: tuple[str, ...] = ()
    """Empty where a node has no name."""
    given: Mapping[str, Floats] = field(default_factory=dict)
    hub_sites: tuple[Site, ...] = ()
    central_sites: tuple[Site, ...] = ()
    parameters: Parameters = field(default_factory=Parameters)
    units: Units = field(default_factory=Units)
    made_up: Mapping[str, Floats] = field(default_factory=dict)
    """Those values of `given` that the program made up, NaN elsewhere. A mark ends with its value."""
    speed_assumed: bool = False
    """The speed is the program's guess, until it is set."""
    unit_weight: float | None = None
    """The kilograms in a unit of flow, from which a vehicle's emission factor follows."""

    def __post_init__(self) -> None:
        size = len(self.ids)
        normal = {
            "ids": tuple(self.ids),
            "positions": frozen(self.positions if size else np.empty((0, 2))),
            "names": tuple(self.names) or ("",) * size,
            "hub_sites": tuple(self.hub_sites) or ("may",) * size,
            "central_sites": tuple(self.central_sites) or ("may",) * size,
        }
        for name, value in normal.items():
            object.__setattr__(self, name, value)
        self._check_nodes()
        arrays = {name: self._checked(name, values) for name, values in self.given.items()}
        object.__setattr__(self, "given", {name: a for name, a in arrays.items() if a is not None})
        marked = {name: self._still_made_up(name, values) for name, values in self.made_up.items()}
        object.__setattr__(self, "made_up", {name: a for name, a in marked.items() if a is not None})
        if self.unit_weight is not None and not 0 < self.unit_weight <= LARGEST_VALUE:
            raise InputError(f"The weight of a unit of flow must be above 0 kg, not {self.unit_weight:g}.")

    def _check_nodes(self) -> None:
        size = self.size
        if size > MAX_NODES:
            raise InputError(f"There are {size:,} nodes; the limit is {MAX_NODES:,}.")
        if self.space not in get_args(Space):
            raise InputError(f"The space must be plane, geographic or schematic, not {self.space!r}.")
        lengths = {len(self.names), len(self.hub_sites), len(self.central_sites)}
        if lengths != {size} or self.positions.shape != (size, 2):
            raise InputError(f"Each of the {size} nodes needs one position, name and site setting.")
        if not all(isinstance(node, str) and node for node in self.ids):
            raise InputError("Every node needs an id, as text that is not empty.")
        if len(self.index) != size:
            raise InputError(f"The id {Counter(self.ids).most_common(1)[0][0]!r} is used twice.")
        if unknown := {*self.hub_sites, *self.central_sites} - {*SITES}:
            raise InputError(f"A site setting must be may, must or never, not {unknown.pop()!r}.")
        limits = (360, 90) if self.space == "geographic" else (LARGEST_VALUE, LARGEST_VALUE)
        for node, axis in np.argwhere(~(np.abs(self.positions) <= limits))[:1]:
            what = (("longitude", "latitude") if self.space == "geographic" else ("x", "y"))[axis]
            raise InputError(
                f"{self.named(node)}: the {what} must lie within ±{limits[axis]:g}, "
                f"not {self.positions[node, axis]:g}."
            )

    def _checked(self, name: str, values: ArrayLike) -> Floats | None:
        """The array as it is kept, or None if it gives nothing."""
        if name not in COLUMNS + MATRICES:
            raise InputError(f"There is no column or matrix named {name!r}.")
        array = frozen(values)
        shape = self.shape_of(name)
        if array.shape != shape:
            raise InputError(f"{name} must have the shape {shape}, not {array.shape}.")
        lowest = np.fmin.reduce(array, axis=None, initial=np.nan)
        if np.isnan(lowest):
            return None
        if lowest < 0 or np.fmax.reduce(array, axis=None) > LARGEST_VALUE:
            unlimited = np.isposinf(array) & name.endswith("capacity")
            for cell in np.argwhere((array < 0) | ((array > LARGEST_VALUE) & ~unlimited))[:1]:
                value = array[tuple(cell)]
                place = " → ".join(self.named(node) for node in cell)
                cause = "is negative" if value < 0 else "is too large"
                raise InputError(f"{name.replace('_', ' ').capitalize()}, {place}: {value:g} {cause}.")
        return array

    def _still_made_up(self, name: str, values: Floats) -> Floats | None:
        given, array = self.given.get(name), frozen(values)
        if given is None or given.shape != array.shape:
            return None
        unchanged = array == given
        if not unchanged.any():
            return None
        return array if (unchanged | np.isnan(array)).all() else sealed(np.where(unchanged, array, np.nan))

    def shape_of(self, name: str) -> tuple[int, ...]:
        return (self.size,) if name in COLUMNS else (self.size, self.size)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Problem):
            return NotImplemented
        plain = [f.name for f in fields(self) if f.name not in ("positions", "given", "made_up")]
        return (
            all(getattr(self, name) == getattr(other, name) for name in plain)
            and np.array_equal(self.positions, other.positions)
            and _same_arrays(self.given, other.given)
            and _same_arrays(self.made_up, other.made_up)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        # Derived values stay behind when a problem goes to another process.
        return Problem, tuple(getattr(self, f.name) for f in fields(self))

    def __repr__(self) -> str:
        return f"Problem({self.size} nodes, {self.parameters})"

    # Nodes

    @property
    def size(self) -> int:
        return len(self.ids)

    @cached_property
    def index(self) -> Mapping[str, int]:
        return {node: position for position, node in enumerate(self.ids)}

    def title(self, node: int) -> str:
        """What a table or a map calls a node."""
        return self.names[node] or f"Node {self.ids[node]}"

    label = title

    def named(self, node: int) -> str:
        """What a sentence calls a node: a right-to-left name is isolated from the words around it."""
        return self._isolated_titles[node]

    @cached_property
    def _isolated_titles(self) -> tuple[str, ...]:
        return tuple(isolated(self.title(node)) for node in range(self.size))

    # Edits

    def with_parameters(self, **changes: Any) -> Self:
        assumed = self.speed_assumed and "speed" not in changes
        return replace(self, parameters=replace(self.parameters, **changes), speed_assumed=assumed)

    def given_values(self, name: str) -> Floats:
        """A writable copy of a column or matrix, with NaN where nothing is given."""
        return np.array(self.given[name]) if name in self.given else np.full(self.shape_of(name), np.nan)

    def with_given(self, name: str, values: ArrayLike | None) -> Self:
        """Replace a whole column or matrix; None derives all of it."""
        given: dict[str, Any] = {key: array for key, array in self.given.items() if key != name}
        if values is not None:
            given[name] = values
        return replace(self, given=given, made_up={k: a for k, a in self.made_up.items() if k != name})

    def with_cells(self, name: str, cells: Any, values: ArrayLike) -> Self:
        """Set the cells that a numpy index selects; NaN derives them again."""
        array = self.given_values(name)
        array[cells] = values
        edited = self.with_given(name, sealed(array))
        if name not in self.made_up:
            return edited
        marks = self.is_made_up(name)
        marks[cells] = False
        return edited.with_made_up(name, marks)

    def is_made_up(self, name: str) -> Flags:
        """For each cell of a column or matrix."""
        if name not in self.made_up:
            return np.zeros(self.shape_of(name), dtype=bool)
        return ~np.isnan(self.made_up[name])

    def with_made_up(self, name: str, cells: Any = ...) -> Self:
        """Mark the given values that a numpy index selects, or all, until they are set again."""
        marks = self.is_made_up(name)
        marks[cells] = True
        if marks.ndim == 2:
            np.fill_diagonal(marks, False)
        values = sealed(np.where(marks, self.given_values(name), np.nan))
        return replace(self, made_up={**self.made_up, name: values})

    def with_sites(
        self, nodes: Sequence[int], *, hub: Site | None = None, central: Site | None = None
    ) -> Self:
        hubs, centrals = list(self.hub_sites), list(self.central_sites)
        for node in nodes:
            hubs[node], centrals[node] = hub or hubs[node], central or centrals[node]
        return replace(self, hub_sites=tuple(hubs), central_sites=tuple(centrals))

    # Values in force

    def _filled(self, name: str, derive: Any, *, diagonal: bool = False) -> Floats:
        """The given values, with `derive()` in the gaps. A matrix's diagonal is 0, unless it is asked for."""
        values = self.given_values(name)
        if values.ndim == 2 and not diagonal:
            np.fill_diagonal(values, 0)
        gaps = np.isnan(values)
        if gaps.any():
            np.copyto(values, derive(), where=gaps)
        return sealed(values)

    def _capacity(self, values: Floats) -> Floats:
        return values if self.parameters.capacitated else sealed(np.full(self.size, np.inf))

    def _cost(self, name: str, counted: bool, derive: Any) -> Floats:
        return self._filled(name, derive) if counted else sealed(np.zeros(self.shape_of(name)))

    @cached_property
    def hub_cost(self) -> Floats:
        return self._cost("hub_cost", self.parameters.site_costs, lambda: DEFAULT_HUB_COST)

    @cached_property
    def central_cost(self) -> Floats:
        parameters = self.parameters
        return self._cost("central_cost", parameters.site_costs, lambda: parameters.lambda1 * self.hub_cost)

    @cached_property
    def hub_capacity(self) -> Floats:
        """Infinite where it is unlimited, and everywhere if the problem is uncapacitated."""
        return self._capacity(self._filled("hub_capacity", lambda: np.inf))

    @cached_property
    def central_capacity(self) -> Floats:
        if not self.parameters.central_capacitated:
            return sealed(np.full(self.size, np.inf))
        derived = np.array(self.hub_capacity)
        derived[np.isfinite(derived)] *= self.parameters.lambda2
        return self._capacity(self._filled("central_capacity", lambda: derived))

    @cached_property
    def ready_time(self) -> Floats:
        return self._filled("ready_time", lambda: 0.0)

    @cached_property
    def flows(self) -> Floats:
        """With the demand factor applied. The diagonal is 0 unless local flows count."""
        flows = self._filled("flows", lambda: 0.0, diagonal=self.parameters.local_flows)
        factor = self.parameters.demand_factor
        return flows if factor == 1 else sealed(flows * factor)

    @cached_property
    def sent(self) -> Floats:
        return sealed(self.flows.sum(axis=1))

    @cached_property
    def received(self) -> Floats:
        return sealed(self.flows.sum(axis=0))

    @cached_property
    def traffic(self) -> Floats:
        """Each node's share of a hub's load: all that it sends and receives, or only what it sends."""
        return self.sent if self.parameters.hub_load == "sent" else sealed(self.received + self.sent)

    def _measured(self) -> Floats:
        if self.space == "schematic":
            # A layout is no measurement: given times stand in for distances.
            return self._filled("times", lambda: straight_distances(self.positions))
        measure = great_circle_distances if self.space == "geographic" else straight_distances
        distances = measure(self.positions)
        distances *= self.parameters.detour_factor
        return distances

    @cached_property
    def distances(self) -> Floats:
        return self._filled("distances", self._measured)

    @cached_property
    def times(self) -> Floats:
        return self._filled("times", lambda: self.distances / self.parameters.speed)

    def _link_costs_by_flow(self) -> Floats:
        used = self.flows > 0
        ratio = np.divide(self.distances, self.flows, out=np.zeros_like(self.flows), where=used)
        return np.where(used, ratio * (100 / (ratio.max() or 1.0)), 100.0)

    @cached_property
    def link_costs(self) -> Floats:
        """From a hub (row) to its central hub (column)."""
        return self._cost("link_costs", self.parameters.link_costs, self._link_costs_by_flow)

    @cached_property
    def central_link_costs(self) -> Floats:
        """Only the upper triangle counts: the node that comes first is the row."""
        counted, factor = self.parameters.link_costs, self.parameters.lambda1
        return self._cost("central_link_costs", counted, lambda: factor * self.link_costs)

    @cached_property
    def routing_costs(self) -> Floats:
        return self._filled("routing_costs", lambda: self.distances)

    @cached_property
    def leg_costs(self) -> LegCosts:
        """Transport and carbon together: all that a solver needs to know of them."""
        rate, price = self.parameters.transport_rate, self.parameters.carbon_price
        factors = zip(self.parameters.leg_factors, self.parameters.leg_emission_factors, strict=True)
        return LegCosts(
            *(
                sealed(rate * weight * self.routing_costs + price * emitted * self.distances)
                for weight, emitted in factors
            )
        )

    def _set_to(self, sites: tuple[Site, ...], setting: Site) -> Flags:
        return np.array([site == setting for site in sites], dtype=bool)

    @cached_property
    def may_be_hub(self) -> Flags:
        """The set H."""
        return sealed(~self._set_to(self.hub_sites, "never"))

    @cached_property
    def may_be_central(self) -> Flags:
        """The set C."""
        return sealed(self.may_be_hub & ~self._set_to(self.central_sites, "never"))

    @cached_property
    def must_be_central(self) -> Flags:
        return sealed(self._set_to(self.central_sites, "must"))

    @cached_property
    def must_be_hub(self) -> Flags:
        return sealed(self.must_be_central | self._set_to(self.hub_sites, "must"))
