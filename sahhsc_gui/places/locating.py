"""Which town a name means. Each town of that name gets a weight, and one must far outweigh the rest."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from sahhsc_gui.model.distances import great_circle_distances
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.places.countries import country_code, state_code
from sahhsc_gui.places.searching import kilometres, nearest_town, similar
from sahhsc_gui.places.spelling import folded, short_form, spellings, without_umlauts
from sahhsc_gui.places.towns import ALL, LARGE, Town, gazetteer

# A town weighs its population, times these.
_BY_OTHER_NAME = 0.2
"""Other names include former ones and nicknames: Washington, Indiana, was once Liverpool."""
_ACROSS_THE_BORDER, _FAR_AWAY = 0.2, 0.01
"""From the rest of the list."""
_UNLIKELY_RIVAL = 0.25
"""A district of a city, or a smaller town of the same country that only once had the name."""
_LEAST_POPULATION = 500
"""GeoNames gives 0 where it has no figure."""

_VILLAGE, _CITY = 5_000, 50_000
_LEAD_OVER_CITY, _LEAD_OVER_TOWN = 10, 5
"""How many times its heaviest namesake a town must weigh. So Cleveland is in Ohio, but Portland is asked."""
_SAME_PLACE_KM = 10
"""Namesakes this close, such as the two Kansas Cities, are one place on a map of hubs."""
_MOST_CANDIDATES = 12


@dataclass(frozen=True)
class Query:
    name: str
    """It may end in a country or a state of the USA: 'Paris, France', 'Springfield IL'."""
    country: str = ""
    """A code or a name."""
    region: str = ""


@dataclass(frozen=True)
class Match:
    query: Query
    town: Town | None
    """None unless the match is sure."""
    namesakes: tuple[Town, ...] = ()
    """The towns of that name, the likeliest first."""
    passed_over: tuple[Town, ...] = ()
    """Of a sure match: namesakes of over 15,000 people in the same country, which the user should hear of."""
    likely_countries: tuple[str, ...] = field(default=(), repr=False)

    @property
    def status(self) -> Literal["sure", "doubtful", "unknown"]:
        return "sure" if self.town else "doubtful" if self.namesakes else "unknown"

    @cached_property
    def candidates(self) -> tuple[Town, ...]:
        """What to offer. For an unknown name these have a similar one, and take a while to find."""
        return self.namesakes or tuple(similar(self.query.name, self.likely_countries))


@dataclass(frozen=True)
class _Namesakes:
    weights: dict[Town, float]
    confined: bool = False
    """The query said where to look."""
    unchecked: bool = False
    """The query said more than we can check, such as a province, which may single out a smaller town."""
    loose: bool = False
    """They fit only in part, so none is sure."""

    def is_own_name(self, town: Town) -> bool:
        return self.weights[town] >= max(town.population, _LEAST_POPULATION)


class _Surroundings:
    """Where the sure names of a list lie. A list of Spanish towns means the Spanish Valencia."""

    def __init__(self, towns: Sequence[Town]) -> None:
        self._towns = list(dict.fromkeys(towns))[:500]
        self._positions = np.array([town.position for town in self._towns]).reshape(-1, 2)
        self.countries = Counter(town.country for town in self._towns)
        self._home, self._reach_km = "", np.inf
        if len(self._towns) >= 3:
            country, count = self.countries.most_common(1)[0]
            self._home = country if count >= 0.75 * len(self._towns) else ""
            gaps = np.sort(great_circle_distances(self._positions), axis=1)[:, 1]
            self._reach_km = max(500.0, 3 * float(np.median(gaps)))

    def factor(self, town: Town) -> float:
        if town.country == self._home or len(self._towns) < 3:
            return 1.0
        distances = kilometres(self._positions, town.position)
        # A town is no company for itself.
        if distances[distances > 0].min(initial=np.inf) > self._reach_km:
            return _FAR_AWAY
        return _ACROSS_THE_BORDER if self._home else 1.0


def locate(name: str, country: str = "", region: str = "") -> Match:
    return locate_all([Query(name, country, region)])[0]


def locate_all(queries: Iterable[Query | str], country: str = "") -> list[Match]:
    """One match for each query. Ask for a whole list at once, as its sure names help with the others.

    `country` is for the queries that name none.
    """
    if country and not country_code(country):
        raise InputError(f"'{country}' is no country. Give its ISO 3166 code, such as DE or US.")
    asked = [Query(query) if isinstance(query, str) else query for query in queries]
    found = {query: _namesakes(replace(query, country=query.country or country)) for query in set(asked)}
    alone = _Surroundings([])
    around = _Surroundings([town for query in asked if (town := _judge(query, found[query], alone).town)])
    matches = {query: _judge(query, namesakes, around) for query, namesakes in found.items()}

    def likely_countries(query: Query) -> tuple[str, ...]:
        code = country_code(query.country or country)
        return (code,) if code else tuple(around.countries) if around.countries.total() >= 3 else ()

    return [replace(matches[query], likely_countries=likely_countries(query)) for query in asked]


def _judge(query: Query, found: _Namesakes, around: _Surroundings) -> Match:
    factors = {town: 1.0 if found.confined else around.factor(town) for town in found.weights}
    weights = {town: weight * factors[town] for town, weight in found.weights.items()}
    ranked = sorted(weights, key=weights.__getitem__, reverse=True)
    doubtful = Match(query, None, tuple(ranked[:_MOST_CANDIDATES]))
    if not ranked or found.loose:
        return doubtful
    best = ranked[0]
    distances = kilometres(np.array([town.position for town in ranked]), best.position)
    rivals = [town for town, distance in zip(ranked, distances, strict=True) if distance > _SAME_PLACE_KM]
    near = [town for town in rivals if factors[town] > _FAR_AWAY and found.is_own_name(town)]
    # Nearly any slip of the pen is a village somewhere.
    if factors[best] == _FAR_AWAY and (near or found.weights[best] < 2 * _CITY):
        return doubtful
    # Tijuana was once Zaragoza, but a town that is Zaragoza today has the better claim.
    if not found.is_own_name(best) and any(town.population >= LARGE for town in near):
        return doubtful
    for rival in rivals:
        needed = weights[rival] * (_LEAD_OVER_CITY if rival.population >= _CITY else _LEAD_OVER_TOWN)
        if needed > weights[best] and _is_unlikely(rival, best, found):
            needed *= _UNLIKELY_RIVAL
        if needed > weights[best] or (found.unchecked and weights[rival] >= _VILLAGE):
            return doubtful
    notable = tuple(town for town in near if town.population >= LARGE and town.country == best.country)
    return replace(doubtful, town=best, passed_over=notable)


def _is_unlikely(rival: Town, best: Town, found: _Namesakes) -> bool:
    if rival.population >= best.population:
        return False
    if rival.country == best.country and found.is_own_name(best) and not found.is_own_name(rival):
        return True
    city, distance = nearest_town(rival.position, slack_km=_SAME_PLACE_KM)
    return distance <= _SAME_PLACE_KM and city.population > 10 * max(rival.population, _CITY)


def _namesakes(query: Query) -> _Namesakes:
    name, areas = query.name.strip(), [query.region] if query.region.strip() else []
    weights = _weights(name)
    if not weights:
        name, added = _split(name)
        weights, areas = _weights(name), [*areas, *added]
    # Three capitals may be an airport, or a depot's code: 'HAM' may be Hamburg, or Hamm.
    is_code = len(name) <= 3 and name.isascii() and name.isupper()
    loose = not any(map(str.isalpha, name)) or (is_code and not _has_own_name(name, weights))
    tests = [(country_code(area), state_code(area)) for area in areas]
    if code := country_code(query.country):
        # A province's letters may spell a country, as BY does for Bavaria.
        tests = [(code, None), *((None, state if code == "US" else None) for _, state in tests)]
    known = [test for test in tests if any(test)]
    inside = {
        town: weight for town, weight in weights.items() if all(_lies_in(town, *test) for test in known)
    }
    unchecked = len(known) < len(tests) or bool(query.country.strip() and not code)
    if code and not inside:
        return _Namesakes({})
    return _Namesakes(inside or weights, bool(known), unchecked, loose or not inside)


def _lies_in(town: Town, country: str | None, state: str | None) -> bool:
    return town.country == country or (town.country == "US" and town.region == state)


def _has_own_name(name: str, towns: Iterable[Town]) -> bool:
    return any(folded(town.name) == folded(name) and town.population >= _CITY for town in towns)


def _split(text: str) -> tuple[str, list[str]]:
    """'Springfield, IL', 'Springfield (IL)' and 'Springfield IL' as a name and its areas."""
    name, *areas = (part.strip() for part in re.split(r"[,()]", text))
    if areas:
        return name, [area for area in areas if area]
    words = text.split()
    for cut in range(1, len(words)):
        area = " ".join(words[cut:])
        if country_code(area) or state_code(area):
            return " ".join(words[:cut]), [area]
    return text, []


def _weights(name: str) -> dict[Town, float]:
    towns = gazetteer(ALL)
    weights: dict[Town, float] = {}
    keys, keys_with_umlauts = spellings(name), spellings(without_umlauts(name))
    for key in sorted(keys | keys_with_umlauts):
        for town in map(towns.town, towns.called(key)):
            is_own = key in (folded(town.name), folded(short_form(town.name)))
            if key in keys or (is_own and not set("äöüø").isdisjoint(town.name.lower())):
                weight = max(town.population, _LEAST_POPULATION) * (1 if is_own else _BY_OTHER_NAME)
                weights[town] = max(weight, weights.get(town, 0))
    return weights
