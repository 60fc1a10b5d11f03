from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from simulation.models import Run


@admin.register(Run)
class RunAdmin(admin.ModelAdmin[Run]):
    """Runs can be looked up here, and deleted once they have ended."""

    list_display = ("name", "line", "status", "passed", "created_by", "created_at")
    list_filter = ("status", "passed", "line", "is_demo")
    search_fields = ("name",)
    fields = ("id", *list_display, "speed", "duration_s", "digest", "error")
    readonly_fields = ("id", "created_at")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Run | None = None) -> bool:
        return False

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        # Django would list every event.
        runs: list[Run] | QuerySet[Run] = objs
        return (
            [str(run) for run in runs],
            {"runs": len(runs)},
            set(),
            [f"{r} is {r.status}" for r in runs if not r.has_ended],
        )

    def view_on_site(self, obj: Run) -> str:
        return f"/runs/{obj.id}"
