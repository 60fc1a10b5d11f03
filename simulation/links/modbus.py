"""Polls a Modbus TCP server, by the four functions that read."""

import asyncio
import logging
from collections.abc import AsyncGenerator, Sequence
from dataclasses import dataclass, field

from pymodbus.client import AsyncModbusTcpClient
from pymodbus.exceptions import ConnectionException, ModbusException

from simulation.links.address import Address
from simulation.links.points import REGISTERS
from simulation.links.samples import NO_SUCH_ADDRESS, NO_SUCH_TABLE, TIMEOUT_S, Bad, Batch, Clock, LinkError, failure
from simulation.links.spans import Span, spans_of
from simulation.links.spec import LinkSpec

MOST_REREADS = 2
REFUSALS = {
    1: NO_SUCH_TABLE,
    2: NO_SUCH_ADDRESS,
    3: "the device refuses the request",
    4: "the device has failed",
    6: "the device is busy",
    10: "the gateway has no path to that unit",
    11: "that unit does not answer the gateway",
}
# These two may be for a hole in the span, or for its length.
SPAN_REFUSALS = (2, 3)
DEVICE_FAILURE = 4

# Each failure reaches the user as a link's state.
logging.getLogger("pymodbus").setLevel(logging.CRITICAL)
Answers = dict[Span, Sequence[int] | Bad]


async def batches(spec: LinkSpec, clock: Clock) -> AsyncGenerator[Batch]:
    address, poll_ms = spec.address, spec.point_map.poll_ms
    poller = _Poller(address, spans_of(spec.point_map))
    client = poller.client
    try:
        await _connect(client, address)
        known: Answers = {}
        samples: dict[str, object] = {}
        due_ms = before_ms = clock.now_ms()
        while True:
            began_ms, answers = clock.now_ms(), await poller.steady_answers(known)
            news: dict[str, object] = {}
            for span, answer in answers.items():
                if answer != known.get(span):
                    names = (slot.name for slot in span.slots)
                    found = dict.fromkeys(names, answer) if isinstance(answer, Bad) else span.samples(answer)
                    news |= {name: new for name, new in found.items() if name not in samples or new != samples[name]}
            known, now_ms = answers, clock.now_ms()
            samples |= news
            yield Batch(now_ms, news, max(poll_ms, now_ms - before_ms))
            before_ms, due_ms = began_ms, max(due_ms + poll_ms, clock.now_ms())
            await asyncio.sleep((due_ms - clock.now_ms()) / 1000)
    except ModbusException:
        raise failure(TimeoutError() if client.connected else ConnectionError(), address) from None
    finally:
        client.close()


async def _connect(client: AsyncModbusTcpClient, address: Address) -> None:
    async with asyncio.timeout(TIMEOUT_S):
        if not await client.connect():
            # pymodbus keeps the cause to itself.
            _, stream = await asyncio.open_connection(address.host, address.port)
            stream.close()
            raise LinkError(f"{address.place} refuses the connection")


@dataclass(slots=True, eq=False)
class _Poller:
    address: Address
    spans: list[Span]
    client: AsyncModbusTcpClient = field(init=False)
    _answered: set[Span] = field(default_factory=set)
    _is_asking: bool = False

    def __post_init__(self) -> None:
        host, port = self.address.host, self.address.port
        self.client = AsyncModbusTcpClient(
            host, port=port, timeout=TIMEOUT_S, retries=0, reconnect_delay=0, trace_connect=self._on_connection
        )

    def _on_connection(self, is_open: bool) -> None:
        """pymodbus would go on waiting for the answer of a device that has hung up."""
        if self._is_asking and not is_open and not (answer := self.client.ctx.response_future).done():
            answer.set_exception(ConnectionException("closed"))

    async def steady_answers(self, known: Answers) -> Answers:
        """A change between two requests would join old values to new, in a state that never was."""
        for _ in range(1 + MOST_REREADS):
            answers = await self._answers()
            if all(answers[span] == known.get(span) for span in self.spans[1:]):
                break
            known = answers
        return answers

    async def _answers(self) -> Answers:
        answers: Answers = {}
        while (at := len(answers)) < len(self.spans):
            span = self.spans[at]
            # At an address that it lacks, a simple device may fail, hang up or keep silent.
            solid = [] if span in self._answered else span.without_holes()
            try:
                answer = await self._read(span)
            except ModbusException:
                if len(solid) < 2:
                    raise
                self.client.close()
                await _connect(self.client, self.address)
                answer = DEVICE_FAILURE
            if not isinstance(answer, int):
                answers[span] = answer
                self._answered.add(span)
            elif answer == DEVICE_FAILURE and len(solid) > 1:
                self.spans[at : at + 1] = solid
            elif answer in SPAN_REFUSALS and (parts := span.parts()):
                self.spans[at : at + 1] = parts
            else:
                answers[span] = Bad(REFUSALS.get(answer, f"the device answers with exception {answer}"))
        return answers

    async def _read(self, span: Span) -> Sequence[int] | Bad | int:
        """The registers or bits, or the code of an exception."""
        client, count, (unit, table) = self.client, span.count, span.slots[0][:2]
        read = {
            "holding": client.read_holding_registers,
            "input": client.read_input_registers,
            "coil": client.read_coils,
            "discrete": client.read_discrete_inputs,
        }[table]
        self._is_asking = True
        try:
            response = await read(span.start, count=count, device_id=unit)
        finally:
            self._is_asking = False
        if response.isError():
            return response.exception_code
        words = response.registers if table in REGISTERS else response.bits
        return words if len(words) >= count else Bad("the device's answer is too short")
