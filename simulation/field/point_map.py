"""A point map: where each signal comes from, in a file or on a link."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from simulation.field.signals import NAMES, is_bit, is_signal
from stations.spec.base import Spec, number, optional, refuse
from stations.spec.problems import unknown

MODBUS_TABLES = ("holding", "input", "coil", "discrete")
SOURCES = (*MODBUS_TABLES, "node", "topic", "tag", "column")


def _storable(text: str) -> str:
    return refuse("should not hold a NUL character") if "\0" in text else text


Address = Annotated[str, Field(min_length=1, max_length=500), AfterValidator(_storable)]
RegisterType = Literal["uint16", "int16", "uint32", "int32", "float32"]
LINK_KEYS = ("unit", "type", "low_word_first", "field", "scale", "no_reading", "codes")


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
    # The rest are for links.
    unit: int | None = optional(0, 255, "Modbus: its unit ID, where that is not the map's.")
    type: RegisterType | None = Field(None, description="Modbus: by default `int16` for the laser, else `uint16`.")
    low_word_first: bool = Field(False, description="Modbus: the order of the two registers of a 32-bit type.")
    field: Address | None = Field(None, description="MQTT: where it is in a JSON payload, such as `psd.closed`.")
    scale: float | None = optional(1e-6, 1e6, "The laser: millimetres to one count.")
    no_reading: float | None = optional(-1e39, 1e39, "The number that stands for no reading.")
    codes: dict[str, str] | None = Field(None, max_length=300, description="What each number or word stands for.")

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        if len(given := [key for key in SOURCES if getattr(self, key) is not None]) != 1:
            refuse(f"should have one of {', '.join(SOURCES)}" + (f", not {' and '.join(given)}" if given else ""))
        if given[0] in ("tag", "column"):
            for key in LINK_KEYS:
                if getattr(self, key) is not Point.model_fields[key].default:
                    refuse("is for a live link, not for a file", key)
        return self

    @property
    def source(self) -> str:
        """The key that says where it is."""
        return next(key for key in SOURCES if getattr(self, key) is not None)

    @property
    def name_in_file(self) -> str | None:
        """One map serves a site's files of both shapes, so either key finds a heading or a tag."""
        return self.column or self.tag


class Columns(Spec):
    """The headings of a file's columns that hold no signal. Each is found by itself where it is left out."""

    time: Address | None = Field(None, description="The timestamp, or the time of day.")
    date: Address | None = Field(None, description="The date, where it stands apart.")
    milliseconds: Address | None = Field(None, description="The milliseconds, where they stand apart.")
    tag: Address | None = Field(None, description="In a file with a row for each tag: the tag.")
    value: Address | None = Field(None, description="Its value.")
    quality: Address | None = Field(None, description="The quality of the row.")


class PointMap(Spec):
    poll_ms: int = number(100, 10, 60_000, "How often a link is read.")
    signals: dict[str, Point] = Field(max_length=2_100, description="By the signal's name.")
    columns: Columns | None = Field(None, description="Of a file.")
    # The rest are for links.
    unit: int | None = optional(0, 255, "Modbus: the unit ID, by default 1.")
    heartbeat: Point | None = Field(None, description="Keeps changing, or coming, while the source lives.")
    online: Point | None = Field(None, description="Is on while the source lives, as an MQTT last will tells.")
    stale_s: float | None = optional(1, 86_400, "With no news for this long, the source is taken for dead.")
    good_quality: Address | None = Field(None, description="MQTT: the one quality that is good, if not a usual one.")
    simulated: Point | None = Field(None, description="Is on if the signals are simulated.")

    @model_validator(mode="before")
    @classmethod
    def _take_time_as_a_column(cls, given: object) -> object:
        """People write `time: {column: …}` among the signals, or beside them."""
        if not isinstance(given, dict) or not isinstance(given.get("signals"), dict):
            return given
        top, signals, columns = dict(given), dict(given["signals"]), given.get("columns") or {}
        for role in ("time", "date") if isinstance(columns, dict) else ():
            if entry := top.pop(role, None) or signals.pop(role, None):
                heading = entry.get("column", entry) if isinstance(entry, dict) else entry
                top["columns"] = columns = columns | {role: heading}
        return top | {"signals": signals}

    @model_validator(mode="after")
    def _check_signals(self) -> Self:
        for name, point in self.signals.items():
            if not is_signal(name):
                refuse(unknown("signal", name, (*NAMES, "psd_1_closed", "psd_1_open")), f"signals.{name}")
            if point.bit is not None and not is_bit(name):
                refuse("is for a signal that is on or off", f"signals.{name}.bit")
        return self
