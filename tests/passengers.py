"""Runs with passengers, on a line of four stations that are 700 m apart."""

from functools import cache

from stations.spec import LineSpec
from tests.imports import imported
from tests.runs import run

ONE = {"id": "1", "service": "forward", "car_type": "gec", "driving": "driverless"}


@cache
def _four_stations():
    return imported("station,distance_m\nA,0\nB,700\nC,700\nD,700\n").line.model_dump(mode="json")


def with_demand(flows=None, line=None, platform=None, counts=(), **fields):
    """`flows` are people an hour by two-letter journeys, such as `ac`. `platform` changes every platform."""
    line = line or _four_stations()
    rows = [{"origin": ends[0], "destination": ends[1], "people": [count]} for ends, count in (flows or {}).items()]
    stations = [s | {"platforms": [p | (platform or {}) for p in s["platforms"]]} for s in line["stations"]]
    demand = {"slug": "day", "flows": rows, "counts": counts}
    return LineSpec.parse(line | {"stations": stations, "demands": [demand]} | fields)


def carry(flows, *actions, line=None, **fields):
    """By default one train, which enters when people have gathered for five minutes."""
    usual = {"trains": [ONE | {"depart_s": 300}], "duration_s": 800, "demand": "day"}
    outcome = run(*actions, line=line or with_demand(flows), **usual | fields)
    assert miscounts(outcome.result) == []
    return outcome


def call_at(outcome, platform, train="1"):
    return next(call for call in outcome.result["calls"] if (call["train"], call["platform"]) == (train, platform))


def dwell_s(call):
    return call["train_doors_closed_s"] - call["train_doors_opened_s"]


def miscounts(result):
    """Where someone is lost or doubled: in the totals, or from one of a train's calls to its next."""
    people, on_board, wrong = result["passengers"], {}, []
    if people["entered"] != sum(people[key] for key in ("arrived", "stranded", "waiting", "on_board")):
        wrong.append(people)
    for call in result["calls"]:
        before = call["on_board"] - call["boarded"] + call["alighted"]
        # A train that has left the line comes back empty.
        if before not in (0, on_board.get(call["train"], before)):
            wrong.append(call)
        on_board[call["train"]] = call["on_board"]
    return wrong
