"""The product's settings, on a throwaway data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["TWIN_DATA_DIR"] = tempfile.mkdtemp(prefix="twin-tests-")
atexit.register(shutil.rmtree, os.environ["TWIN_DATA_DIR"], ignore_errors=True)
for name in ("DATABASE_URL", "REDIS_URL"):
    os.environ.pop(name, None)
ON_POSTGRES = os.environ.get("TWIN_TEST_DATABASE") == "postgres"
if ON_POSTGRES:
    os.environ["DATABASE_URL"] = os.environ["TWIN_TEST_POSTGRES_URL"]

from twin.settings import *  # noqa: E402, F403

if ON_POSTGRES:
    del os.environ["DATABASE_URL"]
    DATABASES["default"]["TEST"] = {"NAME": f"twin_tests_{os.getpid()}"}  # noqa: F405
    # A test is one long transaction, which the product's limit on idle ones would end on a busy machine.
    del DATABASES["default"]["OPTIONS"]["options"]  # noqa: F405

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
