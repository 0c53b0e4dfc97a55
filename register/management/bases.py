"""What the administrator's commands share."""

from argparse import ArgumentParser, ArgumentTypeError
from collections import Counter
from pathlib import Path
from typing import Any, ClassVar

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from register.importing.choices import Question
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


def _answer(typed: str) -> tuple[str, str]:
    key, _equals, answer = typed.partition("=")
    if not (key and answer):
        raise ArgumentTypeError("write it as QUESTION=ANSWER, such as instrument:tokenless=tokenless_handle")
    return key.strip().lower(), answer


def _how_to_answer(question: Question) -> str:
    lines = [f"\n{question} Correct the file, or run the command again with one of:"]
    for answer, label in question.choices or [("CODE", "")]:
        taken = " (taken for now)" if answer == question.answer else ""
        lines.append(f"  --choose {question.key}={answer}    {label}{taken}".rstrip())
    return "\n".join(lines)


class ImportCommand(DatabaseCommand):
    plan: ClassVar[type[Plan]]

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, nargs="?", help="A CSV file or an .xlsx workbook.")
        parser.add_argument("--template", action="store_true", help="Print an empty file to fill in.")
        parser.add_argument(
            "--choose",
            type=_answer,
            action="append",
            metavar="QUESTION=ANSWER",
            help="Settle what the file leaves in doubt. A refusal prints the questions, and their answers.",
        )
        parser.add_argument("--dry-run", action="store_true", help="List what would change, and change nothing.")

    def handle(self, *args: Any, file: Path | None, dry_run: bool, **options: Any) -> None:
        if options.get("template"):
            self.stdout.write(",".join(self.plan.columns))
        elif file is None:
            raise CommandError("Name the file to import, or give --template.", returncode=2)
        else:
            self.load(file, dry_run, options)

    def load(self, file: Path, dry_run: bool, options: dict[str, Any]) -> Outcome:
        answers = dict(options.get("choose") or ())
        try:
            with Path(file).open("rb") as content:
                outcome = import_file(self.plan, content, dry_run=dry_run, answers=answers)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
        for note in outcome.notes:
            self.stderr.write(note, self.style.WARNING)
        if outcome.problems:
            asked = map(_how_to_answer, outcome.unanswered)
            raise CommandError("\n".join(["Nothing was changed.", *map(str, outcome.problems), *asked]))
        for question in outcome.questions:
            if question.key not in answers:
                self.stderr.write(_how_to_answer(question), self.style.WARNING)
        for key in answers.keys() - {question.key for question in outcome.questions}:
            self.stderr.write(f"The file raises no question {key}, so that answer was not used.", self.style.WARNING)
        if options["verbosity"]:
            self._report(outcome, dry_run)
        return outcome

    def _report(self, outcome: Outcome, dry_run: bool) -> None:
        for change in outcome.changes:
            self.stdout.write(str(change))
        counts = Counter(change.get_action_display() for change in outcome.changes)
        totals = " ".join(f"{action}: {count}." for action, count in counts.items()) or "Nothing to change."
        self.stdout.write(f"Rows read: {outcome.rows}. {totals}" + (" Dry run: nothing was saved." if dry_run else ""))
