"""Tells a stuck sensor from a chattering one. The TCU only says which sensor no train can explain."""

from dataclasses import dataclass, field
from statistics import median
from typing import Final

from simulation.engine.events import EventLog
from simulation.engine.signals import Notice
from stations.spec.platform import CODE_BITS, SENSOR_NAMES

WINDOW_MS: Final = 10_000
# A train gives the four sensors of a group the same number of edges, give or take a gap or a correction.
CHATTER_EDGES: Final = 6
GROUP: Final = 4
NO_BIT: Final = -1


@dataclass(slots=True, eq=False)
class SensorWatch:
    platform: str
    edges_ms: list[list[int]] = field(default_factory=lambda: [[] for _ in range(CODE_BITS)])
    last_changed: int = 0
    # Masks, like the sensor code. A sensor has pulsed if it went and came back with no other edge between.
    pulsed: int = 0
    chattering: int = 0
    stuck: int = 0
    # The TCU's word waits for a window, to see what the suspect does next.
    complaint: Notice | None = None
    complained_ms: int = 0

    @property
    def is_busy(self) -> bool:
        return self.complaint is not None or self.chattering != 0

    @property
    def distrusted(self) -> int:
        suspect = self._suspect()
        return self.chattering | self.stuck | (0 if suspect == NO_BIT else 1 << suspect)

    def note(self, changed: int, log: EventLog) -> None:
        self.pulsed = self.pulsed & ~changed | (changed if changed == self.last_changed else 0)
        self.last_changed = changed
        for bit in range(CODE_BITS):
            if changed >> bit & 1:
                self.edges_ms[bit] = [*self._recent_ms(bit, log.now_ms), log.now_ms]
                if self.stuck >> bit & 1:
                    self.stuck &= ~(1 << bit)
                    log.clear("sensor_stuck", self._name(bit))
                if len(self.edges_ms[bit]) >= CHATTER_EDGES:
                    self._judge_chatter(bit, log)

    def step(self, notices: list[Notice], code: int, log: EventLog) -> None:
        if notices:
            if self.complaint is None or self.complaint.part != notices[-1].part:
                self.complained_ms = log.now_ms
            self.complaint = notices[-1]
            notices.clear()
        for bit in range(CODE_BITS if self.chattering else 0):
            if self.chattering >> bit & 1:
                self._judge_chatter(bit, log)
        if self.chattering:
            self.complaint = None
        elif log.now_ms >= self.complained_ms + WINDOW_MS:
            self.decide(code, log)

    def decide(self, code: int, log: EventLog) -> None:
        complaint, bit, self.complaint = self.complaint, self._suspect(), None
        if complaint is None or (bit != NO_BIT and self.stuck >> bit & 1):
            return
        if bit == NO_BIT or self.pulsed >> bit & 1 or max(self.edges_ms[bit], default=0) > self.complained_ms:
            subject = self.platform if bit == NO_BIT else self._name(bit)
            log.emit("sensor_fault", subject, **complaint.details)
            log.clear("sensor_fault", subject)
        else:
            self.stuck |= 1 << bit
            log.emit("sensor_stuck", self._name(bit), state="ON" if code >> bit & 1 else "OFF")

    def _suspect(self) -> int:
        names = [name.value for name in SENSOR_NAMES[:CODE_BITS]]
        suspects = self.complaint.details["suspects"] if self.complaint else None
        return names.index(suspects) if suspects in names else NO_BIT

    def _judge_chatter(self, bit: int, log: EventLog) -> None:
        first = bit - bit % GROUP
        counts = [len(self._recent_ms(each, log.now_ms)) for each in range(first, first + GROUP)]
        own = counts.pop(bit % GROUP)
        if self.chattering >> bit & 1:
            if own == 0 or (own <= max(counts) and not self.pulsed >> bit & 1 and own < CHATTER_EDGES):
                self.chattering &= ~(1 << bit)
                log.clear("sensor_chattering", self._name(bit))
        elif own - median(counts) >= CHATTER_EDGES:
            self.chattering |= 1 << bit
            log.emit("sensor_chattering", self._name(bit), edges=own, within_s=WINDOW_MS // 1000)

    def _recent_ms(self, bit: int, now_ms: int) -> list[int]:
        return [at_ms for at_ms in self.edges_ms[bit] if at_ms > now_ms - WINDOW_MS]

    def _name(self, bit: int) -> str:
        return f"{self.platform}/{SENSOR_NAMES[bit]}"
