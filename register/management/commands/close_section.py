from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from interlock.fields import FIELDS
from register import parsers
from register.errors import Rejected
from register.management.bases import DatabaseCommand
from register.network import changes


class Command(DatabaseCommand):
    help = "Closes a section that is at rest, with a red entry. Its books stay readable. It cannot be opened again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("section", metavar="ID", help="The section, such as AAA-BBB or AAA-BBB-3RD.")
        parser.add_argument("--reason", required=True, help="It is written in the register.")

    def handle(self, *args: Any, section: str, reason: str, **options: Any) -> None:
        try:
            if not parsers.plain(reason):
                raise ValueError("is empty")
            reason = parsers.text(reason, FIELDS["reason"].longest)
        except ValueError as error:
            raise CommandError(f"--reason {error}. Nothing was done.") from None
        try:
            entry = changes.close_section(parsers.plain(section).upper(), reason, None)
        except Rejected as error:
            raise CommandError(f"{error.message} Nothing was done.") from None
        if notice := changes.gates_notice(entry.section):
            self.stderr.write(notice, self.style.WARNING)
        self.stdout.write(f"{entry.section} is closed by entry {entry.seq}.")
