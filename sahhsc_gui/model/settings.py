"""The parameters as people read them."""

from sahhsc_gui.model.parameters import Parameters
from sahhsc_gui.model.wording import amount

_OF_THE_PAPER = {
    "deadline": "Deliver within (β)",
    "rule": "Time rule",
    "alpha_hub": "Hub-to-central time factor (α_H)",
    "alpha_central": "Central-to-central time factor (α_C)",
    "lambda1": "Central cost factor (λ1)",
    "lambda2": "Central capacity factor (λ2)",
    "capacitated": "Capacities apply",
    "speed": "Speed",
    "demand_factor": "Demand factor",
}
PARAMETER_TITLES = _OF_THE_PAPER | {
    "transport_rate": "Transport rate",
    "collect_factor": "Collection cost factor",
    "hub_factor": "Hub link cost factor",
    "backbone_factor": "Backbone cost factor",
    "distribute_factor": "Distribution cost factor",
    "hub_count": "Number of hubs",
    "central_count": "Number of central hubs",
    "levels": "Levels",
    "local_flows": "Local flows count",
    "hub_load": "A hub's load counts",
    "site_costs": "Site costs apply",
    "link_costs": "Link costs apply",
    "central_capacitated": "Central capacities apply",
    "detour_factor": "Detour factor",
    "emission_factors": "Emission factors (spokes, hub links, backbone)",
    "carbon_price": "Carbon price (per kg)",
    "survive": "Survive the loss of any hub",
    "outage_delay": "Deadline factor in an outage",
    "outage_overload": "Capacity factor in an outage",
}
"""Of every field of Parameters."""


def parameters_in_use(parameters: Parameters) -> list[str]:
    """Those worth listing: the paper's, and of the others those that are set or that have an effect."""
    defaults, shown = Parameters(), set(_OF_THE_PAPER)
    if parameters.transport_rate:
        shown |= {"collect_factor", "hub_factor", "backbone_factor", "distribute_factor"}
    if parameters.survive:
        shown |= {"outage_delay", "outage_overload"}
    return [n for n in PARAMETER_TITLES if n in shown or getattr(parameters, n) != getattr(defaults, n)]


def parameter_text(parameters: Parameters, name: str, time_unit: str) -> str:
    value = getattr(parameters, name)
    if value is None:
        return f"as {'α_H' if name == 'hub_factor' else 'α_C'}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if name == "hub_load":
        return "what is sent" if value == "sent" else "what is sent and received"
    if name == "emission_factors":
        return "; ".join(amount(factor, digits=6) for factor in value)
    if name in ("hub_count", "central_count"):
        return "any" if value.free else str(value.words)
    return value if isinstance(value, str) else amount(value, time_unit if name == "deadline" else "", 6)
