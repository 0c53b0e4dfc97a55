from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from django.core.management import CommandError

from register import status_marks, triggers
from register.checkpoints import Checkpoint, Contradiction, checkpoint_files, keys, signing
from register.journal import kinds
from register.models import Section
from register.seals.verification import late_sealings
from register.sections import verification
from register.sections.verification import MOST_PROCESSES
from tsr.management.base import EvidenceCommand, add_printed_checkpoints, require_migrated


class Command(EvidenceCommand):
    help = "Checks every register's hash chain and checkpoints, and replays it. Exits 0 only if all hold."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("sections", nargs="*", type=str.upper, metavar="SECTION", help="default: all")
        parser.add_argument(
            "--processes",
            type=int,
            metavar="N",
            help=f"that replay sections side by side; default: for a long log, one a core, up to {MOST_PROCESSES}",
        )
        add_printed_checkpoints(parser)

    def handle(self, *args: Any, sections: list[str], printed: list[Checkpoint], **options: Any) -> None:
        try:
            require_migrated()
            lengths = dict(Section.objects.values_list("id", "seq"))
            chosen, faults = self.check_chains(sections, lengths, options["processes"])
        except Exception:
            if not sections:  # the nightly run could not finish
                status_marks.put(status_marks.VERIFY_FAILED)
            raise
        genuine = [it for it in printed if it.is_genuine(keys.trusted())]
        faults += [f"{it.chain}: {fault}" for it in genuine if (fault := signing.disagreement(it))]
        self.tell_monitoring(failed=bool(faults), whole=not sections)
        # A slip in typing is no fault of the register, so it raises no alert.
        faults += [
            f"{it.chain}: `{it.heading}` is mistyped, or was not signed with a key that is trusted here"
            for it in printed
            if it not in genuine
        ]
        if faults:
            raise CommandError("\n".join(["The register does not hold.", *faults]))
        entries = sum(lengths.get(chain, 0) for chain in chosen)
        checkpoints = sum(1 for chain in chosen for _ in checkpoint_files.names(chain)) + len(printed)
        self.stdout.write(f"{entries} entries in {len(lengths.keys() & chosen)} sections hold.")
        self.stdout.write(f"{checkpoints} signed checkpoints agree.")

    def check_chains(
        self, sections: list[str], lengths: dict[str, int], processes: int | None
    ) -> tuple[list[str], list[str]]:
        """Gives the chains that it checked, and what is wrong."""
        known = sorted({*lengths, *verification.without_section(), *checkpoint_files.chains()})
        if unknown := set(sections).difference(known):
            raise CommandError(f"There is no section {', '.join(sorted(unknown))}.")
        chosen = sections or known
        if sections:
            faults = list(verification.faults(sections, processes))
        else:
            faults = [fault for kind in kinds.KINDS.values() for fault in kind.faults(processes)]
            for line in late_sealings():
                self.stdout.write(line)
        faults += [f"{chain}: {fault}" for chain in chosen for fault in self.checkpoint_faults(chain)]
        faults += [
            f"{table}: its triggers are missing or altered; `tsr migrate` puts them back"
            for table in triggers.unguarded()
        ]
        return chosen, faults

    def tell_monitoring(self, *, failed: bool, whole: bool) -> None:
        """Any run can raise the alert, but only a run over the whole register can end it."""
        if failed or whole:
            status_marks.put(status_marks.VERIFY_FAILED, present=failed)
        if whole:
            status_marks.put(status_marks.VERIFIED)

    def checkpoint_faults(self, chain: str) -> Iterator[str]:
        try:
            for loss in checkpoint_files.losses(chain):
                count = len(loss["checkpoints"])
                self.stdout.write(f"{chain}: {count} checkpoints were given up on {loss['at']}: {loss['reason']}")
            for _, fault in signing.contradicted(chain):
                yield fault
                break
        except Contradiction as contradiction:
            yield str(contradiction)
