"""One outage: a recovery or the proof that there is none, with its cause and the best effort."""

from dataclasses import dataclass

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints, allowed
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.outages import late_flow, left_over
from sahhsc_gui.model.wording import apart, listing
from sahhsc_gui.solver.engine import Program
from sahhsc_gui.solver.survival.choices import Choices
from sahhsc_gui.solver.survival.recovery_model import Limit, RecoveryModel
from sahhsc_gui.solver.survival.reports import Verdict

_TIDY_NODES = 30
"""For a model that decides nothing, and only makes a plan cheaper or less harmful."""
_TIE_WEIGHT = 1e-3
"""How much transport counts in a best effort, beside the flow that is late or left over."""


@dataclass(frozen=True)
class _Answer:
    plan: Ints | None
    final: bool
    limited: list[int]


class RecoverySearch:
    def __init__(self, choices: Choices, options: Options, nodes: int) -> None:
        """`nodes` limits the engine's search for a decision."""
        self._choices, self._options, self._nodes = choices, options, nodes
        self._nearest = choices.nearest()
        costs = choices.costs_beside(self._nearest)
        costs = np.where(choices.possible, costs - costs.min(axis=1, keepdims=True), 0)
        self._costs = np.minimum(costs / (choices.transport(self._nearest) or 1.0), 10)

    def verdict(self, *, explained: bool) -> Verdict:
        """Unless it is to be `explained`, a failure comes without its cause and best effort."""
        choices = self._choices
        answer = self._decide()
        if answer.plan is not None:
            return Verdict(True, choices.evaluation(choices.cheapened(answer.plan)).network)
        if not explained:
            return Verdict(False if answer.final else None)
        fastest = self._solve(np.zeros_like(self._costs), "priced", "ignored", self._nodes)
        quick = self._nearest if fastest.plan is None else fastest.plan
        late = next((v for v in choices.evaluation(quick).violations if v.kind == "arrival"), None)
        effort = self._best_effort(quick, late=late is not None)
        if not answer.final:
            return Verdict(True if effort.valid else None, effort.network)
        if late and fastest.final:
            return Verdict(False, effort.network, f"Even the fastest recovery is late. {late.text}")
        cause = self._lack_of_room() or self._capacity_cause(answer.limited, effort.network)
        return Verdict(False, effort.network, cause)

    def _solve(self, costs: Floats, deadline: Limit, capacities: Limit, nodes: int) -> _Answer:
        with Program(self._options) as program:
            model = RecoveryModel(program, self._choices, costs, deadline=deadline, capacities=capacities)
            return _Answer(*model.solve(nodes), model.limited)

    def _decide(self) -> _Answer:
        if self._choices.evaluation(self._nearest).valid:
            return _Answer(self._nearest, True, [])
        answer = self._solve(self._costs, "kept", "kept", _TIDY_NODES)
        if answer.plan is None and not answer.final:
            # Without an objective the first solution ends the search.
            return self._solve(np.zeros_like(self._costs), "kept", "kept", self._nodes)
        return answer

    def _best_effort(self, fastest: Ints, *, late: bool) -> Evaluation:
        """In time if any plan is, and with little flow late or left over."""
        choices = self._choices
        costs = _TIE_WEIGHT * self._costs
        if late:
            misses = choices.shortest_spans() > allowed(choices.day.parameters.deadline)
            costs += misses * choices.traffic[:, None] / (choices.traffic.sum() or 1.0)
        found = self._solve(costs, "priced" if late else "kept", "priced", _TIDY_NODES).plan
        days = [choices.evaluation(plan) for plan in (found, fastest) if plan is not None]
        return min(days, key=lambda day: late_flow(day) + left_over(day))

    def _lack_of_room(self) -> str:
        """A node, or a set of nodes, that the hubs in its reach cannot hold; empty if there is none."""
        choices, problem = self._choices, self._choices.day
        count, label, unit = len(choices.hubs), problem.named, problem.units.flow
        capacity, traffic = problem.hub_capacity[choices.hubs], choices.traffic[count:]
        room = np.maximum(allowed(capacity) - choices.traffic[:count], 0)
        if traffic.sum() > room.sum():
            needed, free = apart(traffic.sum(), room.sum(), unit)
            return f"Its nodes bring {needed}, but the other hubs have room for only {free} together."
        in_time = choices.shortest_spans()[count:] <= allowed(problem.parameters.deadline)
        reach = in_time @ (choices.owner[:, None] == np.arange(count))
        for orphan in np.argsort(-traffic):
            hubs = reach[orphan]
            which = "the other hubs" if hubs.all() else "the hubs near enough"
            if hubs.any() and traffic[orphan] > room[hubs].max():
                needed, free = apart(traffic[orphan], room[hubs].max(), unit)
                node, hub = label(choices.orphans[orphan]), label(choices.hubs[hubs][room[hubs].argmax()])
                return f"{node} alone brings {needed}. Of {which}, {hub} has the most room: {free}."
            crowd = (reach <= hubs).all(axis=1)
            if hubs.any() and traffic[crowd].sum() > room[hubs].sum():
                needed, free = apart(traffic[crowd].sum(), room[hubs].sum(), unit)
                nodes, near = (
                    listing([*map(label, sites)], 4) for sites in (choices.orphans[crowd], choices.hubs[hubs])
                )
                return f"{nodes} bring {needed}. Only {near} can serve them in time, with room for {free}."
        return ""

    def _capacity_cause(self, limited: list[int], effort: Network) -> str:
        problem, label = self._choices.day, self._choices.day.named
        timely = " that is in time" if np.isfinite(problem.parameters.deadline) else ""
        if limited:
            names = listing([label(central) for central in limited])
            return f"Every recovery{timely} overloads a hub, or the central capacity of {names}."
        violations = Evaluation(problem, effort).violations
        names = listing([label(v.nodes[0]) for v in violations if v.kind == "hub_capacity"])
        example = f", such as {names}" if names else ""
        return f"Every recovery{timely} overloads a hub{example}."
