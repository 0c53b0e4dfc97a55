from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from tsr.backup import retention
from tsr.management.base import EvidenceCommand


class Command(EvidenceCommand):
    help = "Removes a folder's dated backups that are past the retention period. A renamed backup is left alone."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path)
        parser.add_argument(
            "--keep-days", type=int, required=True, metavar="N", help="the newest N are kept too, however old they are"
        )

    def handle(self, *args: Any, folder: Path, keep_days: int, **options: Any) -> None:
        if keep_days < 1:
            raise CommandError("--keep-days must be 1 or more. Nothing was removed.")
        for path in retention.expired(folder, keep_days) + retention.abandoned_drafts(folder):
            path.unlink()
            self.stdout.write(f"Removed {path}.")
        self.stdout.write(f"Dated backups kept in {folder}: {len(retention.dated_backups(folder))}.")
