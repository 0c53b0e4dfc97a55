from argparse import ArgumentParser
from typing import Any

from register import clock
from register.management.bases import DatabaseCommand, staff_named
from register.models import Token


class Command(DatabaseCommand):
    help = "Prints `NUMBER STAFF_ID ISSUED` for each API token in force: everybody's, or those of the people named."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("staff_ids", nargs="*", metavar="STAFF_ID")

    def handle(self, *args: Any, staff_ids: list[str], **options: Any) -> None:
        tokens = Token.objects.filter(revoked_at=None).select_related("staff").order_by("pk")
        for token in tokens.filter(staff__in=staff_named(staff_ids)) if staff_ids else tokens:
            issued = token.issued_at.astimezone(clock.IST).isoformat(timespec="seconds")
            self.stdout.write(f"{token.pk} {token.staff.staff_id} {issued}")
