"""The train radio: it delays, loses and repeats messages.

Trains hear each other and the OCs directly. One base station joins them to the centre, whose register keeps each
train's last report. The register decides nothing. It answers a report with the last ones from the same tracks, which is
how trains find each other, and how one that has fallen silent stays known to every train that comes near.
"""

from dataclasses import dataclass, field
from typing import Final

from simulation.engine.common.chance import Stream
from simulation.engine.common.clock import TICK_MS
from simulation.engine.common.messages import Bulletin, Message, Report, Span
from simulation.engine.plant.faults import Faults
from simulation.scenario.targets import BASE_STATION
from stations.spec import SignallingSpec

VOICE_DELAY_MS: Final = 500


@dataclass(slots=True, eq=False)
class Aerial:
    """One train's way into the radio, and out of it."""

    spec: SignallingSpec
    chance: Stream
    loss_rate: float = 0.0
    repeat_rate: float = 0.0
    longest_ticks: int = 1
    added_delay_ms: int = 0
    # In restricted manual driving the crew and the centre pass the train's messages on by telephone.
    by_voice: bool = False

    def read_faults(self, faults: Faults, train: str) -> None:
        spec = self.spec
        self.loss_rate = 1 - (1 - spec.radio_loss_percent / 100) * (1 - faults.value("radio_loss", train))
        self.repeat_rate = max(spec.radio_repeat_percent / 100, faults.value("radio_repeats", train))
        self.added_delay_ms = round(faults.value("radio_delay", train) * 1000)
        self.longest_ticks = (spec.radio_delay_ms + self.added_delay_ms) // TICK_MS

    def loses(self) -> bool:
        return not self.by_voice and self.chance.happens(self.loss_rate)

    def delay_ms(self) -> int:
        if self.by_voice:
            return VOICE_DELAY_MS
        return (1 + int(self.chance.uniform() * self.longest_ticks)) * TICK_MS


@dataclass(slots=True, eq=False)
class Radio:
    # By the time at which they arrive.
    in_the_air: dict[int, list[tuple[str, Message]]] = field(default_factory=dict)
    reports: dict[str, Report] = field(default_factory=dict)
    # The trains whose last report touches each track.
    cells: dict[str, list[str]] = field(default_factory=dict)
    base_chance: Stream = field(default_factory=lambda: Stream(0))
    base_loss_rate: float = 0.0

    def read_faults(self, faults: Faults) -> None:
        is_down = faults.has("base_station_failed", BASE_STATION)
        self.base_loss_rate = 1.0 if is_down else faults.value("base_station_loses", BASE_STATION)

    def base_loses(self, aerial: Aerial) -> bool:
        return not aerial.by_voice and self.base_chance.happens(self.base_loss_rate)

    def reaches(self, aerial: Aerial) -> bool:
        """Whether one try at an order gets from the centre to a train."""
        return not (self.base_loses(aerial) or aerial.loses())

    def send(self, now_ms: int, aerial: Aerial, to: str, message: Message) -> bool:
        """Returns whether it will arrive."""
        if aerial.loses():
            return False
        self.post(now_ms + aerial.delay_ms(), to, message)
        if aerial.chance.happens(aerial.repeat_rate):
            self.post(now_ms + aerial.delay_ms() + aerial.delay_ms(), to, message)
        return True

    def post(self, due_ms: int, to: str, message: Message) -> None:
        self.in_the_air.setdefault(due_ms, []).append((to, message))

    def relay(self, report: Report) -> Bulletin | None:
        """None for a report that has been overtaken, or whose train is not signed on."""
        last = self.reports.get(report.train)
        if last is None or report.seq <= last.seq:
            return None
        self.keep(report)
        near: list[Report] = []
        for track in report.listens:
            for train in self.cells.get(track) or []:
                if train != report.train and not any(other.train == train for other in near):
                    near.append(self.reports[train])
        return Bulletin(report.seq, tuple(near))

    def keep(self, report: Report) -> None:
        last = self.reports.get(report.train)
        if last is None or not _are_on_the_same_tracks(last.spans, report.spans):
            self.forget(report.train)
            for span in report.spans:
                self.cells.setdefault(span.track, []).append(report.train)
        self.reports[report.train] = report

    def forget(self, train: str) -> None:
        if last := self.reports.pop(train, None):
            for span in last.spans:
                self.cells[span.track].remove(train)

    def is_clear(self, spans: tuple[Span, ...]) -> bool:
        return not self.claimants(spans)

    def claimants(self, spans: tuple[Span, ...]) -> dict[str, bool]:
        """The trains that say that they are there, or may come there; each with whether it only comes up behind."""
        found: dict[str, bool] = {}
        for span in spans:
            for train in self.cells.get(span.track, []):
                for theirs in self.reports[train].spans:
                    if theirs.track == span.track and theirs.low_mm < span.high_mm and theirs.high_mm > span.low_mm:
                        found[train] = found.get(train, True) and theirs.forward == span.forward and not theirs.is_body
        return found


def _are_on_the_same_tracks(these: tuple[Span, ...], those: tuple[Span, ...]) -> bool:
    return len(these) == len(those) and all(these[n].track == those[n].track for n in range(len(these)))
