"""Who travels on a line, and how they behave at its doors."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from stations.spec.base import Named, Prose, Slug, Spec, number, refuse

HOURS = 24
MOST_AN_HOUR = 1_000_000
MOST_FLOWS = 100_000


def _for_each_hour(figures: tuple[float, ...]) -> tuple[float, ...]:
    if len(figures) not in (1, HOURS):
        refuse(f"has {len(figures)} figures; give {HOURS}, from 00:00 on, or one for every hour")
    return figures


Hourly = Annotated[tuple[Annotated[float, Field(ge=0, le=MOST_AN_HOUR)], ...], AfterValidator(_for_each_hour)]


def in_hour(figures: tuple[float, ...], hour: int) -> float:
    """A service day runs on past midnight, so hour 24 is hour 0."""
    return figures[hour % len(figures)]


class CountSpec(Spec):
    station: Slug = Field(description="The station whose gates counted them.")
    entering: Hourly = Field((0,), description="People in each of the 24 hours from 00:00, or one figure for all.")
    leaving: Hourly = Field((0,), description="People in each of the 24 hours from 00:00, or one figure for all.")
    transfers: float = number(0, 0, HOURS * MOST_AN_HOUR, "People a day who change to or from another line here.")


class FlowSpec(Spec):
    origin: Slug = Field(description="The station where they enter.")
    destination: Slug = Field(description="The station where they leave.")
    people: Hourly = Field(description="People in each of the 24 hours from 00:00, or one figure for all.")

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        if self.origin == self.destination:
            refuse("is the origin, so they ride no train", "destination")
        return self


class DemandSpec(Named):
    """One day's passengers. Its counts become flows, and its own flows are added to those."""

    notes: Prose = Field("", description="Sources, and what is assumed.")
    deterrence_per_km: float = number(0.1, 0, 2, "A journey is exp(-this × km) times as likely as one of no length.")
    counts: tuple[CountSpec, ...] = Field((), max_length=1_000)
    flows: tuple[FlowSpec, ...] = Field((), max_length=MOST_FLOWS)


class PassengerSpec(Spec):
    """The times are those of one doorway with 1,300 mm clear."""

    boarding_s: float = number(1.14, 0.1, 10, "For one person to board, with room inside.")
    alighting_s: float = number(0.91, 0.1, 10, "For one person to alight.")
    crush_factor: float = number(2, 1, 10, "Boarding among standing people takes at most this many times as long.")
    clearing_s: float = number(4, 0, 30, "From the last person's passing to the close command.")
    longest_dwell_s: float = number(120, 10, 3_600, "After this long, staff let the doors close on any queue.")
    stairs_factor: float = number(1.4, 1, 5, "A door at the stairs gets this many times the people of a far one.")
    obstacle_percent: float = number(2, 0, 100, "Of the closings of a doorway at a full car, those that catch someone.")
    crowded_per_m2: float = number(2, 0.1, 10, "The density of waiting people at which a platform is overcrowded.")
