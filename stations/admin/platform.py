import re
from typing import Any

from django.contrib import admin
from django.forms import ModelForm
from django.http import HttpRequest
from django.urls import URLPattern, path

from languages.phrasebook import say, say_later
from stations import store
from stations.admin.base import NAMES, SpecAdmin, bullets
from stations.admin.building_pages import standard_platform_page
from stations.admin.drawings import platform_drawing
from stations.building import problems_of
from stations.models import Laser, PhotoSensor, Platform, Psd, StopMark, StopMarker
from stations.spec import InvalidInputError, PlatformSpec, Tolerance
from stations.spec.advice import line_warnings, platform_warnings
from stations.spec.equipment import FITTED, equipped


class SensorInline(admin.TabularInline[PhotoSensor, Platform]):
    model = PhotoSensor
    fields = ("name", "offset_mm")
    readonly_fields = ("name",)
    can_delete = False
    max_num = 0


class LaserForm(ModelForm[Laser]):
    def has_changed(self) -> bool:
        # Django would take a new laser with all its defaults for an empty row, and drop it.
        return self.instance.pk is None or super().has_changed()


class LaserInline(admin.StackedInline[Laser, Platform]):
    model = Laser
    form = LaserForm
    extra = 0


class PsdInline(admin.TabularInline[Psd, Platform]):
    model = Psd
    classes = ["collapse"]
    extra = 0


class MarkerInline(admin.TabularInline[StopMarker, Platform]):
    model = StopMarker
    extra = 0


class StopMarkInline(admin.TabularInline[StopMark, Platform]):
    model = StopMark
    extra = 0


@admin.register(Platform)
class PlatformAdmin(SpecAdmin):
    list_display = (*NAMES, "station", "on_line", "tolerance_mm", "stop_detection")
    list_filter = ("station__line", "tolerance_mm", "stop_detection")
    list_select_related = ("station__line",)
    search_fields = (*NAMES, "station__name", "station__name_ko")
    readonly_fields = ("layout", "warnings")
    change_list_template = "admin/stations/starts_list.html"
    fieldsets = (
        (None, {"fields": ("layout", "warnings", "station", *NAMES)}),
        (say_later("Stop position"), {"fields": ("tolerance_mm", "stop_detection")}),
        (say_later("Layout"), {"fields": ("track", "stop_mark_m", "length_m", "beyond_mark_m", "side", "dwell_s")}),
        (say_later("Passengers"), {"classes": ["collapse"], "fields": ("width_m", "stairs_m")}),
        (
            say_later("PSC zones"),
            {"classes": ["collapse"], "fields": ("transponder_zone_mm", "loop_zone_mm", "plate_zone_mm")},
        ),
        (
            "TCU",
            {
                "classes": ["collapse"],
                "fields": (
                    "front_group_mm",
                    "middle_group_mm",
                    "short_from_mm",
                    "cross_check_mm",
                    "laser_allowance_mm",
                    "diagnosis_s",
                ),
            },
        ),
        (
            say_later("Sensor accuracy"),
            {"classes": ["collapse"], "fields": ("mounting_error_mm", "response_ms", "laser_noise_mm")},
        ),
        (
            say_later("PSD timing"),
            {"classes": ["collapse"], "fields": [name for name in Platform.plain_fields() if name.startswith("psd_")]},
        ),
    )

    def get_urls(self) -> list[URLPattern]:
        standard = path(
            "standard/", self.admin_site.admin_view(standard_platform_page), name="stations_platform_standard"
        )
        return [standard, *super().get_urls()]

    @admin.display(description=say_later("Layout"))
    def layout(self, platform: Platform) -> str:
        try:
            if platform.pk:
                spec = PlatformSpec.parse(platform.spec_data())
                return platform_drawing(spec, store.stock_of(platform.line), platform.track.two_way)
        except InvalidInputError:
            pass
        return ""

    def get_inlines(self, request: HttpRequest, obj: Platform | None = None) -> Any:
        return [StopMarkInline, SensorInline, LaserInline, MarkerInline, PsdInline] if obj else []

    @admin.display(description=say_later("problems"))
    def warnings(self, platform: Platform) -> str:
        if platform.pk is None:
            return say("A new platform gets the standard sensors and markers, a laser, and as many PSDs as fit.")
        # The form has put what was typed into the object, and that may have been refused.
        stored = Platform.objects.get(pk=platform.pk)
        if problems := problems_of(stored.line):
            return bullets(problems, "")
        line = store.line_spec(stored.line)
        found = [*platform_warnings(PlatformSpec.parse(stored.spec_data()), line)]
        found += [text for text in line_warnings(line) if re.search(f"'{re.escape(stored.slug)}['/]", text)]
        if not stored.stops.exists():
            found.append("No service stops here. Add it to a service's stops.")
        return bullets(found, "None.", "advice")

    def complete(self, saved: Platform, form: ModelForm[Any], change: bool) -> str | None:
        if not change:
            typed = [name for name in Platform.plain_fields() if name not in FITTED or name in form.changed_data]
            bare = {name: getattr(saved, name) for name in typed} | {"track": saved.track.slug}
            spec = PlatformSpec.parse(equipped(bare, store.stock_of(saved.line)))
            Platform.objects.filter(pk=saved.pk).update(**Platform.values_of(spec))
            saved.refresh_from_db()
            store.equip(saved, spec)
        elif "tolerance_mm" in form.changed_data:
            return self._remount_sensors(saved, form.initial["tolerance_mm"])
        return None

    def _remount_sensors(self, platform: Platform, old_tolerance_mm: int) -> str | None:
        """The sensors are what judges a stop, so a new tolerance would mean nothing unless a pair stood at it."""
        before = PlatformSpec.parse(platform.spec_data() | {"tolerance_mm": old_tolerance_mm})
        after = before.with_tolerance(Tolerance(platform.tolerance_mm))
        moved = [sensor for sensor in after.sensors if sensor not in before.sensors]
        for sensor in moved:
            platform.sensors.filter(name=sensor.name).update(offset_mm=sensor.offset_mm)
        names = ", ".join(sensor.name for sensor in moved)
        return f"Sensors {names} now stand at ±{platform.tolerance_mm} mm, to match the tolerance." if moved else None
