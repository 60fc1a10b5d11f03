import io

import pytest
from openpyxl import Workbook

from stations.spec import InvalidInputError
from tests.imports import LIST, imported, zipped
from tests.runs import order, run

KOREAN = "역명,역간거리(km),소요시간\n가람,0,0:00\n나루,0.6,1:30\n다솜,0.75,2:00\n"


def workbook(rows):
    book, content = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(KOREAN.encode(encoding) for encoding in ("cp949", "utf-16", "utf-16-le", "utf-8-sig")),
        KOREAN.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        "역간 거리표\n\n" + KOREAN.replace("\n", "\n,,\n").replace(",0.", " , 0."),
        "STATION\tDistance (m)\tRun time\n가람\t0\t0:00\n나루\t600\t1:30\n다솜\t750\t2:00\n",
        "station,cumulative_km,run_time\n가람,10,0:00\n나루,10.6,1:30\n다솜,11.35,2:00\n",
        workbook(
            [
                ["표"],
                [],
                ["역명", "역간거리(km)", "소요시간"],
                ["가람", 0, "0:00"],
                ["나루", 0.6, "1:30"],
                ["다솜", 0.75, "2:00"],
            ]
        ),
    ],
    ids=range(9),
)
def test_a_list_gives_the_same_line_however_it_was_saved(content):
    ours, clean = imported(content), imported(KOREAN)
    assert (ours.line, ours.summary()) == (clean.line, clean.summary())
    assert [clean.summary()[key] for key in ("stations", "length_m", "run_time_s", "warnings")] == [3, 1_350, 210, []]


def test_a_train_works_the_line_and_comes_back_over_the_crossover():
    train = {"id": "1", "service": "forward", "driving": "driverless"}
    outcome = run(
        order("turn_back", "1", 220, service="reverse"), line=imported(LIST).line, trains=[train], duration_s=700
    )
    names = [f"{name}-forward" for name in ("alder", "birch", "cedar")]
    called = [call["platform"] for call in outcome.result["calls"] if call["train_doors_opened_s"]]
    assert (called, outcome.hazards) == (names + [name.replace("forward", "reverse") for name in names[::-1]], [])


def test_a_list_that_comes_back_to_its_first_station_is_a_loop_without_points():
    loop = imported(LIST + "Alder,0.9\n")
    assert (loop.summary()["loop"], loop.summary()["length_m"], loop.line.points) == (True, 2_250, ())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("station\nAlder\nBirch\n", "distance"),
        (LIST + "Damson,far\n", "row 5"),
        (LIST + "Damson,-1\n", "row 5"),
        (LIST + "Damson,0.05\n", "--car-type"),
        ("line,station,distance_km\nA,Alder,0\nA,Birch,1\nB,Cedar,0\nB,Damson,1\n", "--route"),
        (LIST.replace("Alder,0", "Alder,0.5"), "--"),
        (LIST + "x,1\n" * 50_001, "more than 50,000 rows"),
        (zipped({f"{n}.txt": "" for n in range(1_001)}), "more than 1,000 files"),
    ],
    ids=range(9),
)
def test_a_bad_list_is_refused_with_the_cause(content, message):
    with pytest.raises(InvalidInputError, match=message):
        imported(content)


@pytest.mark.parametrize(
    "content",
    [
        "Name of Station,Distance from Previous Station (m)\nAlder,0\nBirch,600\nCedar,750\n",
        "Metro Station,Dist. to next stn [km]\nAlder,0.6\nBirch,0.75\nCedar,\n",
        "No.,Station Code,StationName,km from start\n1,A1,Alder,0\n2,A2,Birch,0.6\n3,A3,Cedar,1.35\n",
        "역명,기점으로부터의 거리(km)\nAlder,0\nBirch,0.6\nCedar,1.35\n",
        "station,distance\n,(km)\nAlder,0\nBirch,0.6\nCedar,0.75\n",
        "station,distance\nunit,ft\nAlder,0\nBirch,1968.5\nCedar,2460.6\n",
        "station,distance_km,Distance from the sea\nAlder,0,3\nBirch,0.6,9\nCedar,0.75,4\n",
    ],
    ids=range(7),
)
def test_the_usual_headings_and_a_row_of_units_are_understood(content):
    found = imported(content)
    assert (found.line, found.warnings) == (imported(LIST).line, [])


def test_a_route_is_found_in_a_column_of_any_name():
    content = "station,group,distance_km\nAlder,Red,0\nBirch,Red,1\nCedar,Blue,0\nDune,Blue,2\n"
    assert [station.name for station in imported(content, route="blue").line.stations] == ["Cedar", "Dune"]
