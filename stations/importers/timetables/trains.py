"""Makes the trips of the line spec, and says which train works each."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import pairwise
from typing import Any

from stations.importers.linking import Layovers, Link, Working, link_trips
from stations.importers.timetables.clock import DAY_S
from stations.importers.timetables.entries import Stock
from stations.importers.timetables.headings import Role
from stations.importers.timetables.journeys import Journey
from stations.importers.timetables.stock import stock_by_block
from stations.importers.timetables.ways import Call, Visit, Ways
from stations.spec import Driving, PlatformSpec
from stations.spec.network import Heading, Network
from stations.spec.problems import refusal
from stations.spec.timetable import LATEST_S, PASS, time_of

# A trip that begins before this may be the last of the day before, if the line then rests for long enough.
LATEST_NIGHT_S = 4 * 3600
LEAST_REST_S = 3_600
# From entering the line to standing at the first platform.
RUN_IN_S = 60
# A train turns back at a station if it has no further than this to run.
MOST_TURN_M = 2_000


def move_past_midnight(journeys: list[Journey]) -> None:
    """The service day begins after the longest rest in the small hours."""
    order = sorted(journeys, key=lambda journey: journey.departs_s)
    rests_s = [order[0].departs_s + DAY_S - order[-1].departs_s]
    rests_s += [b.departs_s - a.departs_s for a, b in pairwise(order) if a.departs_s < LATEST_NIGHT_S]
    if max(rests_s) >= LEAST_REST_S and rests_s[0] < DAY_S / 4:
        for journey in order[: rests_s.index(max(rests_s))]:
            journey.later_s = DAY_S


def trips_of(journeys: list[Journey], ways: Ways, warnings: list[str]) -> list[dict[str, Any]]:
    journeys = sorted(journeys, key=lambda journey: journey.departs_s)
    blocks = _blocks(journeys)
    stocks = stock_by_block([journey.entry for journey in journeys], blocks)
    stocks = [replace(stock, driving=stock.driving or Driving.DRIVERLESS) for stock in stocks]
    workings = [_working(*each) for each in zip(journeys, blocks, stocks, strict=True)]
    # On a loop, a train that ends its trip goes to the depot, unless the file says that it turns back.
    turning = [way for way in ways.all if any(blocks) or not way.is_loop]
    ends = {working.last_station for working in workings}
    visits = [visit for way in turning for visit in way.visits if visit.station in ends]
    turns_at = {visit.station for visit in visits if _can_turn(ways.network, visit)}
    links = link_trips(workings, Layovers(turns_at=turns_at))
    trains = Counter(block for block, link in zip(blocks, links, strict=True) if block and link.after is None)
    if split := [block for block, count in trains.items() if count > 1]:
        warnings.append(f"Trips of one train overlap in time, so another train works some: {', '.join(split[:10])}.")
    onward = {link.after: journey for journey, link in zip(journeys, links, strict=True) if link.runs_on}
    return [
        _trip(journey, link, onward.get(index), None if link.after is None else journeys[link.after])
        | asdict(stocks[index])
        for index, (journey, link) in enumerate(zip(journeys, links, strict=True))
    ]


def _blocks(journeys: list[Journey]) -> list[str]:
    """A column `train` names the block if another has the number, or if its names come again."""
    counts = Counter(journey.entry.labels.get(Role.TRAIN) for journey in journeys)

    def block_of(labels: dict[Role, str]) -> str:
        train = labels.get(Role.TRAIN, "")
        return labels.get(Role.BLOCK) or (train if Role.NUMBER in labels or counts[train] > 1 else "")

    return [block_of(journey.entry.labels) for journey in journeys]


def _working(journey: Journey, block: str, stock: Stock) -> Working:
    way, places = journey.fit.way, journey.fit.places
    first, last = way.visit(places[0]), way.visit(places[-1])
    # Trips run the same way where one begins on the track on which the other ends, whatever their services.
    leaves_by, comes_by = str(first.leaves_by), str(last.comes_by)
    number = journey.entry.number
    return Working(
        number,
        first.station,
        last.station,
        leaves_by,
        journey.departs_s,
        journey.arrives_s,
        block,
        comes_by,
        str(stock),
    )


def _can_turn(network: Network, visit: Visit) -> bool:
    """Whether a train can come back to the station, having reversed near it or gone round a turning loop."""
    homes = {platform.track for platform in network.station_of[visit.platforms[0].slug].platforms}
    if network.tracks[visit.comes_by[0]].turn_back or visit.comes_by != visit.leaves_by:
        return True
    seen: set[Heading] = set()
    ahead: list[tuple[float, Heading]] = [(0, visit.comes_by)]
    while ahead:
        run_m, heading = ahead.pop(ahead.index(min(ahead)))
        track = network.tracks[heading[0]]
        following = [*network.onward(heading), *([(track.slug, not heading[1])] if track.turn_back else [])]
        if any(slug in homes for slug, _ in following):
            return True
        for each in {*following} - seen:
            seen.add(each)
            if (further_m := run_m + network.tracks[each[0]].length_m) <= MOST_TURN_M:
                ahead.append((further_m, each))
    return False


def _trip(journey: Journey, link: Link, onward: Journey | None, earlier: Journey | None) -> dict[str, Any]:
    way, places = journey.fit.way, journey.fit.places
    stops = list(_stops(journey, onward))
    times_s = [time_s for _, time_s in stops if time_s is not None]
    if times_s[-1] > LATEST_S:
        raise refusal(journey.fit.calls[-1].place, "is after 47:59; a timetable holds one day")
    first = stops[0][0]
    enters_s = max(earlier.arrives_s if earlier else 0, times_s[0] - round(first.dwell_s) - RUN_IN_S)
    return {
        "train": link.train,
        "number": " ".join(journey.entry.number.split()),
        "service": way.service.slug,
        "enters": time_of(enters_s) if earlier and not link.runs_on else None,
        "first_stop": None if first is way.visits[0].platforms[0] else first.slug,
        "departures": [PASS if time_s is None else time_of(time_s) for _, time_s in stops],
        "terminates": not way.is_loop
        and (places[-1] < len(way.visits) - 1 or stops[-1][0].slug != way.service.stops[-1]),
    }


def _stops(journey: Journey, onward: Journey | None) -> Iterator[tuple[PlatformSpec, int | None]]:
    """Each of the service's stops from the trip's first to its last, with the departure. None is a pass."""
    way, places = journey.fit.way, journey.fit.places
    calls = dict(zip(places, journey.fit.calls, strict=True))
    limits_s = {at: calls[later].first_s for at, later in pairwise(places)}
    for at in range(places[0], places[-1] + 1):
        platforms = way.visit(at).platforms
        if at not in calls:
            yield from ((platform, None) for platform in platforms)
            continue
        is_first, is_last = at == places[0], at == places[-1]
        if is_first != is_last:
            track = platforms[-1 if is_first else 0].track
            platforms = tuple(platform for platform in platforms if platform.track == track)
        for platform in platforms:
            call = calls[at]
            departs_s = _departure_s(call, platform, platform.track == platforms[-1].track)
            departs_s = min(departs_s, limits_s.get(at, departs_s)) + journey.later_s
            if is_last and onward:
                stays = onward.fit.way.visit(onward.fit.places[0]).platforms[-1].track == platform.track
                dwelt_s = _departure_s(call, platform, False) + journey.later_s
                departs_s = onward.departs_s if stays else min(dwelt_s, onward.departs_s)
            yield platform, departs_s


def _departure_s(call: Call, platform: PlatformSpec, is_leaving: bool) -> int:
    """With only an arrival, it leaves after the platform's dwell."""
    dwelt_s = call.first_s + round(platform.dwell_s)
    if call.departs_s is None:
        return dwelt_s
    return call.departs_s if is_leaving else min(dwelt_s, call.departs_s)
