"""Against pymodbus's own server."""

import asyncio
import socketserver
import struct
import threading

import pytest

from simulation.engine.common.reading import UNKNOWN_TRAIN_DOORS
from simulation.field.point_map import PointMap
from simulation.links.listening import readings
from simulation.links.spans import spans_of
from tests.links.servers import Listener, Modbus, free_port, link, probed
from tests.service_process import eventually

pytestmark = pytest.mark.xdist_group("modbus")
HIGH, LOW = struct.unpack(">HH", struct.pack(">f", 1.25))
VALUES = {
    **{"holding:40": 0x3F, "holding:41": 2**16 - 152, "holding:42": 0x8001, "holding:43": 3, "holding:44": 1},
    **{"holding:50": 7, "input:7": LOW, "input:8": HIGH, "input:9": 0xFFFF, "input:10": 0x7FFF},
    **{"coil:3": True, "discrete:9": False},
}
SIGNALS = {"sensor_code": {"holding": 40}, "psd_closed": {"coil": 3}}
SIGNALS |= {"train_doors_closed": {"discrete": 9, "invert": True}}


@pytest.fixture(scope="module")
def plc(tmp_path_factory):
    with Modbus(tmp_path_factory.mktemp("plc"), VALUES, unit=5) as running:
        yield running


@pytest.fixture(autouse=True)
def as_at_first(plc):
    plc.put(VALUES)


def test_every_table_is_read_and_numbers_become_words(plc):
    more = {"psd_1_closed": {"holding": 42, "bit": 15}, "psd_2_closed": {"holding": 42, "bit": 1}}
    more |= {"verdict": {"holding": 43, "codes": {3: "양호"}}, "car_type": {"holding": 44, "codes": {1: "gec"}}}
    assert probed(link(plc.url, SIGNALS | more, unit=5)).values == {
        **{"sensor_code": 0x3F, "psd_closed": True, "train_doors_closed": True},
        **{"psd_1_closed": True, "psd_2_closed": False, "verdict": "good", "car_type": "gec"},
    }


@pytest.mark.parametrize(
    ("point", "laser_mm"),
    [
        ({"holding": 41}, -152),
        ({"holding": 41, "type": "uint16", "scale": 0.1}, 6538.4),
        ({"input": 7, "type": "float32", "low_word_first": True, "scale": 1000}, 1250),
        ({"input": 9, "no_reading": 0xFFFF}, None),
        ({"input": 9, "no_reading": -1}, None),
        ({"input": 10}, None),
    ],
)
def test_the_laser_is_read_in_each_form(plc, point, laser_mm):
    assert probed(link(plc.url, SIGNALS | {"laser_mm": point}, unit=5)).values["laser_mm"] == laser_mm


def test_a_span_across_a_hole_is_tried_once_and_a_missing_address_is_unknown(plc):
    signals = {"sensor_code": {"holding": 40}, "laser_mm": {"holding": 41}, "psd_closed": {"holding": 50, "bit": 0}}
    before = len(plc.requests)
    with Listener(link(plc.url, signals | {"train_doors_closed": {"holding": 60}}, unit=5, poll_ms=10)) as heard:
        row = heard.until(sensor_code=0x3F, laser_mm=-152, psd_closed=True)
        eventually(lambda: plc.requests[before:].count("3 40 2") > 5)
    assert (row.unknown, row.train_doors_closed) == (UNKNOWN_TRAIN_DOORS, True)
    assert heard.states[0].problems == {"train_doors_closed": "the device has no such address"}
    assert plc.requests[before:].count("3 40 21") == 1


@pytest.mark.parametrize("hangs_up", [True, False])
def test_a_device_that_fails_at_a_hole_is_asked_for_the_mapped_addresses_alone(hangs_up):
    words = {40: 0x3F, 43: 1, 44: 0}

    class Device(socketserver.BaseRequestHandler):
        def handle(self):
            while asked := self.request.recv(12):
                start, count = struct.unpack(">HH", asked[8:])
                found = [words.get(at) for at in range(start, start + count)]
                if None in found and hangs_up:
                    return
                body = b"\x83\x04" if None in found else struct.pack(f">BB{count}H", 3, 2 * count, *found)
                self.request.sendall(asked[:4] + struct.pack(">HB", len(body) + 1, asked[6]) + body)

    signals = {"sensor_code": {"holding": 40}, "psd_closed": {"holding": 43}, "train_doors_closed": {"holding": 44}}
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Device) as device:
        threading.Thread(target=device.serve_forever, args=[0.05], daemon=True).start()
        found = probed(link(f"modbus://127.0.0.1:{device.server_address[1]}", signals))
        device.shutdown()
    assert found.values == {"sensor_code": 0x3F, "psd_closed": True, "train_doors_closed": False}


def test_neighbours_share_a_request_within_the_protocols_limits():
    signals = {f"psd_{n}_closed": {"holding": 100 + n} for n in range(1, 127)}
    signals |= {"psd_closed": {"coil": 0}, "psd_command": {"coil": 1999}, "in_position": {"coil": 2000}}
    signals |= {"sensor_code": {"holding": 102, "unit": 2}}
    spans = [(*span.slots[0][:2], span.start, span.count) for span in spans_of(PointMap.parse({"signals": signals}))]
    assert spans == [
        *((1, "coil", 0, 2000), (1, "coil", 2000, 1)),
        *((1, "holding", 101, 125), (1, "holding", 226, 1), (2, "holding", 102, 1)),
    ]


def test_a_change_between_two_requests_makes_no_state_that_never_was(plc):
    with Listener(link(plc.url, SIGNALS, unit=5, poll_ms=10)) as heard:
        for turn in range(40):
            is_open = not turn % 2
            plc.put({"coil:3": not is_open, "discrete:9": is_open, "holding:40": turn})
            eventually(lambda: heard.rows and heard.rows[-1].sensor_code == turn, 60)  # noqa: B023
    assert set(heard.changes("psd_closed", "train_doors_closed")) == {(True, True), (False, False)}
    assert min(row.within_ms for row in heard.rows) >= 10


def test_a_wrong_unit_and_a_shut_port_are_named(plc):
    state = probed(link(plc.url, SIGNALS)).state
    assert state.cause == "no signal can be read; sensor_code: that unit does not answer the gateway"
    port = free_port()
    assert probed(link(f"modbus://127.0.0.1:{port}", SIGNALS)).state.cause == f"127.0.0.1:{port} refuses the connection"


def test_a_frozen_server_is_one_gap_and_nothing_is_carried_over_it(plc):
    with Listener(link(plc.url, SIGNALS, unit=5)) as heard:
        heard.until(sensor_code=0x3F)
        # Nothing changes, so the next one is a heartbeat.
        eventually(lambda: len(heard.rows) > 1)
        with plc.frozen():
            heard.until(is_silence=True)
        heard.until(sensor_code=0x3F)
    assert heard.changes("is_silence") == [(False,), (True,), (False,)]
    assert heard.rows[1].at_ms - heard.rows[0].at_ms >= 3_000
    assert [state.cause for state in heard.states] == ["", f"127.0.0.1:{plc.port} does not answer", ""]


def test_a_server_that_answers_for_a_stopped_controller_is_not_believed(plc):
    with Listener(link(plc.url, SIGNALS, unit=5, heartbeat={"holding": 50}, stale_s=1)) as heard:
        eventually(lambda: heard.states)
        assert (heard.states[0].cause, heard.rows) == ("the source's heartbeat has stopped", [])
        plc.put({"holding:50": 8})
        heard.until(is_silence=True)
    first, mark = heard.rows
    assert mark.at_ms == first.at_ms + 1


def test_links_end_when_they_are_cancelled_at_any_moment(plc):
    async def listen(has_read):
        async for _ in readings(link(plc.url, SIGNALS, unit=5, poll_ms=10), ()):
            has_read.set()

    async def cancel_each():
        events = [asyncio.Event() for _ in range(40)]
        tasks = [asyncio.create_task(listen(event)) for event in events]
        await asyncio.gather(*(event.wait() for event in events))
        for task in tasks:
            task.cancel()
            await asyncio.sleep(0)
        return (await asyncio.wait(tasks, timeout=30))[1]

    assert asyncio.new_event_loop().run_until_complete(cancel_each()) == set()
