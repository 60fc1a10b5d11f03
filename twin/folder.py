"""The data folder, and what lives in it."""

import os
import secrets
import stat
import tempfile
from hashlib import sha256
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock
from platformdirs import user_data_path

# The system's limit is 104 bytes on macOS and 108 on Linux.
LONGEST_SOCKET_PATH = 100


def data_folder() -> Path:
    folder = Path(os.environ.get("TWIN_DATA_DIR") or user_data_path("station-twin")).expanduser().absolute()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"TWIN_DATA_DIR: cannot make the folder {folder}: {error.strerror}") from None
    return folder


def secret_key(folder: Path, name: str = "secret-key") -> str:
    path = folder / name
    try:
        with FileLock(folder / "secret-key.lock"):
            if not path.exists() or not path.stat().st_size:
                path.touch(mode=0o600)
                path.write_text(secrets.token_urlsafe(50))
            return path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(f"TWIN_DATA_DIR: cannot keep a secret key in {folder}: {error.strerror}") from None


def redis_socket(folder: Path) -> Path:
    """In the data folder, unless that path is too long for a socket or has characters that a URL would misread."""
    path = folder / "redis.sock"
    if len(bytes(path)) <= LONGEST_SOCKET_PATH and not set(str(path)) & set("?#%;"):
        return path
    private = Path(tempfile.gettempdir()) / f"station-twin-{os.getuid()}"
    private.mkdir(mode=0o700, exist_ok=True)
    found = private.lstat()
    if found.st_uid != os.getuid() or not stat.S_ISDIR(found.st_mode) or found.st_mode & 0o077:
        raise ImproperlyConfigured(f"{private} is not private to you; remove it, or choose a shorter TWIN_DATA_DIR")
    return private / f"{sha256(bytes(folder)).hexdigest()[:16]}.sock"
