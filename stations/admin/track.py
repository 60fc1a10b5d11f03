from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.forms import ModelForm
from django.http import HttpRequest

from languages.phrasebook import say, say_later
from stations import store
from stations.admin.base import NAMES, PartOfLineAdmin
from stations.models import Balise, Crossing, PointMachine, Route, Setting, Slip, Track


@admin.register(Track)
class TrackAdmin(PartOfLineAdmin):
    list_display = ("slug", "line", *Track.plain_fields()[1:])
    search_fields = ("slug", "from_node", "to_node")
    actions = ["lay_balises"]

    def complete(self, saved: Track, form: ModelForm[Any], change: bool) -> str | None:
        return None if change else f"Standard balises laid on it: {store.lay_balises(saved)}."

    @admin.action(description=say_later("Lay the standard balises that the selected tracks lack"))
    def lay_balises(self, request: HttpRequest, tracks: QuerySet[Track]) -> None:
        with self.recording(request, tracks):
            self.message_user(request, say(f"Balises laid: {sum(map(store.lay_balises, tracks))}."))


@admin.register(Balise)
class BaliseAdmin(PartOfLineAdmin):
    list_display = ("slug", "line", "track", "position_m")
    search_fields = ("slug", "track__slug")


@admin.register(PointMachine)
class PointMachineAdmin(PartOfLineAdmin):
    list_display = ("slug", "line", "toe_track", "normal_track", "reverse_track", "tag", "area_start_m", "area_end_m")
    search_fields = ("slug",)


@admin.register(Slip)
class SlipAdmin(PartOfLineAdmin):
    list_display = ("slug", "line", *Slip.links(), "double")
    search_fields = ("slug",)


@admin.register(Crossing)
class CrossingAdmin(PartOfLineAdmin):
    list_display = ("slug", "line", "track", "position_m", "other_track", "other_position_m")
    search_fields = ("slug",)


class SettingInline(admin.TabularInline[Setting, Route]):
    model = Setting
    extra = 1


@admin.register(Route)
class RouteAdmin(PartOfLineAdmin):
    list_display = (*NAMES, "line")
    search_fields = NAMES
    inlines = [SettingInline]
