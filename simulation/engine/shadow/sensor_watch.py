"""Tells a stuck sensor from a chattering one. The TCU only says which sensor no train can explain."""

from dataclasses import dataclass, field
from statistics import median
from typing import Final

from simulation.engine.common.events import EventLog
from simulation.engine.common.signals import Notice
from stations.spec.platform import CODE_BITS, SENSOR_NAMES

WINDOW_MS: Final = 10_000
# A train gives the four sensors of a group the same number of edges, give or take a gap or a correction.
SURPLUS_EDGES: Final = 6
# A logger that polls misses gaps by chance, but never the nose and the tail.
SAMPLED_SURPLUS_EDGES: Final = 22
# With several suspects, the train's departure will tell them apart.
PATIENCE_MS: Final = 180_000
GROUP: Final = 4
NO_BIT: Final = -1


@dataclass(slots=True, eq=False)
class SensorWatch:
    platform: str
    edges_ms: list[list[int]] = field(default_factory=lambda: [[] for _ in range(CODE_BITS)])
    # How many edges each sensor has made in all; and those counts as they were at each one's last edge.
    counts: list[int] = field(default_factory=lambda: [0] * CODE_BITS)
    counts_then: list[tuple[int, ...]] = field(default_factory=lambda: [(0,) * CODE_BITS] * CODE_BITS)
    surplus_edges: int = SURPLUS_EDGES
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

    def note(self, changed: int, code: int, is_sampled: bool, log: EventLog) -> None:
        self.surplus_edges = SAMPLED_SURPLUS_EDGES if is_sampled else SURPLUS_EDGES
        self.pulsed = self.pulsed & ~changed | (changed if changed == self.last_changed else 0)
        self.last_changed = changed
        for bit in range(CODE_BITS):
            if changed >> bit & 1:
                self.edges_ms[bit] = [*self._recent_ms(bit, log.now_ms), log.now_ms]
                self.counts[bit] += 1
                self.counts_then[bit] = tuple(self.counts)
                if self.stuck >> bit & 1:
                    self.stuck &= ~(1 << bit)
                    self.complaint = None
                    log.clear("sensor_stuck", self._name(bit))
                if len(self.edges_ms[bit]) >= self.surplus_edges:
                    self._judge_chatter(bit, log)
        for bit, then in enumerate(self.counts_then):
            if all(self.counts[other] - then[other] >= self.surplus_edges for other in _neighbours(bit)):
                self._find_stuck(bit, code, log)

    def step(self, notices: list[Notice], code: int, log: EventLog) -> None:
        if notices:
            if self.complaint is None or self.complaint.details != notices[-1].details:
                self.complained_ms = log.now_ms
            self.complaint = notices[-1]
            notices.clear()
        for bit in range(CODE_BITS if self.chattering else 0):
            if self.chattering >> bit & 1:
                self._judge_chatter(bit, log)
        if self.chattering or self.stuck:
            self.complaint = None
        elif self.complaint and log.now_ms - self.complained_ms >= (
            WINDOW_MS if self._seems_stuck() or code == 0 else PATIENCE_MS
        ):
            self.decide(code, log)

    def decide(self, code: int, log: EventLog) -> None:
        bit = self._suspect()
        if self._seems_stuck():
            self._find_stuck(bit, code, log)
        elif self.complaint:
            subject = self.platform if bit == NO_BIT else self._name(bit)
            log.emit("sensor_fault", subject, **self.complaint.details)
            log.clear("sensor_fault", subject)
        self.complaint = None

    def _seems_stuck(self) -> bool:
        bit = self._suspect()
        return bit != NO_BIT and not self.pulsed >> bit & 1 and max(self.edges_ms[bit], default=0) <= self.complained_ms

    def _find_stuck(self, bit: int, code: int, log: EventLog) -> None:
        if not self.stuck >> bit & 1:
            self.stuck |= 1 << bit
            log.emit("sensor_stuck", self._name(bit), state="ON" if code >> bit & 1 else "OFF")

    def _suspect(self) -> int:
        names = [name.value for name in SENSOR_NAMES[:CODE_BITS]]
        suspects = self.complaint.details["suspects"] if self.complaint else None
        return names.index(suspects) if suspects in names else NO_BIT

    def _judge_chatter(self, bit: int, log: EventLog) -> None:
        own, *counts = (len(self._recent_ms(each, log.now_ms)) for each in (bit, *_neighbours(bit)))
        if self.chattering >> bit & 1:
            if own == 0 or (own <= max(counts) and not self.pulsed >> bit & 1 and own < SURPLUS_EDGES):
                self.chattering &= ~(1 << bit)
                log.clear("sensor_chattering", self._name(bit))
        elif own - median(counts) >= self.surplus_edges:
            self.chattering |= 1 << bit
            log.emit("sensor_chattering", self._name(bit), edges=own, within_s=WINDOW_MS // 1000)

    def _recent_ms(self, bit: int, now_ms: int) -> list[int]:
        return [at_ms for at_ms in self.edges_ms[bit] if at_ms > now_ms - WINDOW_MS]

    def _name(self, bit: int) -> str:
        return f"{self.platform}/{SENSOR_NAMES[bit]}"


def _neighbours(bit: int) -> list[int]:
    first = bit - bit % GROUP
    return [other for other in range(first, first + GROUP) if other != bit]
