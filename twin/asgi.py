import os
import warnings
from typing import Any

from channels.routing import ProtocolTypeRouter, URLRouter
from django.core.asgi import get_asgi_application
from django.urls import path, re_path

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "twin.settings")
# WhiteNoise hands Django plain files, which it serves well but remarks on every time.
warnings.filterwarnings("ignore", "StreamingHttpResponse must consume synchronous iterators")

pages = get_asgi_application()

# Models can be imported only once Django is set up.
from simulation.streaming.consumer import no_such_socket, run_socket  # noqa: E402
from twin.bootstrap import share_secret_key  # noqa: E402

share_secret_key()

# Django's stubs know only views as handlers.
sockets: list[Any] = [
    path("ws/runs/<uuid:run_id>", run_socket),  # type: ignore[arg-type]
    path("ws/runs/<uuid:run_id>/", run_socket),  # type: ignore[arg-type]
    re_path("", no_such_socket),  # type: ignore[arg-type]
]
application = ProtocolTypeRouter({"http": pages, "websocket": URLRouter(sockets)})
