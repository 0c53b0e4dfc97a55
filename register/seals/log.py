"""The seals as a kind of log. There is one, for the whole register."""

import logging
from collections.abc import Iterator

from django.db import DatabaseError

from register.journal import kinds, store
from register.seals import sealing, verification

log = logging.getLogger(__name__)


@kinds.register
class SealLog(store.SharedLog):
    mark = ".SEALS"

    def lengths(self) -> dict[str, int]:
        """The log is named even when it is gone, so that the next signing finds its checkpoints contradicted."""
        return {sealing.LOG: 0} | super().lengths()

    def lengths_to_sign(self) -> dict[str, int]:
        try:
            sealing.chain_pending()
        except DatabaseError:  # the other logs must still be signed
            log.exception("The pending seals could not be added to %s. Run `tsr verify`.", sealing.LOG)
        return self.lengths()

    def faults(self, processes: int | None = None) -> Iterator[str]:
        yield from super().faults(processes)
        yield from verification.faults()
