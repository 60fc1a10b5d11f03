from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from accounts.models import User
from languages.phrasebook import say
from simulation.admin import link  # noqa: F401
from simulation.models import AuditEntry, Deed, Run, Study
from simulation.runs import audit


class ReadOnlyAdmin(admin.ModelAdmin[Any]):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class WorkAdmin(ReadOnlyAdmin):
    """Runs and studies can be looked up here, and deleted once they have ended."""

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        # Django would list every event and case.
        unended = [say(f"{each} has not ended") for each in objs if not each.has_ended]
        return [str(each) for each in objs], {self.opts.verbose_name_plural: len(objs)}, set(), unended


@admin.register(Study)
class StudyAdmin(WorkAdmin):
    list_display = fields = ("name", "status", "created_by", "created_at")
    readonly_fields = ("created_at",)
    search_fields = ("name",)

    def view_on_site(self, obj: Study) -> str:
        return f"/studies/{obj.id}"


@admin.register(Run)
class RunAdmin(WorkAdmin):
    list_display = ("name", "line", "status", "passed", "created_by", "created_at")
    list_filter = ("status", "passed", "line", "is_demo")
    search_fields = ("name",)
    fields = ("id", *list_display, "speed", "duration_s", "digest", "error")
    readonly_fields = ("id", "created_at")

    def log_deletions(self, request: HttpRequest, queryset: Any) -> Any:
        for run in queryset:
            audit.note(request.user if isinstance(request.user, User) else None, Deed.DELETE, run)
        return super().log_deletions(request, queryset)

    def view_on_site(self, obj: Run) -> str:
        return f"/runs/{obj.id}"


@admin.register(AuditEntry)
class AuditAdmin(ReadOnlyAdmin):
    list_display = ("at", "user", "deed", "run_name", "sim_s", "details")
    list_filter = ("deed", "user")
    search_fields = ("run_name", "user")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
