"""One connection to an MQTT broker. paho blocks as it connects, so each has a thread."""

import asyncio
import logging
import secrets
import socket
import ssl
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion, MQTTErrorCode
from paho.mqtt.reasoncodes import ReasonCode

from simulation.links.samples import TIMEOUT_S, LinkError, failure
from simulation.links.spec import Connection

KEEP_ALIVE_S = 4
TURN_S = 0.25

logger = logging.getLogger(__name__)


class Broker:
    def __init__(self, spec: Connection, on_end: Callable[[LinkError], None]) -> None:
        """`on_end` is called on the loop's thread, if the connection ends after it was made."""
        # A broker drops the older of two clients of one name, and need take none of over 23 letters and digits.
        name = f"stationtwin{secrets.token_hex(6)}"
        self.client = Client(CallbackAPIVersion.VERSION2, name, reconnect_on_failure=False)
        self._spec, self._on_end, self._loop = spec, on_end, asyncio.get_running_loop()
        self._opened: asyncio.Future[None] = self._loop.create_future()
        self._is_closing = False
        self._reason = ""

    async def open(self) -> None:
        client, spec = self.client, self._spec
        client.connect_timeout, client.on_connect, client.on_disconnect = (
            TIMEOUT_S,
            self._on_connect,
            self._on_disconnect,
        )
        # With this set, paho leaves all writing to the connection's thread.
        client.on_socket_register_write = lambda *given: None
        if spec.username:
            client.username_pw_set(spec.username, spec.password.get_secret_value() or None)
        threading.Thread(target=self._run, name="mqtt", daemon=True).start()
        await self._opened

    def close(self) -> None:
        self._is_closing = True

    def hand_over(self, function: Callable[..., object], *arguments: object) -> None:
        """From paho's thread to the loop, which may have ended."""
        with suppress(RuntimeError):
            self._loop.call_soon_threadsafe(function, *arguments)

    def _run(self) -> None:
        client, address, status = self.client, self._spec.address, MQTTErrorCode.MQTT_ERR_SUCCESS
        error = LinkError(f"{address.place} gave an answer that cannot be understood")
        try:
            if address.scheme == "mqtts":
                client.tls_set_context(_tls_context(self._spec))
            client.connect(address.host, address.port, KEEP_ALIVE_S)
            if isinstance(sock := client.socket(), socket.socket):
                sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
            while not (status or self._is_closing):
                status = client.loop(TURN_S)
            if status != MQTTErrorCode.MQTT_ERR_PROTOCOL:
                is_silent = self._reason == "Keep alive timeout"
                error = failure(TimeoutError() if is_silent else ConnectionError(), address)
        except OSError as cause:
            error = failure(cause, address)
        except Exception:
            # paho raises all manner of errors at what is not MQTT.
            logger.debug("The connection to %s failed", address.place, exc_info=True)
        self.hand_over(self._ended, error)
        try:
            client.disconnect()
            client.loop_write()
        finally:
            # Else its sockets would stay open until the next collection of garbage.
            self.hand_over(client._reset_sockets)

    def _on_connect(self, client: Client, userdata: Any, flags: Any, reason: ReasonCode, properties: Any) -> None:
        if reason.is_failure:
            self.hand_over(self._ended, LinkError(f"{self._spec.address.place} refuses the login: {reason}"))
        else:
            self.hand_over(self._accepted)

    def _on_disconnect(self, client: Client, userdata: Any, flags: Any, reason: ReasonCode, properties: Any) -> None:
        self._reason = str(reason)

    def _accepted(self) -> None:
        if not self._opened.done():
            self._opened.set_result(None)

    def _ended(self, error: LinkError) -> None:
        if not self._opened.done():
            self._opened.set_exception(error)
        elif not self._is_closing:
            self._on_end(error)


def _tls_context(spec: Connection) -> ssl.SSLContext:
    """With no certificate to trust, the system's authorities are."""
    trusted = spec.trusted_certificate.get_secret_value().encode("ascii", "ignore").decode()
    context = ssl.create_default_context(cadata=trusted or None)
    # So that the broker's own certificate will do, without its authority's.
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    if spec.client_certificate:
        # OpenSSL takes a key only from a file. The folder is private, and is gone at once.
        with TemporaryDirectory() as folder:
            file = Path(folder, "client.pem")
            file.write_text(f"{spec.client_key.get_secret_value()}\n{spec.client_certificate.get_secret_value()}\n")
            context.load_cert_chain(file)
    return context
