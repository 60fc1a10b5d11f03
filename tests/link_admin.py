"""A link's pages in the admin, as an engineer's browser uses them."""

import socket

from tests.runs import INNER

LINKS = "/admin/simulation/link/"
MODBUS_MAP = """unit: 1
signals:
  sensor_code: {holding: 0}
  psd_closed: {holding: 1}
  train_doors_closed: {holding: 2}
"""
MQTT_MAP = "signals:\n" + "".join(
    f"  {name}: {{topic: psd/{INNER}/{name}}}\n" for name in ("sensor_code", "psd_closed", "train_doors_closed")
)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return taken.getsockname()[1]


def link_form(url, point_map=MODBUS_MAP, **fields):
    form = {"platform": f"hapjeong/{INNER}", "is_enabled": "on", "time_zone": "Asia/Seoul"}
    form |= {"url": url, "point_map": point_map} | fields
    return {name: value for name, value in form.items() if value is not None}


class Engineer:
    """Of the real service."""

    def __init__(self, service):
        self.browser = service.client(service.token)
        self.browser.base_url, self.browser.headers = service.url, {}
        password = service.password or service.command("user", "admin").stdout.split()[-1]
        self.browser.get("/login")
        assert self.post("/login", {"username": "admin", "password": password}).status_code == 302

    def post(self, path, form):
        return self.browser.post(path, data=form | {"csrfmiddlewaretoken": self.browser.cookies["csrftoken"]})

    def save(self, path, form):
        answer = self.post(LINKS + path, form)
        assert answer.status_code == 302, answer.text
