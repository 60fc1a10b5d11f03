from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from languages.phrasebook import say
from stations.models.base import NamedModel, SpecModel, spec_field, spec_link
from stations.models.line import Line, Station
from stations.models.track import Track
from stations.spec import LaserSpec, MarkerSpec, PlatformSpec, PsdSpec, SensorSpec, StopMarkSpec


class Platform(NamedModel):
    spec_class = PlatformSpec

    station = models.ForeignKey(Station, models.CASCADE, related_name="platforms")
    track = models.ForeignKey(Track, models.RESTRICT, **spec_link(PlatformSpec, "track"))
    stop_mark_m = spec_field(PlatformSpec, "stop_mark_m")
    length_m = spec_field(PlatformSpec, "length_m")
    beyond_mark_m = spec_field(PlatformSpec, "beyond_mark_m")
    side = spec_field(PlatformSpec, "side")
    dwell_s = spec_field(PlatformSpec, "dwell_s")
    width_m = spec_field(PlatformSpec, "width_m")
    stairs_m = spec_field(PlatformSpec, "stairs_m")
    tolerance_mm = spec_field(PlatformSpec, "tolerance_mm")
    stop_detection = spec_field(PlatformSpec, "stop_detection")
    front_group_mm = spec_field(PlatformSpec, "front_group_mm")
    middle_group_mm = spec_field(PlatformSpec, "middle_group_mm")
    short_from_mm = spec_field(PlatformSpec, "short_from_mm")
    cross_check_mm = spec_field(PlatformSpec, "cross_check_mm")
    diagnosis_s = spec_field(PlatformSpec, "diagnosis_s")
    laser_allowance_mm = spec_field(PlatformSpec, "laser_allowance_mm")
    mounting_error_mm = spec_field(PlatformSpec, "mounting_error_mm")
    response_ms = spec_field(PlatformSpec, "response_ms")
    laser_noise_mm = spec_field(PlatformSpec, "laser_noise_mm")
    psd_open_s = spec_field(PlatformSpec, "psd_open_s")
    psd_close_s = spec_field(PlatformSpec, "psd_close_s")
    psd_retries = spec_field(PlatformSpec, "psd_retries")
    psd_retry_pause_s = spec_field(PlatformSpec, "psd_retry_pause_s")
    psd_grace_s = spec_field(PlatformSpec, "psd_grace_s")
    transponder_zone_mm = spec_field(PlatformSpec, "transponder_zone_mm")
    loop_zone_mm = spec_field(PlatformSpec, "loop_zone_mm")
    plate_zone_mm = spec_field(PlatformSpec, "plate_zone_mm")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.line.slug}: {self.slug}"

    @property
    def line(self) -> Line:
        return self.station.line

    def clean(self) -> None:
        if (
            self.station_id
            and Platform.objects.filter(station__line=self.line, slug=self.slug).exclude(pk=self.pk).exists()
        ):
            raise ValidationError({"slug": say("Another platform of this line has this slug.")})

    def spec_data(self) -> dict[str, Any]:
        return super().spec_data() | {
            "stop_marks": [mark.spec_data() for mark in self.stop_marks.all()],
            "markers": [marker.spec_data() for marker in self.markers.all()],
            "sensors": [sensor.spec_data() for sensor in self.sensors.all()],
            "laser": self.laser.spec_data() if hasattr(self, "laser") else None,
            "psds": [psd.spec_data() for psd in self.psds.all()],
        }


class PhotoSensor(SpecModel):
    spec_class = SensorSpec

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="sensors")
    name = spec_field(SensorSpec, "name")
    offset_mm = spec_field(SensorSpec, "offset_mm")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["platform", "name"], name="sensor_name")]

    def __str__(self) -> str:
        return say(f"Sensor {self.name}")


class Laser(SpecModel):
    spec_class = LaserSpec

    platform = models.OneToOneField(Platform, models.CASCADE, related_name="laser")
    position_mm = spec_field(LaserSpec, "position_mm")
    height_mm = spec_field(LaserSpec, "height_mm")
    first_mm = spec_field(LaserSpec, "first_mm")
    last_mm = spec_field(LaserSpec, "last_mm")
    sweep_mm = spec_field(LaserSpec, "sweep_mm")

    def __str__(self) -> str:
        return say(f"Laser of {self.platform.slug}")


class Psd(SpecModel):
    spec_class = PsdSpec

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="psds")
    number = spec_field(PsdSpec, "number")
    position_mm = spec_field(PsdSpec, "position_mm")
    width_mm = spec_field(PsdSpec, "width_mm")
    isolated = spec_field(PsdSpec, "isolated")

    class Meta:
        ordering = ["number"]
        verbose_name = "PSD"
        constraints = [models.UniqueConstraint(fields=["platform", "number"], name="psd_number")]

    def __str__(self) -> str:
        return f"PSD {self.number}"


class StopMarker(SpecModel):
    spec_class = MarkerSpec

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="markers")
    number = spec_field(MarkerSpec, "number")
    before_mm = spec_field(MarkerSpec, "before_mm")

    class Meta:
        ordering = ["number"]
        verbose_name = "precision stop marker"
        constraints = [models.UniqueConstraint(fields=["platform", "number"], name="marker_number")]

    def __str__(self) -> str:
        return f"PSM {self.number}"


class StopMark(SpecModel):
    spec_class = StopMarkSpec

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="stop_marks")
    cars = spec_field(StopMarkSpec, "cars")
    before_m = spec_field(StopMarkSpec, "before_m")

    class Meta:
        ordering = ["id"]
        verbose_name = "stop mark for shorter trains"
        verbose_name_plural = "stop marks for shorter trains"
        constraints = [models.UniqueConstraint(fields=["platform", "cars"], name="stop_mark_cars")]

    def __str__(self) -> str:
        return say(f"Stop mark for {self.cars} cars")
