import os
import warnings

from channels.routing import ProtocolTypeRouter, URLRouter
from django.core.asgi import get_asgi_application
from django.urls import path, re_path

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "twin.settings")
# WhiteNoise hands Django plain files, which it serves well but remarks on every time.
warnings.filterwarnings("ignore", "StreamingHttpResponse must consume synchronous iterators")

pages = get_asgi_application()

# Models can be imported only once Django is set up.
from simulation.streaming.consumer import NoSuchSocket, RunConsumer  # noqa: E402

sockets = [
    path("ws/runs/<uuid:run_id>", RunConsumer.as_asgi()),
    path("ws/runs/<uuid:run_id>/", RunConsumer.as_asgi()),
    re_path("", NoSuchSocket.as_asgi()),
]
application = ProtocolTypeRouter({"http": pages, "websocket": URLRouter(sockets)})
