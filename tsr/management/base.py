"""What the commands that keep and check evidence have in common."""

from argparse import ArgumentParser, ArgumentTypeError
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from register.checkpoints import Checkpoint, Contradiction
from tsr.backup import BackupError


class EvidenceCommand(BaseCommand):
    """Trouble with the database, a file or a checkpoint ends it with a sentence, not a traceback."""

    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except BackupError as error:
            raise CommandError(str(error)) from error
        except DatabaseError as error:
            raise CommandError(f"The database failed: {error}") from error
        except OSError as error:
            raise CommandError(f"{error.filename or 'A file'}: {error.strerror or error}") from error
        except Contradiction as error:
            raise CommandError(f"The register does not hold: {error}. Run `tsr verify`.") from error


def require_migrated() -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise CommandError("The database is new or from an earlier release. Run `tsr migrate` first.")


def add_printed_checkpoints(parser: ArgumentParser) -> None:
    def typed(text: str) -> Checkpoint:
        try:
            return Checkpoint.parse(text)
        except ValueError as error:
            raise ArgumentTypeError(str(error)) from None

    parser.add_argument(
        "--checkpoint",
        dest="printed",
        type=typed,
        action="append",
        default=[],
        metavar="TEXT",
        help="a checkpoint typed from a printed register, in quotes; may be repeated",
    )
