"""Child processes, each in a session of its own, so that Ctrl-C reaches `up` alone and they stop in order."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import Self

from twin.up import janitor

RESTART_AFTER_S = 1.0
STOP_TIMEOUT_S = 5.0
LARGEST_LOG_BYTES = 10_000_000


@dataclass(slots=True)
class Child:
    name: str
    command: list[str]
    log: Path
    pass_fds: tuple[int, ...] = ()
    process: subprocess.Popen[bytes] | None = None
    started_at: float = 0.0

    @property
    def has_died(self) -> bool:
        return self.process is not None and self.process.poll() is not None


class Supervisor:
    def __init__(self, environment: dict[str, str]) -> None:
        self._environment = environment
        # Started and stopped stage by stage: Redis is the first to come and the last to go.
        self._stages: list[list[Child]] = []
        self._janitor = subprocess.Popen(
            [sys.executable, "-I", janitor.__file__], stdin=subprocess.PIPE, start_new_session=True, bufsize=0
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for stage in reversed(self._stages):
            self._stop(stage)
        self._janitor.communicate()

    def start(self, *stage: Child) -> None:
        self._stages.append(list(stage))
        for child in stage:
            self._launch(child)

    def has(self, name: str) -> bool:
        return any(child.name == name for stage in self._stages for child in stage)

    def dead(self) -> list[Child]:
        return [child for stage in self._stages for child in stage if child.has_died]

    def restart_dead(self) -> list[Child]:
        due = [child for child in self.dead() if monotonic() - child.started_at >= RESTART_AFTER_S]
        for child in due:
            self._sweep(child)
            self._launch(child)
        return due

    def _launch(self, child: Child) -> None:
        if child.log.exists() and child.log.stat().st_size > LARGEST_LOG_BYTES:
            child.log.replace(child.log.with_suffix(".old.log"))
        with child.log.open("ab") as log:
            child.process = subprocess.Popen(
                child.command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                cwd=child.log.parent,
                env=self._environment,
                pass_fds=child.pass_fds,
                start_new_session=True,
            )
        child.started_at = monotonic()
        self._tell_janitor(f"+{child.process.pid}")

    def _stop(self, stage: list[Child]) -> None:
        processes = [child.process for child in stage if child.process]
        for process in processes:
            process.terminate()
        deadline = monotonic() + STOP_TIMEOUT_S
        for process in processes:
            with suppress(subprocess.TimeoutExpired):
                process.wait(max(0.0, deadline - monotonic()))
        for child in stage:
            self._sweep(child)

    def _sweep(self, child: Child) -> None:
        """Kills whatever is left of a child's process group."""
        if child.process:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(child.process.pid, signal.SIGKILL)
            child.process.wait()
            self._tell_janitor(f"-{child.process.pid}")

    def _tell_janitor(self, line: str) -> None:
        assert self._janitor.stdin is not None
        with suppress(BrokenPipeError):
            self._janitor.stdin.write(f"{line}\n".encode())
