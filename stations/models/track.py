from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from languages.phrasebook import say
from stations.models.base import NamedModel, SpecModel, spec_field, spec_link
from stations.models.line import Line
from stations.spec import BaliseSpec, CrossingSpec, PointsSpec, RouteSpec, SettingSpec, SlipSpec, TrackSpec


class Track(SpecModel):
    spec_class = TrackSpec

    line = models.ForeignKey(Line, models.CASCADE, related_name="tracks")
    slug = spec_field(TrackSpec, "slug")
    from_node = spec_field(TrackSpec, "from_node")
    to_node = spec_field(TrackSpec, "to_node")
    length_m = spec_field(TrackSpec, "length_m")
    gradient_permille = spec_field(TrackSpec, "gradient_permille")
    speed_limit_kmh = spec_field(TrackSpec, "speed_limit_kmh")
    curve_radius_m = spec_field(TrackSpec, "curve_radius_m")
    two_way = spec_field(TrackSpec, "two_way")
    turn_back = spec_field(TrackSpec, "turn_back")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="track_slug")]

    def __str__(self) -> str:
        return str(self.slug)


class Balise(SpecModel):
    spec_class = BaliseSpec

    line = models.ForeignKey(Line, models.CASCADE, related_name="balises")
    slug = spec_field(BaliseSpec, "slug")
    track = models.ForeignKey(Track, models.CASCADE, **spec_link(BaliseSpec, "track"))
    position_m = spec_field(BaliseSpec, "position_m")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="balise_slug")]

    def __str__(self) -> str:
        return str(self.slug)


class PointMachine(SpecModel):
    spec_class = PointsSpec

    line = models.ForeignKey(Line, models.CASCADE, related_name="points")
    slug = spec_field(PointsSpec, "slug")
    toe_track = models.ForeignKey(Track, models.RESTRICT, **spec_link(PointsSpec, "toe_track"))
    normal_track = models.ForeignKey(Track, models.RESTRICT, **spec_link(PointsSpec, "normal_track"))
    reverse_track = models.ForeignKey(Track, models.RESTRICT, **spec_link(PointsSpec, "reverse_track"))
    tag = models.ForeignKey(Balise, models.RESTRICT, **spec_link(PointsSpec, "tag"))
    area_start_m = spec_field(PointsSpec, "area_start_m")
    area_end_m = spec_field(PointsSpec, "area_end_m")
    throw_s = spec_field(PointsSpec, "throw_s")
    restart_s = spec_field(PointsSpec, "restart_s")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="points_slug")]

    def __str__(self) -> str:
        return str(self.slug)


class Slip(SpecModel):
    spec_class = SlipSpec

    line = models.ForeignKey(Line, models.CASCADE, related_name="slips")
    slug = spec_field(SlipSpec, "slug")
    first_track = models.ForeignKey(Track, models.RESTRICT, **spec_link(SlipSpec, "first_track"))
    first_onward_track = models.ForeignKey(Track, models.RESTRICT, **spec_link(SlipSpec, "first_onward_track"))
    second_track = models.ForeignKey(Track, models.RESTRICT, **spec_link(SlipSpec, "second_track"))
    second_onward_track = models.ForeignKey(Track, models.RESTRICT, **spec_link(SlipSpec, "second_onward_track"))
    double = spec_field(SlipSpec, "double")
    area_m = spec_field(SlipSpec, "area_m")
    throw_s = spec_field(SlipSpec, "throw_s")
    restart_s = spec_field(SlipSpec, "restart_s")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="slip_slug")]

    def __str__(self) -> str:
        return str(self.slug)


class Crossing(SpecModel):
    spec_class = CrossingSpec

    line = models.ForeignKey(Line, models.CASCADE, related_name="crossings")
    slug = spec_field(CrossingSpec, "slug")
    track = models.ForeignKey(Track, models.RESTRICT, **spec_link(CrossingSpec, "track"))
    position_m = spec_field(CrossingSpec, "position_m")
    other_track = models.ForeignKey(Track, models.RESTRICT, **spec_link(CrossingSpec, "other_track"))
    other_position_m = spec_field(CrossingSpec, "other_position_m")
    area_m = spec_field(CrossingSpec, "area_m")
    restart_s = spec_field(CrossingSpec, "restart_s")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="crossing_slug")]

    def __str__(self) -> str:
        return str(self.slug)


class Route(NamedModel):
    spec_class = RouteSpec

    line = models.ForeignKey(Line, models.CASCADE, related_name="routes")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="route_slug")]

    def spec_data(self) -> dict[str, Any]:
        return super().spec_data() | {"settings": [setting.spec_data() for setting in self.settings.all()]}


class Setting(SpecModel):
    spec_class = SettingSpec

    route = models.ForeignKey(Route, models.CASCADE, related_name="settings")
    points = models.ForeignKey(PointMachine, models.RESTRICT, null=True, blank=True, **spec_link(SettingSpec, "points"))
    slip = models.ForeignKey(
        Slip, models.RESTRICT, null=True, blank=True, related_name="+", help_text="In place of points."
    )
    lie = spec_field(SettingSpec, "lie")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["route", "points"], name="setting_points"),
            models.UniqueConstraint(fields=["route", "slip"], name="setting_slip"),
        ]

    def __str__(self) -> str:
        return f"{self.points or self.slip} {self.lie}"

    def clean(self) -> None:
        if (self.points_id is None) == (self.slip_id is None):
            raise ValidationError(say("Choose either points or a slip."))

    def spec_data(self) -> dict[str, Any]:
        return super().spec_data() | ({"points": self.slip.slug} if self.slip else {})
