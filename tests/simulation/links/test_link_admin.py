"""Setting up live links. No worker runs here."""

import io
import json
from datetime import UTC, datetime, timedelta
from html import unescape

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from django.core.management import call_command

from accounts.models import User
from simulation.models import AuditEntry, Link
from simulation.workers.links.settings import spec_of
from stations import store
from tests.link_admin import LINKS, MODBUS_MAP, MQTT_MAP, free_port, link_form
from tests.runs import INNER

PASSWORD = " tr0ub4dor&3 "
BROKER, OTHER_BROKER, PLC = "mqtts://127.0.0.1:8161", "mqtts://127.0.0.1:8162", "modbus://127.0.0.1:8163"


@pytest.fixture(scope="module")
def pems():
    key, name, now = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=a"), datetime.now(UTC)
    made = x509.CertificateBuilder(name, name, key.public_key(), 1, now, now + timedelta(1)).sign(key, hashes.SHA256())
    pem, plain = serialization.Encoding.PEM, (serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    certificate = made.public_bytes(pem)
    return {
        "trusted_certificate": certificate,
        "client_certificate": certificate,
        "client_key": key.private_bytes(pem, *plain),
    }


def secure(pems, url=BROKER, **fields):
    files = {name: io.BytesIO(pem) for name, pem in pems.items()}
    return link_form(url, **{"point_map": MQTT_MAP, "username": "twin", "password": PASSWORD} | files | fields)


def saved(engineer, form, path="add/"):
    answer = engineer.post(LINKS + path, form)
    assert answer.status_code == 302, errors(answer)
    return Link.objects.order_by("pk").first()


def errors(answer):
    context = answer.context
    return (context["adminform"].form if "adminform" in context else context["form"]).errors


def test_no_secret_is_shown_or_stored_in_clear(engineer, pems):
    shown = [
        engineer.post(f"{LINKS}add/", secure(pems, point_map="signals: {")),
        engineer.post(f"{LINKS}add/", secure(pems, url=f"mqtts://twin:{PASSWORD.strip()}@127.0.0.1")),
        engineer.post(f"{LINKS}add/", secure(pems | {"trusted_certificate": pems["client_key"]})),
    ]
    assert [list(errors(answer)) for answer in shown] == [["point_map"], ["url"], ["trusted_certificate"]]
    assert "were not kept" in shown[0].text
    link = saved(engineer, secure(pems))
    saved(engineer, secure(pems, time_zone="UTC"), f"{link.pk}/change/")
    pages = ("", f"{link.pk}/change/", f"{link.pk}/history/", f"{link.pk}/copy/", f"{link.pk}/delete/")
    shown += [engineer.get(LINKS + page) for page in pages]
    shown += [engineer.get(path) for path in ("/api/v1/audit", "/api/v1/walls/hapjeong", "/api/v1/lines/hapjeong")]
    shown.append(engineer.post(f"{LINKS}{link.pk}/copy/", {"rows": f"x mqtt://a:{PASSWORD.strip()}@b"}))
    assert {answer.status_code for answer in shown} == {200}
    database = io.StringIO()
    call_command("dumpdata", "simulation", "admin", "sessions", stdout=database)
    everything = unescape("".join(answer.text for answer in shown)) + database.getvalue()
    for secret in (PASSWORD.strip(), *(pem.decode().splitlines()[1] for pem in pems.values())):
        assert secret not in everything
    spec = spec_of(Link.objects.get())
    assert spec.password.get_secret_value() == PASSWORD
    assert spec.client_key.get_secret_value() == pems["client_key"].decode()


@pytest.mark.parametrize("page", ["change/", "change/test/"])
def test_a_stored_password_goes_to_no_other_url(engineer, page):
    link = saved(engineer, secure({}))
    answer = engineer.post(f"{LINKS}{link.pk}/{page}", secure({}, OTHER_BROKER, password=""))
    assert "Type the password again" in errors(answer)["password"][0]
    assert Link.objects.get().url == BROKER


def test_a_secret_stays_until_it_is_removed(engineer, pems):
    change = f"{saved(engineer, secure(pems)).pk}/change/"
    assert set(saved(engineer, secure({}, password=""), change).sealed) == {"password", *pems}
    link = saved(engineer, secure({}, OTHER_BROKER, password="", forget=["password"]), change)
    assert (set(link.sealed), link.revision) == (set(pems), 1)


def test_a_certificate_may_be_der_as_opc_ua_servers_give_it(engineer, pems):
    pem = pems["trusted_certificate"]
    der = x509.load_pem_x509_certificate(pem).public_bytes(serialization.Encoding.DER)
    link = saved(engineer, secure({"trusted_certificate": der}))
    assert spec_of(link).trusted_certificate.get_secret_value() == pem.decode()


def test_with_another_key_the_password_is_asked_for_again(engineer, settings):
    change = f"{saved(engineer, secure({})).pk}/change/"
    settings.LINK_KEY = "of another installation"
    assert "another key" in errors(engineer.post(LINKS + change, secure({}, password="")))["password"][0]
    assert spec_of(saved(engineer, secure({}), change)).password.get_secret_value() == PASSWORD


@pytest.mark.parametrize(
    ("fields", "field", "said"),
    [
        ({"url": "http://127.0.0.1"}, "url", "should begin with modbus://"),
        ({"point_map": "signals:\n  a: [\n"}, "point_map", "line 2, column"),
        ({"point_map": MODBUS_MAP.replace("psd_closed", "psd_closd")}, "point_map", "did you mean 'psd_closed'"),
        ({"point_map": MQTT_MAP}, "point_map", "signals.sensor_code.topic: does not fit this URL"),
        ({"point_map": json.dumps({"signals": {"psd_closed": {"coil": 1}}})}, "point_map", "lacks train_doors"),
        ({"time_zone": "Seoul"}, "time_zone", "did you mean 'Asia/Seoul'"),
        ({"client_key": io.BytesIO(b"\x30\x82")}, "client_key", "PEM"),
        ({"platform": "hapjeong/nowhere"}, "platform", "valid choice"),
    ],
)
def test_a_bad_setting_is_named(engineer, fields, field, said):
    assert said in errors(engineer.post(f"{LINKS}add/", link_form(**{"url": PLC} | fields)))[field][0]
    assert not Link.objects.exists()


@pytest.mark.parametrize("role", ["viewer", "operator"])
def test_only_an_engineer_names_a_host(engineer, role):
    link = saved(engineer, link_form(PLC))
    User.objects.update(role=role)
    for page in ("", "add/", "add/test/", *(f"{link.pk}/{own}/" for own in ("change", "change/test", "copy"))):
        answer = engineer.post(LINKS + page, link_form(f"modbus://127.0.0.1:{free_port()}"))
        assert answer.url.startswith("/admin/login/")
    assert [link.url for link in Link.objects.all()] == [PLC]


def test_each_change_is_in_the_audit_log_without_its_values(engineer):
    link = saved(engineer, secure({}))
    saved(engineer, secure({}, OTHER_BROKER), f"{link.pk}/change/")
    assert "switched off first" in engineer.post(f"{LINKS}{link.pk}/delete/", {"post": "yes"}).text
    engineer.post(LINKS, {"action": "switch_off", "_selected_action": link.pk})
    engineer.post(f"{LINKS}{link.pk}/delete/", {"post": "yes"})
    entries = engineer.get("/api/v1/audit").json()["entries"][::-1]
    assert [(entry["deed"], entry["details"]) for entry in entries] == [
        ("add_link", {}),
        ("change_link", {"changed": "url, password"}),
        ("link_off", {}),
        ("delete_link", {}),
    ]
    assert {(entry["user"], entry["run_name"]) for entry in entries} == {("kim", f"hapjeong: {INNER}")}


def test_a_link_outlives_an_import_of_its_line_and_is_no_part_of_it(engineer):
    line = store.find_line("hapjeong")
    saved(engineer, link_form(PLC))
    store.save_line(line, replace=True)
    assert (Link.objects.get().platform_slug, store.find_line("hapjeong")) == (INNER, line)


def test_one_link_is_copied_to_all_of_a_line(engineer):
    first, *others = (platform.slug for platform in store.find_line("seoul-line-2").platforms)
    copy = f"{saved(engineer, link_form(PLC, platform=f'seoul-line-2/{first}')).pk}/copy/"
    rows = engineer.get(LINKS + copy).context["form"].initial["rows"]
    saved(engineer, {"rows": rows + " +0100 holding>input", "is_enabled": "on"}, copy)
    maps = {link.platform_slug: spec_of(link).point_map for link in Link.objects.all()}
    assert [maps[slug].unit for slug in (first, *others)] == list(range(1, 87))
    assert (maps[others[-1]].signals["psd_closed"].input, AuditEntry.objects.count()) == (101, 86)


@pytest.mark.parametrize(
    "point_map",
    [
        "signals:\n  in_position: {coil: 0}\n  psd_closed: {coil: 1}\n  train_doors_closed:\n    coil: 2\n    unit: 9",
        "{unit: 1, signals: {in_position: {coil: 0}, psd_closed: {coil: 1}, train_doors_closed: {coil: 2, unit: 9}}}",
    ],
)
def test_a_copy_gets_its_unit_however_the_map_is_written(engineer, point_map):
    link = saved(engineer, link_form(PLC, point_map=point_map))
    saved(engineer, {"rows": f"hapjeong-outer {PLC} unit=2 +100"}, f"{link.pk}/copy/")
    copied = spec_of(Link.objects.latest("pk")).point_map
    doors = copied.signals["train_doors_closed"]
    assert (copied.unit, doors.unit, doors.coil) == (2, 9, 102)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (f"hapjeong-outer {OTHER_BROKER}", "type the password again"),
        (f"hapjeong-outer {BROKER} outer>inner", f"the same signals as {INNER}"),
        (f"hapjeong-outer {BROKER} HJ>SC", "does not have 'HJ'"),
        (f"hapjeong-outr {BROKER}", "did you mean 'hapjeong-outer'"),
        (f"hapjeong-outer {BROKER}\nhapjeong-outer {BROKER}", "Row 2: hapjeong-outer already has a link"),
    ],
)
def test_copies_are_refused_whole(engineer, row, said):
    link = saved(engineer, secure({}))
    assert said in errors(engineer.post(f"{LINKS}{link.pk}/copy/", {"rows": row}))["rows"][0]
    assert Link.objects.count() == 1
