"""The product's settings, cut off from the environment so that no test can reach a real installation."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("TSR_") or name.endswith("_URL")]:
    if not name.startswith(("TSR_TEST_", "PIP_", "UV_")):
        del os.environ[name]
os.environ["TSR_DATA_DIR"] = tempfile.mkdtemp(prefix="tsr-tests-")
atexit.register(shutil.rmtree, os.environ["TSR_DATA_DIR"], ignore_errors=True)
# Playwright keeps an event loop open in the test's thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"

from tsr.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
