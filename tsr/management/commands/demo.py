from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import transaction

from register.models import Division
from tsr.demo import division, history
from tsr.demo.neighbour import Neighbours


class Command(BaseCommand):
    help = "Serves a demo division from a folder of its own: TSR_DATA_DIR if that is empty or a demo's."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--days", type=int, default=3, choices=range(1, 31), metavar="1..30", help="of traffic")
        parser.add_argument("--fresh", action="store_true", help="delete the earlier demo and begin again")

    def handle(self, *args: Any, port: int, days: int, **options: Any) -> None:
        if not settings.DEMO:
            raise CommandError("This is not a demo's folder. Run it as `tsr demo`.")
        call_command("migrate", verbosity=0)
        if not Division.objects.exists():
            self.stdout.write("Working the demo's past trains...")
            with transaction.atomic():
                division.create()
                history.generate(days)
        posts = {division.HOME: f"Station Master, {division.STATIONS[division.HOME]}"}
        posts |= {post: str(role.label) for post, role in division.POSTS.items()}
        self.stdout.write(f"\nDEMO, kept in {settings.DATA_DIR}. Every password is `{division.PASSWORD}`.\n\n")
        self.stdout.write("".join(f"  {staff_id:9}{post}\n" for staff_id, post in posts.items()))
        self.stdout.write(f"\nAny station's code signs in its Station Master: {' '.join(division.STATIONS)}.")
        self.stdout.write("Simulated Station Masters work the stations that nobody has signed in to.\n\n")
        Neighbours().start()
        call_command("serve", port=port)
