from django.contrib import admin

from languages.phrasebook import say_later
from stations.admin.base import NAMES, SpecAdmin
from stations.models import CarType


@admin.register(CarType)
class CarTypeAdmin(SpecAdmin):
    list_display = (*NAMES, "cars", "nose_mm", "max_speed_kmh", "shared", "synthetic")
    search_fields = NAMES
    save_as = True
    fieldsets = (
        (None, {"fields": (*NAMES, "shared", "synthetic")}),
        (say_later("Body"), {"fields": ("cars", "car_pitch_mm", "gap_mm", "width_mm", "nose_mm", "car_end_mm")}),
        (say_later("Passengers"), {"fields": ("people_per_car", "seated_percent", "crush_percent")}),
        (say_later("Doors"), {"fields": [name for name in CarType.plain_fields() if name.startswith(("door", "k2t"))]}),
        (
            say_later("Performance"),
            {
                "fields": (
                    "max_speed_kmh",
                    "acceleration_kmhps",
                    "service_brake_kmhps",
                    "emergency_brake_kmhps",
                    "jerk_mps3",
                )
            },
        ),
        (
            say_later("Mass and tractive effort"),
            {"fields": ("mass_t", "rotating_mass_percent", "person_kg", "power_kw", "effort_speeds_kmh", "effort_kn")},
        ),
        (
            say_later("Energy"),
            {"fields": ("traction_efficiency_percent", "regeneration_efficiency_percent", "regeneration_above_kmh")},
        ),
        (
            say_later("Brakes and ATP"),
            {
                "fields": (
                    "change_ends_s",
                    "brake_delay_s",
                    "brake_lag_s",
                    "load_spread_percent",
                    "traction_cutoff_s",
                    "brake_buildup_s",
                    "guaranteed_brake_percent",
                )
            },
        ),
        (say_later("Tachometers"), {"fields": ("wheel_diameter_mm", "wheel_error_percent", "pulses_per_turn")}),
        (
            say_later("Running resistance"),
            {"fields": [name for name in CarType.plain_fields() if name.startswith("resistance")]},
        ),
    )
