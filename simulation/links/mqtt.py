"""Subscribes to a broker's topics. It never publishes, and leaves no will."""

import asyncio
from collections.abc import AsyncGenerator
from contextlib import aclosing
from typing import Any

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.reasoncodes import ReasonCode

from simulation.field.point_map import Point
from simulation.links.broker import KEEP_ALIVE_S, Broker
from simulation.links.deliveries import Deliveries, Delivery
from simulation.links.gathering import Gatherer
from simulation.links.payloads import document_in, sample_in
from simulation.links.points import points_of
from simulation.links.samples import TIMEOUT_S, Bad, Batch, Clock, failure
from simulation.links.spec import LinkSpec

HOLD_MS = 100
# The broker does not say when it has sent the last retained value.
RETAINED_QUIET_S = 0.3
NOTHING_YET = Bad("nothing has been published for it")


async def batches(spec: LinkSpec, clock: Clock) -> AsyncGenerator[Batch]:
    subscriber, poll_ms = _Subscriber(spec, Deliveries(clock)), spec.point_map.poll_ms
    try:
        await subscriber.broker.open()
        at_ms = clock.now_ms()
        yield Batch(at_ms, await subscriber.subscribe(), poll_ms)
        patience_s, silent = KEEP_ALIVE_S + TIMEOUT_S, failure(TimeoutError(), spec.address)
        async with aclosing(
            subscriber.deliveries.batches(Gatherer(HOLD_MS, poll_ms, at_ms), patience_s, silent)
        ) as pushed:
            async for batch in pushed:
                yield batch
    finally:
        subscriber.broker.close()


class _Subscriber:
    def __init__(self, spec: LinkSpec, deliveries: Deliveries) -> None:
        self.deliveries, self.broker = deliveries, Broker(spec, deliveries.fail)
        self.good_quality = spec.point_map.good_quality
        self.topics: dict[str, dict[str, Point]] = {}
        for name, point in points_of(spec.point_map).items():
            self.topics.setdefault(point.topic or "", {})[name] = point
        self.first: dict[str, object] = dict.fromkeys(points_of(spec.point_map), NOTHING_YET)
        self._is_settled, self._retained_count = False, 0
        self._subscribed = asyncio.Event()
        client = self.broker.client
        client.on_message, client.on_subscribe, client.on_log = self._on_message, self._on_subscribe, self._on_log

    async def subscribe(self) -> dict[str, object]:
        """Gives the retained values. What is published meanwhile waits its turn."""
        self.broker.client.subscribe([(topic, 1) for topic in self.topics])
        async with asyncio.timeout(TIMEOUT_S):
            await self._subscribed.wait()
        count = None
        while count != self._retained_count < len(self.topics):
            count = self._retained_count
            await asyncio.sleep(RETAINED_QUIET_S)
        self._is_settled = True
        return self.first

    def _on_subscribe(
        self, client: Client, userdata: Any, mid: int, reasons: list[ReasonCode], properties: Any
    ) -> None:
        self.broker.hand_over(self._answered, [reason.is_failure for reason in reasons])

    def _on_message(self, client: Client, userdata: Any, message: MQTTMessage) -> None:
        document, points = document_in(bytes(message.payload)), self.topics.get(message.topic, {})
        found = (sample_in(document, name, point, len(points) > 1, self.good_quality) for name, point in points.items())
        samples = [sample for sample in found if sample]
        self.broker.hand_over(self._came, Delivery(self.deliveries.clock.now_ms(), samples), message.retain)

    def _on_log(self, client: Client, userdata: Any, level: int, text: str) -> None:
        # paho has no other way to tell of it.
        if text == "Received PINGRESP":
            self.broker.hand_over(self._came, Delivery(self.deliveries.clock.now_ms(), []), False)

    def _answered(self, refusals: list[bool]) -> None:
        for points, is_refused in zip(self.topics.values(), refusals, strict=False):
            if is_refused:
                self.first |= dict.fromkeys(points, Bad("the broker refuses its topic"))
        self._subscribed.set()

    def _came(self, delivery: Delivery, is_retained: bool) -> None:
        if is_retained and not self._is_settled:
            self._retained_count += 1
            self.first |= {sample.name: sample.value for sample in delivery.samples}
        else:
            self.deliveries.put(delivery)
