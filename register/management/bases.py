"""What the administrator's commands share."""

from argparse import ArgumentParser
from collections import Counter
from pathlib import Path
from typing import Any, ClassVar

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from register.importing.plan import Outcome, Plan, import_file
from register.models import Staff


class DatabaseCommand(BaseCommand):
    """Says in a line, not a traceback, that the database is not ready."""

    requires_system_checks: list[str] = []  # they load every page's code

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            executor = MigrationExecutor(connection)
            if executor.migration_plan(executor.loader.graph.leaf_nodes()):
                raise CommandError("The database is new or from an earlier release. Run `tsr migrate` first.")
            return super().execute(*args, **options)
        except OperationalError as error:
            raise CommandError(f"The database cannot be used: {error}") from error


def staff_named(staff_ids: list[str], *, in_service: bool = False) -> list[Staff]:
    found = []
    for staff_id in staff_ids:
        try:
            found.append(Staff.objects.get_by_natural_key(staff_id))
        except Staff.DoesNotExist:
            raise CommandError(f"Nobody has the staff ID {staff_id}. Nothing was done.") from None
        if in_service and not found[-1].is_active:
            raise CommandError(f"{staff_id} is out of service. Nothing was done.")
    return found


def warn_of_guessed_address(command: BaseCommand) -> None:
    """For a command that prints a link."""
    if not settings.BASE_URL_GIVEN:
        note = f"TSR_BASE_URL is not set. If the register is not at {settings.BASE_URL}, change that part."
        command.stderr.write(note, command.style.WARNING)


class ImportCommand(DatabaseCommand):
    plan: ClassVar[type[Plan]]

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="A CSV file or an .xlsx workbook.")
        parser.add_argument("--dry-run", action="store_true", help="List what would change, and change nothing.")

    def handle(self, *args: Any, file: Path, dry_run: bool, **options: Any) -> None:
        try:
            with Path(file).open("rb") as content:
                outcome = import_file(self.plan, content, dry_run=dry_run)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
        for note in outcome.notes:
            self.stderr.write(note, self.style.WARNING)
        if outcome.problems:
            raise CommandError("\n".join(["Nothing was changed.", *map(str, outcome.problems)]))
        if options["verbosity"]:
            self._report(outcome, dry_run)

    def _report(self, outcome: Outcome, dry_run: bool) -> None:
        for change in outcome.changes:
            self.stdout.write(str(change))
        counts = Counter(change.get_action_display() for change in outcome.changes)
        totals = " ".join(f"{action}: {count}." for action, count in counts.items()) or "Nothing to change."
        self.stdout.write(f"Rows read: {outcome.rows}. {totals}" + (" Dry run: nothing was saved." if dry_run else ""))
