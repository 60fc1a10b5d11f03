"""daphne, which by itself would spool a body of any size to disk before Django could refuse it."""

import json
from typing import Any

from daphne import cli, http_protocol

from stations.sheets.archives import MOST_FILE_BYTES

# The largest file, with room for the form around it.
MOST_BODY_BYTES = MOST_FILE_BYTES + 1_000_000
REFUSAL = json.dumps({"detail": f"The body is larger than {MOST_FILE_BYTES // 1_000_000} MB."}).encode()
HEAD = b"HTTP/1.1 413 Content Too Large\r\nContent-Type: application/json\r\nConnection: close\r\nContent-Length: %d"


class BoundedRequest(http_protocol.WebRequest):  # type: ignore[misc]
    received_bytes = 0

    def gotLength(self, length: int | None) -> None:  # noqa: N802
        super().gotLength(length)
        if length and length > MOST_BODY_BYTES:
            self._count(length)

    def handleContentChunk(self, data: bytes) -> None:  # noqa: N802
        if self._count(len(data)):
            super().handleContentChunk(data)

    def requestReceived(self, *arguments: Any) -> None:  # noqa: N802
        if self.received_bytes <= MOST_BODY_BYTES:
            super().requestReceived(*arguments)

    def _count(self, more_bytes: int) -> bool:
        was_within = self.received_bytes <= MOST_BODY_BYTES
        self.received_bytes += more_bytes
        if was_within and self.received_bytes > MOST_BODY_BYTES:
            self.channel.transport.write(HEAD % len(REFUSAL) + b"\r\n\r\n" + REFUSAL)
            self.channel.loseConnection()
        return self.received_bytes <= MOST_BODY_BYTES


if __name__ == "__main__":
    http_protocol.WebRequest = BoundedRequest
    cli.CommandLineInterface.entrypoint()
