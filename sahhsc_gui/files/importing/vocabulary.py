"""The names that people give to tables, columns, parameters and units."""

import re
import unicodedata
from functools import lru_cache

from sahhsc_gui.model.problem import COLUMNS, Site


def _by_synonym(**synonyms: str) -> dict[str, str]:
    """Spaces do not count in a name, and earlier synonyms are the better ones."""
    return {
        word.replace(" ", "").replace("_", ""): meaning
        for meaning, words in synonyms.items()
        for word in (meaning, *words.split(", "))
    }


_NODE_FIELDS = _by_synonym(
    id="node id, node, code, node code, site id, city id, location id, depot id, hub id, site code, "
    "city code, location code, depot code, iata, iata code, icao, icao code, "
    "airport code, unlocode, locode, port code, identifier, key, node no, "
    "node number, no, nr, number, index",
    name="node name, city name, site name, location name, depot name, airport name, label, city, town, site, "
    "location, place, depot, airport, station, terminal, stadt, ort, standort, ville, ciudad, "
    "nom, nombre, il, sehir",
    lat="latitude, lat dd, breite, breitengrad, latitud, enlem",
    lon="longitude, long, lng, lon dd, lange, langengrad, longitud, boylam",
    x="x coord, x coordinate, coord x, coordinate x, pos x, x pos, easting, east",
    y="y coord, y coordinate, coord y, coordinate y, pos y, y pos, northing, north",
    hub_cost="hub costs, fixed hub cost, hub fixed cost, fixed cost, fixed costs, opening cost, "
    "hub opening cost, setup cost, hub setup cost, installation cost, cost, costs, fh, fcost, "
    "fixkosten, kosten, cout, cout fixe, coste, costo, maliyet",
    central_cost="central costs, central hub cost, fixed central cost, central fixed cost, "
    "fixed central hub cost, central hub fixed cost, central opening cost, fc",
    hub_capacity="capacity, hub cap, cap, capacities, max throughput, max capacity, gamma h, γh, "
    "kapazitat, capacite, capacidad, kapasite",
    central_capacity="central hub capacity, central cap, gamma c, γc",
    ready_time="ready, ready at, release time, start time, preparation time, prep time",
    hub="hub site, hub candidate, candidate hub, can be hub, may be hub, hub allowed, hub status, candidate",
    central="central hub, central site, central candidate, central hub candidate, can be central, "
    "may be central, central allowed, central status",
)
_END = r"(node|city|site|id|code|name|zone|depot|airport|location)*"
_ENDS = (
    ("origin", re.compile(rf"(origin|orig|from|source|src|start|sender|von|o|i){_END}|node(a|1|from)")),
    (
        "destination",
        re.compile(rf"(destination|dest|dst|to|target|end|receiver|nach|d|j){_END}|node(b|2|to)"),
    ),
)
_ROLES = (
    ("parameters", r"param(eter)?s?|settings?"),
    ("central_link_costs", r"(central|backbone).* links? costs?|backbone costs?"),
    ("link_costs", r"links? ?costs?"),
    ("routing_costs", r"(routing|unit|transport|transportation|shipping) ?costs?"),
    ("central_cost", r"central.* costs?"),
    ("hub_cost", r"(hub|fix|fixed|opening|setup) ?costs?"),
    ("central_capacity", r"central.* capacit(y|ies)"),
    ("hub_capacity", r"capacit(y|ies)|^(hub )?caps?"),
    ("ready_time", r"(ready|release) ?times?"),
    ("times", r"(travel|drive|transit)?times?|durations?|fahrzeit(en)?|zeit(en)?"),
    ("distances", r"distances?|dist|length|mileage|entfernung(en)?"),
    (
        "flows",
        r"flows?|demands?|traffic|volumes?|parcels|packages|shipments|passengers|pax|trips|quantity|qty|"
        r"tonnage|tonnes|tons|pallets|weight|mengen?|sendungen",
    ),
    ("times", r"minutes|mins?|hours|hrs"),
    ("distances", r"km|miles|kilomet(er|re)s"),
    (
        "nodes",
        r"nodes?|cities|towns|ports|sites|locations|places|depots|airports|stations|points|coord(inate)?s",
    ),
)
PARAMETERS = _by_synonym(
    deadline="beta, β, deliver within, delivery bound, time bound, delivery deadline, max delivery time",
    alpha_hub="alpha h, αh, hub to central time factor",
    alpha_central="alpha c, αc, central to central time factor",
    lambda1="λ1, central cost factor",
    lambda2="λ2, central capacity factor",
    rule="time rule, deadline rule",
    capacitated="capacities, use capacities",
    speed="velocity, average speed",
    demand_factor="demand",
    transport_rate="transport cost rate",
    collect_factor="collection factor",
    hub_factor="hub link factor",
    backbone_factor="transfer factor",
    distribute_factor="distribution factor",
    hub_count="hubs, number of hubs",
    central_count="central hubs, number of central hubs",
    levels="number of levels",
    local_flows="local flows",
    hub_load="hub load",
    site_costs="site costs",
    link_costs="link costs",
    central_capacitated="central capacities",
    detour_factor="detour",
    spoke_emissions="spoke emission factor",
    hub_link_emissions="hub link emission factor",
    backbone_emissions="backbone emission factor",
    carbon_price="co2 price",
    survive="survive outages",
    outage_delay="outage delay",
    outage_overload="outage overload",
    unit_weight="unit weight",
    speed_assumed="speed assumed",
    made_up="made up",
    space="space",
    time_unit="time units",
    distance_unit="distance units",
    flow_unit="flow units",
    cost_unit="cost units, currency",
    title="project",
    notes="notes",
)
YES, NO = ("true", "yes", "y", "on", "1"), ("false", "no", "n", "off", "0")
MISSING = ("null", "\\n", "none", "na", "n/a", "n.a.", "<na>", "(null)", "nil")
"""What databases and statistics programs write for an empty cell."""
SITE_WORDS: dict[str, Site] = {
    **dict.fromkeys(("", "may", "candidate", "optional", "allowed", "x", *YES), "may"),
    **dict.fromkeys(("must", "always", "fixed", "forced", "required"), "must"),
    **dict.fromkeys(("never", "forbidden", "excluded", *NO), "never"),
}
SECONDS = {"s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}
METRES = {"m": 1.0, "km": 1000.0, "mi": 1609.344}
UNITS = _by_synonym(
    s="sec, secs, seconds",
    min="mins, minute, minutes",
    h="hr, hrs, hour, hours",
    d="day, days",
    m="metres, meters",
    km="kms, kilometres, kilometers",
    mi="mile, miles",
)
CURRENCY = (
    r"(?:US|R|C|A)?\$|[€£¥₺₹₽₩﷼]|EUR|USD|GBP|CHF|TRY|TL|JPY|CNY|INR|IRR|AUD|CAD|SEK|NOK|DKK|PLN|zł|Kč|kr"
)
_FLOW_UNIT = (
    r"(?i)/|\b(per|t|kg|tons?|tonnes|teu|parcels|packages|pallets|items|pieces|pax|passengers|[mg]bps)\b"
)
_FLOW_RATE = re.compile(
    r"(?i)(parcels|packages|pallets|shipments|passengers|trips|tonnes|tons|kg|teu)[ _(]*(?:per|/)[ _]*"
    r"(hour|day|week|month|year)\)?"
)
_LOGS = "orders|order list|consignments|deliveries|shipment|bookings|waybills|freight|cargo|auftrage"
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")


def words(text: str) -> list[str]:
    """In lower case and without accents; `hubCost` is two words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text[:200])
    plain = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", plain.casefold())


def bare(header: str) -> str:
    """A header without its case, punctuation and unit."""
    parts = words(_BRACKETS.sub(" ", header))
    fillers = ("in", "deg", "degrees", "per", "kg", "t", "parcels", "hmm")
    while len(parts) > 1 and (parts[-1] in fillers or _is_unit(parts[-1])) and parts[0] not in _SYMBOLS:
        parts.pop()
    return "".join(parts)


_SYMBOLS = ("alpha", "gamma", "α", "γ", "f", "i")


def _is_unit(word: str) -> bool:
    return word in UNITS or bool(re.fullmatch(CURRENCY, word.upper()))


@lru_cache(maxsize=4096)
def node_field(header: str) -> str | None:
    if field := "id" if header == "#" else _NODE_FIELDS.get(bare(header)):
        return field
    parts = words(header)
    if len(parts) > 4:
        return None
    role = role_named(header)
    degrees = [
        field for word in parts if (field := _NODE_FIELDS.get(word)) in ("lat", "lon") and word != "long"
    ]
    return role if role in COLUMNS else degrees[0] if len(degrees) == 1 else None


def synonym_rank(header: str) -> int:
    ranks = list(_NODE_FIELDS)
    return ranks.index(bare(header)) if bare(header) in ranks else len(ranks)


@lru_cache(maxsize=4096)
def list_field(header: str) -> str | None:
    name = bare(header)
    return next((end for end, pattern in _ENDS if pattern.fullmatch(name)), None) or role_named(header)


def role_named(text: str) -> str | None:
    """The table that a sheet's name, a title or a header speaks of."""
    return next(iter(roles_named(text)), None)


@lru_cache(maxsize=4096)
def roles_named(text: str) -> tuple[str, ...]:
    """All that it speaks of, the surest first."""
    spaced = " ".join(re.sub(r"\d+$", "", word) for word in words(text))
    return tuple(dict.fromkeys(role for role, pattern in _ROLES if re.search(rf"\b({pattern})\b", spaced)))


def vague_role(name: str) -> tuple[str, ...]:
    """What a table of this name holds if its headers do not tell."""
    spaced = " ".join(words(name))
    is_priced = re.search(r"\b(costs?|rates?|prices?|tariffs?)\b", spaced)
    if re.search(r"\bo ?d\b", spaced) or (re.search(rf"\b({_LOGS})\b", spaced) and not is_priced):
        return ("flows",)
    return ("times",) if re.search(r"\broads?\b", spaced) else ()


def is_corner(text: str) -> bool:
    """Such as `id` or `from / to`, where the labels of a matrix meet."""
    return bool(
        node_field(text) in ("id", "name")
        or (len(text) > 1 and list_field(text))
        or re.search(r"[/\\]", text)
    )


@lru_cache(maxsize=8192)
def is_total(text: str) -> bool:
    pattern = (
        r"(grand |row |column |col )?(totals?|sums?|all|average|summe|gesamt|toplam|subtotal|σ)"
        r"( (in|out|sent|received|flows?|demand|inbound|outbound))?"
    )
    return bool(re.fullmatch(pattern, " ".join(words(text))))


def is_remark(text: str) -> bool:
    return bool(
        re.match(r"(?i)```|(#|\*|//)\s*[^\W\d]|(source|notes?|generated|exported)\b[: ]|(\S+ ){4}", text)
    )


def unit_named(role: str, header: str) -> str:
    """The unit in a header such as `Travel time (min)` or `distance_km`; empty if there is none."""
    if role in ("times", "ready_time", "deadline", "distances"):
        scale = METRES if role == "distances" else SECONDS
        parts = words(re.sub(r"(?i)hh?:mm(:ss)?|'s\b|\bo.d\b", " ", header))
        # A single letter is a unit only at the end, and is no unit on its own.
        found = [UNITS.get(word) for n, word in enumerate(parts, 1) if len(word) > 1 or 1 < n == len(parts)]
        return next((unit for unit in reversed(found) if unit in scale), "")
    if "cost" in role:
        currency = re.search(rf"(?<![^\W_])({CURRENCY})(?![^\W_])", header)
        return currency[1] if currency else ""
    if role == "flows" and (rate := _FLOW_RATE.fullmatch(header.strip())):
        return f"{rate[1]}/{rate[2]}".lower()
    bracketed = _BRACKETS.search(header)
    is_unit = role == "flows" and bracketed and re.search(_FLOW_UNIT, bracketed[1])
    return bracketed[1].strip() if bracketed and is_unit else ""
