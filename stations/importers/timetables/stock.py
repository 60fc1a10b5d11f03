"""Each trip's car type and driving mode: by a flag, or else by the file's columns."""

import re
from dataclasses import replace

from stations.importers.timetables.entries import Entry, Stock
from stations.importers.timetables.headings import Role
from stations.importers.timetables.options import TimetableOptions
from stations.sheets.table import key_of
from stations.spec import Driving, LineSpec
from stations.spec.problems import refusal, unknown

_MODES = {
    Driving.MANUAL: re.compile("manual(ly)?(driven)?|driver|수동(운전)?|유인(운전)?"),
    Driving.DRIVERLESS: re.compile("driverless|unattended|uto|dto|무인(운전)?"),
}


def stock_of(entry: Entry, line: LineSpec, options: TimetableOptions) -> Stock:
    stock = Stock(options.car_type, options.driving)
    if not stock.car_type and (text := entry.labels.get(Role.CAR_TYPE)):
        cars = {key_of(getattr(car, name)): car.slug for name in ("name_ko", "name", "slug") for car in line.car_types}
        if not key_of(text) or key_of(text) not in cars:
            raise refusal(entry.place, unknown("car type", text, [car.slug for car in line.car_types]))
        stock = replace(stock, car_type=cars[key_of(text)])
    if not stock.driving and (text := entry.labels.get(Role.DRIVING)):
        mode = next((mode for mode, spelling in _MODES.items() if spelling.fullmatch(key_of(text))), None)
        if mode is None:
            raise refusal(entry.place, unknown("driving mode", text, Driving))
        stock = replace(stock, driving=mode)
    return stock


def stock_by_block(entries: list[Entry], blocks: list[str]) -> list[Stock]:
    """A block is one train, so what one of its trips gives holds for all."""
    known: dict[str, Stock] = {}
    for entry, block in zip(entries, blocks, strict=True):
        if block:
            own, earlier = entry.stock, known.get(block, Stock())
            for one, other in ((earlier.car_type, own.car_type), (earlier.driving, own.driving)):
                if one and other and one != other:
                    raise refusal(entry.place, f"train {block} is {one} on an earlier trip, and cannot become {other}")
            known[block] = Stock(earlier.car_type or own.car_type, earlier.driving or own.driving)
    return [known.get(block, entry.stock) for entry, block in zip(entries, blocks, strict=True)]
