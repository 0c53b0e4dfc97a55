from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import call_command

from tsr.backup import copying
from tsr.management.base import EvidenceCommand


class Command(EvidenceCommand):
    help = "Restores a backup into an empty database, on either engine, and verifies it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        manifest = copying.restore(file)
        self.stdout.write(f"Restored the backup of {manifest['made_at']}. Later entries are not in it.")
        call_command("verify", stdout=self.stdout)
