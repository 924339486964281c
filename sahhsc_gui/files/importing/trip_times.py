"""Times beside flows. Traffic statistics give the time of all a month's trips, where we need that of one."""

import numpy as np

from sahhsc_gui.files.importing.blocks import Block, read_numbers
from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.headers import names_departures, names_total, topic
from sahhsc_gui.files.importing.records import Records
from sahhsc_gui.files.importing.settings import NO_COLUMN, Ambiguity, Answer
from sahhsc_gui.files.importing.sheet import quoted
from sahhsc_gui.files.importing.vocabulary import role_named
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.errors import InputError

_CLOSE_CORRELATION = 0.7
_FAR_APART = 1.5
"""Trips between the same two places seldom differ by this factor."""


def trip_times(numbers: dict[str, Floats], ends: Ints, records: Records, context: Context) -> Floats:
    """The time of one trip for each row, from the list's columns by role."""
    times, header = numbers["times"], records.header
    pairs = np.unique(ends @ [ends.max(initial=0) + 1, 1], return_inverse=True)[1]
    if "departures" in records.fields:
        trips = _column(records, records.fields["departures"], context)
        counts = (trips > 0) & ~np.isnan(times)
        totals, sums = (np.bincount(pairs, np.where(counts, x, 0)) for x in (times, trips))
        context.note(records.sheet, "Each pair's time is its total, divided by its departures.")
        return np.divide(totals, sums, out=np.full(len(sums), np.nan), where=sums > 0)[pairs]
    if "times" in header.chosen:
        return times
    columns = records.sheet.columns.tolist()
    departures = [
        c for c in columns if _may_count_trips(records, c) and _are_totals(numbers, records, c, context)
    ]
    is_by_period = "flows" in numbers and any(topic(header.text(column)) == "calendar" for column in columns)
    if departures or (is_by_period and _differ_widely(times, pairs)):
        raise _question(records, departures, has_distances="distances" in numbers, context=context)
    return times


def _may_count_trips(records: Records, column: int) -> bool:
    """Trips that are the flows are demand, unless the times say that they are totals."""
    text = records.header.text
    is_demand = column == records.fields.get("flows") and role_named(text(column)) == "flows"
    return names_departures(text(column)) and (not is_demand or names_total(text(records.fields["times"])))


def _column(records: Records, column: int, context: Context) -> Floats:
    return read_numbers(records.sheet, [Block("departures", records.rows, np.array([column]))], context)[
        0
    ].ravel()


def _are_totals(numbers: dict[str, Floats], records: Records, column: int, context: Context) -> bool:
    """Whether the times grow with the number of trips in this column."""
    try:
        trips = _column(records, column, context)
    except InputError:
        return False
    times = (
        numbers["times"] / np.where(numbers["distances"] > 0, numbers["distances"], np.nan)
        if "distances" in numbers
        else numbers["times"]
    )
    known = (times > 0) & (trips > 0)
    times, trips = np.log(times[known]), np.log(trips[known])
    if len(times) < 2 or not np.ptp(trips) or not np.ptp(times):
        return False
    # Dividing totals by their trips brings them closer together. It would spread the times of single trips.
    return bool((times - trips).std() < times.std() or np.corrcoef(times, trips)[0, 1] > _CLOSE_CORRELATION)


def _differ_widely(times: Floats, pairs: Ints) -> bool:
    least = np.full(len(times), np.nan)
    np.fmin.at(least, pairs, times)
    return bool((times > _FAR_APART * least[pairs]).any())


def _question(records: Records, departures: list[int], has_distances: bool, context: Context) -> Ambiguity:
    sheet, header, column = records.sheet, records.header, records.fields["times"]
    answers = [
        Answer(
            f"A total: divide it by {quoted(header.text(c))}", "column", str(c + 1), f"{sheet.key}:departures"
        )
        for c in departures
    ]
    if has_distances or context.is_located:
        answers.append(
            Answer("Leave it out, and derive the times", "column", NO_COLUMN, f"{sheet.key}:times")
        )
    answers.append(Answer("One trip: the shortest counts", "column", str(column + 1), f"{sheet.key}:times"))
    return Ambiguity(
        f"{sheet.place(max(header.row, 0), column)}: {quoted(header.text(column))} could be the time of one "
        "trip, or the total of all the trips in its row. Which is it?",
        answers,
    )
