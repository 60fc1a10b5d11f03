"""What is known of a link's source: each signal's newest value, and whether those can be believed."""

from collections.abc import Collection
from dataclasses import dataclass, field

from simulation.field.point_map import Point
from simulation.field.signals import Signals, Value
from simulation.field.values import BadValueError
from simulation.links.decoding import value_of
from simulation.links.points import points_of
from simulation.links.samples import Bad, Batch
from simulation.links.spec import LinkSpec

STALE_WITH_HEARTBEAT_S = 10
# A broker outlives its publisher, and with no heartbeat only a long quiet tells of that.
STALE_ON_MQTT_S = 900


@dataclass(slots=True, eq=False)
class Source:
    """For one connection."""

    spec: LinkSpec
    car_types: Collection[str]
    # What it holds may be a dead device's last words, until there is news.
    is_doubted: bool
    signals: Signals = field(init=False)
    problems: dict[str, str] = field(default_factory=dict)
    news_ms: int | None = None
    stale_s: float | None = field(init=False)
    _points: dict[str, Point] = field(init=False)

    def __post_init__(self) -> None:
        point_map = self.spec.point_map
        self.signals, self._points = Signals(point_map.signals), points_of(point_map)
        usual_s = STALE_ON_MQTT_S if self.spec.address.protocol == "mqtt" else None
        if point_map.heartbeat:
            usual_s = max(STALE_WITH_HEARTBEAT_S, 3 * point_map.poll_ms // 1000)
        self.stale_s = point_map.stale_s or usual_s

    @property
    def values(self) -> dict[str, Value]:
        return self.signals.values

    @property
    def is_simulated(self) -> bool:
        return self.values.get("simulated") is True

    def take(self, batch: Batch) -> None:
        for name, sample in batch.samples.items():
            try:
                self.values[name] = value_of(name, sample, self._points[name], self.car_types)
                self.problems.pop(name, None)
            except BadValueError as error:
                self.values[name], self.problems[name] = None, str(error)
        if self.news_ms is None:
            self.news_ms = batch.at_ms
        elif any(not isinstance(sample, Bad) for sample in batch.samples.values()):
            self.news_ms, self.is_doubted = batch.at_ms, False
        elif self.stale_s and batch.at_ms - self.news_ms > self.stale_s * 1000:
            self.is_doubted = True

    def fault(self) -> str | None:
        """Why its values cannot be believed, although it is connected."""
        names = self.signals.names
        if self.values.get("online") is False:
            return "the source says that it is offline"
        if len(self.problems) >= len(names) and all(name in self.problems for name in names):
            return f"no signal can be read; {(first := next(iter(names)))}: {self.problems[first]}"
        if self.is_doubted and self.spec.point_map.heartbeat:
            if problem := self.problems.get("heartbeat"):
                return f"the heartbeat cannot be read: {problem}"
            return "the source's heartbeat has stopped"
        return f"the source has had no news for {self.stale_s:g} s" if self.is_doubted else None
