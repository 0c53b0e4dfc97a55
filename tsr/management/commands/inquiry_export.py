from argparse import ArgumentParser, ArgumentTypeError
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from register import parsers
from register.errors import Rejected
from register.inquiry import writing
from register.models import Section
from register.storage import new_file
from tsr.management.base import EvidenceCommand, require_migrated


def _day(written: str) -> date:
    try:
        return parsers.day(written)
    except ValueError as error:  # argparse would put "invalid value" in place of the reader's own words
        raise ArgumentTypeError(str(error)) from None


class Command(EvidenceCommand):
    help = "Writes a signed extract of a section's log, which `tsr check_inquiry` checks with no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("section", type=str.upper)
        parser.add_argument("first", type=_day, metavar="FROM", help="the first day, such as 31-01-2026")
        parser.add_argument("last", type=_day, metavar="TO", help="the last day")
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, section: str, first: date, last: date, file: Path, **options: Any) -> None:
        require_migrated()
        found = Section.objects.filter(pk=section).first()
        if not found:
            raise CommandError(f"There is no section {section}.")
        try:
            with new_file(file) as draft:
                writing.write(draft, found, first, last)
        except Rejected as error:
            raise CommandError(error.message) from None
        self.stdout.write(f"Wrote {file}.")
