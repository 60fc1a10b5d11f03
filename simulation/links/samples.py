"""What each protocol's client hands on.

A client is a function `batches(spec, clock)` that serves one connection, and raises LinkError when that ends. Its first
batch is all that the source holds. Later ones have only news; an empty one shows that the connection lives.
"""

import errno
import os
import socket
import ssl
import time
from dataclasses import dataclass, field
from typing import NamedTuple

from simulation.links.address import Address

TIMEOUT_S = 4.0
CLOCK_STEP_MS = 2_000
# These are the map's fault.
NO_SUCH_TABLE = "the device has no such table"
NO_SUCH_ADDRESS = "the device has no such address"
NO_SUCH_NODE = "the server has no such node"


class LinkError(Exception):
    """Its text is the cause in plain words, with no secret in it."""


class Bad(NamedTuple):
    """Stands for a sample that has no good value."""

    cause: str


class Batch(NamedTuple):
    at_ms: int
    # By the point's name: text, a number, a truth, None for no reading, or Bad.
    samples: dict[str, object]
    within_ms: int = 0


@dataclass(slots=True)
class Clock:
    """Epoch milliseconds that run evenly, whatever is done to the computer's clock."""

    offset_ms: int = field(default_factory=lambda: _wall_ms() - _steady_ms())

    def now_ms(self) -> int:
        return _steady_ms() + self.offset_ms

    def set(self, not_before_ms: int) -> None:
        self.offset_ms = max(_wall_ms(), not_before_ms) - _steady_ms()

    def check(self) -> None:
        if _wall_ms() - self.now_ms() > CLOCK_STEP_MS:
            raise LinkError("this computer slept, or its clock was put forward")


def failure(error: OSError, address: Address) -> LinkError:
    place = address.place
    match error:
        case ssl.SSLCertVerificationError():
            return LinkError(f"the certificate of {place} is refused: {error.verify_message}")
        case ssl.SSLError():
            return LinkError(f"TLS with {place} failed: {error.reason or error.strerror}")
        case socket.gaierror():
            return LinkError(f"no host is named {address.host}")
        case TimeoutError():
            return LinkError(f"{place} does not answer")
        # asyncio folds the errors of a host's several addresses into one text.
        case _ if error.errno == errno.ECONNREFUSED or f"[Errno {errno.ECONNREFUSED}]" in str(error):
            return LinkError(f"{place} refuses the connection")
        case ConnectionError():
            return LinkError(f"{place} closed the connection")
    return LinkError(f"{place} cannot be reached: {os.strerror(error.errno) if error.errno else error}")


def _wall_ms() -> int:
    return time.time_ns() // 1_000_000


def _steady_ms() -> int:
    return time.monotonic_ns() // 1_000_000
