"""Against mosquitto."""

import subprocess

import pytest

from simulation.engine.common.reading import UNKNOWN_PSDS
from simulation.field.point_map import Point
from simulation.links.payloads import document_in, sample_in
from simulation.links.samples import Bad
from tests.links.pki import identity
from tests.links.servers import Listener, Mosquitto, free_port, link, probed, program
from tests.service_process import eventually

pytestmark = pytest.mark.xdist_group("mqtt")
VALUES = {"p/code": "0x3F", "p/psd": "true", "p/doors": {"value": 1, "quality": "GOOD"}}
SIGNALS = {"sensor_code": {"topic": "p/code"}, "psd_closed": {"topic": "p/psd"}}
SIGNALS |= {"train_doors_closed": {"topic": "p/doors"}}
READ = {"sensor_code": 0x3F, "psd_closed": True, "train_doors_closed": True}


@pytest.fixture
def broker(tmp_path):
    with Mosquitto(tmp_path, VALUES, will=("p/state", "offline")) as running:
        yield running


@pytest.fixture(scope="module")
def secure_port(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("broker"), free_port()
    (certificate, key), authority = identity("broker", "authority").saved(folder), identity("authority").saved(folder)
    subprocess.run([program("mosquitto_passwd"), "-c", "-b", folder / "logins", "kim", "sesame"], check=True)
    more = [f"listener {port} 127.0.0.1", f"certfile {certificate}", f"keyfile {key}", f"cafile {authority[0]}"]
    with Mosquitto(folder, VALUES, more=[*more, "require_certificate true", f"password_file {folder / 'logins'}"]):
        yield port


def over_tls(port, host="127.0.0.1", **changes):
    given = {"username": "kim", "password": "sesame", "trusted_certificate": identity("authority").pem}
    return probed(link(f"mqtts://{host}:{port}", SIGNALS, given | identity("twin", "authority").as_client | changes))


def test_tls_trusts_the_brokers_authority_or_its_own_certificate(secure_port):
    assert over_tls(secure_port).values == READ
    assert over_tls(secure_port, trusted_certificate=identity("broker", "authority").pem).values == READ


def test_tls_refuses_a_wrong_certificate_or_name_and_a_refused_login_is_named(secure_port):
    for trusted in (identity("authority-2").pem, ""):
        assert "is refused" in over_tls(secure_port, trusted_certificate=trusted).state.cause
    assert "not valid for 'localhost'" in over_tls(secure_port, "localhost").state.cause
    assert "refuses the login" in over_tls(secure_port, password="guess").state.cause
    assert not over_tls(secure_port, client_certificate="", client_key="").state.is_reached


def test_one_topic_has_a_field_for_each_signal_and_may_send_only_those_that_changed(broker):
    broker.put({"all": {"sensor_code": 63, "psd": {"closed": {"v": 1, "q": 192}}, "train_doors_closed": True}})
    signals = {name: {"topic": "all"} for name in READ} | {"psd_closed": {"topic": "all", "field": "psd.closed"}}
    with Listener(link(broker.url, signals)) as heard:
        heard.until(**READ, unknown=0)
        broker.put({"all": {"sensor_code": 62}}, {"all": {"psd": {"closed": {"v": 0, "q": 24}}}})
        heard.until(**READ | {"sensor_code": 62}, unknown=UNKNOWN_PSDS)
    assert heard.states[-1].problems == {"psd_closed": "its quality is 24"}


def test_a_dead_publisher_is_noticed_by_its_will(broker):
    broker.put({"p/state": "online"})
    with Listener(link(broker.url, SIGNALS, online={"topic": "p/state"})) as heard:
        heard.until(**READ)
        broker.cut_gateway()
        heard.until(is_silence=True)
    assert heard.states[-1].cause == "the source says that it is offline"


def test_a_quiet_publisher_is_not_believed_again_for_what_the_broker_has_kept(broker):
    with Listener(link(broker.url, SIGNALS, stale_s=1)) as heard:
        heard.until(is_silence=True)
        assert heard.states[-1].cause == "the source has had no news for 1 s"
        broker.kill()
        eventually(lambda: "refuses" in heard.states[-1].cause)
        told = len(heard.states)
        broker.start()
        eventually(lambda: any(state.is_reached for state in heard.states[told:]))
        broker.put({"p/code": "7"})
        eventually(lambda: any(row.sensor_code == 7 for row in heard.rows))
    assert heard.changes("sensor_code", "is_silence")[:2] == [(0x3F, False), (0x3F, True)]


def test_a_frozen_broker_is_noticed(broker):
    with Listener(link(broker.url, SIGNALS)) as heard:
        heard.until(**READ)
        with broker.frozen():
            heard.until(is_silence=True)
    assert heard.states[1].cause == f"127.0.0.1:{broker.port} does not answer"


@pytest.mark.parametrize(
    ("payload", "field", "value", "stamp_ms"),
    [
        (b" ON\r\n\x00", None, "ON", None),
        (b"", None, None, None),
        (b'{"Value": 0, "Timestamp": "1970-01-01T09:00:01.5+09:00"}', None, 0, 1_500),
        (b'{"v": 1, "t": 1800000000123, "q": true}', None, 1, 1_800_000_000_123),
        (b'{"ts": 1800000000.5, "a.b": {"c": [4, 5]}}', "a.b.c.1", 5, 1_800_000_000_500),
        (b'{"value": 1, "ts": 1e999}', None, 1, None),
        (b'{"value": 0, "quality": "Bad"}', None, Bad("its quality is 'Bad'"), None),
        (b'{"value": 0, "quality": 0}', None, Bad("its quality is 0"), None),
        (b'{"Value": 1, "StatusCode": 0, "SourceTimestamp": 2.5}', None, 1, 2_500),
        (b'{"state": 1}', None, Bad("the payload has no `value`; say by `field` where it is"), None),
        (b'{"value": ', None, Bad("the payload is not valid JSON"), None),
        (b"[" * 100_000, None, Bad("the payload is not valid JSON"), None),
        (b"\xff\xfe", None, Bad("the payload is not text"), None),
    ],
    ids=lambda given: str(given)[:20],
)
def test_payloads(payload, field, value, stamp_ms):
    assert sample_in(document_in(payload), "x", Point(topic="t", field=field)) == ("x", value, stamp_ms)


def test_a_site_can_say_which_quality_is_good(broker):
    broker.put({"p/doors": {"value": 1, "q": 0}, "p/psd": {"value": 1, "q": 1}})
    with Listener(link(broker.url, SIGNALS, good_quality=0)) as heard:
        heard.until(train_doors_closed=True, unknown=UNKNOWN_PSDS)
    assert heard.states[-1].problems == {"psd_closed": "its quality is 1"}
