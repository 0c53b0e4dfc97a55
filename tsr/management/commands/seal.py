from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from register.seals import sealing
from tsr.management.base import EvidenceCommand, require_migrated


class Command(EvidenceCommand):
    help = "Seals the rows of evidence that have no seal, such as those written by the old release in an upgrade."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--reason", default="", help="why they have none; `tsr verify` prints it ever after")

    def handle(self, *args: Any, reason: str, **options: Any) -> None:
        require_migrated()
        if not reason.strip():
            raise CommandError("Say what happened, with --reason.")
        count = 0
        for subject in sealing.seal_late(" ".join(reason.split())):
            self.stdout.write(subject)
            count += 1
        self.stdout.write(f"{count} rows were sealed.")
