from argparse import ArgumentParser
from typing import Any

from django.db import transaction

from register.accounts import credentials
from register.management.bases import DatabaseCommand, staff_named


class Command(DatabaseCommand):
    help = "Issues an API token to each person named, and prints it. It cannot be shown again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("staff_ids", nargs="+", metavar="STAFF_ID")

    def handle(self, *args: Any, staff_ids: list[str], **options: Any) -> None:
        with transaction.atomic():
            keys = [credentials.issue_token(staff) for staff in staff_named(staff_ids, in_service=True)]
        for staff_id, key in zip(staff_ids, keys, strict=True):
            self.stdout.write(f"{staff_id} {key}")
