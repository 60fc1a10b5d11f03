from django.db import models

from stations.models.base import NamedModel, spec_field
from stations.spec import CarTypeSpec


class CarType(NamedModel):
    spec_class = CarTypeSpec

    shared = models.BooleanField(default=True, help_text="It runs on every line that names no stock of its own.")
    synthetic = spec_field(CarTypeSpec, "synthetic")
    cars = spec_field(CarTypeSpec, "cars")
    car_pitch_mm = spec_field(CarTypeSpec, "car_pitch_mm")
    gap_mm = spec_field(CarTypeSpec, "gap_mm")
    width_mm = spec_field(CarTypeSpec, "width_mm")
    nose_mm = spec_field(CarTypeSpec, "nose_mm")
    car_end_mm = spec_field(CarTypeSpec, "car_end_mm")
    people_per_car = spec_field(CarTypeSpec, "people_per_car")
    seated_percent = spec_field(CarTypeSpec, "seated_percent")
    crush_percent = spec_field(CarTypeSpec, "crush_percent")
    doors_per_side = spec_field(CarTypeSpec, "doors_per_side")
    door_pitch_mm = spec_field(CarTypeSpec, "door_pitch_mm")
    door_width_mm = spec_field(CarTypeSpec, "door_width_mm")
    door_open_s = spec_field(CarTypeSpec, "door_open_s")
    door_close_s = spec_field(CarTypeSpec, "door_close_s")
    door_retries = spec_field(CarTypeSpec, "door_retries")
    door_retry_pause_s = spec_field(CarTypeSpec, "door_retry_pause_s")
    k2t_delay_s = spec_field(CarTypeSpec, "k2t_delay_s")
    max_speed_kmh = spec_field(CarTypeSpec, "max_speed_kmh")
    acceleration_kmhps = spec_field(CarTypeSpec, "acceleration_kmhps")
    service_brake_kmhps = spec_field(CarTypeSpec, "service_brake_kmhps")
    emergency_brake_kmhps = spec_field(CarTypeSpec, "emergency_brake_kmhps")
    jerk_mps3 = spec_field(CarTypeSpec, "jerk_mps3")
    change_ends_s = spec_field(CarTypeSpec, "change_ends_s")
    brake_delay_s = spec_field(CarTypeSpec, "brake_delay_s")
    brake_lag_s = spec_field(CarTypeSpec, "brake_lag_s")
    load_spread_percent = spec_field(CarTypeSpec, "load_spread_percent")
    traction_cutoff_s = spec_field(CarTypeSpec, "traction_cutoff_s")
    brake_buildup_s = spec_field(CarTypeSpec, "brake_buildup_s")
    guaranteed_brake_percent = spec_field(CarTypeSpec, "guaranteed_brake_percent")
    wheel_diameter_mm = spec_field(CarTypeSpec, "wheel_diameter_mm")
    wheel_error_percent = spec_field(CarTypeSpec, "wheel_error_percent")
    pulses_per_turn = spec_field(CarTypeSpec, "pulses_per_turn")
    resistance_a_permille = spec_field(CarTypeSpec, "resistance_a_permille")
    resistance_b_permille = spec_field(CarTypeSpec, "resistance_b_permille")
    resistance_c_permille = spec_field(CarTypeSpec, "resistance_c_permille")
    mass_t = spec_field(CarTypeSpec, "mass_t")
    rotating_mass_percent = spec_field(CarTypeSpec, "rotating_mass_percent")
    person_kg = spec_field(CarTypeSpec, "person_kg")
    power_kw = spec_field(CarTypeSpec, "power_kw")
    effort_speeds_kmh = spec_field(CarTypeSpec, "effort_speeds_kmh")
    effort_kn = spec_field(CarTypeSpec, "effort_kn")
    resistance_a_kn = spec_field(CarTypeSpec, "resistance_a_kn")
    resistance_b_kn = spec_field(CarTypeSpec, "resistance_b_kn")
    resistance_c_kn = spec_field(CarTypeSpec, "resistance_c_kn")
    traction_efficiency_percent = spec_field(CarTypeSpec, "traction_efficiency_percent")
    regeneration_efficiency_percent = spec_field(CarTypeSpec, "regeneration_efficiency_percent")
    regeneration_above_kmh = spec_field(CarTypeSpec, "regeneration_above_kmh")

    class Meta:
        ordering = ["slug"]
        constraints = [models.UniqueConstraint(fields=["slug"], name="car_type_slug")]
