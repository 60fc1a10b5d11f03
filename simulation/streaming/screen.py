"""One socket's flow of frames."""

from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, field
from time import monotonic
from typing import Any

import msgspec
from autobahn.exception import Disconnected

from simulation.streaming.views import Shot, View

# The server buffers without limit, so a screen gets no more frames while this many await its answer.
WINDOW_FRAMES = 20
MOST_MESSAGES_A_SECOND = 100
LONGEST_MESSAGE = 32_768
NOT_UNDERSTOOD = 'Send only {"type": "ack", "seq": N} or a `view`. Actions go through the API.'


class Ack(msgspec.Struct, tag="ack"):
    seq: int


_decode = msgspec.json.Decoder(Ack | View).decode


@dataclass(slots=True, eq=False)
class Screen:
    send: Callable[[dict[str, Any]], Awaitable[None]]
    view: View | None = None
    # The frame that the screen has all that its view needs of.
    has_seq: int | None = None
    unanswered: deque[int] = field(default_factory=deque)
    warned: bool = False
    second: int = 0
    messages: int = 0

    async def show(self, shot: Shot) -> None:
        if len(self.unanswered) < WINDOW_FRAMES:
            text = shot.changes(self.view) if self.view and self.has_seq == shot.seq - 1 else shot.whole
            self.has_seq = shot.seq
            self.unanswered.append(shot.seq)
            await self._say(text)

    async def hear(self, data: str | bytes) -> bool:
        """False if the socket must close."""
        second = int(monotonic())
        self.second, self.messages = second, self.messages + 1 if second == self.second else 1
        if self.messages > MOST_MESSAGES_A_SECOND:
            await self._complain(f"Send no more than {MOST_MESSAGES_A_SECOND} messages a second.")
            return False
        if len(data) > LONGEST_MESSAGE:
            await self._complain(f"Send no more than {LONGEST_MESSAGE:,} bytes in a message.")
            return False
        try:
            message = _decode(data)
        except (ValueError, RecursionError):
            if not self.warned:
                self.warned = True
                await self._complain(NOT_UNDERSTOOD)
            return True
        if isinstance(message, View):
            self.view, self.has_seq = message, None
        # An answer to a frame that was never sent proves no reading.
        elif self.unanswered and message.seq <= self.unanswered[-1]:
            while self.unanswered and self.unanswered[0] <= message.seq:
                self.unanswered.popleft()
        return True

    async def _complain(self, detail: str) -> None:
        await self._say(msgspec.json.encode({"type": "error", "detail": detail}).decode())

    async def _say(self, text: str) -> None:
        with suppress(Disconnected):
            await self.send({"type": "websocket.send", "text": text})
