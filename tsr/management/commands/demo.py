from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import connection, transaction

from office.report import issuing
from register import clock
from register.checkpoints import signing
from register.models import Division, Entry, Station
from tsr.demo import division, history, large_history
from tsr.demo.large_history import DAYS, MOST_TRAINS, TRAINS, TRAINS_LATELY
from tsr.demo.neighbour import Neighbours


class Command(BaseCommand):
    help = "Serves a demo division from a folder of its own: TSR_DATA_DIR if that is empty or a demo's."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument(
            "--days", type=int, choices=range(1, 31), metavar="1..30", help=f"of traffic: 3, or {DAYS} with --large"
        )
        parser.add_argument("--fresh", action="store_true", help="delete the earlier demo and begin again")
        parser.add_argument("--large", action="store_true", help="a division of 100 sections, which takes some minutes")
        parser.add_argument(
            "--trains",
            type=int,
            metavar=f"2..{MOST_TRAINS}",
            help=f"a day on each double line of the large demo: {TRAINS}, and at least {TRAINS_LATELY} since yesterday",
        )
        parser.add_argument("--no-serve", action="store_true", help="only make the demo's folder")

    def handle(self, *args: Any, port: int, days: int | None, large: bool, trains: int | None, **options: Any) -> None:
        if not settings.DEMO:
            raise CommandError("This is not a demo's folder. Run it as `tsr demo`.")
        if trains is not None and not (large and 2 <= trains <= MOST_TRAINS):
            raise CommandError(f"--trains goes with --large, and takes a number from 2 to {MOST_TRAINS}.")
        call_command("migrate", verbosity=0)
        if Division.objects.exists():
            self._check_kept(large, resized=trains is not None)
        elif large:
            self._make_large(days or DAYS, trains or TRAINS)
        else:
            self.stdout.write("Working the demo's past trains...")
            with transaction.atomic():
                division.create()
                history.generate(days or 3)
        self.stdout.write(f"\nDEMO, kept in {settings.DATA_DIR}. Every password is `{division.PASSWORD}`.\n\n")
        if not options["no_serve"]:
            self._serve(port)

    def _check_kept(self, large: bool, resized: bool) -> None:
        if large and Station.objects.count() <= len(division.STATIONS):
            raise CommandError(f"{settings.DATA_DIR} holds the ordinary demo. Add --fresh to put the large one there.")
        if resized:
            raise CommandError("This demo is made already. Add --fresh to make it again with that many trains.")

    def _make_large(self, days: int, trains: int) -> None:
        def progress(day: date) -> None:
            self.stdout.write(f"  Day {days + 1 - (today - day).days} of {days + 1}: {day:%d-%m-%Y}")
            self.stdout.flush()

        today = clock.today()
        self.stdout.write("Working a large division's past trains. This takes a few minutes, and is done only once.")
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA cache_size = -200000")  # in KiB; the one transaction writes all over the indexes
        with transaction.atomic():  # so that an interrupted demo begins again
            large_history.generate(days, trains, progress)
        self.stdout.write(f"Signing {Entry.objects.count():,} entries...")
        issuing.catch_up()
        list(signing.sign_all())
        connection.close()

    def _serve(self, port: int) -> None:
        posts = {division.HOME: f"Station Master, {division.STATIONS[division.HOME]}"}
        posts |= {post: str(role.label) for post, role in division.POSTS.items()}
        self.stdout.write("".join(f"  {staff_id:9}{post}\n" for staff_id, post in posts.items()))
        self.stdout.write(f"\nAny station's code signs in its Station Master: {' '.join(division.STATIONS)}.")
        self.stdout.write("Simulated Station Masters work the stations that nobody has signed in to.\n\n")
        Neighbours().start()
        call_command("serve", port=port)
