from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from register.checkpoints import Contradiction, checkpoint_files, keys, signing
from tsr.management.base import EvidenceCommand, require_migrated


class Command(EvidenceCommand):
    help = "Signs a checkpoint for every register that has grown, and prints each register's latest."

    def add_arguments(self, parser: ArgumentParser) -> None:
        other = parser.add_mutually_exclusive_group()
        other.add_argument("--public-key", action="store_true", help="only print the key that checks them")
        other.add_argument(
            "--admit-loss",
            type=str.upper,
            metavar="SECTION",
            help="after restoring an older backup: give up the checkpoints of entries that were lost",
        )
        parser.add_argument("--reason", default="", help="with --admit-loss; `tsr verify` prints it ever after")

    def handle(self, *args: Any, public_key: bool, admit_loss: str | None, reason: str, **options: Any) -> None:
        if public_key:
            self.stdout.write(keys.public_key())
            return
        require_migrated()
        if admit_loss:
            self.admit_loss(admit_loss, " ".join(reason.split()))
        else:
            self.sign()

    def sign(self) -> None:
        refused = []
        for chain, outcome in signing.sign_all():
            if isinstance(outcome, Contradiction):
                refused.append(f"{chain}: {outcome}")
            else:
                self.stdout.write(str(outcome))
        if refused:
            raise CommandError("\n".join(["These were not signed. Run `tsr verify`.", *refused]))

    def admit_loss(self, chain: str, reason: str) -> None:
        if not reason:
            raise CommandError("Say what happened, with --reason.")
        names = [name for name, _ in signing.contradicted(chain)] if chain in checkpoint_files.chains() else []
        if not names:
            raise CommandError(f"No checkpoint of {chain} is contradicted, so there is nothing to give up.")
        checkpoint_files.admit_loss(chain, names, reason)
        self.stdout.write(f"{len(names)} checkpoints of {chain} are given up. Their files are kept.")
