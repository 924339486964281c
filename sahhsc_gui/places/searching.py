"""Towns to choose from: by the start of a name, by a name that is nearly right, or by a position."""

import difflib
from collections.abc import Collection
from itertools import islice

import numpy as np

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.distances import EARTH_RADIUS_KM
from sahhsc_gui.model.wording import amount
from sahhsc_gui.places.spelling import folded, short_form, spellings
from sahhsc_gui.places.towns import ALL, LARGE, Town, gazetteer, is_read, large_towns

_MOST_SCANNED = 400
_MOST_COMPARED = 20_000


def kilometres(positions: Floats, position: Floats | tuple[float, float]) -> Floats:
    """From each row of longitude and latitude to one position."""
    (lons, lats), (lon, lat) = np.radians(positions).T, np.radians(position)
    haversines = np.sin((lats - lat) / 2) ** 2 + np.cos(lats) * np.cos(lat) * np.sin((lons - lon) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversines, 1)))


def nearest_town(position: tuple[float, float], *, slack_km: float = 0.0) -> tuple[Town, float]:
    """The town of over 15,000 people nearest to a longitude and latitude, and its distance in km.

    Of those within `slack_km` it is the largest: a click on Berlin does not mean one of its districts.
    """
    towns = large_towns()
    distances = kilometres(towns.positions, position)
    number = int(np.argmax(distances <= max(slack_km, distances.min())))
    return towns.town(number), float(distances[number])


def describe(town: Town) -> str:
    """Enough to tell it from its namesakes: 'Halle, Germany, near Bielefeld (21,393 people)'."""
    text = town.label
    if town.country != "US" and town.population < 100_000:
        larger, distance = nearest_town(town.position, slack_km=40)
        if larger.population > town.population and distance < 100:
            text += f", near {larger.name}"
    return f"{text} ({amount(town.population)} people)" if town.population else text


def search(text: str, *, most: int = 8, around: Floats | None = None, small_towns: bool = True) -> list[Town]:
    """Towns with a name that starts as `text` does. After a comma, `text` may start a country or state.

    Large towns come first, whole names, and towns near the positions `around`.
    """
    name, _, area = text.partition(",")
    towns, keys = gazetteer(ALL if small_towns else LARGE), spellings(name)
    whole = {number for key in keys for number in towns.called(key)}
    started = {number for key in keys for number in islice(towns.starting_with(key), _MOST_SCANNED)}
    found = {number: towns.town(number) for number in sorted(whole | started)}

    def interest(number: int) -> float:
        town = found[number]
        # Of a large city's hundred other names, one starts with almost anything.
        weight = 1.0 if folded(town.name).startswith(tuple(keys)) else 0.02
        if around is not None and len(around) and kilometres(around, town.position).min() < 300:
            weight *= 30
        return (town.population + 1) * weight * (30 if number in whole and len(name) > 2 else 1)

    wanted = [number for number, town in found.items() if _may_lie_in(town, folded(area))]
    return [found[number] for number in sorted(wanted, key=interest, reverse=True)[:most]]


def name_as_typed(town: Town, text: str) -> str:
    """`text` if it is another whole name of the town, as 'München' is of Munich; else the town's own."""
    towns, key = gazetteer(ALL if is_read(ALL) else LARGE), folded(text)
    # A short other name is a code, or the start of the name by chance.
    is_other = len(key) > 3 and not folded(town.name).startswith(key)
    if is_other and town in map(towns.town, towns.called(key)):
        return text.title() if text.islower() else text
    return town.name


def _may_lie_in(town: Town, start: str) -> bool:
    if not start:
        return True
    areas = [town.country, town.region, *town.label.split(", ")[1:]]
    return any(folded(area).startswith(start) for area in areas)


def similar(name: str, countries: Collection[str] = (), *, most: int = 5) -> list[Town]:
    """What a misspelt name, or one with more words such as 'Depot Kassel', may have meant."""
    towns, key = gazetteer(ALL), folded(name)
    allowed = np.isin(towns.countries, list(countries)) if countries else np.ones(len(towns.names), bool)
    numbers = np.flatnonzero(allowed)[:_MOST_COMPARED].tolist()
    keys = folded("\n".join(short_form(towns.names[number]) for number in numbers)).split("\n")
    largest = dict(zip(reversed(keys), reversed(numbers), strict=True))
    close = [largest[each] for each in difflib.get_close_matches(key, largest, most, 0.75)]
    words = [folded(word) for word in name.replace("-", " ").replace("/", " ").split()]
    inside = sorted(largest[word] for word in words if len(word) > 2 and word in largest)
    return [towns.town(number) for number in dict.fromkeys([*inside, *close])][:most]
