"""Publishes each signal at a broker, as a retained bare value under `station-twin/`."""

import asyncio
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress

from simulation.field.point_map import PointMap
from simulation.field.signals import Value
from simulation.links.broker import Broker
from simulation.links.emulator.playing import Change, Outlet
from simulation.links.points import points_of
from simulation.links.samples import LinkError
from simulation.links.spec import Connection

RETRY_S = 0.5
FAREWELL_S = 1.0


@asynccontextmanager
async def serving(spec: Connection, maps: Mapping[str, PointMap]) -> AsyncIterator[Outlet]:
    publisher = _Publisher(spec, maps)
    try:
        await publisher.connect()
    except LinkError as error:
        is_absent = str(error).endswith("refuses the connection")
        hint = f"; start a broker first, such as `mosquitto -p {spec.address.port}`" if is_absent else ""
        raise LinkError(f"{error}{hint}") from None
    keeping = asyncio.create_task(publisher.keep_connected())
    try:
        yield publisher.outlet
    finally:
        keeping.cancel()
        await publisher.leave()


class _Publisher:
    def __init__(self, spec: Connection, maps: Mapping[str, PointMap]) -> None:
        self.spec = spec
        self.topics = {
            slug: {name: point.topic or "" for name, point in points_of(point_map).items()}
            for slug, point_map in maps.items()
        }
        self.served: dict[str, dict[str, Value]] = {}
        self.broker: Broker | None = None
        self.lost = asyncio.Event()

    async def connect(self) -> None:
        """A broker that has restarted has lost what it retained, so all is published anew."""
        broker = Broker(self.spec, lambda error: self.lost.set())
        # A connection has only one will. The other platforms' heartbeats tell of our death.
        broker.client.will_set(next(iter(self.topics.values()))["online"], "0", 1, True)
        broker.client.max_inflight_messages = 0
        self.lost.clear()
        try:
            await broker.open()
        except BaseException:
            broker.close()
            raise
        self.broker = broker
        for slug, values in self.served.items():
            self._publish(slug, values)

    async def keep_connected(self) -> None:
        while await self.lost.wait():
            self.broker = None
            while self.broker is None:
                await asyncio.sleep(RETRY_S)
                with suppress(LinkError):
                    await self.connect()

    async def outlet(self, change: Change) -> None:
        values = change.values if change.platform in self.served else change.values | {"online": True}
        self.served.setdefault(change.platform, {}).update(values)
        self._publish(change.platform, values)

    async def leave(self) -> None:
        if broker := self.broker:
            sent = [broker.client.publish(topics["online"], "0", 1, True) for topics in self.topics.values()]
            with suppress(RuntimeError):
                await asyncio.to_thread(sent[-1].wait_for_publish, FAREWELL_S)
            broker.close()

    def _publish(self, slug: str, values: Mapping[str, Value]) -> None:
        if self.broker:
            for name, value in values.items():
                # An empty payload would clear the retained one.
                text = "null" if value is None else str(int(value) if isinstance(value, bool) else value)
                self.broker.client.publish(self.topics[slug][name], text, 1, True)
