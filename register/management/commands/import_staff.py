import os
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from register.accounts import link_sheet
from register.importing.plan import Outcome
from register.importing.staff import People
from register.management.bases import ImportCommand, warn_of_guessed_address
from register.models import Staff


class Command(ImportCommand):
    help = (
        "Adds or updates staff. Columns: staff_id, name, role, division, stations; "
        "and optionally email, phone, in_service."
    )
    plan = People

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--links", type=Path, metavar="CSV", help="Write the new staff's password links here.")

    def load(self, file: Path, dry_run: bool, options: dict[str, Any]) -> Outcome:
        path = options.get("links")
        if dry_run or not path:
            return super().load(file, dry_run, options)
        try:  # first, so that nobody is added whose link cannot be written
            links = open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600))  # noqa: SIM115
        except OSError as error:
            raise CommandError(f"Cannot write {path}: {error.strerror}. Nothing was changed.") from error
        with links:
            try:
                outcome = super().load(file, dry_run, options)
            except CommandError:
                Path(path).unlink()
                raise
            added = set(outcome.new_staff)
            link_sheet.write(links, link_sheet.waiting(it for it in Staff.objects.all() if it.staff_id in added))
        warn_of_guessed_address(self)
        return outcome
