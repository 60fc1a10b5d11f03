"""What `shadow` and `emulate` make of bad input, in this process."""

import json
import re
import socket

import pytest
from django.core.management import call_command

from simulation.field.point_map import PointMap
from stations.documents import read_document
from tests.links.servers import Modbus, free_port
from tests.runs import INNER

SIGNALS = {"sensor_code": {"holding": 0}, "psd_closed": {"coil": 0}, "train_doors_closed": {"coil": 1}}


@pytest.fixture
def run(bundled_lines, monkeypatch, capsys, tmp_path):
    for name in ("shadow", "emulate"):
        monkeypatch.setattr(f"twin.management.commands.{name}.prepare_database", lambda: None)
    monkeypatch.chdir(tmp_path)

    def run(words):
        name, *rest = words.split()
        try:
            call_command(name, *rest, f"--platform={INNER}")
        except SystemExit as stop:
            return stop.code, *capsys.readouterr()
        return 0, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("shadow http://127.0.0.1", "SOURCE: should begin with modbus://"),
        ("shadow modbus://kim:sesame@127.0.0.1", "--username: cannot be used"),
        ("shadow mqtt://kim:ses/am@e@127.0.0.1:99999", "SOURCE: should name a host"),
        ("shadow mqtt://127.0.0.1 --for-s 0", "--for-s: should be a number of seconds above 0"),
        ("shadow mqtt://127.0.0.1 --encoding cp949", "--encoding: is for a file"),
        ("shadow mqtts://127.0.0.1 --trusted-certificate map.json", "--trusted-certificate: should be a certificate"),
        ("shadow mqtt://127.0.0.1 --map map.json", "map.json: signals.sensor_code.holding: does not fit this URL"),
        ("shadow modbus://127.0.0.1 --map map.json", "map.json: signals.car_type.codes.1: unknown car type 'gek'"),
        ("shadow modbus://127.0.0.1 --map none.json", "none.json: cannot be read"),
        ("shadow log.csv --for-s 5", "--for-s: is for a live link"),
        ("emulate legacy-lamp", "give --modbus PORT, --opcua PORT or --mqtt URL"),
        ("emulate legacy-lamp --modbus 0", "--modbus: should be a port"),
        ("emulate legacy-lamp --mqtt 1883", "--mqtt: should be a broker's URL"),
        ("emulate legacy-lamp --modbus 5020 --speed 0", "--speed: should be from"),
        ("emulate legacy-lamp --modbus 5020 --username kim", "--username: has no meaning without --mqtt"),
    ],
)
def test_bad_input_names_its_place(run, tmp_path, words, cause):
    signals = SIGNALS | {"car_type": {"holding": 1, "codes": {1: "gek"}}}
    (tmp_path / "map.json").write_text(json.dumps({"signals": signals}))
    status, printed, said = run(words)
    assert (status, printed) == (2, "")
    assert cause in said
    assert "ses" not in said


@pytest.mark.parametrize("scheme", ["modbus", "opc.tcp", "mqtt"])
def test_a_source_that_never_answers_is_given_up_with_the_cause(run, monkeypatch, scheme):
    monkeypatch.setattr("simulation.links.recording.PATIENCE_S", 1)
    place = f"127.0.0.1:{free_port()}"
    status, _, said = run(f"shadow {scheme}://{'' if scheme == 'modbus' else 'kim:sesame@'}{place}")
    assert (status, said.splitlines()[-1]) == (2, f"station-twin: {scheme}://{place}: {place} refuses the connection")
    assert ("sent in clear" in said, "sesame" in said) == (scheme != "modbus", False)


def test_a_source_that_starts_late_is_awaited_for_all_the_time_given(run, monkeypatch, tmp_path):
    monkeypatch.setattr("simulation.links.recording.PATIENCE_S", 0)
    (tmp_path / "map").write_text(json.dumps({"signals": SIGNALS}))
    plc = Modbus(tmp_path, {"holding:0": 0, "coil:0": True, "coil:1": True})
    # It starts once the command has said that it cannot connect.
    monkeypatch.setattr("twin.management.commands.shadow.note", lambda text: plc.process or plc.start())
    monkeypatch.setattr("simulation.links.recording.MOST_ROWS", 1)
    try:
        status, printed, _ = run(f"shadow {plc.url} --map map --for-s 60 --json")
    finally:
        plc.kill()
    assert status == 0
    assert re.fullmatch(
        r"Nothing was read for the first .* s: .* refuses the connection", json.loads(printed)["warnings"][0]
    )


def test_a_wrong_address_is_bad_input_if_the_signal_is_needed_and_else_a_warning(run, tmp_path):
    with Modbus(tmp_path, {"holding:0": 0, "coil:0": True, "coil:1": True}) as plc:
        for name in ("laser_mm", "sensor_code"):
            (tmp_path / name).write_text(json.dumps({"signals": SIGNALS | {name: {"holding": 9}}}))
        status, printed, _ = run(f"shadow {plc.url} --map laser_mm --for-s 2 --json")
        assert (status, json.loads(printed)["warnings"]) == (
            0,
            ["laser_mm was never read: the device has no such address"],
        )
        status, _, said = run(f"shadow {plc.url} --map sensor_code --for-s 2")
    assert (status, said.splitlines()[-1].split(": ", 2)[2]) == (
        2,
        "signals.sensor_code: the device has no such address",
    )


def test_the_emulator_names_a_port_in_use_and_a_missing_broker(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Address already in use" in run(f"emulate legacy-lamp --modbus {taken.getsockname()[1]}")[2]
    assert "start a broker first" in run(f"emulate legacy-lamp --mqtt mqtt://127.0.0.1:{free_port()}")[2]


def test_the_emulator_of_one_platform_prints_a_plain_map_and_nothing_else(run, tmp_path):
    status, printed, _ = run(f"emulate legacy-lamp --modbus {free_port()} --speed 1000 --at-end exit --write-map m")
    assert (status, printed) == (0, (tmp_path / "m").read_text())
    assert len(PointMap.parse(read_document(printed.encode())).signals) == 7 + 2 * 40
