import re
import subprocess
import sys

import pytest

from languages.phrasebook import say
from simulation.field.point_map import PointMap
from simulation.links import modbus
from simulation.links.samples import NO_SUCH_NODE
from simulation.links.spec import LinkSpec
from stations.documents import read_document
from stations.spec import InvalidInputError
from tests.languages.test_korean import ROOT, sentences_given_to
from tests.links.pki import identity
from tests.links.servers import link
from tests.service_process import environment

MODBUS, OPCUA, MQTT, MQTTS = (f"{scheme}://127.0.0.1" for scheme in ("modbus", "opc.tcp", "mqtt", "mqtts"))


def refused(url, signals=None, credentials=None, **keys):
    point = {"holding": 0} if url == MODBUS else {"node": "i=1"} if url == OPCUA else {"topic": "t"}
    whole = dict.fromkeys(("sensor_code", "psd_closed", "train_doors_closed"), point) | (signals or {})
    with pytest.raises(InvalidInputError) as caught:
        link(url, {name: point for name, point in whole.items() if point}, credentials, **keys)
    return str(caught.value)


@pytest.mark.parametrize(
    "url",
    [
        *("mqtt://kim:sesame@127.0.0.1", "mqtt://kim:sesame", "kim:sesame", "mqtt://127.0.0.1?password=sesame"),
        *("mqtt://127.0.0.1/sesame", "mqtt://[sesame", "mqtt://127.0.0.1:0", "mqtt://", "mqtt://" + "sesame" * 99),
    ],
)
def test_a_bad_url_is_refused_and_not_quoted(url):
    assert re.fullmatch("url: should ((?!sesame).)*", refused(url))


@pytest.mark.parametrize(
    ("url", "signals", "cause"),
    [
        (MODBUS, {"psd_closed": None}, ": lacks the PSDs"),
        (MODBUS, {"psd_closed": {"tag": "A"}}, ".psd_closed.tag: does not fit this URL"),
        (MODBUS, {"sensor_code": {"coil": 0}}, ".sensor_code.coil: holds one bit"),
        (MODBUS, {"psd_closed": {"holding": 0, "bit": 16}}, ".psd_closed.bit: should be at most 15"),
        (MODBUS, {"laser_mm": {"input": 65_535, "type": "float32"}}, ".laser_mm.input: leaves no room"),
        (MODBUS, {"verdict": {"input": 0}}, ".verdict.codes: is required"),
        (MODBUS, {"verdict": {"input": 0, "codes": {1: "god"}}}, ".verdict.codes.1: unknown verdict 'god'"),
        (OPCUA, {"psd_closed": {"node": "PSD.Closed"}}, ".psd_closed.node: should be a node's ID"),
        (OPCUA, {"psd_closed": {"node": "i=1", "field": "a"}}, ".psd_closed.field: does not go with `node`"),
        (MQTT, {"psd_closed": {"topic": "psd/#"}}, ".psd_closed.topic: should be one topic"),
        (MQTT, {"psd_closed": {"topic": "t", "scale": 2}}, ".psd_closed.scale: is for the laser"),
    ],
)
def test_a_map_must_fit_its_url(url, signals, cause):
    assert refused(url, signals).startswith(f"point_map.signals{cause}")


def test_credentials_must_fit_the_url_and_each_other():
    own, trusted = identity("twin").as_client, {"trusted_certificate": identity("authority").pem}
    cases = [
        (MODBUS, {"username": "kim"}, "username: cannot be used"),
        (MQTT, trusted, "trusted_certificate: needs a URL that begins with mqtts://"),
        (MQTT, {"password": "sesame"}, "username: is required"),
        (MQTT, {"username": "kim", "password": ["sesame"]}, "password: should be text"),
        (OPCUA, own, "trusted_certificate: is required"),
        (OPCUA, trusted, "client_certificate: is required"),
        (MQTTS, own | {"client_key": "sesame"}, "client_key: should be a private key"),
        (MQTTS, own | {"client_key": identity("authority").key_pem}, "client_key: is not the key"),
    ]
    for url, credentials, cause in cases:
        assert (said := refused(url, None, credentials)).startswith(cause)
        assert "sesame" not in said


def test_every_cause_is_translated():
    kinds = {"LinkError", "Bad", "BadUrlError", "BadValueError"}
    found = [text for path in (ROOT / "simulation/links").glob("*.py") for text in sentences_given_to(kinds, path)]
    assert len(found) > 25
    assert [
        text for text in (*found, *modbus.REFUSALS.values(), NO_SUCH_NODE) if not re.search("[가-힣]", say(text, "ko"))
    ] == []


def test_the_protocols_are_imported_only_when_used(tmp_path):
    code = (
        "import sys, django; django.setup(); import twin.management.commands.shadow, twin.management.commands.emulate"
    )
    code += "; print([name for name in ('asyncua', 'pymodbus', 'paho') if name in sys.modules])"
    own = environment(tmp_path, DJANGO_SETTINGS_MODULE="twin.settings")
    assert subprocess.check_output([sys.executable, "-c", code], env=own, text=True) == "[]\n"


def test_the_manuals_maps_are_valid():
    texts = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/live-links.md").read_text(), re.DOTALL)
    for url, text in zip((MODBUS, OPCUA, MQTT), texts, strict=True):
        assert LinkSpec(url=url, point_map=PointMap.parse(read_document(text.encode()))).point_map.signals
