from typing import Any

from django.db import models

from languages.phrasebook import say
from stations.models.base import NamedModel, SpecModel, spec_field
from stations.models.car_type import CarType
from stations.spec import CrewSpec, LineSpec, PassengerSpec, SignallingSpec, StationSpec


class Line(NamedModel):
    spec_class = LineSpec

    notes = spec_field(LineSpec, "notes")
    door_lamp_circuit = spec_field(LineSpec, "door_lamp_circuit")
    radio_cycle_ms = spec_field(LineSpec, "radio_cycle_ms")
    radio_timeout_ms = spec_field(LineSpec, "radio_timeout_ms")
    door_link = spec_field(LineSpec, "door_link")
    door_table = spec_field(LineSpec, "door_table")
    platform_protection = spec_field(LineSpec, "platform_protection")
    even_headways = spec_field(LineSpec, "even_headways")
    timetable_running = spec_field(LineSpec, "timetable_running")
    make_up_time = spec_field(LineSpec, "make_up_time")
    coasting_percent = spec_field(LineSpec, "coasting_percent")
    traction_easing = spec_field(LineSpec, "traction_easing")
    stock = models.ManyToManyField(
        CarType, blank=True, related_name="lines", help_text="With none ticked, every shared car type runs here."
    )

    class Meta:
        ordering = ["slug"]
        constraints = [models.UniqueConstraint(fields=["slug"], name="line_slug")]

    def spec_data(self) -> dict[str, Any]:
        equipment = (f"platforms__{part}" for part in ("track", "sensors", "laser", "psds", "markers", "stop_marks"))
        return super().spec_data() | {
            "crew": self.crew.spec_data() if hasattr(self, "crew") else {},
            "passengers": (self.passengers if hasattr(self, "passengers") else Passengers()).spec_data(),
            "signalling": self.signalling.spec_data() if hasattr(self, "signalling") else {},
            "tracks": [track.spec_data() for track in self.tracks.all()],
            "balises": [balise.spec_data() for balise in self.balises.select_related("track")],
            "points": [points.spec_data() for points in self.points.select_related()],
            "slips": [slip.spec_data() for slip in self.slips.select_related()],
            "crossings": [crossing.spec_data() for crossing in self.crossings.select_related()],
            "routes": [
                route.spec_data() for route in self.routes.prefetch_related("settings__points", "settings__slip")
            ],
            "timetables": [table.spec_data() for table in self.timetables.all()],
            "stations": [station.spec_data() for station in self.stations.prefetch_related(*equipment)],
            "services": [service.spec_data() for service in self.services.prefetch_related("stops__platform")],
            # Last, so that the history names a renamed station before the flows that follow it.
            "demands": [demand.spec_data() for demand in self.demands.all()],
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
    reaction_s = spec_field(CrewSpec, "reaction_s")
    lamp_wait_s = spec_field(CrewSpec, "lamp_wait_s")
    retry_wait_s = spec_field(CrewSpec, "retry_wait_s")
    retry_dwell_s = spec_field(CrewSpec, "retry_dwell_s")

    def __str__(self) -> str:
        return say(f"Crews of {self.line.slug}")


class Passengers(SpecModel):
    spec_class = PassengerSpec

    line = models.OneToOneField(Line, models.CASCADE, related_name="passengers")
    boarding_s = spec_field(PassengerSpec, "boarding_s")
    alighting_s = spec_field(PassengerSpec, "alighting_s")
    crush_factor = spec_field(PassengerSpec, "crush_factor")
    clearing_s = spec_field(PassengerSpec, "clearing_s")
    longest_dwell_s = spec_field(PassengerSpec, "longest_dwell_s")
    stairs_factor = spec_field(PassengerSpec, "stairs_factor")
    obstacle_percent = spec_field(PassengerSpec, "obstacle_percent")
    crowded_per_m2 = spec_field(PassengerSpec, "crowded_per_m2")

    class Meta:
        verbose_name_plural = "passengers"

    def __str__(self) -> str:
        return say(f"Passengers of {self.line.slug}")


class Signalling(SpecModel):
    spec_class = SignallingSpec

    line = models.OneToOneField(Line, models.CASCADE, related_name="signalling")
    odometry_growth_percent = spec_field(SignallingSpec, "odometry_growth_percent")
    slide_growth_percent = spec_field(SignallingSpec, "slide_growth_percent")
    balise_accuracy_mm = spec_field(SignallingSpec, "balise_accuracy_mm")
    missed_balise_mm = spec_field(SignallingSpec, "missed_balise_mm")
    tachometer_fault_s = spec_field(SignallingSpec, "tachometer_fault_s")
    slide_s = spec_field(SignallingSpec, "slide_s")
    creep_kmh = spec_field(SignallingSpec, "creep_kmh")
    atp_reaction_s = spec_field(SignallingSpec, "atp_reaction_s")
    atp_margin_kmh = spec_field(SignallingSpec, "atp_margin_kmh")
    set_back_m = spec_field(SignallingSpec, "set_back_m")
    set_back_kmh = spec_field(SignallingSpec, "set_back_kmh")
    roll_mm = spec_field(SignallingSpec, "roll_mm")
    restricted_kmh = spec_field(SignallingSpec, "restricted_kmh")
    standing_alarm_s = spec_field(SignallingSpec, "standing_alarm_s")
    separation_m = spec_field(SignallingSpec, "separation_m")
    radio_delay_ms = spec_field(SignallingSpec, "radio_delay_ms")
    radio_loss_percent = spec_field(SignallingSpec, "radio_loss_percent")
    radio_repeat_percent = spec_field(SignallingSpec, "radio_repeat_percent")
    silence_s = spec_field(SignallingSpec, "silence_s")
    transponder_cycle_ms = spec_field(SignallingSpec, "transponder_cycle_ms")
    loop_cycle_ms = spec_field(SignallingSpec, "loop_cycle_ms")
    link_radio_cycle_ms = spec_field(SignallingSpec, "link_radio_cycle_ms")
    link_radio = spec_field(SignallingSpec, "link_radio")
    interference_percent = spec_field(SignallingSpec, "interference_percent")
    link_timeout_ms = spec_field(SignallingSpec, "link_timeout_ms")
    psc_wait_s = spec_field(SignallingSpec, "psc_wait_s")
    psc_tries = spec_field(SignallingSpec, "psc_tries")
    door_lead_s = spec_field(SignallingSpec, "door_lead_s")

    class Meta:
        verbose_name_plural = "signalling"

    def __str__(self) -> str:
        return say(f"Signalling of {self.line.slug}")


class Station(NamedModel):
    spec_class = StationSpec

    line = models.ForeignKey(Line, models.CASCADE, related_name="stations")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["line", "slug"], name="station_slug")]

    def spec_data(self) -> dict[str, Any]:
        return super().spec_data() | {"platforms": [platform.spec_data() for platform in self.platforms.all()]}
