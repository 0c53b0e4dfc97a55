import json
from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from register.journal import kinds
from tsr.management.base import EvidenceCommand, require_migrated


class Command(EvidenceCommand):
    help = "Prints every record of every log that contains a text, such as a train's number or a staff id."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("text")
        parser.add_argument("logs", nargs="*", type=str.upper, metavar="LOG", help="such as AAA-BBB; default: all")

    def handle(self, *args: Any, text: str, logs: list[str], **options: Any) -> None:
        require_migrated()
        known = sorted(name for kind in kinds.KINDS.values() for name in kind.lengths())
        if unknown := set(logs).difference(known):
            raise CommandError(f"There is no log {', '.join(sorted(unknown))}.")
        as_stored = json.dumps(text, ensure_ascii=False)[1:-1]
        for name in logs or known:
            for seq, body in kinds.search(name, as_stored):
                self.stdout.write(f"{name}\t{seq}\t{body}")
