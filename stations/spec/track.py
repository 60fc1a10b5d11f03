"""The track graph, and what lies on it."""

from enum import StrEnum
from typing import Annotated, Self

from pydantic import Field, model_validator

from stations.spec.base import Named, Slug, Spec, number, one_of, refuse

STANDARD_BALISE_SPACING_M = 200


class Lie(StrEnum):
    """Which way points are set."""

    NORMAL = "normal"
    REVERSE = "reverse"


class TrackSpec(Spec):
    """An edge of the track graph. Trains run from `from_node` to `to_node`, and back only if it is two-way."""

    slug: Slug = Field(description="The name that platforms and the API use.")
    from_node: Slug = Field(description="Where trains enter this track. Tracks that name the same node are joined.")
    to_node: Slug = Field(description="Where trains leave it.")
    length_m: float = number(None, 1, 100_000, "Along the rails.")
    gradient_permille: float = number(0, -60, 60, "Positive is uphill in the direction of travel.")
    speed_limit_kmh: float = number(80, 5, 200, "Holds while any part of a train is on this track.")
    curve_radius_m: float | None = Field(None, ge=50, le=100_000, description="Empty for straight track.")
    two_way: bool = Field(False, description="Trains may also run against its direction.")
    turn_back: bool = Field(False, description="Trains may reverse here: a siding, or a terminus's platform track.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.from_node == self.to_node:
            refuse("is the node where the track begins; a loop needs two tracks", "to_node")
        if self.turn_back and not self.two_way:
            refuse("must be set where trains turn back", "two_way")
        return self

    @property
    def length_mm(self) -> int:
        return round(self.length_m * 1000)


class BaliseSpec(Spec):
    slug: Slug = Field(description="The ID that it sends.")
    track: Slug = Field(description="The track that it lies on.")
    position_m: float = number(None, 0, 100_000, "From the start of that track.")


class PointsSpec(Spec):
    """A point machine (PM) with its object controller (OC). It stands at the node where its three tracks meet."""

    slug: Slug = Field(description="Its number, such as 21B.")
    toe_track: Slug = Field(description="The track from which a train can go either way.")
    normal_track: Slug = Field(description="Where the points lead when normal.")
    reverse_track: Slug = Field(description="Where they lead when reverse.")
    tag: Slug = Field(description="The balise on the toe track from which the switching area is measured.")
    area_start_m: float = number(None, 0, 100_000, "From the tag to the toe, where the switching area begins.")
    area_end_m: float = number(None, 1, 100_000, "From the tag to the fouling point, on both tracks beyond.")
    throw_s: float = number(6, 0.5, 60, "Time to throw.")
    restart_s: float = number(10, 0.5, 600, "How long its OC is down in a restart.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len({self.toe_track, self.normal_track, self.reverse_track}) < 3:
            refuse("the toe, normal and reverse tracks must be three different ones", "reverse_track")
        if self.area_end_m <= self.area_start_m:
            refuse("must be further from the tag than the area's start", "area_end_m")
        return self


class SlipSpec(Spec):
    """Two lines that cross at a node, with one PM. Normal leads straight across, and reverse over a slip road.

    first_track  --.   .-- second_onward_track
                     X
    second_track --'   '-- first_onward_track
    """

    slug: Slug = Field(description="Its number, such as 31.")
    first_track: Slug = Field(description="One line, on one side of the node. Its slip road leads to the other line.")
    first_onward_track: Slug = Field(description="The same line, straight across.")
    second_track: Slug = Field(description="The other line, on the same side as the first track.")
    second_onward_track: Slug = Field(description="That line, straight across.")
    double: bool = Field(True, description="A second slip road joins the second track to the first line.")
    area_m: float = number(40, 1, 500, "From the node to the fouling point, on each of the four tracks.")
    throw_s: float = number(6, 0.5, 60, "Time to throw.")
    restart_s: float = number(10, 0.5, 600, "How long its OC is down in a restart.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(set(self.tracks)) < len(self.tracks):
            refuse("a slip joins four different tracks", "second_onward_track")
        return self

    @property
    def tracks(self) -> tuple[str, str, str, str]:
        return self.first_track, self.first_onward_track, self.second_track, self.second_onward_track


class CrossingSpec(Spec):
    """A diamond: two tracks cross on the level. Nothing moves, but it has an OC and a key, as points have."""

    slug: Slug = Field(description="Its number, such as X1.")
    track: Slug = Field(description="One of the two tracks.")
    position_m: float | None = Field(None, ge=0, le=100_000, description="From its start; by default its middle.")
    other_track: Slug = Field(description="The track that crosses it.")
    other_position_m: float | None = Field(None, ge=0, le=100_000, description="The same, on the other track.")
    area_m: float = number(15, 1, 500, "From the middle of the diamond to each fouling point.")
    restart_s: float = number(10, 0.5, 600, "How long its OC is down in a restart.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.track == self.other_track:
            refuse("is the first track again; split a track that crosses itself in two", "other_track")
        return self

    @property
    def throw_s(self) -> float:
        return 0.0


# What has an OC, and is held by a key.
KeyedSpec = PointsSpec | SlipSpec | CrossingSpec


class SettingSpec(Spec):
    points: Slug = Field(description="The point machine.")
    lie: Annotated[Lie, one_of("position", Lie)] = Field(description="How it must be set.")


class RouteSpec(Named):
    """A way other than the shortest, for a service or for an operator's `reroute`."""

    settings: tuple[SettingSpec, ...] = Field((), max_length=100)


def standard_balises(track: TrackSpec, spacing_m: float = STANDARD_BALISE_SPACING_M) -> list[BaliseSpec]:
    """Evenly along a track, no further apart than the spacing."""
    count = int(-(-track.length_m // spacing_m))
    return [
        BaliseSpec(
            slug=f"{track.slug[:43]}-b{n + 1}",
            track=track.slug,
            position_m=round((n + 0.5) * track.length_m / count, 1),
        )
        for n in range(count)
    ]
