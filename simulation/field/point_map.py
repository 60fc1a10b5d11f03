"""A point map: where each signal comes from, in a file or on a link."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from simulation.field.signals import NAMES, is_bit, is_signal
from stations.spec.base import Spec, number, optional, refuse
from stations.spec.problems import unknown

MODBUS_TABLES = ("holding", "input", "coil", "discrete")
SOURCES = (*MODBUS_TABLES, "node", "topic", "tag", "column")

Address = Annotated[str, Field(min_length=1, max_length=500)]


class Point(Spec):
    holding: int | None = optional(0, 65_535, "Modbus: a holding register, counted from 0.")
    input: int | None = optional(0, 65_535, "Modbus: an input register.")
    coil: int | None = optional(0, 65_535, "Modbus: a coil.")
    discrete: int | None = optional(0, 65_535, "Modbus: a discrete input.")
    node: Address | None = Field(None, description="OPC UA: a node's ID, such as `ns=2;s=PSD.Closed`.")
    topic: Address | None = Field(None, description="MQTT: a topic.")
    tag: Address | None = Field(None, description="A file with a row for each tag: the tag.")
    column: Address | None = Field(None, description="A file with a column for each signal: the heading.")
    bit: int | None = optional(0, 63, "One bit of a register or a number, counted from the lowest.")
    invert: bool = Field(False, description="The source says the opposite.")

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        if len(given := [key for key in SOURCES if getattr(self, key) is not None]) != 1:
            refuse(f"should have one of {', '.join(SOURCES)}" + (f", not {' and '.join(given)}" if given else ""))
        return self

    @property
    def source(self) -> str:
        """The key that says where it is."""
        return next(key for key in SOURCES if getattr(self, key) is not None)


class PointMap(Spec):
    poll_ms: int = number(100, 10, 60_000, "How often a link is read.")
    signals: dict[str, Point] = Field(max_length=2_100, description="By the signal's name.")

    @model_validator(mode="after")
    def _check_signals(self) -> Self:
        for name, point in self.signals.items():
            if not is_signal(name):
                refuse(unknown("signal", name, (*NAMES, "psd_1_closed", "psd_1_open")), f"signals.{name}")
            if point.bit is not None and not is_bit(name):
                refuse("is for a signal that is on or off", f"signals.{name}.bit")
        return self
