from typing import Any

from django.db import models

from stations.models.base import NamedModel, SpecModel, spec_field
from stations.spec import CrewSpec, LineSpec, StationSpec, TrackSpec


class Line(NamedModel):
    spec_class = LineSpec

    notes = spec_field(LineSpec, "notes")
    door_lamp_circuit = spec_field(LineSpec, "door_lamp_circuit")
    radio_cycle_ms = spec_field(LineSpec, "radio_cycle_ms")
    radio_timeout_ms = spec_field(LineSpec, "radio_timeout_ms")

    class Meta:
        ordering = ["slug"]
        constraints = [models.UniqueConstraint(fields=["slug"], name="line_slug")]

    def spec_data(self) -> dict[str, Any]:
        equipment = (f"platforms__{part}" for part in ("track", "sensors", "laser", "psds"))
        return super().spec_data() | {
            "crew": self.crew.spec_data() if hasattr(self, "crew") else {},
            "tracks": [track.spec_data() for track in self.tracks.all()],
            "stations": [station.spec_data() for station in self.stations.prefetch_related(*equipment)],
            "services": [service.spec_data() for service in self.services.prefetch_related("stops__platform")],
        }


class Crew(SpecModel):
    spec_class = CrewSpec

    line = models.OneToOneField(Line, models.CASCADE, related_name="crew")
    stop_mean_mm = spec_field(CrewSpec, "stop_mean_mm")
    stop_sd_mm = spec_field(CrewSpec, "stop_sd_mm")
    correction_sd_mm = spec_field(CrewSpec, "correction_sd_mm")
    corrections = spec_field(CrewSpec, "corrections")
    braking_share = spec_field(CrewSpec, "braking_share")
    creep_speed_kmh = spec_field(CrewSpec, "creep_speed_kmh")
    standoff_m = spec_field(CrewSpec, "standoff_m")
    reaction_s = spec_field(CrewSpec, "reaction_s")
    lamp_wait_s = spec_field(CrewSpec, "lamp_wait_s")
    retry_wait_s = spec_field(CrewSpec, "retry_wait_s")
    retry_dwell_s = spec_field(CrewSpec, "retry_dwell_s")

    def __str__(self) -> str:
        return f"Crews of {self.line.slug}"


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

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="track_slug")]

    def __str__(self) -> str:
        return f"{self.line.slug}: {self.slug}"


class Station(NamedModel):
    spec_class = StationSpec

    line = models.ForeignKey(Line, models.CASCADE, related_name="stations")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="station_slug")]

    def spec_data(self) -> dict[str, Any]:
        return super().spec_data() | {"platforms": [platform.spec_data() for platform in self.platforms.all()]}
