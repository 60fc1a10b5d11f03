import pytest

from stations.spec import InvalidInputError
from stations.spec.timetable import time_of
from tests.imports import METRES_APART, feed, imported, mapped, zipped
from tests.runs import run


@pytest.mark.parametrize("per_m", [1, 1 / 1_000, 1 / 1_609.344, None], ids=["m", "km", "miles", "coordinates"])
def test_distances_come_in_any_unit_or_from_the_coordinates(per_m):
    summary = imported(zipped(feed(per_m=per_m))).summary()
    assert (summary["stations"], summary["trips"]) == (3, 2)
    assert summary["length_m"] == pytest.approx(2 * METRES_APART, abs=2)


def test_a_folder_gives_what_its_zip_gives_in_a_subfolder_and_another_encoding(tmp_path):
    for name, text in feed().items():
        (tmp_path / name).write_text(text)
    nested = {f"feed/{name}": text.replace("\n", "\r\n").encode("utf-16") for name, text in feed().items()}
    assert imported(tmp_path).line == imported(zipped(nested)).line


def more_trips(row, **sizes):
    return {"trips.txt": feed(**sizes)["trips.txt"] + row + "\n"}


def test_the_timetable_runs_with_a_trip_that_covers_only_a_part():
    short = [f"short,06:0{2 * n + 2}:00,06:0{2 * n + 2}:20,s{n + 1},{n}," for n in range(2)]
    line = imported(zipped(feed(stations=4, stop_times=short) | more_trips("r0,week,short,0"))).line
    outcome = run(line=line, trains=[], timetable=line.timetables[0].slug, duration_s=600)
    opened = [call["train"] for call in outcome.result["calls"] if call["train_doors_opened_s"]]
    assert ([opened.count(name) for name in ("r0t0", "r0t1", "short")], outcome.hazards) == ([4, 4, 2], [])
    assert all(train["finished"] for train in outcome.result["trains"])


@pytest.mark.parametrize(
    ("files", "options", "message"),
    [
        (feed(routes=2), {}, "--route.*R0.*R1"),
        (feed(), {"route": "R9"}, "R0"),
        (feed(), {"day": "sunday"}, "--day"),
        ({name: text for name, text in feed().items() if name != "stops.txt"}, {}, "stops.txt"),
        (feed(stop_times=["r0t0,noon,noon,s3,4,"]), {}, "stop_times.txt"),
    ],
    ids=range(5),
)
def test_a_bad_or_ambiguous_feed_is_refused_with_the_cause(files, options, message):
    with pytest.raises(InvalidInputError, match=message):
        imported(zipped(files), **options)


def timed(*trips):
    """Each trip as its calls, such as "A 0 20": the station, and the arrival and departure in seconds after 06:00."""
    rows = ["trip_id,arrival_time,departure_time,stop_id,stop_sequence"]
    for trip, calls in enumerate(trips):
        for call, (stop, *times) in enumerate(text.split() for text in calls.split(",")):
            clock = [time_of(21_600 + 900 * trip + int(time)) for time in times or ()] or [""]
            rows.append(f"t{trip},{clock[0]},{clock[-1]},{stop},{call}")
    listed = ["route_id,service_id,trip_id", *(f"r,week,t{trip}" for trip in range(len(trips)))]
    return mapped(trips=listed, stop_times=rows)


PLAIN, HELD = "A 0,B 120,C 240,D 360,E 480", "A 0,B 120,C 240 330,D 450,E 570"
DWELLING = "A 0,B 100 120,C 200 240,D 340 360,E 480"


@pytest.mark.parametrize(
    ("trips", "dwells_s"),
    [
        ([PLAIN] * 3 + [HELD] * 4, [30] * 5),
        ([HELD] * 4, [30, 30, 90, 30, 30]),
        ([DWELLING] * 3 + [HELD], [20, 20, 40, 20, 20]),
        (["A 0,B 120 420,C 540"], [30] * 3),
    ],
    ids=["some hold", "all wait", "dwells", "a long hold"],
)
def test_a_dwell_is_what_a_stations_trips_usually_do(trips, dwells_s):
    assert [station.platforms[0].dwell_s for station in imported(zipped(timed(*trips))).line.stations] == dwells_s


def test_an_untimed_stop_gets_its_time_by_distance():
    line = imported(zipped(timed("A 0,B,E 480"))).line
    assert line.timetables[0].trips[0].departures == ("06:00:00", "06:02:00", "06:08:00")


def test_a_feed_that_is_too_quick_gets_faster_trains_or_a_warning():
    far = timed("A 0,Z 330")
    found = imported(zipped(far))
    assert "are given 110 km/h" in " ".join(found.warnings)
    calls = run(line=found.line, trains=[], timetable="weekday", duration_s=560).result["calls"]
    assert 0 <= calls[-1]["late_s"] < 60
    assert "1 trip is timed quicker" in " ".join(imported(zipped(far), car_type="gec").warnings)


ROUTES = ["route_id,route_short_name,route_long_name,route_type"]


@pytest.mark.parametrize(
    ("rows", "wanted", "name"),
    [
        (["r,2,Metro,401", "b,2,Bus,700"], "2", "Metro"),
        (["r,Line 2,Metro,109", "2,2,Bus,3"], "2", "Metro"),
        (["r,7,Metro,1", "7,8,Other,1"], "7", "Metro"),
        (["r,2,Metro,1", "o,2,Other,1"], "id=r", "Metro"),
        (["r,2,Metro,1", "b,40,Bus,3"], None, "Metro"),
        (["r,40,Bus,3", "m,2,Metro,1"], "40", "Bus"),
    ],
)
def test_a_railway_and_a_riders_name_come_first(rows, wanted, name):
    assert imported(zipped(mapped("AB", routes=[*ROUTES, *rows])), route=wanted).line.name == name


def test_two_routes_that_fit_are_listed():
    with pytest.raises(InvalidInputError, match=r"2 Metro \(id=r\), 2 Other \(id=o\)"):
        imported(zipped(mapped("AB", routes=[*ROUTES, "r,2,Metro,1", "o,2,Other,0"])), route="2")


@pytest.mark.parametrize(
    "stops",
    [
        [
            "a,Alder (Northbound),0,10,",
            "a2,Alder (Southbound),0.002,10,",
            "b,Birch NB,0.01,10,",
            "b2,Birch SB,0.01,10,",
        ],
        ["a,1,0,10,A", "a2,2,0,10,A", "A,Alder,,,", "b,x,,,p", "p,1,0.01,10,B", "b2,2,,,B", "B,Birch,0.01,10,"],
        ["a,Alder,0,10,A", "a2,Alder,0,10,A", "b,Birch,0.01,10,B", "b2,Birch,0.01,10,B"],
    ],
    ids=["no parents", "a boarding area", "parents that are missing"],
)
def test_the_platforms_of_a_station_are_taken_together(stops):
    header = "stop_id,stop_name,stop_lat,stop_lon,parent_station"
    files = timed("a 0,b 120", "b2 0,a2 120") | {"stops.txt": "\n".join([header, *stops])}
    found = imported(zipped(files))
    assert ([station.name for station in found.line.stations], found.summary()["trips"]) == (["Alder", "Birch"], 2)


def test_holidays_that_are_alike_do_not_outvote_weekdays_that_differ():
    sizes = {"20260101": 1, "20260106": 3, "20260107": 4, "20260108": 5, "20260113": 1}
    files = timed(*[PLAIN] * sum(sizes.values()))
    days = [day for day, size in sizes.items() for _ in range(size)]
    files["trips.txt"] = "route_id,service_id,trip_id\n" + "".join(f"r,{day},t{n}\n" for n, day in enumerate(days))
    files["calendar_dates.txt"] = "service_id,date,exception_type\n" + "".join(f"{day},{day},1\n" for day in sizes)
    found = imported(zipped(files))
    assert (found.summary()["trips"], "2026-01-06" in found.warnings[0]) == (3, True)


def test_stop_times_of_no_trip_are_counted():
    found = imported(zipped(feed(stop_times=["R0T0,06:09:00,06:09:00,s3,4,"])))
    assert found.warnings == ["Left out 1 stop time whose trip is not in trips.txt, first on row 8."]
