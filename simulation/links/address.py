"""A link's URL. No message here quotes it, since a mistyped one may hold a password."""

import re
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

MOST_CHARACTERS = 300
PORTS = {"modbus": 502, "opc.tcp": 4840, "mqtt": 1883, "mqtts": 8883}
# Each is also the name of its client's module.
PROTOCOLS = {"modbus": "modbus", "opc.tcp": "opcua", "mqtt": "mqtt", "mqtts": "mqtt"}
_URL = re.compile(r"([A-Za-z][A-Za-z0-9+.-]*://)(?:(.*)@)?(.*)", re.DOTALL)
_HOST = re.compile(r"([\w-]{1,63}\.)*[\w-]{1,63}\.?|[0-9a-f:.]*:[0-9a-f:.]*(%\w+)?", re.ASCII)


class Address(NamedTuple):
    scheme: str
    host: str
    port: int
    path: str = ""

    @property
    def protocol(self) -> str:
        return PROTOCOLS[self.scheme]

    @property
    def place(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def url(self) -> str:
        return f"{self.scheme}://{self.place}{self.path}"


class BadUrlError(ValueError):
    """Its text is the cause."""


def is_url(source: str) -> bool:
    return _URL.match(source.strip()) is not None


def split_login(url: str) -> tuple[str, str, str]:
    """The URL without its user and password; and those two."""
    if not (parts := _URL.match(url.strip())) or parts[2] is None:
        return url, "", ""
    user, _, password = parts[2].partition(":")
    return parts[1] + parts[3], unquote(user), unquote(password)


def address_of(url: str) -> Address:
    if "@" in url:
        raise BadUrlError("should hold no user or password; give those by themselves")
    if len(url) > MOST_CHARACTERS or re.search(r"[\x00-\x20\x7f]", url):
        raise BadUrlError(f"should have at most {MOST_CHARACTERS} characters, and no spaces")
    if url.partition("://")[0].lower() not in PORTS or "://" not in url:
        raise BadUrlError("should begin with modbus://, opc.tcp://, mqtt:// or mqtts://")
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", PORTS[parts.scheme] if parts.port is None else parts.port
    except ValueError:
        host, port = "", 0
    if not (_HOST.fullmatch(host) and port):
        raise BadUrlError("should name a host, and a port from 1 to 65535 if any, as in modbus://10.0.0.5:502")
    if parts.query or parts.fragment or (parts.path.strip("/") and parts.scheme != "opc.tcp"):
        raise BadUrlError("should end after the port; units and topics belong in the point map")
    return Address(parts.scheme, host, port, parts.path if parts.scheme == "opc.tcp" else "")
