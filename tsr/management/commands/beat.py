from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError


class Command(BaseCommand):
    help = "Runs the sweep that has the workers retry and schedule work. Needs REDIS_URL. Run one."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("REDIS_URL is not set. Without it, `tsr serve` does the background work itself.")
        from tsr.celery import app

        app.start(["--quiet", "beat"])
