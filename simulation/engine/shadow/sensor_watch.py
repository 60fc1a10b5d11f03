"""Tells a stuck sensor from a chattering one. The TCU only says which sensor no train can explain."""

from dataclasses import dataclass, field
from statistics import median
from typing import Final

from simulation.engine.common.events import EventLog
from simulation.engine.common.signals import Notice
from simulation.engine.control.tcu import CODE_MASK
from stations.spec.platform import CODE_BITS, SENSOR_NAMES

WINDOW_MS: Final = 10_000
# A train gives the four sensors of a group the same number of edges, give or take a gap or a correction.
SURPLUS_EDGES: Final = 6
# A logger that polls misses gaps by chance, but never the nose and the tail.
SAMPLED_SURPLUS_EDGES: Final = 22
# With several suspects, the train's departure will tell them apart.
PATIENCE_MS: Final = 180_000
BITS: Final = {name.value: bit for bit, name in enumerate(SENSOR_NAMES[:CODE_BITS])}
NEIGHBOURS: Final = tuple([(bit ^ 1, bit ^ 2, bit ^ 3) for bit in range(CODE_BITS)])
NO_BIT: Final = -1
# The other sensors were all clear, then all covered, then some of them clear, and then all clear again. Without the
# third stage the log has left the departure out.
WHOLE_TRAIN: Final = 4


@dataclass(slots=True, eq=False)
class SensorWatch:
    platform: str
    edges_ms: list[list[int]] = field(default_factory=lambda: [[] for _ in range(CODE_BITS)])
    # How many edges each sensor has made in all; and those counts as they were at each one's last edge.
    counts: list[int] = field(default_factory=lambda: [0] * CODE_BITS)
    counts_then: list[tuple[int, ...]] = field(default_factory=lambda: [(0,) * CODE_BITS] * CODE_BITS)
    surplus_edges: int = SURPLUS_EDGES
    # For each sensor, how much of `WHOLE_TRAIN` it has sat through.
    passages: list[int] = field(default_factory=lambda: [0] * CODE_BITS)
    last_changed: int = 0
    # The times of the last sensor's edges, while it alone has changed and no train should be passing.
    lone_ms: list[int] = field(default_factory=list)
    # Masks, like the sensor code. A sensor has pulsed if it went and came back with no other edge between.
    pulsed: int = 0
    chattering: int = 0
    stuck: int = 0
    # The TCU's word waits for a window, to see what the suspect does next.
    complaint: Notice | None = None
    complained_ms: int = 0

    @property
    def distrusted(self) -> int:
        suspect = self._suspect()
        return self.chattering | self.stuck | (0 if suspect == NO_BIT else 1 << suspect)

    def due_ms(self, code: int) -> int | None:
        if self.complaint is None:
            return None
        return self.complained_ms + (WINDOW_MS if self._seems_stuck() or code == 0 else PATIENCE_MS)

    def overlook(self, unknown: int) -> None:
        """These sensors may have changed unseen."""
        for bit in range(CODE_BITS):
            if unknown >> bit & 1:
                self.counts_then[bit], self.passages[bit] = tuple(self.counts), 0
        if (suspect := self._suspect()) != NO_BIT and unknown >> suspect & 1:
            self.pulsed |= 1 << suspect

    def lose_sight(self, log: EventLog) -> None:
        """A complaint stands, but nothing will show whether its suspect is stuck."""
        self.overlook(CODE_MASK)
        self.decide(0, log)

    def note(self, changed: int, code: int, is_sampled: bool, is_quiet: bool, log: EventLog) -> None:
        is_lone = is_quiet and changed.bit_count() == 1
        earlier_ms = self.lone_ms if changed == self.last_changed else []
        self.lone_ms = [at_ms for at_ms in [*earlier_ms, log.now_ms] if is_lone and at_ms > log.now_ms - WINDOW_MS]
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
                if len(self.edges_ms[bit]) >= self.surplus_edges or len(self.lone_ms) >= SURPLUS_EDGES:
                    self._judge_chatter(bit, log)
        for bit, then in enumerate(self.counts_then):
            has_sat = self._sits_through_a_train(bit, changed, code) and is_sampled
            if has_sat or all(self.counts[other] - then[other] >= self.surplus_edges for other in NEIGHBOURS[bit]):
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
        elif (due_ms := self.due_ms(code)) is not None and log.now_ms >= due_ms:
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

    def _sits_through_a_train(self, bit: int, changed: int, code: int) -> bool:
        others, stage = CODE_MASK & ~(1 << bit) & ~self.stuck, self.passages[bit]
        if changed >> bit & 1:
            stage = 0
        elif stage == 0 and not (code ^ changed) & others:
            stage = 1
        covered = code & others
        if stage == 2 and covered != others:
            stage = 3 if covered else 1
        elif (stage == 1 and covered == others) or (stage in (0, 3) and not covered):
            stage += 1
        self.passages[bit] = 1 if stage == WHOLE_TRAIN else stage
        return stage == WHOLE_TRAIN

    def _seems_stuck(self) -> bool:
        bit = self._suspect()
        return bit != NO_BIT and not self.pulsed >> bit & 1 and max(self.edges_ms[bit], default=0) <= self.complained_ms

    def _find_stuck(self, bit: int, code: int, log: EventLog) -> None:
        if not self.stuck >> bit & 1:
            self.stuck |= 1 << bit
            log.emit("sensor_stuck", self._name(bit), state="ON" if code >> bit & 1 else "OFF")

    def _suspect(self) -> int:
        return BITS.get(str(self.complaint.details["suspects"]), NO_BIT) if self.complaint else NO_BIT

    def _judge_chatter(self, bit: int, log: EventLog) -> None:
        own, *counts = (len(self._recent_ms(each, log.now_ms)) for each in (bit, *NEIGHBOURS[bit]))
        if self.chattering >> bit & 1:
            if own == 0 or (own <= max(counts) and not self.pulsed >> bit & 1 and own < SURPLUS_EDGES):
                self.chattering &= ~(1 << bit)
                log.clear("sensor_chattering", self._name(bit))
        elif own - median(counts) >= self.surplus_edges or len(self.lone_ms) >= SURPLUS_EDGES:
            self.chattering |= 1 << bit
            log.emit("sensor_chattering", self._name(bit), edges=own, within_s=WINDOW_MS // 1000)

    def _recent_ms(self, bit: int, now_ms: int) -> list[int]:
        return [at_ms for at_ms in self.edges_ms[bit] if at_ms > now_ms - WINDOW_MS]

    def _name(self, bit: int) -> str:
        return f"{self.platform}/{SENSOR_NAMES[bit]}"
