"""Ends the service's processes if `up` itself is killed.

It reads "+N" and "-N" as process groups come and go. Its input closes only when `up` has gone, however it went.
"""

import os
import signal
import sys
from contextlib import suppress


def main() -> None:
    groups: set[int] = set()
    for line in sys.stdin:
        (groups.add if line.startswith("+") else groups.discard)(abs(int(line)))
    for group in groups:
        with suppress(ProcessLookupError):
            os.killpg(group, signal.SIGKILL)


if __name__ == "__main__":
    main()
