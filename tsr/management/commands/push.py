import gc
import resource
import socket
from argparse import ArgumentParser
from typing import Any

import uvicorn
from django.conf import settings
from django.core.management import BaseCommand, CommandError

from tsr.asgi import application


class Server(uvicorn.Server):
    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        application.hub.shut()  # a stream never ends by itself
        await super().shutdown(sockets)


class Command(BaseCommand):
    help = "Pushes changes to open consoles as server-sent events. Needs REDIS_URL."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8100)

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("REDIS_URL is not set. Without it, leave TSR_PUSH_URL unset too, and consoles poll.")
        try:
            listening = socket.create_server((host, port))
        except (OSError, OverflowError) as error:
            raise CommandError(f"Cannot listen on port {port}: {error}. Choose another with --port.") from error
        listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # events are small, and must not be held back
        most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))  # one for each console
        config = uvicorn.Config(
            application, lifespan="on", ws="none", log_config=None, access_log=False, timeout_graceful_shutdown=2
        )
        # A search of all memory for garbage would stall every console, so it is made small and rare.
        gc.freeze()
        gc.set_threshold(20_000)
        Server(config).run([listening])
