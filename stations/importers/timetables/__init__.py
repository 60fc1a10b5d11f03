"""Makes a line's timetable from what planners keep, as CSV or xlsx. Nothing here writes anything."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from stations.importers.itinerary import counted, listed, names_of
from stations.importers.timetables.by_call import entries_by_call, header_of_calls
from stations.importers.timetables.by_station import entries_by_station
from stations.importers.timetables.choosing import chosen
from stations.importers.timetables.clock import Clock, is_blank, is_pass
from stations.importers.timetables.entries import Entry, Stop
from stations.importers.timetables.headings import Role, role_of
from stations.importers.timetables.journeys import Journey, journeys_of
from stations.importers.timetables.leftovers import Leftovers
from stations.importers.timetables.names import Stations
from stations.importers.timetables.options import TimetableOptions
from stations.importers.timetables.stock import stock_of
from stations.importers.timetables.trains import move_past_midnight, trips_of
from stations.importers.timetables.ways import Ways
from stations.sheets.grid import chosen_grids, grids_in
from stations.spec import InvalidInputError, LineSpec, Problem, TimetableSpec
from stations.spec.advice import line_warnings
from stations.spec.problems import quoted, raise_any, refusal, unknown
from stations.spec.timetable import MOST_TRIPS

MOST_BYTES = 50_000_000
MOST_CELLS = 5_000_000
MOST_CALLS = 200_000
MOST_PROBLEMS = 100


@dataclass(frozen=True, slots=True)
class ImportedTimetable:
    line: str
    timetable: TimetableSpec
    warnings: list[str]

    def summary(self) -> dict[str, Any]:
        trips = self.timetable.trips
        return {
            "line": self.line,
            "slug": self.timetable.slug,
            "trips": len(trips),
            "trains": len({trip.train for trip in trips}),
            "services": dict(Counter(trip.service for trip in trips)),
            "first": min(trip.departures[0] for trip in trips),
            "last": max(trip.departures[-1] for trip in trips),
            "warnings": self.warnings,
        }


def read_timetable(content: bytes, line: LineSpec, options: TimetableOptions) -> ImportedTimetable:
    """For a line with no problems. Raises InvalidInputError unless every trip fits it."""
    for flag, what, given, parts in (
        ("--service", "service", options.service, line.services),
        ("--car-type", "car type", options.car_type, line.car_types),
    ):
        if given and given not in (slugs := [part.slug for part in parts]):
            raise refusal(flag, unknown(what, given, slugs))
    stations, ways = Stations(line, options.aliases or ""), Ways(line, options.service)
    warnings: list[str] = []
    entries = chosen(_entries(content, stations, options, warnings), options, warnings)
    if len(entries) > MOST_TRIPS:
        raise refusal("", f"has more than {MOST_TRIPS:,} trips")
    for entry in entries:
        entry.stock = stock_of(entry, line, options)
    for flag, role, given in (
        ("--car-type", Role.CAR_TYPE, options.car_type),
        ("--driving", Role.DRIVING, options.driving),
    ):
        if given and (count := sum(bool(entry.labels.get(role)) for entry in entries)):
            warnings.append(f"Took {flag} in place of what the file gives for {counted(count, 'trip', 'trips')}.")
    journeys = _journeys(entries, stations, ways, warnings)
    trips = trips_of(journeys, ways, warnings)
    timetable = TimetableSpec.parse({"slug": options.slug, **names_of(options.name or ""), "trips": trips})
    without, with_it = (line_warnings(line.model_copy(update={"timetables": own})) for own in ((), (timetable,)))
    return ImportedTimetable(line.slug, timetable, warnings + [text for text in with_it if text not in without])


def _entries(content: bytes, stations: Stations, options: TimetableOptions, warnings: list[str]) -> list[Entry]:
    grids = grids_in(content, lambda cell: role_of(cell) or stations.named(cell), options.encoding, MOST_CELLS)
    entries, unread, leftovers = [], [], Leftovers()
    for grid in chosen_grids(grids, options.encoding, options.sheet):
        at, left = header_of_calls(grid), Leftovers()
        own = entries_by_station(grid, stations, left) if at is None else entries_by_call(grid, at, stations, left)
        if any(entry.stops for entry in own):
            entries += own
            leftovers.add(left)
        else:
            unread.append(grid.name)
    if not entries:
        raise refusal(
            "",
            "has no trips: it needs columns for the train, the station and the time, or this line's stations as "
            "headings over times",
        )
    if unread:
        warnings.append(f"Left out these sheets, which hold no trips of this line: {listed(unread)}.")
    warnings += leftovers.warnings()
    return entries


def _journeys(entries: list[Entry], stations: Stations, ways: Ways, warnings: list[str]) -> list[Journey]:
    timed = [stop for entry in entries for stop in entry.stops if _is_timed(stop)]
    if len(timed) > 2 * MOST_CALLS:
        raise refusal("", f"the timetable has more than {MOST_CALLS:,} calls")
    named = {name: stations.named(name) for name in {stop.station for entry in entries for stop in entry.stops}}
    guessed = _guess(timed, named, stations)
    clock = Clock.of(cell for stop in timed for cell in (stop.arrival, stop.departure))
    journeys: list[Journey] = []
    problems: list[Problem] = []
    untimed, calls = [], 0
    for entry in entries:
        try:
            own = journeys_of(entry, named, clock, ways)
        except InvalidInputError as error:
            problems += error.problems
            own = []
        if (calls := calls + sum(len(each.fit.calls) + each.fit.passed for each in own)) > MOST_CALLS:
            raise refusal("", f"the timetable has more than {MOST_CALLS:,} calls")
        if len(problems) >= MOST_PROBLEMS:
            break
        # One call makes a trip only for a service that has no other.
        kept = [each for each in own if len(each.fit.calls) > 1 or len(each.fit.way.visits) == 1]
        untimed += [entry.named] * max(len(own) - len(kept), not own)
        journeys += kept
    raise_any(_unsafe(guessed, journeys, problems, named, stations) or problems)
    if not journeys:
        raise refusal("", "has no trip with times at two stations")
    if len(journeys) > MOST_TRIPS:
        raise refusal("", f"has more than {MOST_TRIPS:,} trips")
    if tied := next((each for each in journeys if each.fit.is_tied and len(each.fit.calls) == 1), None):
        raise refusal(tied.entry.place, "fits several services; name one in a column `direction`, or with --service")
    if clock.first_day is None:
        move_past_midnight(journeys)
    warnings += [f"Took {quoted(name)} for {stations.labels[min(named[name])]}." for name in guessed]
    if untimed:
        warnings.append(
            f"Left out {counted(len(untimed), 'trip', 'trips')} with no times at two stations: {listed(untimed, 10)}."
        )
    warnings += _doubts(journeys, stations, ways)
    return journeys


def _is_timed(stop: Stop) -> bool:
    return not stop.passes and any(not is_blank(cell) and not is_pass(cell) for cell in (stop.arrival, stop.departure))


def _name_of(entry: Entry) -> str:
    return entry.number or entry.place


def _guess(timed: list[Stop], named: dict[str, frozenset[str]], stations: Stations) -> dict[str, str]:
    """A name may stand for the one station like it, if the file has no other name for that. Says where each is."""
    strange = {stop.station: stop.named_at for stop in reversed(timed) if not named[stop.station]}
    taken = {slug for slugs in named.values() for slug in slugs}
    problems = []
    for name, place in list(reversed(strange.items()))[:MOST_PROBLEMS]:
        like = stations.resembling(name) - taken
        if len(like) == 1:
            named[name] = frozenset(like)
            taken |= like
        else:
            problems.append(_unmatched(name, place, stations))
    raise_any(problems or [_unmatched(name, strange[name], stations) for name in strange if not named[name]])
    return strange


def _unsafe(
    guessed: dict[str, str],
    journeys: list[Journey],
    problems: list[Problem],
    named: dict[str, frozenset[str]],
    stations: Stations,
) -> list[Problem]:
    """A guess holds only if trips come to that station from its neighbour, and leave it for the other."""
    doubted = {name for name in guessed for problem in problems if quoted(name) in problem.message}
    between = set()
    for journey in journeys if guessed else ():
        calls, places = journey.fit.calls, journey.fit.places
        for at, call in enumerate(calls):
            near = places[max(0, at - 1) : at + 2]
            if near[-1] - near[0] == len(near) - 1 > 0 and not journey.has_turned:
                between.add(call.name)
    doubted |= set() if problems else guessed.keys() - between
    return [_unmatched(name, guessed[name], stations) for name in guessed if name in doubted]


def _unmatched(name: str, place: str, stations: Stations) -> Problem:
    return Problem(place, stations.unknown(name)) if name else Problem(place, "has a time, but no station")


def _doubts(journeys: list[Journey], stations: Stations, ways: Ways) -> Iterator[str]:
    if skipping := [journey for journey in journeys if journey.fit.unmarked]:
        first, station = _name_of(skipping[0].entry), stations.labels[skipping[0].fit.unmarked[0]]
        count = len(skipping)
        yield (
            f"{counted(count, 'trip runs', 'trips run')} through stations that the file does not list for "
            f"{'it' if count == 1 else 'them'}, first {first} at {station}."
        )
    if turned := [_name_of(journey.entry) for journey in journeys if journey.has_turned]:
        yield f"These turn back under one number, so each way is a trip: {listed([*dict.fromkeys(turned)], 10)}."
    if rested := [journey.entry.named for journey in journeys if journey.has_rested]:
        yield f"These go on under one number after more than an hour, as another trip: {listed(rested, 10)}."
    if contrary := [_name_of(journey.entry) for journey in journeys if _is_contrary(journey, ways)]:
        yield f"The order of their stations decides against the direction that these give: {listed(contrary, 10)}."


def _is_contrary(journey: Journey, ways: Ways) -> bool:
    direction = journey.entry.labels.get(Role.DIRECTION, "")
    is_named = any(way.is_called(direction) for way in ways.all)
    return is_named and not journey.has_turned and not journey.fit.way.is_called(direction)
