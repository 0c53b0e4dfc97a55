import json
from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from register.checkpoints import Checkpoint, keys
from register.inquiry.checking import Checker
from register.sections.verification import Fault
from tsr.management.base import EvidenceCommand, add_printed_checkpoints


class Command(EvidenceCommand):
    help = "Checks an inquiry export. It opens no database, so it runs on any machine."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--public-key", type=keys.typed_hex, help="the division's; default: this installation's")
        parser.add_argument("--list", action="store_true", help="also print its entries and refused attempts")
        add_printed_checkpoints(parser)

    def handle(self, *args: Any, file: Path, public_key: str | None, printed: list[Checkpoint], **options: Any) -> None:
        checker = Checker([public_key] if public_key else keys.trusted(), printed)
        with file.open("rb") as lines:
            try:
                checker.check(lines)
            except Fault as fault:
                raise CommandError(f"{file} does not hold: {fault}.") from None
            if options["list"]:
                lines.seek(0)
                self.print_all(lines)
        header, counts = checker.header, checker.counts
        self.stdout.write(
            f"{header['section']}, {header['from']} to {header['to']}: entries {header['first']} to {header['last']} "
            f"hold, and {counts['checkpoint']} signed checkpoints agree.\n"
            f"It also has {counts['correction']} later corrections and {counts['attempt']} refused attempts."
        )
        for log, span in header.get("station_logs", {}).items():
            self.stdout.write(f"{log}: entries {span['first']} to {span['last']} hold.")

    def print_all(self, lines: Iterable[bytes]) -> None:
        for line in map(json.loads, lines):
            if "body" in line:
                body = json.loads(line["body"])
                pn = {"pn": line.get("pn", "never repeated")} if "pn_seal" in body else {}
                more = {name: body[name] for name in ("bells", "forms", "late_reason") if name in body}
                self.print_one(f"{line.get('log', '')} {body['seq']}".strip(), body["at"], body, pn | more)
            elif attempt := line.get("attempt"):
                self.print_one("refused", attempt["recorded_at"], attempt, {"because": attempt["message"]})

    def print_one(self, number: object, at: str, step: dict[str, Any], more: dict[str, Any]) -> None:
        told = json.dumps(step.get("fields", {}) | more, ensure_ascii=False)
        who_and_what = (step.get(name, "") for name in ("station", "staff_id", "action", "line", "train"))
        self.stdout.write("\t".join([str(number), at[:19].replace("T", " "), *who_and_what, told]))
