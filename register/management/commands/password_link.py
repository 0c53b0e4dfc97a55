from argparse import ArgumentParser
from typing import Any

from register.accounts import credentials
from register.management.bases import DatabaseCommand, staff_named, warn_of_guessed_address


class Command(DatabaseCommand):
    help = "Prints `STAFF_ID LINK` for each person named. The link sets their password once, within three days."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("staff_ids", nargs="+", metavar="STAFF_ID")

    def handle(self, *args: Any, staff_ids: list[str], **options: Any) -> None:
        for staff in staff_named(staff_ids, in_service=True):
            self.stdout.write(f"{staff.staff_id} {credentials.password_link(staff)}")
        warn_of_guessed_address(self)
