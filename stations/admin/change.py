from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html, format_html_join

from languages.phrasebook import say, say_later
from stations.models import Change

MOST_LISTED = 8


@admin.register(Change)
class ChangeAdmin(admin.ModelAdmin[Change]):
    list_display = ("at", "user", "means", "line", "car_type", "first_differences")
    list_filter = ("line", "car_type", "user")
    fields = readonly_fields = ("at", "user", "means", "line", "car_type", "all_differences")

    @admin.display(description=say_later("what changed"))
    def first_differences(self, change: Change) -> str:
        more = len(change.differences) - MOST_LISTED
        return format_html("{}{}", _listed(change.differences[:MOST_LISTED]), f"… +{more}" if more > 0 else "")

    @admin.display(description=say_later("what changed"))
    def all_differences(self, change: Change) -> str:
        return _listed(change.differences)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


def _listed(differences: list[dict[str, Any]]) -> str:
    return format_html_join(
        "", "<div><code>{}</code> {}</div>", ((d["field"], _told(*d["values"])) for d in differences)
    )


def _told(old: Any, new: Any) -> str:
    if (old, new) in ((None, True), (True, None)):
        return say("added") if new else say("deleted")
    return " → ".join(
        "–" if v in (None, "", []) else " ".join(map(str, v)) if isinstance(v, list) else str(v) for v in (old, new)
    )
