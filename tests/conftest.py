import os
import shutil

import pytest
from django.test import Client
from filelock import FileLock
from hypothesis import HealthCheck, Phase, settings
from playwright.sync_api import expect, sync_playwright

from accounts.models import Token, User
from stations import store
from tests.browser.pages import chromium_path, launch
from tests.runs import IS_COMPILED
from tests.service_process import ENDED, Service, command
from tests.settings import ON_POSTGRES

# No shrinking: with whole runs as examples, it takes minutes.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
    phases=[Phase.explicit, Phase.generate],
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    if IS_COMPILED:
        # `test_compiled.py` runs these in a process of their own.
        items[:] = [item for item in items if not item.get_closest_marker("plain")]
    if ON_POSTGRES:
        items[:] = [item for item in items if {"db", "transactional_db"} & set(item.fixturenames)]
    for item in items:
        # One process runs all of such a module, so that its service and its browser start once.
        if {"service", "browser"} & set(item.fixturenames):
            item.add_marker(pytest.mark.xdist_group("shared" if shares_service(item.module) else item.path.stem))
    items.sort(key=lambda item: (not is_long(item), not starts_processes(item)))


def is_long(item):
    return bool(item.get_closest_marker("long")) or shares_service(item.module)


def shares_service(module):
    """For a module that changes no line and minds no other's ended runs."""
    return getattr(module, "SHARES_SERVICE", False)


def starts_processes(item):
    """Such tests go early, so that the quick ones even out the end."""
    return "service" in item.fixturenames or not {"command", "Service"}.isdisjoint(vars(item.module))


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        store.load_bundled()


@pytest.fixture
def bundled_lines(db):
    """They are loaded once, and each test's changes are rolled back."""


@pytest.fixture
def client_for(bundled_lines):
    """Makes an in-process API client with a new user's token."""

    def make(role):
        token = Token.issue(User.objects.create(username=f"{role}-{User.objects.count()}", role=role))
        return Client(headers={"Authorization": f"Bearer {token}"})

    return make


@pytest.fixture
def engineer(bundled_lines, client):
    client.force_login(
        User.objects.create(username="kim", role="engineer"), "django.contrib.auth.backends.ModelBackend"
    )
    return client


@pytest.fixture(scope="session")
def new_folder(tmp_path_factory, worker_id):
    """Makes a data folder that is already migrated, which spares each service some seconds; and gives its token."""
    own = tmp_path_factory.getbasetemp()
    model = (own if worker_id == "master" else own.parent) / "model"

    def make():
        with FileLock(model.with_suffix(".lock")):
            if not (model / "token").exists():
                token = command(model, "token", "admin").stdout.strip()
                (model / "token").write_text(token)
        data = tmp_path_factory.mktemp("data")
        shutil.copy(model / "twin.sqlite3", data)
        return data, (model / "token").read_text()

    return make


@pytest.fixture(scope="session")
def shared_service(new_folder):
    data, token = new_folder()
    with Service(data, "--no-demo", token=token) as running:
        yield running


@pytest.fixture(scope="module")
def service(new_folder, request):
    """The real `station-twin up`, with nothing running. The demonstration keeps a core busy, so it is opt-in."""
    if shares_service(request.module):
        shared = request.getfixturevalue("shared_service")
        yield shared
        for run in shared.api.get("/runs").json()["runs"]:
            if run["status"] not in ENDED:
                shared.api.post(f"/runs/{run['id']}/cancel")
        return
    flags = [] if getattr(request.module, "WITH_DEMO", False) else ["--no-demo"]
    data, token = new_folder()
    with Service(data, *flags, token=token) as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    path = chromium_path()
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on the PATH or in TWIN_TEST_CHROMIUM")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield launch(playwright, path)
