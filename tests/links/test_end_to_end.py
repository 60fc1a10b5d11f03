"""`shadow` reads three calls from a real server, which is killed during the second and started again."""

import ast
import json
import re
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest

from tests.field_logs import HEADWAY_S, readings_of, simulated_log
from tests.links.servers import Modbus, Mosquitto, OpcUa
from tests.runs import INNER, inject
from tests.service_process import STATION_TWIN, environment, eventually

pytestmark = [pytest.mark.long, pytest.mark.xdist_group("links end to end")]
SPEED = 5
LONGEST_PAUSE_S = 0.6
NAMES = ("sensor_code", "psd_closed", "train_doors_closed")
# A server, its points, and a reading as its values.
SITES = {
    "modbus": (
        Modbus,
        [{"holding": 40}, {"coil": 3}, {"discrete": 9, "invert": True}],
        lambda code, psd, doors: {"holding:40": code, "coil:3": psd, "discrete:9": not doors},
    ),
    "opcua": (OpcUa, [{"node": f"ns=2;s={name}"} for name in NAMES], lambda *row: dict(zip(NAMES, row, strict=True))),
    "mqtt": (
        Mosquitto,
        [{"topic": f"site/{name}"} for name in NAMES],
        lambda *row: {f"site/{name}": {"value": value} for name, value in zip(NAMES, row, strict=True)},
    ),
}


@cache
def three_calls():
    """At the last, the PSDs stay shut."""
    fault = inject("psd_fails_to_open", INNER, 2 * HEADWAY_S)
    rows = readings_of(simulated_log(fault, count=3, options={"door_lamp_circuit": "legacy"})[0])
    return [rows[0], *(row for before, row in pairwise(rows) if row[1:4] != before[1:4])]


def shadowed(protocol, folder, data, rows):
    kind, points, values_of = SITES[protocol]
    point_map, said = folder / f"{protocol}.json", folder / f"{protocol}.txt"
    point_map.write_text(json.dumps({"poll_ms": 100 // SPEED, "signals": dict(zip(NAMES, points, strict=True))}))
    # It dies with one kind of door open, and is back when all are shut: the other kind was never seen to open.
    moves = [row for before, row in pairwise(rows) if row[2:4] != before[2:4]]
    killed_after, started_after = moves[4], moves[7]
    with kind(folder, values_of(*rows[0][1:4])) as server, said.open("w") as errors:
        arguments = [STATION_TWIN, "shadow", server.url, "--platform", INNER, "--map", point_map, "--json"]
        with subprocess.Popen(arguments, env=environment(data), stdout=subprocess.PIPE, stderr=errors) as shadow:
            try:
                eventually(lambda: "Reading" in said.read_text())
                for before, row in pairwise(rows):
                    time.sleep(min((row.at_ms - before.at_ms) / 1000 / SPEED, LONGEST_PAUSE_S))
                    server.put(values_of(*row[1:4]))
                    if row is killed_after:
                        time.sleep(LONGEST_PAUSE_S)
                        server.kill()
                    if row is started_after:
                        eventually(lambda: "feed_silent" in said.read_text())
                        server.start()
                        eventually(lambda: said.read_text().count("Reading") == 2)
                # The finding is shown as it comes.
                eventually(lambda: "departed_psd_unopened" in said.read_text())
            finally:
                shadow.send_signal(signal.SIGINT)
            return json.load(shadow.stdout), shadow.wait(), server.requests


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory, new_folder):
    """They mostly wait, so all three run at once."""
    folder, (data, _), rows = tmp_path_factory.mktemp("sites"), new_folder(), three_calls()
    with ThreadPoolExecutor() as pool:
        yield {protocol: pool.submit(shadowed, protocol, folder, data, rows) for protocol in SITES}


@pytest.mark.parametrize("protocol", SITES)
def test_the_gap_is_marked_the_calls_are_kept_and_only_the_true_fault_is_found(outcomes, protocol):
    result, status, _ = outcomes[protocol].result()
    assert [finding["kind"] for finding in result["findings"]] == ["feed_silent", "departed_psd_unopened"]
    first, second, third = result["calls"]
    assert first["departed_s"] < second["t_s"] <= result["findings"][0]["t_s"] < third["entered_s"]
    assert (first["verdict"], third["verdict"], third["psd_opened_s"]) == ("good", "good", None)
    assert (status, result["is_simulated"]) == (1, False)


def test_modbus_hears_only_the_functions_that_read(outcomes):
    assert {request.split()[0] for request in outcomes["modbus"].result()[2]} == {"1", "2", "3"}


def test_opc_ua_hears_only_of_sessions_subscriptions_and_reads(outcomes):
    sessions = {"GetEndpoints", "CreateSession", "ActivateSession", "CloseSession", "CloseSecureChannel", "Read"}
    assert set(outcomes["opcua"].result()[2]) - sessions == {"CreateSubscription", "CreateMonitoredItems", "Publish"}


def test_the_broker_hears_no_message_and_no_will(outcomes):
    log = "\n".join(outcomes["mqtt"].result()[2])
    assert set(re.findall(r"Received (\w+) from stationtwin", log)) - {"PINGREQ", "DISCONNECT"} == {
        "SUBSCRIBE",
        "PUBACK",
    }
    assert "Will message specified" not in log
    assert log.count("No will message specified") == 4


def test_only_the_emulator_names_anything_that_writes_and_only_its_command_imports_it():
    root = Path(__file__).parents[2]
    writing = re.compile(r"(mask_|read)?write(?!_text).*|publish|will_set|call.method|call|execute|set_(value|attr).*")
    managing = re.compile(
        r"(add|delete)_(nodes?|references?|variable|object)|diag_.*|history_update|Write.*|Call[RM].*"
    )
    users, emulating, named = set(), set(), set()
    for path in (path for app in ("accounts", "simulation", "stations", "twin") for path in (root / app).rglob("*.py")):
        name, text = str(path.relative_to(root)), path.read_text()
        if name.startswith("simulation/links/emulator/") or not re.search("links|modbus|asyncua|paho", name + text):
            continue
        nodes = list(ast.walk(ast.parse(text)))
        imported = " ".join(ast.unparse(node) for node in nodes if isinstance(node, ast.Import | ast.ImportFrom))
        if re.search(r"\b(pymodbus|asyncua|paho)\b", imported):
            users.add(name)
        if "emulator" in imported:
            emulating.add(name)
        if name.startswith("simulation/links/"):
            named |= {node.attr for node in nodes if isinstance(node, ast.Attribute)}
            named |= {node.name for node in nodes if isinstance(node, ast.alias)}
    assert {str(Path(name).parent) for name in users} == {"simulation/links"}
    assert emulating == {"twin/management/commands/emulate.py"}
    assert {"read_coils", "subscribe", "create_monitored_items"} <= named
    assert [name for name in named if writing.fullmatch(name) or managing.fullmatch(name)] == []
