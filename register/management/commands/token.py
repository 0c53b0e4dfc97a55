from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import transaction

from register.models import Staff, Token


class Command(BaseCommand):
    help = "Issues an API token to each person named, and prints it. It cannot be shown again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("staff_ids", nargs="+", metavar="STAFF_ID")

    def handle(self, *args: Any, staff_ids: list[str], **options: Any) -> None:
        with transaction.atomic():
            lines = [f"{staff_id} {Token.issue(_staff(staff_id))}" for staff_id in staff_ids]
        self.stdout.write("\n".join(lines))


def _staff(staff_id: str) -> Staff:
    try:
        return Staff.objects.get_by_natural_key(staff_id)
    except Staff.DoesNotExist:
        raise CommandError(f"Nobody has the staff ID {staff_id}. No token was issued.") from None
