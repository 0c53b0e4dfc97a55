"""gunicorn's settings: `gunicorn --config python:tsr.gunicorn --bind 127.0.0.1:8001`."""

import gc
import os
import shutil
import tempfile

from gunicorn.glogging import Logger

from tsr import environment
from tsr.settings import LOGGING


class WithoutAccessLog(Logger):
    def access(self, *request: object) -> None:
        """nginx keeps that log: it knows how to leave secrets out of a path."""


wsgi_app = "tsr.wsgi:application"
workers = int(environment.number("WEB_CONCURRENCY", 2, 1, whole=True))
threads = 4  # each keeps a database connection
preload_app = True
graceful_timeout = 20
control_socket_disable = True
logger_class = WithoutAccessLog
logconfig_dict = {**LOGGING, "loggers": {**LOGGING["loggers"], "gunicorn.error": {"level": "INFO", "propagate": True}}}

# The processes share their counters here. It must be set before prometheus_client is imported, and start empty.
_counters = os.environ["PROMETHEUS_MULTIPROC_DIR"] = tempfile.mkdtemp(prefix="tsr-metrics-")


def when_ready(server: object) -> None:
    """Loads the views before forking, so that no Station Master's request waits for an import."""
    from django.urls import get_resolver

    get_resolver().check()
    # What is loaded by now lives for ever. Searching it for garbage stalled a request for a tenth of a second.
    gc.freeze()
    gc.set_threshold(20_000)


def on_exit(server: object) -> None:
    shutil.rmtree(_counters, ignore_errors=True)
