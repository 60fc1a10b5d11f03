from typing import Any

from django.contrib import admin, messages
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.http import HttpRequest
from django.template.response import TemplateResponse

from accounts.models import Token, User
from languages.phrasebook import say, say_later

# Roles take the place of groups.
admin.site.unregister(Group)


@admin.register(User)
class UserAdmin(auth_admin.UserAdmin):  # type: ignore[type-arg]
    list_display = ("username", "role", "is_active", "last_login")
    list_filter = ("role", "is_active")
    search_fields = ("username",)
    filter_horizontal = ()
    fieldsets = ((None, {"fields": ("username", "password", "role", "is_active")}),)
    add_fieldsets = ((None, {"fields": ("username", "role", "usable_password", "password1", "password2")}),)
    actions = ["issue_tokens"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        # So that an engineer always remains.
        return bool(obj != request.user)

    @admin.action(description=say_later("Make an API token for each selected user"))
    def issue_tokens(self, request: HttpRequest, users: QuerySet[User]) -> TemplateResponse:
        # A page of its own: a message would be stored, token and all, in a cookie or the session.
        tokens = [(user.username, Token.issue(user)) for user in users]
        messages.warning(request, say("Copy these now. They are stored hashed, and cannot be shown again."))
        context = self.admin_site.each_context(request) | {"title": say("New API tokens"), "tokens": tokens}
        return TemplateResponse(request, "admin/new_tokens.html", context)


@admin.register(Token)
class TokenAdmin(admin.ModelAdmin[Token]):
    """Deleting a token revokes it."""

    list_display = ("ending", "user", "created_at")
    list_filter = ("user",)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
