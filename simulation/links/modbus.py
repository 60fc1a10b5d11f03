"""Polls a Modbus TCP server, by the four functions that read."""

import asyncio
import logging
from collections.abc import AsyncGenerator, Sequence
from dataclasses import dataclass

from pymodbus.client import AsyncModbusTcpClient
from pymodbus.exceptions import ModbusException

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

# Each failure reaches the user as a link's state.
logging.getLogger("pymodbus").setLevel(logging.CRITICAL)
Answers = dict[Span, Sequence[int] | Bad]


async def batches(spec: LinkSpec, clock: Clock) -> AsyncGenerator[Batch]:
    address, poll_ms = spec.address, spec.point_map.poll_ms
    client = AsyncModbusTcpClient(address.host, port=address.port, timeout=TIMEOUT_S, retries=0, reconnect_delay=0)
    try:
        await _connect(client, address)
        poller = _Poller(client, spans_of(spec.point_map))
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
    client: AsyncModbusTcpClient
    spans: list[Span]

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
            if not isinstance(answer := await self._read(span), int):
                answers[span] = answer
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
        response = await read(span.start, count=count, device_id=unit)
        if response.isError():
            return response.exception_code
        words = response.registers if table in REGISTERS else response.bits
        return words if len(words) >= count else Bad("the device's answer is too short")
