"""Small awkward problems, and their answers by trying every network. Shares no code with the package."""

from functools import cache
from itertools import combinations, product

import numpy as np

from sahhsc_gui import Network, Parameters, Problem

SLACK = 1 + 1e-9


@cache
def all_networks(size):
    """Two arrays with a row for each network: every node's hub, and its central hub."""
    hub_rows, central_rows = [], []
    for count in range(1, size + 1):
        for hubs in combinations(range(size), count):
            ties = np.array(list(product(*([node] if node in hubs else hubs for node in range(size)))))
            for links in product(*(hubs if node in hubs else [node] for node in range(size))):
                if all(links[links[hub]] == links[hub] for hub in hubs):
                    hub_rows.append(ties)
                    central_rows.append(np.array(links)[ties])
    return np.concatenate(hub_rows), np.concatenate(central_rows)


class Enumeration:
    """The cost, loads and smallest deadline of every network, straight from the model's definitions."""

    def __init__(self, problem):
        self.problem = p = problem
        self.hub, self.central = hub, central = all_networks(p.size)
        nodes = np.arange(p.size)
        self.is_hub, self.is_central = is_hub, is_central = hub == nodes, central == nodes
        at_hub, in_region = hub[:, :, None] == nodes, central[:, :, None] == nodes
        both = is_central[:, :, None] & is_central[:, None, :]

        self.cost = np.where(is_central, p.central_cost, is_hub * (p.hub_cost + p.link_costs[nodes, central]))
        self.cost = self.cost.sum(axis=1) + (both * np.triu(p.central_link_costs, 1)).sum(axis=(1, 2))

        q = p.parameters
        up_factor = q.alpha_hub if q.hub_factor is None else q.hub_factor
        across_factor = q.alpha_central if q.backbone_factor is None else q.backbone_factor
        self.fixed_cost = self.cost
        self.routing_cost = self._carried(
            p.routing_costs, q.collect_factor, up_factor, across_factor, q.distribute_factor
        )
        self.emissions = self._carried(p.distances, *q.emission_factors, q.emission_factors[0])
        self.cost = self.fixed_cost + q.transport_rate * self.routing_cost + q.carbon_price * self.emissions

        traffic = p.flows.sum(axis=1) + (p.flows.sum(axis=0) if q.hub_load == "both" else 0)
        self.hub_load = (at_hub * traffic[:, None]).sum(axis=1)
        crossing = (hub[:, :, None] != hub[:, None, :]) * p.flows
        touches = [(central == node)[:, :, None] | (central == node)[:, None, :] for node in nodes]
        self.central_load = np.column_stack([(crossing * touch).sum(axis=(1, 2)) for touch in touches])
        self.sites_kept = (
            (is_hub <= p.may_be_hub)
            & (is_hub >= p.must_be_hub)
            & (is_central <= p.may_be_central)
            & (is_central >= p.must_be_central)
        ).all(axis=1)
        for is_site, count in ((is_hub, q.hub_count), (is_central, q.central_count)):
            number = is_site.sum(axis=1)
            self.sites_kept &= (number >= count.least) & (number <= (count.most or p.size))
        if q.levels == 2:
            self.sites_kept &= (is_hub == is_central).all(axis=1)
        self.within_capacity = (
            (self.hub_load <= p.hub_capacity * SLACK) & (self.central_load <= p.central_capacity * SLACK)
        ).all(axis=1)

        t, ready, up, across = p.times, p.ready_time, p.parameters.alpha_hub, p.parameters.alpha_central
        collect = (in_region * (ready + t[nodes, hub] + up * t[hub, central])[:, :, None]).max(axis=1)
        distribute = (in_region * (up * t[central, hub] + t[hub, nodes])[:, :, None]).max(axis=1)
        self.deadline = (both * (collect[:, :, None] + across * t + distribute[:, None, :])).max(axis=(1, 2))
        if p.parameters.rule == "radius":
            longer = np.maximum(t, t.T)
            r = (at_hub * (ready + longer[nodes, hub])[:, :, None]).max(axis=1)
            extent = (in_region * (up * longer[hub, central])[:, :, None]).max(axis=1)
            extent += (r[:, None, :] * (nodes[:, None] != nodes)).max(axis=2)
            spans = extent[:, :, None] + across * t * is_central[:, :, None] + extent[:, None, :]
            counted = p.may_be_central[:, None] & p.may_be_central
            self.deadline = np.maximum(self.deadline, (spans * counted).max(axis=(1, 2)))

        self.possible = self.sites_kept & self.within_capacity
        self.valid = self.possible & (self.deadline <= p.parameters.deadline * SLACK)

    def _carried(self, matrix, collect, up, across, distribute):
        """For each network, the sum over pairs of the flow times its route's weighted legs."""
        hub, central, nodes = self.hub, self.central, np.arange(self.problem.size)
        spokes = collect * matrix[nodes, hub][:, :, None] + distribute * matrix[hub, nodes][:, None, :]
        above = up * (matrix[hub, central][:, :, None] + matrix[central, hub][:, None, :])
        above = above + across * matrix[central[:, :, None], central[:, None, :]]
        return ((spokes + above * (hub[:, :, None] != hub[:, None, :])) * self.problem.flows).sum(axis=(1, 2))

    def network(self, row):
        return Network(tuple(self.hub[row]), tuple(self.central[row]))

    @property
    def optimum(self):
        return float(self.cost[self.valid].min()) if self.valid.any() else None

    def staircase(self):
        """(deadline, cost) from the fastest network to the cheapest."""
        steps, left = [], self.possible
        while left.any():
            cheapest = left & (self.cost <= self.cost[left].min() * SLACK)
            steps.append((self.deadline[cheapest].min(), self.cost[left].min()))
            left = left & (self.deadline * SLACK < steps[-1][0])
        return steps[::-1]


def awkward_problem(seed, size=None, rule=None):
    """Made-up data with a random mix of all that a shortcut might overlook. It has no deadline yet."""
    random = np.random.default_rng(seed)
    size = size or int(random.choice([1, 2, 3, 4, 5, 6], p=[0.03, 0.05, 0.1, 0.17, 0.3, 0.35]))

    def sometimes(chance):
        return random.random() < chance

    positions = random.uniform(0, 100, (size, 2))
    flows = random.lognormal(2, 1, (size, size)) * (
        random.random((size, size)) < random.choice([0, 0.4, 1, 1, 1])
    )
    given = {"flows": flows, "hub_cost": random.uniform(50, 400, size)}
    if sometimes(0.15):
        given["hub_cost"] = random.integers(0, 3, size) * 100.0
    if sometimes(0.5):
        times = np.hypot(*(positions[:, None] - positions).T) * random.uniform(0.3, 1.7, (size, size))
        given["times"] = np.round(times / 20) if sometimes(0.3) else times
    if sometimes(0.3):
        given["ready_time"] = random.uniform(0, 0.3, size) * np.mean(given.get("times", 50))
    if sometimes(0.3):
        given["central_cost"] = random.uniform(0, 600, size)
    if sometimes(0.3):
        given["link_costs"], given["central_link_costs"] = random.uniform(0, 150, (2, size, size))
    total = flows.sum() - flows.trace()
    if sometimes(0.7):
        given["hub_capacity"] = random.uniform(1.5, 8, size) * total / size**0.8
    if sometimes(0.4):
        given["central_capacity"] = random.uniform(0.3, 1, size) * total

    def sites(chance):
        shares = [0.7, 0.1, 0.2] if sometimes(chance) else [1, 0, 0]
        return tuple(random.choice(["may", "must", "never"], size, p=shares).tolist())

    hub_sites, central_sites = sites(0.3), sites(0.3)
    if sometimes(0.12):
        central_sites = tuple("may" if node == size // 2 else "never" for node in range(size))
    parameters = Parameters(
        alpha_hub=float(random.choice([0, 0.3, 0.7, 0.9, 0.9, 1])),
        alpha_central=float(random.choice([0, 0.2, 0.5, 0.8, 0.8, 1])),
        lambda1=float(random.choice([0.5, 1, 1.2, 2, 2])),
        lambda2=float(random.choice([0.5, 1, 4])),
        rule=rule or ("radius" if sometimes(0.55) else "arrival"),
    )
    ids = tuple(f"n{node}" for node in range(size))
    return Problem(ids, positions, "plane", (), given, hub_sites, central_sites, parameters)


def with_options(problem, seed, *, transport=True):
    """With a random mix of the options beyond the paper, but for `survive`."""
    random = np.random.default_rng([seed, 2])
    size, changes = problem.size, {}

    def sometimes(chance):
        return random.random() < chance

    def count(largest):
        least, most = sorted(random.integers(1, largest + 1, 2).tolist())
        return [(least, most), (least, None), (1, most), (least, least)][random.integers(4)]

    for name, chance, value in (
        ("hub_count", 0.35, count(size)),
        ("central_count", 0.25, count(size // 2 + 1)),
        ("levels", 0.25, 2),
        ("local_flows", 0.4, True),
        ("hub_load", 0.3, "sent"),
        ("site_costs", 0.1, False),
        ("link_costs", 0.2, False),
        ("central_capacitated", 0.1, False),
    ):
        if sometimes(chance):
            changes[name] = value
    if sometimes(0.5):
        problem = problem.with_given("routing_costs", random.uniform(0, 120, (size, size)))
    if transport:
        rate = random.choice([1, 5, 20, 60]) * size / max(problem.flows.sum(), 1)
        changes["transport_rate"] = float(rate)
        for name in ("collect_factor", "hub_factor", "backbone_factor", "distribute_factor"):
            if sometimes(0.5):
                changes[name] = float(random.choice([0, 0.2, 0.75, 2, 3]))
        if sometimes(0.3):
            changes["emission_factors"] = tuple(random.uniform(0, 2, 3))
            changes["carbon_price"] = float(rate * random.uniform(0, 2))
            changes["transport_rate"] *= sometimes(0.7)
    return problem.with_parameters(**changes)


def with_telling_deadline(problem, seed):
    """A deadline at a break point of the staircase, just short of one, or none."""
    random = np.random.default_rng([seed, 1])
    steps = Enumeration(problem).staircase()
    if not steps or random.random() < 0.1:
        return problem
    deadline = steps[random.integers(len(steps))][0] * random.choice([1, 1, 1.03, 0.9999])
    return problem.with_parameters(deadline=float(deadline))
