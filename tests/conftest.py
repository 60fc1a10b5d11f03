import os

import pytest
from django.test import Client
from hypothesis import HealthCheck, Phase, settings
from playwright.sync_api import expect, sync_playwright

from accounts.models import Token, User
from stations import store
from tests.browser.pages import chromium_path, launch
from tests.runs import IS_COMPILED
from tests.service_process import Service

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
    for item in items:
        # One process runs all of such a module, so that its service and its browser start once.
        if {"service", "browser"} & set(item.fixturenames):
            item.add_marker(pytest.mark.xdist_group(item.path.stem))
    items.sort(key=lambda item: item.get_closest_marker("long") is None)


@pytest.fixture
def bundled_lines(db):
    store.load_bundled()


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


@pytest.fixture(scope="module")
def service(tmp_path_factory, request):
    """The real `station-twin up`, on an empty data folder. The demonstration keeps a core busy, so it is opt-in."""
    flags = [] if getattr(request.module, "WITH_DEMO", False) else ["--no-demo"]
    with Service(tmp_path_factory.mktemp("data"), *flags) as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    path = chromium_path()
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on the PATH or in TWIN_TEST_CHROMIUM")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield launch(playwright, path)
