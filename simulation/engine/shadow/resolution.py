"""Works out, row by row, how finely a log sees: whether it has every edge, and how late a change may be stamped.

A poll shows each signal once, so it is no longer than the time between two changes of one signal. Rows that are closer
together prove nothing: a scan may stamp each signal at a moment of its own.
"""

from dataclasses import dataclass, field
from math import gcd
from typing import Final

from simulation.engine.common.reading import UNKNOWN_SENSORS, Reading
from stations.spec.platform import CODE_BITS

LASER: Final = CODE_BITS
GROUP: Final = 4
NEVER: Final = -1
# A log that shows one signal change twice within this time follows a gap between two cars at speed.
FINE_MS: Final = 60
# No scan pauses for longer between two signals.
SKEW_MS: Final = 400
# No logger polls more often.
SAME_SCAN_MS: Final = 20
# No train that is going to stop is faster at the sensors, and a faster one soon proves a log fine.
TOP_MM_PER_MS: Final = 7
# A skip is forgotten after a few trains with none.
FORGET_EDGES: Final = 400
# So many unchanged rows at a steady pace show a logger that writes whether or not anything changes.
STEADY_ROWS: Final = 8
# A call's own timings can fit a longer poll by chance.
SLOWEST_LATTICE_MS: Final = 2_500
KEPT_GAPS: Final = 60
# A poll may come so much later than the usual one.
JITTER: Final = 1.5


@dataclass(slots=True, eq=False)
class Resolution:
    sensors_mm: tuple[int, ...]
    # Fewer edges than the shortest train gives, by a margin for a stuck sensor.
    fewest_edges: int
    # What the clock counts in.
    tick_ms: int = 0
    poll_ms: int = 0
    # The source's own word on how late its rows may be. A gateway behind it may poll more slowly still.
    stated_ms: int = 0
    withins_ms: list[int] = field(default_factory=list)
    gaps_ms: list[int] = field(default_factory=list)
    # Between the changes of a log that has no sensors.
    pauses_ms: list[int] = field(default_factory=list)
    changed_ms: list[int] = field(default_factory=lambda: [NEVER] * (CODE_BITS + 1))
    code_changed_ms: int = NEVER
    has_just_skipped: bool = False
    edges_since_skip: int = FORGET_EDGES
    # Of the train at the sensors, if it was seen from its nose.
    train_edges: int = NEVER
    # Edges have come faster than a stopping train gives them: by a coarse clock, or by a scan.
    is_hurried: bool = False
    is_fine: bool = False
    beat_ms: int = 0
    beats: int = 0

    @property
    def is_sampled(self) -> bool:
        """It surely misses edges."""
        return self.edges_since_skip < FORGET_EDGES

    @property
    def is_complete(self) -> bool:
        """For all that it shows, it has every edge, in order."""
        return not self.is_sampled and (not self.is_hurried or (self.is_fine and not self.stated_ms))

    @property
    def ms(self) -> int:
        if self.stated_ms and (self.is_complete or self.poll_ms < 2 * self.stated_ms):
            return self.stated_ms
        if not self.is_complete:
            return max(self.poll_ms, self.tick_ms)
        if self.beats >= STEADY_ROWS and 2 * min(self.pauses_ms, default=0) > self.beat_ms:
            return self.beat_ms
        return max(self.tick_ms, 0 if self.is_fine or self.tick_ms >= SKEW_MS else _lattice_ms(self.pauses_ms))

    @property
    def look_ms(self) -> int:
        """The poll to follow a train by, or 0 while none has shown. Rows closer together count as one look."""
        return max(self.ms, 2 * FINE_MS) if self.poll_ms or self.stated_ms or self.is_fine else 0

    @property
    def blur_ms(self) -> int:
        """The most by which one time between two changes may differ from call to call, by the log alone."""
        is_known = self.is_fine or self.stated_ms > 0 or self.tick_ms >= SKEW_MS
        blur_ms = max(self.ms, 0 if is_known else min(self.pauses_ms, default=0))
        return blur_ms if blur_ms > FINE_MS else 0

    def unseen_ms(self, elapsed_ms: int, within_ms: int) -> int:
        """The time before a row in which the logger should have looked, and did not."""
        if self.beats >= STEADY_ROWS and elapsed_ms > self.beat_ms * JITTER:
            return elapsed_ms
        return within_ms if within_ms > self.stated_ms * JITTER else 0

    def lose_sight(self) -> None:
        self.changed_ms, self.code_changed_ms = [NEVER] * (CODE_BITS + 1), NEVER
        self.train_edges, self.beats = NEVER, 0

    def note_repeat(self, elapsed_ms: int, within_ms: int) -> None:
        if within_ms:
            self._note_stated(within_ms)
        elif elapsed_ms < SAME_SCAN_MS:
            self.beats = self.beats if self.beats >= STEADY_ROWS or not self.is_fine else 0
        elif self.beat_ms <= 2 * elapsed_ms <= 3 * self.beat_ms:
            self.beats += 1
            self.beat_ms = (3 * self.beat_ms + elapsed_ms) // 4
            if self.beats == STEADY_ROWS:
                self._note_gap(self.beat_ms)
        elif self.beats < STEADY_ROWS or elapsed_ms > 3 * self.beat_ms:
            self.beat_ms, self.beats = elapsed_ms, 0
        self.tick_ms = gcd(self.tick_ms, elapsed_ms)

    def note(self, before: Reading, reading: Reading, changed: int) -> None:
        """`changed` has the sensors that were seen to change."""
        now_ms, elapsed_ms = reading.at_ms, reading.at_ms - before.at_ms
        self.tick_ms = gcd(self.tick_ms, elapsed_ms)
        if self.beats < STEADY_ROWS:
            self.beats = 0
        if reading.within_ms:
            self._note_stated(reading.within_ms)
        if (before.unknown | reading.unknown) & UNKNOWN_SENSORS:
            self.train_edges = NEVER
        if reading.unknown & UNKNOWN_SENSORS == UNKNOWN_SENSORS and elapsed_ms > FINE_MS:
            self.pauses_ms = [*self.pauses_ms[1 - KEPT_GAPS :], elapsed_ms]
        moved = changed
        if before.laser_mm is not None and reading.laser_mm is not None and before.laser_mm != reading.laser_mm:
            moved |= 1 << LASER
        bits = [bit for bit in range(CODE_BITS + 1) if moved >> bit & 1]
        gaps_ms = [now_ms - self.changed_ms[bit] for bit in bits if self.changed_ms[bit] != NEVER]
        self.is_fine = self.is_fine or any(gap_ms <= FINE_MS for gap_ms in gaps_ms)
        if self.code_changed_ms == before.at_ms and elapsed_ms >= SKEW_MS:
            gaps_ms.append(elapsed_ms)
        if changed:
            gaps_ms += self._note_edges(changed, before.sensor_code, reading.sensor_code, now_ms)
        for bit in bits:
            self.changed_ms[bit] = now_ms
        if gaps_ms:
            self._note_gap(min(gaps_ms))

    def _note_edges(self, changed: int, code_before: int, code: int, now_ms: int) -> list[int]:
        has_skipped = (changed & 0x0F).bit_count() > 1 or (changed & 0xF0).bit_count() > 1
        is_own_scan = (has_skipped or self.has_just_skipped) and self.code_changed_ms != NEVER
        gap_ms = now_ms - self.code_changed_ms
        self.has_just_skipped, self.code_changed_ms = has_skipped, now_ms
        if not self.is_hurried and (self.stated_ms or not self.is_fine):
            self.is_hurried = self._is_too_fast(changed.bit_length() - 1, now_ms)
        if not code_before or self.train_edges != NEVER:
            self.train_edges = changed.bit_count() + (self.train_edges if code_before else 0)
        lacks_edges = not code and code_before > 0x0F and 2 * CODE_BITS <= self.train_edges < self.fewest_edges
        self.edges_since_skip = 0 if has_skipped or lacks_edges else min(FORGET_EDGES, self.edges_since_skip + 1)
        return [gap_ms] if is_own_scan and gap_ms > FINE_MS else []

    def _is_too_fast(self, bit: int, now_ms: int) -> bool:
        """For one end of a car to have come from another sensor of the group."""
        first, at_mm = bit - bit % GROUP, self.sensors_mm[bit]
        return any(
            (now_ms - self.changed_ms[other]) * TOP_MM_PER_MS < abs(at_mm - self.sensors_mm[other])
            for other in range(first, first + GROUP)
            if self.changed_ms[other] != NEVER
        )

    def _note_stated(self, within_ms: int) -> None:
        if within_ms != self.stated_ms or len(self.withins_ms) < KEPT_GAPS:
            self.withins_ms = [*self.withins_ms[1 - KEPT_GAPS :], within_ms]
            self.stated_ms = _shortest_ms(self.withins_ms)

    def _note_gap(self, gap_ms: int) -> None:
        if gap_ms != self.poll_ms or len(self.gaps_ms) < KEPT_GAPS:
            self.gaps_ms = [*self.gaps_ms[1 - KEPT_GAPS :], gap_ms]
            self.poll_ms = _shortest_ms(self.gaps_ms)


def _shortest_ms(gaps_ms: list[int]) -> int:
    """The usual length of the shortest kind of gap. A few that are shorter still are polls that came late."""
    ordered = sorted(gaps_ms)
    least_ms = ordered[len(ordered) // 10]
    alike = [gap_ms for gap_ms in ordered if gap_ms <= least_ms * JITTER]
    return alike[len(alike) // 2]


def _lattice_ms(pauses_ms: list[int]) -> int:
    """The poll of which the short pauses are all about whole multiples, or 0. Doors alone are seldom so regular."""
    if len(pauses_ms) < STEADY_ROWS or min(pauses_ms) > SLOWEST_LATTICE_MS:
        return 0
    least_ms = min(pauses_ms)
    for polls in (1, 2):
        alike = [pause_ms for pause_ms in pauses_ms if pause_ms <= least_ms * (1 + 0.5 / polls)]
        poll_ms = sum(alike) / len(alike) / polls
        counts = [pause_ms / poll_ms for pause_ms in pauses_ms if pause_ms < 8 * poll_ms]
        scale = sum(counts) / sum([round(count) for count in counts])
        fitting = [count for count in counts if abs(count / scale - round(count)) < 0.25]
        if len({round(count) for count in fitting}) > 1 and len(fitting) >= 0.9 * len(counts):
            return round(poll_ms * scale)
    return 0
