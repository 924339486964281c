"""What the two formulations share: scaled data, and how a solution is read."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

import numpy as np
from mip import xsum

from sahhsc_gui.model.arrays import allowed
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem


class Formulation(ABC):
    """Times are in units of β and flows in units of the total, which suits the engines' tolerances.

    Variables are named by the nodes' places in the list, counted from 1, and end in `suffix`.
    """

    def __init__(self, problem: Problem, model: Any, suffix: str = "") -> None:
        self.problem, self.model, self._suffix = problem, model, suffix
        parameters = problem.parameters
        self.I = list(range(problem.size))
        self.H = np.flatnonzero(problem.may_be_hub).tolist()
        self.C = np.flatnonzero(problem.may_be_central).tolist()

        self.timed = bool(np.isfinite(parameters.deadline))
        self.beta = 1.0

        def scaled(times: Any) -> Any:
            # Whatever is too long is simply 2, so that no coefficient is huge.
            if parameters.deadline == 0:
                return 2.0 * (times > 0)
            return np.minimum(times / allowed(parameters.deadline), 2.0)

        self.s, self.t = scaled(problem.ready_time), scaled(problem.times)
        self.t_H = scaled(parameters.alpha_hub * problem.times)
        self.t_C = scaled(parameters.alpha_central * problem.times)

        total = problem.flows.sum() or 1.0
        self.f, self.traffic = problem.flows / total, problem.traffic / total
        self.gamma_h = np.minimum(allowed(problem.hub_capacity) / total, 3.0)
        self.gamma_c = np.minimum(allowed(problem.central_capacity) / total, 3.0)

        self.costs: list[tuple[float, Any]] = []
        """Of variables that are 0 or 1."""
        self.flow_costs: list[tuple[float, Any]] = []
        """Of shares. No ceiling may lower these, as a small share of a prohibitive cost can pay."""
        self._limited: set[int] = set()

    def variable(self, letter: str, *nodes: int, binary: bool = False, upper: float = 1.0) -> Any:
        name = "_".join([letter, *(str(node + 1) for node in nodes)]) + self._suffix
        return self.model.add_var(name, ub=upper, var_type="B" if binary else "C")

    def set_objective(self, scale: float = 1.0, ceiling: float = np.inf) -> None:
        costs = [(min(cost, ceiling), variable) for cost, variable in self.costs] + self.flow_costs
        self.model.objective = xsum(float(cost * scale) * variable for cost, variable in costs)

    def require(self, terms: Iterable[Any], total: Any = 1) -> None:
        """The terms sum to `total`. Even with no terms the engines want that as a real row."""
        self.model += (
            xsum(list(terms) or [self.variable("impossible", self.model.num_cols, upper=0)]) == total
        )

    @abstractmethod
    def network(self) -> Network:
        """The network of the engine's solution."""

    @abstractmethod
    def forbid(self, network: Network, nodes: Iterable[int]) -> None:
        """Rule out that all of `nodes` are tied as they are in `network`."""

    @abstractmethod
    def _central_capacity(self, central: int, /) -> None: ...

    def add_central_capacity(self, central: int) -> bool:
        """Add a capacity that was left out; False if it is in the model already."""
        if central in self._limited:
            return False
        self._limited.add(central)
        self._central_capacity(central)
        return True
