"""Every route needs a user, and only the right roles can change anything."""

import re
from uuid import uuid4

import pytest
from django.test import Client

from accounts.models import Token, User
from tests.runs import scenario
from twin.api import api

PARTS = {"slug": "hapjeong", "line": "hapjeong", "name": "line", "platform": "hapjeong-inner"}
PARTS |= dict.fromkeys(("alarm_id", "number", "repair_id", "log_id"), "1")
ROUTES = [
    (method, re.sub(r"{(\w+)}", lambda blank: PARTS.get(blank[1], "00000000-0000-4000-8000-000000000000"), path))
    for path, methods in api.get_openapi_schema().get("paths").items()
    for method in methods
]
ROUTE_IDS = [f"{method} {re.sub('[0-9a-f-]{36}', 'ID', path)}" for method, path in ROUTES]


@pytest.mark.parametrize(("method", "path"), ROUTES, ids=ROUTE_IDS)
def test_each_route_refuses_a_stranger_and_a_viewer_changes_nothing(client_for, method, path):
    for headers in ({}, {"Authorization": "Bearer twin_wrong"}, {"Authorization": "Basic x"}):
        assert Client(enforce_csrf_checks=True, headers=headers).generic(method.upper(), path).status_code == 401
    # The query is what some routes need; the others ignore it.
    status = client_for("viewer").generic(method.upper(), f"{path}?train=1&to_s=0&platform=a&measure=a").status_code
    assert status in ((200, 404) if method == "get" else (204,) if path.endswith("/me/token") else (403,))


@pytest.mark.parametrize(
    "path", ["/", f"/runs/{uuid4()}", "/api/v1/docs", "/api/v1/openapi.json", "/api/v1/nothing"], ids=len
)
def test_a_page_sends_a_browser_to_the_login_and_refuses_a_program(db, client, path):
    assert client.get(path).status_code == 401
    assert client.get(path, headers={"Accept": "text/html"}).url.startswith("/login?next=")


@pytest.mark.parametrize(
    ("role", "starts", "admin"), [("viewer", 403, 302), ("operator", 201, 302), ("engineer", 201, 200)]
)
def test_what_each_role_may_do_with_the_login(bundled_lines, role, starts, admin):
    password = User(username="kim", role=role).give_new_password()
    browser = Client(enforce_csrf_checks=True)
    browser.get("/login")
    browser.post(
        "/login", {"username": "kim", "password": password, "csrfmiddlewaretoken": browser.cookies["csrftoken"].value}
    )
    headers = {"X-CSRFToken": browser.cookies["csrftoken"].value}
    assert browser.post("/api/v1/runs", scenario(), "application/json").status_code == 403
    assert browser.post("/api/v1/runs", scenario(), "application/json", headers=headers).status_code == starts
    assert browser.get("/admin/stations/line/").status_code == admin


def test_a_deleted_token_and_an_inactive_users_token_are_refused(client_for):
    first, second = client_for("viewer"), client_for("operator")
    assert first.get("/api/v1/me").status_code == second.get("/api/v1/me").status_code == 200
    Token.objects.filter(user__role="viewer").delete()
    User.objects.filter(role="operator").update(is_active=False)
    assert first.get("/api/v1/me").status_code == second.get("/api/v1/me").status_code == 401


def test_ten_wrong_passwords_lock_the_login(db, client):
    password = User(username="kim").give_new_password()
    for _ in range(10):
        client.post("/login", {"username": "kim", "password": "wrong"})
    assert client.post("/login", {"username": "kim", "password": password}).status_code == 429


def test_an_engineer_adds_a_user_and_a_token_in_the_admin(engineer):
    form = {
        "username": "lee",
        "role": "operator",
        "usable_password": "true",
        "password1": "platform-9x",
        "password2": "platform-9x",
    }
    assert engineer.post("/admin/accounts/user/add/", form).status_code == 302
    lee = User.objects.get(username="lee")
    assert engineer.get(f"/admin/accounts/user/{lee.pk}/change/").status_code == 200
    shown = engineer.post("/admin/accounts/user/", {"action": "issue_tokens", "_selected_action": [lee.pk]}).text
    assert Token.owner(re.search(r"twin_[0-9a-f]+", shown)[0]) == lee


def test_the_only_engineer_cannot_give_up_the_role(engineer):
    page = f"/admin/accounts/user/{User.objects.get().pk}/change/"
    assert "only engineer" in engineer.post(page, {"username": "kim", "role": "viewer", "is_active": "on"}).text
    assert User.objects.get().role == "engineer"
