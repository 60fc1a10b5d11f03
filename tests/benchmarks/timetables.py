"""Line 2's real weekday, from first train to last."""

from collections import Counter
from statistics import median, quantiles

from stations.spec.timetable import seconds_of
from tests.runs import line_of, run
from tests.timetables import WEEKDAY, timetable_of

# For the last train to make up for any lateness, and leave.
AFTER_LAST_S = 1_800


def line_2_weekday(_, start_time=None, duration_s=None):
    if not WEEKDAY.exists():
        print("Line 2's weekday: left out, since ../shared/data is absent")
        return True
    table = timetable_of(WEEKDAY.read_bytes()).timetable
    line = line_of("seoul-line-2").model_copy(update={"timetables": (table,)})
    times_s = [seconds_of(time) for trip in table.trips for time in trip.times]
    span = {"start_time": start_time, "warm_start": True} if start_time else {}
    duration_s = duration_s or max(times_s) - min(times_s) + AFTER_LAST_S
    result = run(line=line, trains=[], timetable=table.slug, duration_s=duration_s, **span).result
    left = [call for call in result["calls"] if call["departed_s"] is not None]
    late_s = [call["late_s"] for call in left if call["late_s"] is not None]
    finished = _finished(table, result)
    alarms = Counter(alarm["kind"] for alarm in result["alarms"])
    print(
        f"Line 2's weekday: {finished} of {len(table.trips)} trips finished, {len(result['hazards'])} hazards, "
        f"{alarms.total()} alarms {dict(alarms)}, {len(result['not_entered'])} trains not entered; "
        f"{len(late_s):,} departures late by {median(late_s):.1f} s at the median, "
        f"{quantiles(late_s, n=20)[-1]:.1f} s at the 95th percentile and {max(late_s):.1f} s at most"
    )
    return finished == len(table.trips) and not result["hazards"] and median(late_s) < 30


def _finished(table, result):
    """A trip counts if its train made its calls. The call that two trips share may be booked to either."""
    made = Counter((call["train"], call["trip"]) for call in result["calls"] if call["arrived_s"] is not None)
    gone = {train["id"] for train in result["trains"] if train["finished"]}
    return sum(trip.train in gone and made[trip.train, trip.number] >= len(trip.departures) - 1 for trip in table.trips)
