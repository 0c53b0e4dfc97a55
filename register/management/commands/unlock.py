from argparse import ArgumentParser
from typing import Any

from register.accounts import credentials
from register.management.bases import DatabaseCommand, staff_named


class Command(DatabaseCommand):
    help = "Lets people who typed too many wrong passwords try again at once."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("staff_ids", nargs="+", metavar="STAFF_ID")

    def handle(self, *args: Any, staff_ids: list[str], **options: Any) -> None:
        for staff in staff_named(staff_ids):
            credentials.unlock(staff)
            self.stdout.write(f"{staff.staff_id} may try again.")
