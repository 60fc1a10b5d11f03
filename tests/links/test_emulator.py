"""One `emulate` serves both platforms of Hapjeong by all three protocols, and stops with a train's doors open."""

import json
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import groupby
from types import SimpleNamespace

import asyncua
import psutil
import pytest
from asyncua.sync import Client
from asyncua.ua.uaerrors import BadUserAccessDenied

from simulation.engine.readout.signal_logger import SignalLogger
from simulation.engine.simulation import Simulation
from simulation.links.map_files import map_in
from simulation.links.spec import LinkSpec
from stations.documents import read_file
from tests.links.servers import Listener, Mosquitto, free_port, program
from tests.runs import INNER, setup, train
from tests.service_process import STATION_TWIN, command, environment, eventually

pytestmark = pytest.mark.xdist_group("emulator")
PROTOCOLS = ("modbus", "opcua", "mqtt")
SCENARIO = {"duration_s": 75, "speed": 6, "trains": [train(halts_mm=[40], depart_s=30)]}


@pytest.fixture(scope="module")
def logged():
    simulation = Simulation(setup(**SCENARIO))
    logger = SignalLogger(simulation.world.around, each_door=True)
    while not simulation.is_over:
        simulation.step()
        logger.note()
    return logger.take()[INNER]


@pytest.fixture(scope="module")
def emulator(tmp_path_factory, new_folder):
    folder, (data, _) = tmp_path_factory.mktemp("emulator"), new_folder()
    (folder / "run.json").write_text(json.dumps(SCENARIO | {"line": "hapjeong"}))
    printed, said, ports = folder / "map.yaml", folder / "said.txt", {"modbus": free_port(), "opcua": free_port()}
    with ExitStack() as stack:
        broker = stack.enter_context(Mosquitto(folder, {}))
        urls = {"modbus": f"modbus://127.0.0.1:{ports['modbus']}", "opcua": f"opc.tcp://127.0.0.1:{ports['opcua']}"}
        urls["mqtt"] = broker.url
        flags = [f"--{name}={value}" for name, value in (ports | {"mqtt": broker.url}).items()]
        process = subprocess.Popen(
            [STATION_TWIN, "emulate", folder / "run.json", "--platform", "all", *flags],
            env=environment(data),
            stdout=stack.enter_context(printed.open("w")),
            stderr=stack.enter_context(said.open("w")),
        )
        stack.callback(process.kill)
        eventually(lambda: "SIMULATED" in said.read_text())
        specs = {
            name: LinkSpec(url=url, point_map=map_in(read_file(printed), INNER, name)) for name, url in urls.items()
        }
        with ExitStack() as listening:
            heard = {name: listening.enter_context(Listener(spec)) for name, spec in specs.items()}
            eventually(lambda: "has ended" in said.read_text())
            eventually(lambda: all(each.rows and set(each.rows[-1].psds) == {"o"} for each in heard.values()))
        yield SimpleNamespace(**locals())
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0


def output_of(*arguments):
    done = subprocess.run(list(map(str, arguments)), capture_output=True, text=True, timeout=60)
    return done.stdout + done.stderr


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_our_own_link_reads_what_the_simulation_logged(emulator, logged, protocol):
    heard = emulator.heard[protocol]
    laser_mm = round(logged[-1].laser_mm) if protocol == "modbus" else logged[-1].laser_mm
    assert heard.rows[-1]._replace(at_ms=0, within_ms=0) == logged[-1]._replace(at_ms=0, laser_mm=laser_mm)
    assert heard.states[-1].is_simulated
    codes, true_codes = [code for (code,) in heard.changes("sensor_code")], [row.sensor_code for row in logged]
    assert len(codes) > 3
    if protocol != "modbus":
        assert codes == [code for code, _ in groupby([0, *true_codes])][-len(codes) :]


def test_mbpoll_reads_each_unit_and_cannot_write(emulator, logged):
    def mbpoll(*flags, values=()):
        return output_of(program("mbpoll"), "-1", "-0", "-p", emulator.ports["modbus"], *flags, "127.0.0.1", *values)

    def words(*flags):
        return [int(line.split()[1]) for line in mbpoll(*flags).splitlines() if line.startswith("[")]

    for table, values in ((4, [1]), (4, [1, 1]), (0, [1]), (0, [1, 1])):
        assert "Illegal function" in mbpoll("-t", table, "-r", 1, values=values)
    assert words("-r", 0, "-c", 4) == words("-t", 3, "-r", 0, "-c", 4) == [logged[-1].sensor_code, 0, 0, 1]
    assert words("-a", 2, "-r", 0, "-c", 4) == [0, 1, 1, 0]
    assert words("-t", 1, "-r", 0, "-c", 8) == [logged[-1].sensor_code >> bit & 1 for bit in range(8)]
    assert "Gateway path unavailable" in mbpoll("-a", 3, "-r", 0)


def test_uaread_reads_it_and_nobody_can_write(emulator):
    node, url = f"ns=2;s={INNER}.psd_closed", emulator.urls["opcua"]
    with Client(url) as client:
        with pytest.raises(BadUserAccessDenied):
            client.get_node(node).write_value(True)
        with pytest.raises(BadUserAccessDenied):
            client.get_node(node).delete()
    with pytest.raises(asyncua.ua.uaerrors.BadIdentityTokenRejected), Client(url.replace("//", "//admin@")):
        pass
    uaread = [sys.executable, "-c", "from asyncua.tools import uaread; uaread()"]
    assert output_of(*uaread, "-u", url, "-n", node).splitlines()[0] == "False"


def test_mosquitto_sub_reads_it_also_after_the_broker_has_lost_everything(emulator):
    for _ in range(2):
        topics = [part for name in ("verdict", "psd_40_open") for part in ("-t", f"station-twin/{INNER}/{name}")]
        read = output_of(program("mosquitto_sub"), "-h", "127.0.0.1", "-p", emulator.broker.port, *topics, "-C", 2)
        assert read.split() == ["good", "1"]
        emulator.broker.kill()
        emulator.broker.start()


def test_it_listens_on_loopback_alone(emulator):
    listening = [
        each.laddr for each in psutil.Process(emulator.process.pid).net_connections() if each.status == "LISTEN"
    ]
    assert sorted(listening) == sorted(("127.0.0.1", port) for port in emulator.ports.values())


def test_shadow_finds_its_platform_with_the_printed_map_or_with_none(emulator):
    def shadow(platform, *flags):
        flags = [emulator.urls["modbus"], "--platform", platform, "--for-s", 2, "--json", *flags]
        return json.loads(command(emulator.data, "shadow", *flags).stdout)

    with ThreadPoolExecutor() as pool:
        outer = pool.submit(shadow, "hapjeong-outer")
        inner, outer = shadow(INNER, "--map", emulator.printed), outer.result()
    assert (len(inner["calls"]), inner["findings"], inner["is_simulated"]) == (1, [], True)
    assert (outer["calls"], outer["findings"], outer["is_simulated"]) == ([], [], True)
