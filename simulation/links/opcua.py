"""Subscribes to the nodes of an OPC UA server. Each has a queue there, so that no edge is lost between deliveries."""

import asyncio
import logging
from collections.abc import AsyncGenerator, Iterator
from contextlib import aclosing, suppress
from datetime import UTC, datetime
from math import ceil

from asyncua import ua
from asyncua.client.client import Client
from asyncua.ua.attribute_ids import AttributeIds
from asyncua.ua.uaerrors._base import UaError, UaStatusCodeError

from simulation.field.point_map import Point
from simulation.links.address import Address
from simulation.links.deliveries import Deliveries, Delivery
from simulation.links.gathering import Gatherer, Sample
from simulation.links.opcua_security import secure
from simulation.links.points import NODE_ID, points_of
from simulation.links.samples import NO_SUCH_NODE, TIMEOUT_S, Bad, Batch, Clock, LinkError, failure
from simulation.links.spec import LinkSpec

QUEUE_LENGTH = 100
ITEMS_A_REQUEST = 100
KEEP_ALIVE_MS = 1_000
# A PLC has room for few sessions, so that of a broken connection should not linger.
SESSION_MS = 30_000
CLOSING_S = 1.0
LATE_MS = 50
LOGIN_REFUSALS = ("BadUserAccessDenied", "BadIdentityTokenRejected", "BadIdentityTokenInvalid")
CERTIFICATE_REFUSALS = ("BadCertificate", "BadSecurityChecksFailed")

# Each failure reaches the user as a link's state.
logging.getLogger("asyncua").setLevel(logging.CRITICAL + 1)


async def batches(spec: LinkSpec, clock: Clock) -> AsyncGenerator[Batch]:
    address, client = spec.address, _client_for(spec)
    try:
        await secure(client, spec)
        await client.connect()
        subscription = _Subscription(client, address, points_of(spec.point_map), Deliveries(clock))
        await subscription.open(spec.point_map.poll_ms)
        async with aclosing(subscription.batches()) as pushed:
            async for batch in pushed:
                yield batch
    except UaStatusCodeError as error:
        raise _refusal(ua.StatusCode(error.code).name, address) from None
    except UaError:
        raise LinkError(f"{address.place} gave an answer that cannot be understood") from None
    finally:
        await _close(client)


class _Subscription:
    """Below asyncua's own, which hides where a delivery ends, and the empty ones that show that a server lives."""

    def __init__(self, client: Client, address: Address, points: dict[str, Point], deliveries: Deliveries) -> None:
        self.client, self.address, self.points, self.deliveries = client, address, points, deliveries
        self.names = list(points)
        self.refused: dict[str, object] = {}
        self.publish_ms = self.sample_ms = self.keep_alive_ms = 0

    async def open(self, poll_ms: int) -> None:
        session, nodes = self.client.uaclient, await self._nodes()
        wish = ua.CreateSubscriptionParameters(
            RequestedPublishingInterval=min(poll_ms, KEEP_ALIVE_MS),
            RequestedMaxKeepAliveCount=ceil(KEEP_ALIVE_MS / poll_ms),
            RequestedLifetimeCount=ceil(SESSION_MS / min(poll_ms, KEEP_ALIVE_MS)),
            PublishingEnabled=True,
        )
        made = await session.create_subscription(wish, self._published)
        self.publish_ms = ceil(made.RevisedPublishingInterval)
        self.keep_alive_ms = self.publish_ms * made.RevisedMaxKeepAliveCount
        items = [_item(self.names.index(name), node, poll_ms) for name, node in nodes.items()]
        for start in range(0, len(items), ITEMS_A_REQUEST):
            part = items[start : start + ITEMS_A_REQUEST]
            request = ua.CreateMonitoredItemsParameters(made.SubscriptionId, ua.TimestampsToReturn.Both, part)
            for item, result in zip(part, await session.create_monitored_items(request), strict=True):
                if result.StatusCode.is_good():
                    # With no queue, only the last value of each delivery comes.
                    unqueued_ms = self.publish_ms if result.RevisedQueueSize == 1 else 0
                    self.sample_ms = max(self.sample_ms, ceil(result.RevisedSamplingInterval), unqueued_ms)
                else:
                    self.refused[self.names[item.RequestedParameters.ClientHandle]] = _bad(result.StatusCode)

    async def batches(self) -> AsyncGenerator[Batch]:
        clock, first, later = self.deliveries.clock, dict(self.refused), []
        until_ms = clock.now_ms() + 2 * max(self.publish_ms, self.sample_ms) + TIMEOUT_S * 1000
        while len(first) < len(self.names) and (left_ms := until_ms - clock.now_ms()) > 0:
            for came_ms, samples in await self.deliveries.take(left_ms / 1000):
                news = []
                for sample in samples:
                    if sample.name in first:
                        news.append(sample)
                    first.setdefault(sample.name, sample.value)
                later.append(Delivery(came_ms, news))
        at_ms = later[0].came_ms if later else clock.now_ms()
        yield Batch(at_ms, dict.fromkeys(self.names, Bad("the server has sent no value")) | first, self.sample_ms)
        gatherer = Gatherer(self.publish_ms + LATE_MS, self.sample_ms, at_ms)
        for delivery in later:
            gatherer.add(delivery.samples, delivery.came_ms)
        patience_s, silent = self.keep_alive_ms / 1000 + TIMEOUT_S, failure(TimeoutError(), self.address)
        async with aclosing(self.deliveries.batches(gatherer, patience_s, silent)) as pushed:
            async for batch in pushed:
                yield batch

    async def _nodes(self) -> dict[str, ua.NodeId]:
        nodes, namespaces = {}, None
        for name, point in self.points.items():
            parts = NODE_ID.fullmatch(point.node or "")
            assert parts is not None
            if parts["uri"]:
                namespaces = namespaces or await self.client.get_namespace_array()
            try:
                index = namespaces.index(parts["uri"]) if namespaces and parts["uri"] else int(parts["index"] or 0)
                # asyncua's parser would cut a name at a semicolon.
                named = parts["rest"].startswith("s=")
                nodes[name] = (
                    ua.NodeId(ua.String(parts["rest"][2:]), ua.Int16(index))
                    if named
                    else ua.NodeId.from_string(f"ns={index};{parts['rest']}")
                )
            except (ValueError, UaError):
                self.refused[name] = Bad(NO_SUCH_NODE)
        return nodes

    def _published(self, result: ua.PublishResult) -> None:
        notices = result.NotificationMessage.NotificationData or []
        if any(isinstance(notice, ua.StatusChangeNotification) for notice in notices):
            is_open = self.client.uaclient.protocol is not None and not self.client.uaclient.protocol.is_closed
            self.deliveries.fail(failure(TimeoutError() if is_open else ConnectionError(), self.address))
        else:
            changes = [notice for notice in notices if isinstance(notice, ua.DataChangeNotification)]
            samples = [sample for change in changes for sample in self._samples(change)]
            self.deliveries.put(Delivery(self.deliveries.clock.now_ms(), samples))

    def _samples(self, change: ua.DataChangeNotification) -> Iterator[Sample]:
        for item in change.MonitoredItems:
            data = item.Value
            value = None if data.Value is None else data.Value.Value
            if data.StatusCode is not None and not data.StatusCode.is_good():
                value = _bad(data.StatusCode)
            elif isinstance(value, ua.LocalizedText):
                value = value.Text
            yield Sample(self.names[item.ClientHandle], value, _ms(data.SourceTimestamp or data.ServerTimestamp))


def _client_for(spec: LinkSpec) -> Client:
    client = Client(spec.address.url, timeout=TIMEOUT_S, watchdog_intervall=TIMEOUT_S)
    client.name = client.description = "Station Twin"
    client.application_uri, client.session_timeout = "urn:station-twin:shadow", SESSION_MS
    if spec.username:
        client.set_user(spec.username)
        client.set_password(spec.password.get_secret_value())
    return client


async def _close(client: Client) -> None:
    try:
        with suppress(TimeoutError):
            async with asyncio.timeout(CLOSING_S):
                await client.disconnect()
    finally:
        client.disconnect_socket()


def _item(handle: int, node: ua.NodeId, poll_ms: int) -> ua.MonitoredItemCreateRequest:
    how = ua.MonitoringParameters(
        ClientHandle=handle, SamplingInterval=poll_ms, QueueSize=QUEUE_LENGTH, DiscardOldest=True
    )
    return ua.MonitoredItemCreateRequest(ua.ReadValueId(node, AttributeIds.Value), ua.MonitoringMode.Reporting, how)


def _bad(status: ua.StatusCode) -> Bad:
    return Bad(NO_SUCH_NODE if status.name == "BadNodeIdUnknown" else f"its quality is {status.name}")


def _ms(moment: datetime | None) -> int | None:
    return None if moment is None else round(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() * 1000)


def _refusal(status: str, address: Address) -> LinkError:
    if status in LOGIN_REFUSALS:
        return LinkError(f"{address.place} refuses the login: {status}")
    if status.startswith(CERTIFICATE_REFUSALS):
        return LinkError(f"{address.place} does not trust our certificate: {status}")
    return LinkError(f"{address.place} answers with the status {status}")
