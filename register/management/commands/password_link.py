from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from register.accounts import credentials
from register.management.bases import DatabaseCommand, staff_named


class Command(DatabaseCommand):
    help = "Prints `STAFF_ID LINK` for each person named. The link sets their password once, within three days."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("staff_ids", nargs="+", metavar="STAFF_ID")

    def handle(self, *args: Any, staff_ids: list[str], **options: Any) -> None:
        for staff in staff_named(staff_ids, in_service=True):
            self.stdout.write(f"{staff.staff_id} {credentials.password_link(staff)}")
        if not settings.BASE_URL_GIVEN:
            note = f"TSR_BASE_URL is not set. If the register is not at {settings.BASE_URL}, change that part."
            self.stderr.write(note, self.style.WARNING)
