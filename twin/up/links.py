"""The link worker's process. `up` starts it once there is a link to read."""

import os
import signal
from threading import Event

import django


def main() -> None:
    stopping = Event()
    signal.signal(signal.SIGTERM, lambda *_: stopping.set())
    os.environ["DJANGO_SETTINGS_MODULE"] = "twin.settings"
    django.setup()
    from simulation.workers.links.worker import serve

    serve(stopping)


if __name__ == "__main__":
    main()
