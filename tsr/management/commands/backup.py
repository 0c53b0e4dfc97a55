from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from register import clock, status_marks
from tsr.backup import copying, retention
from tsr.management.base import EvidenceCommand


class Command(EvidenceCommand):
    help = "Writes the database, files, checkpoints and keys to one archive. The stations can go on working."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a new file, or a folder to make a dated one in")
        parser.add_argument("--without-keys", action="store_true", help="leave out the secret and checkpoint keys")
        parser.add_argument(
            "--leave-free-gb", type=float, default=0, metavar="N", help="give up rather than leave less on the disk"
        )

    def handle(self, *args: Any, file: Path, without_keys: bool, **options: Any) -> None:
        if file.is_dir():
            file /= retention.dated_name(clock.now())
        members = copying.back_up(file, with_keys=not without_keys, leave_free_gb=options["leave_free_gb"])["members"]
        status_marks.put(status_marks.BACKED_UP)
        self.stdout.write(f"Wrote {file} ({file.stat().st_size / 1e6:.1f} MB). It holds secrets: keep it locked away.")
        for setting, name in copying.KEY_FILES.items():
            if f"keys/{name}" not in members:
                self.stdout.write(f"It does not hold TSR_{setting}. Keep that key separately.")
