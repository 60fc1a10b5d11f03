"""What settles an ambiguous file. The command, the admin and the API take the same options."""

from enum import StrEnum
from typing import Annotated

from pydantic import Field

from stations.spec.base import Name, Slug, Spec, one_of
from stations.spec.problems import Problem, raise_any


class Towards(StrEnum):
    PREVIOUS = "previous"
    NEXT = "next"


class Unit(StrEnum):
    M = "m"
    KM = "km"
    MI = "mi"
    FT = "ft"


METRES = {Unit.M: 1.0, Unit.KM: 1_000.0, Unit.MI: 1_609.344, Unit.FT: 0.3048}


class ImportOptions(Spec):
    slug: Slug | None = Field(None, description="The new line's slug. A line file has one of its own.")
    name: Name | None = Field(None, description="The line's name, if not the file's.")
    route: Name | None = Field(None, description="Which route or line, of a file with several.")
    day: Name | None = Field(
        None, description="GTFS: a day of the week, or a date as YYYY-MM-DD. By default a weekday."
    )
    distances: Annotated[Towards, one_of("direction", Towards)] | None = Field(
        None, description="Station list: whether a row's distance is from the previous station or to the next."
    )
    loop: bool | None = Field(None, description="Whether the last station leads back to the first.")
    last: Name | None = Field(None, description="Station list: the last station, where a branch's rows follow it.")
    unit: Annotated[Unit, one_of("unit", Unit)] | None = Field(None, description="Of the distances.")
    encoding: Name | None = Field(None, description="Of a text file, such as cp949.")
    car_type: Slug | None = Field(None, description="Builds the platforms for this stock, and runs only it.")
    replace: bool = Field(False, description="Overwrites the line that has this slug. Its stored runs stay.")
    replace_car_types: bool = Field(False, description="Overwrites car types that the line file defines differently.")


def refuse_unused(options: ImportOptions, reasons: dict[str, str]) -> None:
    """A flag that can have no effect on this file is refused, with its reason."""
    given = (name for name in reasons if getattr(options, name) != ImportOptions.model_fields[name].default)
    flags = {name: "no-loop" if name == "loop" and not options.loop else name.replace("_", "-") for name in given}
    raise_any([Problem(f"--{flag}", reasons[name]) for name, flag in flags.items()])
