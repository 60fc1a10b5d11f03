"""Settings come from the environment; docs/operations.md lists the variables."""

import os
from datetime import timedelta
from hashlib import sha256
from typing import Any

import django_stubs_ext
import environ
from django.core.exceptions import ImproperlyConfigured

from stations.documents import MOST_BYTES
from twin import folder


def _count(name: str, most: int = 256) -> int | None:
    text = os.environ.get(name)
    if text and not (text.isdecimal() and 1 <= int(text) <= most):
        raise ImproperlyConfigured(f"{name}: should be a whole number from 1 to {most:,}, not {text!r}")
    return int(text) if text else None


def _switch(name: str) -> bool:
    if (text := os.environ.get(name, "")) not in ("", "0", "1"):
        raise ImproperlyConfigured(f"{name}: should be 1 or 0, not {text!r}")
    return text == "1"


def _database(url: str) -> dict[str, Any]:
    if url and url.partition(":")[0] not in ("postgres", "postgresql", "sqlite"):
        raise ImproperlyConfigured("DATABASE_URL: should begin with postgres:// or sqlite://")
    sqlite = "django.db.backends.sqlite3"
    database: dict[str, Any] = (
        environ.Env.db_url_config(url) if url else {"ENGINE": sqlite, "NAME": DATA_DIR / "twin.sqlite3"}
    )
    if database["ENGINE"] == sqlite:
        # Several processes write. WAL alone still fails when a transaction that began by reading goes on to write.
        pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL"
        database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 20, "init_command": pragmas}
    else:
        # A worker that freezes inside a transaction must not keep its run's row locked.
        patience = {"connect_timeout": 5, "options": "-c idle_in_transaction_session_timeout=10s"}
        database["OPTIONS"] = patience | database.get("OPTIONS", {})
    return database


# Lets annotations such as `ModelAdmin[Line]` run.
django_stubs_ext.monkeypatch()

DATA_DIR = folder.data_folder()
SECRET_KEY = os.environ.get("TWIN_SECRET_KEY") or folder.secret_key(DATA_DIR)
SECRET_KEY_IS_IN_DATABASE = bool(os.environ.get("DATABASE_URL")) and not os.environ.get("TWIN_SECRET_KEY")
# Encrypts the links' passwords and certificates. Unlike the other, it is never shared through the database.
LINK_KEY = os.environ.get("TWIN_LINK_KEY") or folder.secret_key(DATA_DIR, "link-key")
DEBUG = False
_MORE_HOSTS = [host.strip() for host in os.environ.get("TWIN_ALLOWED_HOSTS", "").split(",") if host.strip()]
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *_MORE_HOSTS]
CSRF_TRUSTED_ORIGINS = [f"https://{host}" for host in _MORE_HOSTS]
LIVE_SLOTS = _count("TWIN_LIVE_SLOTS") or 16
BATCH_SLOTS = _count("TWIN_BATCH_SLOTS") or min(os.cpu_count() or 1, 16)
KEEP_DAYS = _count("TWIN_KEEP_DAYS", 36_500)

BEHIND_TLS_PROXY = _switch("TWIN_HTTPS")
if BEHIND_TLS_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = ["^healthz$", "^metrics$"]
    SECURE_HSTS_SECONDS = 365 * 86_400
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
elif not set(_MORE_HOSTS) - {"localhost", "127.0.0.1"}:
    # These ask for TLS, which a service that answers only its own machine has no use for.
    SILENCED_SYSTEM_CHECKS = ["security.W004", "security.W008", "security.W012", "security.W016"]

DATABASES = {"default": _database(os.environ.get("DATABASE_URL", ""))}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_SOCKET = None if os.environ.get("REDIS_URL") else folder.redis_socket(DATA_DIR)
REDIS_URL = os.environ.get("REDIS_URL") or f"unix://{REDIS_SOCKET}"
if REDIS_URL.partition("://")[0] not in ("redis", "rediss", "unix"):
    raise ImproperlyConfigured("REDIS_URL: should begin with redis://, rediss:// or unix://")
# Installations that share a Redis, or a browser, must not take each other's work or cookies.
_INSTALLATION = "twin-" + sha256((os.environ.get("DATABASE_URL") or str(DATA_DIR)).encode()).hexdigest()[:8]

CHANNEL_LAYERS = {
    "default": {
        "BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer",
        "CONFIG": {"hosts": [REDIS_URL], "prefix": _INSTALLATION},
    }
}
CELERY_BROKER_URL = REDIS_URL.replace("unix://", "redis+socket://", 1)
CELERY_BROKER_TRANSPORT_OPTIONS = {"global_keyprefix": f"{_INSTALLATION}:", "max_retries": 0}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_DISABLE_PREFETCH = True

INSTALLED_APPS = [
    "twin",
    "accounts",
    "stations",
    "simulation",
    "frontend",
    "languages",
    "axes",
    "ninja",
    # The URLs load the admin's pages, so that commands and workers start without them.
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "twin.middleware.content_security_policy",
    "twin.middleware.DatabaseAway",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "twin.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
# Served straight from the installed packages, so there is nothing to collect.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
# One byte more than a document may have, so that the reader's own message is the one that users see.
DATA_UPLOAD_MAX_MEMORY_SIZE = MOST_BYTES + 1
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"} for name in ("MinimumLength", "CommonPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "/login"
LOGIN_REDIRECT_URL = "/"
SESSION_COOKIE_NAME = f"{_INSTALLATION}-session"
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=5)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_LOCKOUT_TEMPLATE = "registration/locked_out.html"
AXES_RESET_ON_SUCCESS = True
AXES_ENABLE_ADMIN = AXES_VERBOSE = False

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("ko", "한국어")]
LANGUAGE_COOKIE_AGE = 10 * 365 * 86_400
TIME_ZONE = "UTC"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"timed": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "timed"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "WARNING"}, "django.request": {"level": "ERROR"}},
}
