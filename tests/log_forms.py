"""One simulated log of two calls, to be written again in other forms."""

from datetime import datetime
from functools import cache
from pathlib import Path

from simulation.field.forms.hints import Hints
from simulation.field.log_reader import read_log
from simulation.field.ordering import merged
from simulation.field.point_map import PointMap
from simulation.field.signals import SENSORS

CASES = Path(__file__).parent / "simulation/field/logs"
HEADER = ["time", "sensor_code", "psd_closed", "train_doors_closed"]
TAGS = [*SENSORS, "psd_closed", "train_doors_closed"]
SITE_TAGS = {name: f"HJ.IN.SNS.{name.upper()}" for name in SENSORS} | {
    "psd_closed": "HJ.IN.PSD.ALL_CLS",
    "train_doors_closed": "HJ.IN.TRN.DR_OPN",
}


@cache
def plain():
    """Each row's moment, code, and the two doors' bits."""
    rows = (line.split(",") for line in (CASES / "plain.csv").read_text().splitlines()[1:])
    return [(datetime.fromisoformat(at), int(code, 0), int(psd), int(doors)) for at, code, psd, doors in rows]


def stamp(moment):
    return moment.isoformat(" ", "milliseconds") if isinstance(moment, datetime) else moment


def csv_of(header, rows):
    return "".join(",".join(str(stamp(cell)) for cell in row) + "\n" for row in [header, *rows])


def bits_of(row):
    return dict(zip(TAGS, [*(row[1] >> bit & 1 for bit in range(8)), *row[2:]], strict=True))


def tag_rows(rows=None):
    """A row for each tag as it changes."""
    last, changes = {}, []
    for row in rows or plain():
        changes += [(row[0], tag, bit) for tag, bit in bits_of(row).items() if last.get(tag) != bit]
        last = bits_of(row)
    return changes


def site_log():
    """In a site's own names, with the train's doors the other way round and the other platform's tags between."""
    own = [(at, SITE_TAGS[tag], bit ^ (tag == "train_doors_closed"), "Good") for at, tag, bit in tag_rows()]
    others = [(at, tag.replace(".IN.", ".OUT."), 1 - bit, quality) for at, tag, bit, quality in own]
    return csv_of(["Stamp", "Pt", "Reading", "Flag"], [row for pair in zip(own, others, strict=True) for row in pair])


def site_map():
    return {"signals": {name: {"tag": tag, "invert": name == "train_doors_closed"} for name, tag in SITE_TAGS.items()}}


def read(text, point_map=None, **hints):
    content = text.encode() if isinstance(text, str) else text
    return read_log(content, ["gec"], hints=Hints(point_map and PointMap.parse(point_map), **hints))


def states(log):
    """In their true order, without their times."""
    return [reading[1:4] for reading in merged([], log.readings).readings]


def timed(log):
    readings = merged([], log.readings).readings
    return [(each.at_ms - readings[0].at_ms, *each[1:]) for each in readings]


@cache
def expected():
    return timed(read(csv_of(HEADER, plain())))
