from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from register.accounts import credentials
from register.management.bases import DatabaseCommand, staff_named


class Command(DatabaseCommand):
    help = "Revokes a person's API tokens: all of them, or the one with --number."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("staff_id", metavar="STAFF_ID")
        parser.add_argument("--number", type=int, help="As `tsr list_tokens` prints it.")

    def handle(self, *args: Any, staff_id: str, number: int | None, **options: Any) -> None:
        [staff] = staff_named([staff_id])
        count = credentials.revoke_tokens(staff, number=number)
        if number is not None and not count:
            raise CommandError(f"{staff_id} has no token {number} in force. `tsr list_tokens` lists them.")
        self.stdout.write(f"Tokens revoked: {count}.")
