"""The cost and emissions of a network as people read them, the same in the window and in the exports."""

from dataclasses import dataclass

from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.parameters import LegKind
from sahhsc_gui.model.wording import amount, counted

LEG_NAMES: dict[LegKind, str] = {
    "collect": "Collection",
    "hub": "Hub link",
    "backbone": "Backbone",
    "distribute": "Distribution",
}


@dataclass(frozen=True)
class Part:
    name: str
    cost: float
    details: tuple[tuple[str, float], ...] = ()


def cost_parts(figures: Evaluation) -> list[Part]:
    """Sites and links, then transport and carbon where they are counted."""
    cost, parameters = figures.cost, figures.problem.parameters
    hubs, centrals = len(figures.network.hubs), len(figures.network.central_hubs)
    others, backbone = hubs - centrals, centrals * (centrals - 1) // 2
    sites = Part(f"Sites: {counted(hubs, 'hub')}", cost.hubs + cost.central_hubs)
    links = Part(f"Links: {amount(others + backbone)}", cost.hub_links + cost.central_links)
    if others:
        kinds = (
            (counted(centrals, "central hub"), cost.central_hubs),
            (counted(others, "other hub"), cost.hubs),
        )
        sites = Part(f"{sites.name}, {centrals} central", sites.cost, kinds)
    elif hubs > 1 and parameters.levels == 3:
        sites = Part(f"{sites.name}, all central", sites.cost)
    if others and backbone:
        kinds = (
            (counted(backbone, "backbone link"), cost.central_links),
            (counted(others, "hub link"), cost.hub_links),
        )
        links = Part(links.name, links.cost, kinds)
    parts = [sites, links]
    if parameters.transport_rate:
        legs = tuple((LEG_NAMES[leg], each) for leg, each in figures.transport_by_leg.items() if each)
        parts.append(Part("Transport", cost.transport, legs))
    if parameters.carbon_price and parameters.counts_emissions:
        parts.append(Part("Carbon", cost.carbon))
    return parts


def emissions_text(kilograms: float, unit: str) -> str:
    """In tonnes where there is one or more. `unit` is that of the kilograms."""
    if kilograms >= 1000:
        return amount(kilograms / 1000, unit.replace("kg", "t", 1), 3)
    return amount(kilograms, unit, 3)
