import logging
import os
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.db import connection

from register.outbox.queues import BULK, LANES


class Command(BaseCommand):
    help = "Runs a Celery worker for forms, messages and exports. Needs REDIS_URL."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--lanes", nargs="+", choices=LANES, default=list(LANES), help="default: all")
        parser.add_argument("--processes", type=int, help="default: one for each lane")
        parser.add_argument("--beat", action="store_true", help="also run the sweep that retries and schedules work")

    def handle(self, *args: Any, lanes: list[str], processes: int | None, beat: bool, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("REDIS_URL is not set. Without it, `tsr serve` does the background work itself.")
        from register.outbox import tasks
        from tsr.celery import app

        connection.close()
        if lanes == [BULK]:
            os.nice(10)  # an export or a report must not take the processor from a console
        tasks.share(processes or len(lanes), len(set(lanes)))
        logging.captureWarnings(True)
        words = ["--quiet", "worker", f"--queues={','.join(lanes)}", f"--concurrency={processes or len(lanes)}"]
        app.worker_main([*words, "--without-mingle", "--without-gossip", *(["--beat"] if beat else [])])
