import time
from argparse import ArgumentParser
from typing import Any

import redis
from django.conf import settings
from django.core.management import CommandError

from register.management.bases import DatabaseCommand
from register.outbox.queues import LANES
from tsr.operations import trial_jobs

SETTLING_SECONDS = 1


class Command(DatabaseCommand):
    help = "Sends a trial job through each lane. Exits 0 only if the workers and beat are at work. Needs REDIS_URL."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--seconds", type=int, default=60, metavar="N", help="to wait for each; default: 60")

    def handle(self, *args: Any, seconds: int, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("REDIS_URL is not set. Without it, `tsr serve` does the background work itself.")
        if seconds < 1:
            raise CommandError("--seconds must be 1 or more.")
        try:
            with redis.Redis.from_url(settings.REDIS_URL, socket_timeout=5, socket_connect_timeout=5) as client:
                client.ping()
        except (redis.RedisError, ValueError) as error:
            raise CommandError(f"Redis cannot be used, so no worker hears of new work: {error}") from error
        if lanes := trial_jobs.unserved(LANES, seconds, wake=True):
            raise CommandError(f"No worker took a job within {seconds} seconds in these lanes: {', '.join(lanes)}.")
        time.sleep(SETTLING_SECONDS)  # calls that were already waiting in Redis must not pass for beat's
        if trial_jobs.unserved(LANES, seconds, wake=False):
            raise CommandError(
                f"The workers are running, but beat did not call them within {seconds} seconds. "
                "Retries, escalations and checkpoints wait until it does."
            )
        self.stdout.write(f"The workers ({', '.join(LANES)}) and beat are at work.")
