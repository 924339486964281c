"""What the headers of a list say of its columns, beyond the plain names of `vocabulary`."""

import re
from functools import lru_cache
from typing import Literal

from sahhsc_gui.files.importing.vocabulary import bare, list_field, words
from sahhsc_gui.model.problem import MATRICES

Topic = Literal["serial", "calendar", "attribute", "count", "amount", ""]

ENDS = ("origin", "destination")
_END_WORDS = {
    "origin": "origin|orig|org|from|source|src|start|sender|shipper|consignor|pickup|pick up|departure|dep|"
    "init|tail|loading|pol|von|absender|versand|quelle|origen|origine|depart|o",
    "destination": "destination|dest|dst|to|target|end|receiver|recipient|consignee|dropoff|drop off|"
    "delivery|arrival|arr|term|head|discharge|pod|nach|empfanger|empfang|ziel|destino|arrivee|d",
}
_PLACE = (
    "node|city|town|site|id|code|name|zone|depot|airport|location|port|station|terminal|hub|branch|plant|"
    "place|region|warehouse|facility|iata|taz|zip|plz|point|ort|stadt"
)
_AXES = {"lat": "lat|latitude", "lon": "lon|lng|long|longitude", "x": "x", "y": "y"}
_CALENDAR = (
    r"date|datum|fecha|timestamp|datetime|created|year|yr|fy|jahr|annee|month|monat|mois|week|wk|kw|woche|"
    r"quarter|qtr|period|day|tag|weekday|dow"
)
_SHIPMENT = r"order|shipment|consignment|tracking|awb|waybill|invoice|booking|parcel|package|auftrag|sendung"
_SERIAL = r"id|no|nr|num|number|ref|reference|key|index|seq|serial|barcode|nummer"
_ATTRIBUTE = (
    r"costs?|price|rate|charges?|fare|fee|revenue|tariff|zip|postcode|postal|plz|code|type|class|mode|status|"
    r"priority|category|group|level|days|unit|uom|share|percent|flag"
)
_NUMBERED = (
    r"customer|client|account|vendor|supplier|carrier|driver|route|tour|product|article|sku|commodity|"
    r"contract|batch|job|ticket|transaction|document|service|shift|wave|hour|scenario|version|phone|"
    r"po|bol|hawb|mawb|sscc|ean|gtin|upc|dock|gate|"
    r"kunde|konto|lieferant|fahrer|artikel|beleg|lieferschein|rechnung|schicht|stunde|"
    r"commande|facture|produit|semaine|jour|cliente|pedido|factura|producto|ano|mes|semana|dia|"
    r"ordine|anno|mese|klant|jaar|maand"
)
_DEPARTURES = (
    r"departures|flights|sailings|runs|movements|frequency|trips|journeys|voyages|rotations|tours|trucks|"
    r"vehicles|trains|fahrten|abfahrten|touren|vols|viajes|vuelos"
)
_CARGO = r"freight|cargo|mail|fracht|[tf]eus?|ffe|orders|consignments|deliveries|pieces|pcs|cartons|colli"


def _spaced(header: str) -> str:
    """`fromPORTCODE` and `lat1` are two words each."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|(?<=[^\W\d])(?=\d)", " ", header)
    return " ".join(words(re.sub(r"[(\[][^)\]]*[)\]]", " ", spaced)))


def _has(pattern: str, text: str) -> bool:
    return bool(re.search(rf"\b({pattern})\b", text))


@lru_cache(maxsize=4096)
def topic(header: str) -> Topic:
    """What a column is about, as far as that decides whether its numbers may be summed."""
    text = _spaced(header)
    if re.fullmatch(
        r"(no|nr|num|number|count|anzahl) .+|(\w+ )?(count|cnt)|anzahl|aantal|units|items|loads", text
    ):
        return "count"
    # Parcels per day are parcels, and tons_2017 are tons.
    is_rate = _has("per|pro|a", text) or (
        (list_field(header) in MATRICES or _is_for_a_period(header))
        and not _has("date|datetime|timestamp", text)
    )
    if _has(_CALENDAR, text) and not is_rate:
        return "calendar"
    if re.search(r"\b(order|ship|pick ?up|departure|dep|arrival|arr|scan|start|end) time$", text):
        return "calendar"
    if header.strip().endswith("#") or re.fullmatch(rf"{_SHIPMENT}|link|arc|edge|row|unnamed 0", text):
        return "serial"
    # A number alone may be how many, and so may the number of some plural.
    if re.fullmatch(r"(\w+s )?(n|no|num|number)|amount|total|sum|value", text):
        return "amount"
    if re.search(rf"\b({_SERIAL})$", text) or re.fullmatch(rf"({_SHIPMENT})s?({_SERIAL})", text):
        return "serial"
    return "attribute" if re.search(rf"\b({_ATTRIBUTE})( \d+)?$|^(is|has) ", text) else ""


def _is_for_a_period(header: str) -> bool:
    """Such as `t/day`, `Day total` or `Week 12`, but not `Month/Year`."""
    text = _spaced(header)
    amount, slash, _ = header.partition("/")
    return bool(
        (slash and not _has(_CALENDAR, _spaced(amount)))
        or _has(f"total|sum|average|avg|mean|peak|kg|t|lbs?|units|items|calls|{_CARGO}", text)
        or re.fullmatch(rf"({_CALENDAR}) \d+", text)
    )


def names_shipment(header: str) -> bool:
    """Such as `Order ID`: each row is then one consignment."""
    return topic(header) == "serial" and bool(re.match(_SHIPMENT, _spaced(header)))


def names_identifier(header: str) -> bool:
    """Such as `Order ID`. `Parcel` or `Passenger no` may as well say how many."""
    return "#" in header or bool(re.search(r"(id|ref|reference|key|barcode)$|tracking", _spaced(header)))


def names_numbered_thing(header: str) -> bool:
    """Such as `Customer`: whole numbers under it more likely say which one than how many."""
    return bool(re.fullmatch(_NUMBERED, _spaced(header)))


def names_cargo(header: str) -> bool:
    """A word for what is carried that may as well head its kind, such as Air: only the values can tell."""
    return topic(header) in ("", "count") and _has(_CARGO, _spaced(header))


def names_departures(header: str) -> bool:
    return _has(_DEPARTURES, _spaced(header))


def names_total(header: str) -> bool:
    return _has(r"total|tot|sum|cumulative|summe|gesamt\w*", _spaced(header))


def is_plain_end(header: str) -> bool:
    return list_field(header) in ENDS


def names_place(header: str) -> bool:
    return bool(re.search(_PLACE, _spaced(header)))


def _end_in(text: str) -> str | None:
    ends = [end for end, pattern in _END_WORDS.items() if re.search(rf"\b({pattern})({_PLACE})*\b", text)]
    return ends[0] if len(ends) == 1 else None


def twin_of(header: str) -> tuple[str, str] | None:
    """The stem and the end of a header that is one of a numbered two, such as `port1` or `City B`."""
    found = re.fullmatch(r"(?:(.+) )?([12ab])", _spaced(header))
    return (found[1] or "", ENDS[found[2] in "2b"]) if found else None


def _end_coordinate(header: str) -> str | None:
    text = _spaced(header)
    for axis, pattern in _AXES.items():
        if rest := re.fullmatch(rf"(.*?) ?(?:{pattern})" if len(axis) > 1 else rf"(.*) {axis}", text):
            end = _end_in(rest[1])
        elif rest := re.fullmatch(rf"(?:{pattern}) (.*)", text):
            end = _end_in(rest[1]) or (twin_of(rest[1]) or (None, None))[1]
        if rest and end:
            return f"{end}_{axis}"
    return None


@lru_cache(maxsize=4096)
def pair_field(header: str) -> str | None:
    """The field of a list that a header names, plainly or among other words."""
    field, about = list_field(header), topic(header)
    if field in ENDS:
        return field
    if coordinate := _end_coordinate(header):
        return coordinate
    if about == "calendar":
        return "date" if _has("date|datum|fecha|timestamp|datetime|day|tag", _spaced(header)) else None
    if field in MATRICES:
        return None if about == "serial" or (about == "attribute" and field == "flows") else field
    if about == "attribute" and not names_place(header):
        return None
    return _end_in(_spaced(header)) if len(bare(header)) < 40 and len(words(header)) <= 4 else None


def area_field(header: str) -> str | None:
    """A column that says where to look for a name."""
    name = bare(header).removesuffix("code").removesuffix("name")
    if name in ("country", "isocountry", "countryiso", "land", "pays", "pais", "paese", "ulke", "nation"):
        return "country"
    return "region" if name in ("state", "province", "bundesland") else None
