"""A Modbus TCP server with a unit for each platform. All four tables show the same words."""

import logging
import socket
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from typing import Any

from pymodbus.constants import ExcCodes
from pymodbus.pdu import DecodePDU, ExceptionResponse, ModbusPDU
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import SimData, SimDevice

from simulation.field.point_map import Point, PointMap
from simulation.field.signals import Value
from simulation.links.address import Address
from simulation.links.emulator.playing import Change, Outlet
from simulation.links.points import points_of

REGISTER_COUNT = 256
BIT_READS = (1, 2)
READS = (*BIT_READS, 3, 4)

logging.getLogger("pymodbus").setLevel(logging.CRITICAL)


class _Units:
    """Stands where pymodbus keeps its data, which it would check register by register at each read."""

    def __init__(self, words: Mapping[int | None, list[int]]) -> None:
        self.words = words

    async def async_getValues(self, unit: int, function: int, start: int, count: int = 1) -> Any:  # noqa: N802
        words = next(iter(self.words.values())) if len(self.words) == 1 else self.words.get(unit)
        if words is None:
            return ExcCodes.GATEWAY_PATH_UNAVIABLE
        if start + count > REGISTER_COUNT * (16 if function in BIT_READS else 1):
            return ExcCodes.ILLEGAL_ADDRESS
        if function in BIT_READS:
            return [bool(words[at // 16] >> at % 16 & 1) for at in range(start, start + count)]
        return words[start : start + count]


class _Refused(ModbusPDU):
    def x_decode(self, data: bytes) -> None:
        """Nothing in it matters."""

    async def datastore_update(self, context: Any, device_id: int) -> ModbusPDU:
        return ExceptionResponse(self.function_code, ExcCodes.ILLEGAL_FUNCTION)


@asynccontextmanager
async def serving(address: Address, maps: Mapping[str, PointMap]) -> AsyncIterator[Outlet]:
    points = {slug: points_of(point_map) for slug, point_map in maps.items()}
    units = _Units({point_map.unit: [0] * REGISTER_COUNT for point_map in maps.values()})

    async def outlet(change: Change) -> None:
        for name, value in change.values.items():
            _put(units.words[maps[change.platform].unit], points[change.platform][name], value)

    others = [code for code in DecodePDU.pdu_table if code not in READS]
    server = ModbusTcpServer(
        SimDevice(0, [SimData(0)]),
        address=(address.host, address.port),
        custom_pdu=[type("Refused", (_Refused,), {"function_code": code}) for code in others],
    )
    server.context = units  # type: ignore[assignment]
    if not await server.listen():
        # pymodbus keeps the cause to itself.
        socket.create_server((address.host, address.port)).close()
        raise OSError
    try:
        yield outlet
    finally:
        server.close()


def _put(words: list[int], point: Point, value: Value) -> None:
    assert point.holding is not None
    if point.bit is not None:
        words[point.holding] = words[point.holding] & ~(1 << point.bit) | bool(value) << point.bit
    elif value is None:
        words[point.holding] = round(point.no_reading or 0) & 0xFFFF
    elif point.codes:
        words[point.holding] = next(int(code) for code, word in point.codes.items() if word == value)
    else:
        words[point.holding] = round(float(value)) & 0xFFFF
