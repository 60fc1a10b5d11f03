from django.contrib import admin
from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path, re_path
from django.views.decorators.csrf import csrf_exempt
from django.views.i18n import set_language

from frontend.views import dashboard, run_this
from languages.phrasebook import say_later
from twin.api import api, no_such_route
from twin.health import healthz, metrics

admin.autodiscover()
admin.site.site_header = admin.site.site_title = "Station Twin"
admin.site.index_title = say_later("Configuration")

urlpatterns = [
    path("", dashboard),
    path("runs", dashboard),
    path("runs/new", dashboard),
    path("lines/<slug:slug>/run", run_this, name="run_this"),
    path("field", dashboard),
    path("field/wall", dashboard),
    path("field/health", dashboard),
    path("studies", dashboard),
    path("studies/<uuid:shown>", dashboard),
    path("audit", dashboard),
    path("language", set_language, name="set_language"),
    path("runs/<uuid:shown>", dashboard),
    path("login", LoginView.as_view(), name="login"),
    path("logout", LogoutView.as_view(), name="logout"),
    path("healthz", healthz),
    path("metrics", metrics),
    path("admin/", admin.site.urls),
    path("api/v1/", api.urls),
    re_path("^api/", csrf_exempt(no_such_route)),
]
