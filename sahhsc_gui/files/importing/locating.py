"""Coordinates for nodes that have only names. Nothing is placed on a silent guess."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.node_list import folded
from sahhsc_gui.files.importing.settings import Ambiguity, Answer
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import counted, listing
from sahhsc_gui.places import CREDIT, Match, Query, Town, country_name, describe, locate_all

Position = tuple[float, float]
"""Longitude and latitude."""

_MOST_OFFERED = 8
_POSITION = re.compile(r"\s*(-?\d+(?:\.\d+)?)\s*[,; ]\s*(-?\d+(?:\.\d+)?)\s*")


def has_place_names(labels: Sequence[str]) -> bool:
    """Whether a lookup is worth its seconds: codes such as A, i12 or 7 name no town."""
    return 2 * sum(
        bool(re.search(r"[^\W\d_]{3}|[^\x00-\u2e7f]", x)) and not re.search(r"\d", x) for x in labels
    ) > len(labels)


def node_titles(problem: Problem) -> list[str]:
    return [name or node for name, node in zip(problem.names, problem.ids, strict=True)]


def located(problem: Problem, place: str, context: Context) -> Problem:
    """The problem on the globe; as it was, if nobody asked for that and its names are not those of towns."""
    settings, titles = context.settings, node_titles(problem)
    if not settings.asks_for_places and not has_place_names(titles):
        return problem
    context.progress("Looking up the places", 0)
    answers = _answers(problem, settings.places)
    fixed = {node: found for node, text in answers.items() if (found := _position(titles[node], text))}
    queries = {
        node: Query(answers[node])
        if node in answers
        else Query(title, *context.areas.get(problem.ids[node], ()))
        for node, title in enumerate(titles)
        if node not in fixed
    }
    matches = dict(zip(queries, locate_all(queries.values(), settings.country or ""), strict=True))
    if (
        not settings.asks_for_places
        and 2 * sum(m.status == "unknown" for m in matches.values()) > problem.size
    ):
        return problem
    towns = {node: match.town for node, match in matches.items() if match.town}
    positions = {**fixed, **{node: town.position for node, town in towns.items()}}
    context.places = [(titles[node], positions[node]) for node in sorted(positions)]
    if open_nodes := [node for node in matches if node not in towns]:
        raise _question(place, problem, open_nodes, matches[open_nodes[0]], context)
    _tell(matches, titles, context)
    points = np.array([positions[node] for node in range(problem.size)])
    problem = replace(problem, positions=points, space="geographic", names=tuple(titles))
    if context.aliases is not None and problem.given.keys() <= {"flows"}:
        problem = _merged(problem, {n: town for n, town in towns.items() if n not in answers}, context)
    spots: dict[Position, list[str]] = {}
    for name, position in zip(problem.names, problem.positions.tolist(), strict=True):
        spots.setdefault(tuple(position), []).append(repr(name))
    context.assumptions += [
        f"{listing(names)} lie at one place, and stay {len(names)} nodes."
        for names in spots.values()
        if len(names) > 1
    ]
    return problem


def _tell(matches: Mapping[int, Match], titles: Sequence[str], context: Context) -> None:
    towns = {node: match.town for node, match in matches.items() if match.town}
    if towns:
        countries = listing(list(dict.fromkeys(country_name(town.country) for town in towns.values())))
        context.assumptions.append(f"{counted(len(towns), 'place')} found by name, in {countries}. {CREDIT}.")
    for node, town in towns.items():
        if rivals := matches[node].passed_over:
            others = listing(
                [describe(rival) if rival.name == town.name else rival.name for rival in rivals], 3
            )
            taken = describe(town) if town.name in {rival.name for rival in rivals} else town.name
            context.assumptions.append(f"{titles[node]!r} is taken for {taken}, and not for {others}.")


def _merged(problem: Problem, towns: Mapping[int, Town], context: Context) -> Problem:
    """A log may write Köln in one row and Cologne in the next."""
    firsts: dict[Town, int] = {}
    into = np.array([firsts.setdefault(towns[n], n) if n in towns else n for n in range(problem.size)])
    kept, numbers = np.unique(into, return_inverse=True)
    if len(kept) == problem.size:
        return problem
    context.aliases = {
        problem.ids[node]: problem.ids[into[node]] for node in np.setdiff1d(range(problem.size), kept)
    }
    context.assumptions += [
        f"{alias!r} is the same town as {node!r}." for alias, node in context.aliases.items()
    ]
    flows = np.zeros((len(kept), len(kept)))
    np.add.at(flows, np.ix_(numbers, numbers), np.nan_to_num(problem.given_values("flows")))
    ids = tuple(problem.ids[node] for node in kept)
    given = {"flows": flows} if problem.given else {}
    return replace(
        problem,
        ids=ids,
        names=ids,
        positions=problem.positions[kept],
        given=given,
        hub_sites=(),
        central_sites=(),
    )


def _answers(problem: Problem, places: Mapping[str, str]) -> dict[int, str]:
    """By the node."""
    titles = node_titles(problem)
    answers: dict[int, str] = {}
    for name, text in places.items():
        called = [n for n, title in enumerate(titles) if folded(title) == folded(name)]
        if not (nodes := [problem.index[name]] if name in problem.index else called):
            raise InputError(f"--place: there is no node {name!r}.")
        answers |= dict.fromkeys(nodes, str(text))
    return answers


def _position(title: str, text: str) -> Position | None:
    if not (found := _POSITION.fullmatch(text)):
        return None
    latitude, longitude = float(found[1]), float(found[2])
    if abs(latitude) > 90 or abs(longitude) > 360:
        raise InputError(f"The place of {title!r}: {text!r} is no latitude and longitude, in that order.")
    return longitude, latitude


def _question(
    place: str, problem: Problem, open_nodes: list[int], match: Match, context: Context
) -> Ambiguity:
    titles, (node, *later) = node_titles(problem), open_nodes
    key = (
        titles[node]
        if titles.count(titles[node]) == 1 and titles[node] not in {*problem.ids} - {problem.ids[node]}
        else problem.ids[node]
    )
    towns = match.candidates[:_MOST_OFFERED]
    context.candidates = [(town.label, town.position) for town in towns]
    name = repr(match.query.name)
    within = (
        f" in {country_name(country.upper())}"
        if (country := match.query.country or context.settings.country)
        else ""
    )
    if match.status == "doubtful":
        doubt = (
            f"{name} could be several places. Which is it?" if len(towns) > 1 else f"is {name} this place?"
        )
    else:
        doubt = f"no town{within} is called {name}." + (" Is it one of these?" if towns else "")
    others = f" Also in doubt: {listing([repr(titles[n]) for n in later])}." if later else ""
    return Ambiguity(
        f"{place}: {doubt}{others}",
        [Answer(describe(town), "place", f"{town.latitude},{town.longitude}", key) for town in towns],
        typed=Answer("Another name for it, or its latitude and longitude", "place", "NAME|LAT,LON", key),
    )
