"""Against asyncua's own server, which takes only a signed and encrypted connection with a login."""

import pytest

from simulation.engine.common.reading import UNKNOWN_PSDS, UNKNOWN_SENSORS
from simulation.links.opcua_security import flaw_in
from tests.links.pki import identity
from tests.links.servers import Listener, OpcUa, link, probed

pytestmark = pytest.mark.xdist_group("opcua")
VALUES = {"Code": 0, "Psd;Closed": True, "Status": -32_768, "Laser": 1.5}
SIGNALS = {
    "sensor_code": {"node": "ns=2;s=Code"},
    "psd_closed": {"node": "nsu=urn:site;s=Psd;Closed"},
    "train_doors_closed": {"node": "ns=2;s=Status", "bit": 15},
    "laser_mm": {"node": "ns=2;s=Laser", "scale": 1000},
}
PASSWORD = " open sesame "


@pytest.fixture(scope="module")
def plc(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plc")
    certificate, key = identity("plc", "authority").saved(folder)
    settings = {"policy": "Basic256Sha256_SignAndEncrypt", "login": ["kim", PASSWORD], "clock_error_s": 9 * 3600}
    with OpcUa(folder, VALUES, certificate=certificate, key=key, **settings) as running:
        yield running


@pytest.fixture(autouse=True)
def as_at_first(plc):
    plc.put(VALUES)


def secure(url, signals=SIGNALS, **changes):
    given = {"username": "kim", "password": PASSWORD, "trusted_certificate": identity("authority").pem}
    return link(url, signals, given | identity("twin").as_client | changes)


def test_it_is_read_by_its_authoritys_certificate_or_by_its_own(plc):
    own = secure(plc.url.replace("127.0.0.1", "localhost"), trusted_certificate=identity("plc", "authority").pem)
    for found in (probed(secure(plc.url)), probed(own)):
        assert found.values == {"sensor_code": 0, "psd_closed": True, "train_doors_closed": True, "laser_mm": 1500}
        assert found.warnings == []


def test_a_server_that_is_not_trusted_never_hears_the_password(plc):
    before = len(plc.requests)
    specs = {
        "it is not the trusted one, nor issued by it": secure(plc.url, trusted_certificate=identity("authority-2").pem),
        "it is not for localhost": secure(plc.url.replace("127.0.0.1", "localhost")),
        "takes only secure connections": link(plc.url, SIGNALS, {"username": "kim", "password": PASSWORD}),
    }
    for cause, spec in specs.items():
        assert cause in probed(spec).state.cause
    assert set(plc.requests[before:]) - {"CloseSecureChannel"} == {"GetEndpoints"}


def test_a_certificate_out_of_date_or_issued_by_another_server_is_refused():
    old, peer = identity("plc", "authority", -1).certificate, identity("twin").certificate
    assert flaw_in(old, [old], "127.0.0.1") == "it has expired, or is not yet valid"
    assert flaw_in(identity("plc", "twin").certificate, [peer], "127.0.0.1").startswith("it is not the trusted one")


def test_a_wrong_password_is_named_and_not_shown(plc):
    found = probed(secure(plc.url, password="guess"))
    assert "refuses the login" in found.state.cause
    assert "guess" not in repr(found)


def test_edges_between_two_deliveries_keep_their_order_and_intervals_on_a_clock_nine_hours_out(plc):
    with Listener(secure(plc.url)) as heard:
        first = heard.until(sensor_code=0)
        plc.put(*({"Code": code, "Psd;Closed": code % 2 == 0} for code in range(1, 9)), apart_s=0.002)
        last = heard.until(sensor_code=8)
    assert heard.changes("sensor_code", "psd_closed") == [(code, code % 2 == 0) for code in range(9)]
    assert 0 <= last.at_ms - first.at_ms < 600_000


def test_a_bad_status_or_a_missing_node_is_unknown(plc):
    with Listener(secure(plc.url, SIGNALS | {"psd_command": {"node": "ns=2;i=77"}})) as heard:
        plc.put({"Code": 0x3F})
        heard.until(sensor_code=0x3F, unknown=0)
        plc.put({"Code": "BadSensorFailure", "Psd;Closed": "UncertainLastUsableValue"})
        heard.until(sensor_code=0x3F, psd_closed=True, psd_command=None, unknown=UNKNOWN_SENSORS | UNKNOWN_PSDS)
    assert heard.states[-1].problems == {
        "sensor_code": "its quality is BadSensorFailure",
        "psd_closed": "its quality is UncertainLastUsableValue",
        "psd_command": "the server has no such node",
    }


def test_a_frozen_server_is_noticed(plc):
    with Listener(secure(plc.url)) as heard:
        heard.until(sensor_code=0)
        with plc.frozen():
            heard.until(is_silence=True)
        plc.put({"Code": 1})
        heard.until(sensor_code=1)
    assert heard.changes("is_silence") == [(False,), (True,), (False,)]
