"""What a solve reports, while it runs and at its end."""

from dataclasses import dataclass
from typing import Any, Literal

from sahhsc_gui.model.arrays import allowed
from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount, percent

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Result:
    """The state of a solve. It holds a network, and so a cost, only if the evaluator passed it."""

    problem: Problem
    status: Status
    evaluation: Evaluation | None = None
    bound: float | None = None
    """No network of the whole problem costs less."""
    seconds: float = 0.0
    reasons: tuple[str, ...] = ()
    """Why there is no network."""
    error: str | None = None
    """Why the solver failed, if it did. What it had found until then is kept."""
    plain: "Result | None" = None
    """Where the network must survive: the solve of the same problem without that demand."""
    preparing: bool = False
    """The solver is compiling its inner loops, which it does once after installing."""

    @property
    def network(self) -> Network | None:
        return self.evaluation.network if self.evaluation else None

    @property
    def cost(self) -> float | None:
        return self.evaluation.cost.total if self.evaluation else None

    @property
    def gap(self) -> float | None:
        """The share of the cost that a better network could save at most."""
        if self.cost is None or self.bound is None:
            return None
        return max(0.0, 1 - self.bound / self.cost) if self.cost else 0.0

    @property
    def exact(self) -> bool:
        """Optimal at the default gap, and not merely within a wider one that was accepted."""
        return self.status == "optimal" and (self.gap or 0.0) <= allowed(Options().gap)

    @property
    def insurance(self) -> float | None:
        """What surviving the loss of a hub adds to the cost; None unless both networks are known."""
        if self.cost is None or not self.plain or self.plain.cost is None:
            return None
        return self.cost - self.plain.cost if self.cost > allowed(self.plain.cost) else 0.0

    @property
    def insurance_text(self) -> str:
        """`insurance` as a sentence; empty where there is none."""
        if self.insurance is None or not self.plain:
            return ""
        exact = self.exact and self.plain.exact
        size = "nothing"
        if self.insurance:
            size = ("" if exact else "about ") + amount(self.insurance, self.problem.units.cost)
            size += f" (+{percent(self.insurance / self.plain.cost)})" if self.plain.cost else ""
        other = "cheapest network" if exact else "best network found"
        return f"Surviving the loss of a hub costs {size} more than the {other} that need not."

    def to_json(self, baseline: Network | None = None) -> dict[str, Any]:
        facts = network_json(self.problem, self.evaluation, baseline)
        reasons = [*self.reasons, *filter(None, [self.error])]
        return {
            "status": self.status,
            **facts,
            "bound": self.bound,
            "seconds": self.seconds,
            "reasons": reasons,
            **({"plain_cost": self.plain.cost, "insurance": self.insurance} if self.plain else {}),
        }


def network_json(
    problem: Problem, evaluation: Evaluation | None, baseline: Network | None = None
) -> dict[str, Any]:
    """The part of the command line's JSON that describes a network."""
    deadline = problem.parameters.deadline
    network = evaluation.network if evaluation else None
    return {
        "cost": evaluation.cost.total if evaluation else None,
        "fixed_cost": evaluation.cost.fixed if evaluation else None,
        "transport_cost": evaluation.cost.transport if evaluation else None,
        "carbon_cost": evaluation.cost.carbon if evaluation else None,
        "emissions": evaluation.emissions if evaluation else None,
        "baseline_cost": evaluate(problem, baseline).cost.total if baseline else None,
        "beta": deadline if deadline < float("inf") else None,
        "hubs": [problem.ids[hub] for hub in network.hubs] if network else [],
        "central_hubs": [problem.ids[hub] for hub in network.central_hubs] if network else [],
        "assignment": network.assignment(problem) if network else {},
        "max_delivery_time": evaluation.max_delivery_time if evaluation else None,
    }
