"""The exact model of one outage, for the engine."""

import math
from typing import Literal

import numpy as np

from sahhsc_gui.model.arrays import Floats, Ints, allowed
from sahhsc_gui.solver.engine import COST_SCALE, Program
from sahhsc_gui.solver.survival.choices import Choices

Limit = Literal["kept", "priced", "ignored"]


class RecoveryModel:
    """A binary for each group and role. Central capacities enter only once a solution breaks them."""

    def __init__(
        self, program: Program, choices: Choices, costs: Floats, *, deadline: Limit, capacities: Limit
    ) -> None:
        """`costs` are in the units of a priced limit: shares of the whole flow, or of the longest trip."""
        self._program, self._choices = program, choices
        self._deadline, self._capacities = deadline, capacities
        self._flow = float(choices.flows.sum()) or 1.0
        self.limited: list[int] = []
        """The central hubs whose capacities have entered."""

        possible, limit = choices.possible, allowed(choices.day.parameters.deadline) * (1 + 1e-12)
        usable = possible & ((choices.shortest_spans() <= limit) | (deadline != "kept"))
        self._takes = takes = np.zeros(possible.shape, dtype=np.intp)
        takes[possible] = program.add_columns(
            COST_SCALE * costs[possible], upper=usable[possible].astype(float), integer=True
        )
        self._usable = usable
        for group in range(choices.size):
            program.add_row(takes[group, possible[group]], 1.0, "=", 1)
        for role, owner in enumerate(choices.owner):
            if possible[owner].sum() > 1:
                for orphan in range(len(choices.hubs), choices.size):
                    program.add_row(takes[[orphan, owner], role], [1, -1], "<", 0)
        if capacities != "ignored":
            self._hub_capacities()
        if deadline != "ignored" and limit < math.inf:
            self._arrival_rule(limit)

    def _limit(self, columns: Ints, factors: Floats, limit: float, kind: Limit) -> None:
        if kind == "priced":
            excess = self._program.add_columns(np.array([COST_SCALE]), upper=4)
            columns, factors = np.append(columns, excess), np.append(factors, -1)
        self._program.add_row(columns, factors, "<", limit)

    def _hub_capacities(self) -> None:
        choices = self._choices
        for hub in choices.hubs:
            room = allowed(choices.day.hub_capacity[hub])
            groups, roles = np.nonzero(choices.possible & (choices.hub == hub))
            if room < choices.traffic.sum():
                shares = choices.traffic[groups] / self._flow
                self._limit(self._takes[groups, roles], shares, room / self._flow, self._capacities)

    def _arrival_rule(self, limit: float) -> None:
        choices, program, count = self._choices, self._program, len(self._choices.centrals)
        spans = choices.shortest_spans()
        shortest = np.where(choices.possible, spans, np.inf).min(axis=1).max()
        # In this unit a trip that is far too long is simply 3, so that no coefficient is huge.
        unit = max(limit, shortest if self._deadline == "priced" else 0) or 1.0
        collect, distribute = program.add_columns(np.zeros(2 * count), upper=3).reshape(2, count)
        for latest, times in ((collect, choices.inbound), (distribute, choices.outbound)):
            for group, region in np.ndindex(choices.size, count):
                roles = np.flatnonzero(self._usable[group] & (choices.region == region))
                if len(roles):
                    factors = np.append(np.minimum(times[group, roles] / unit, 3), -1)
                    program.add_row(np.append(self._takes[group, roles], latest[region]), factors, "<", 0)
        late = program.add_columns(np.array([COST_SCALE]), upper=9 * (self._deadline == "priced"))[0]
        for first, second in np.ndindex(count, count):
            left = max((limit - choices.trunks[first, second]) / unit, -3)
            program.add_row(np.array([collect[first], distribute[second], late]), [1, 1, -1], "<", left)
        if self._deadline == "priced":
            program.add_row(np.array([late]), 1.0, ">", (shortest - limit) / unit)

    def _central_capacity(self, central: int) -> None:
        """A region's load is all that its groups send and receive, less the flow inside it and its hubs."""
        choices = self._choices
        flows, region = choices.flows / self._flow, choices.central == central
        groups, roles = np.nonzero(choices.possible & region)
        inner = [self._inner_flow(flows, np.flatnonzero(region))]
        inner += [self._inner_flow(flows, np.array([role])) for role in np.flatnonzero(region)]
        columns = np.concatenate([self._takes[groups, roles], *inner])
        factors = np.full(len(columns), -1.0)
        factors[: len(groups)] = (flows.sum(axis=0) + flows.sum(axis=1))[groups]
        room = allowed(choices.day.central_capacity[central]) / self._flow
        self._limit(columns, factors, room, self._capacities)
        self.limited.append(central)

    def _inner_flow(self, flows: Floats, roles: Ints) -> Ints:
        """Columns whose sum is at most the flow among the groups that take any of these roles."""
        program = self._program
        groups, places = np.nonzero(self._choices.possible[:, roles])
        takes, senders = self._takes[groups, roles[places]], np.unique(groups)
        parts = program.add_columns(np.zeros(len(senders)))
        for sender, part in zip(senders, parts, strict=True):
            own = takes[groups == sender]
            most = np.full(len(own), flows[sender, senders].sum())
            program.add_row(np.append(own, part), np.append(most, -1), ">", 0)
            program.add_row(np.append(takes, part), np.append(flows[sender, groups], -1), ">", 0)
        return parts

    def solve(self, nodes: int) -> tuple[Ints | None, bool]:
        """The best plan found that keeps the limits that are to be kept, and whether that is final."""
        choices = self._choices
        while (outcome := self._program.solve(math.inf, nodes, pump=True)).values is not None:
            plan = np.where(choices.possible, outcome.values[self._takes], 0).argmax(axis=1)
            violations = choices.evaluation(plan).violations
            overloaded = {v.nodes[0] for v in violations if v.kind == "central_capacity"} - {*self.limited}
            if overloaded and self._capacities != "ignored":
                for central in sorted(overloaded):
                    self._central_capacity(central)
                continue
            kept = (v for v in violations if self._is_kept(v.kind))
            if not (broken := next(kept, None)):
                return plan, outcome.finished
            # It slipped through the engine's tolerances.
            groups = np.arange(choices.size)
            if broken.kind == "hub_capacity":
                groups = groups[choices.hub[plan] == broken.nodes[0]]
            elif broken.kind == "arrival":
                groups = np.unique(choices.group_of[list(broken.nodes)])
            self._program.add_row(self._takes[groups, plan[groups]], 1.0, "<", len(groups) - 1)
        return None, outcome.finished

    def _is_kept(self, kind: str) -> bool:
        return (self._deadline if kind == "arrival" else self._capacities) == "kept"
