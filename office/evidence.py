"""Reports, withdrawals and notes are sealed. A day's flags can change until its report is issued, which seals them."""

from collections.abc import Collection, Iterator
from typing import Any

from django.db.models import Q

from office.models import Flag, Note, Report, Withdrawal
from register.seals.sealing import register
from register.seals.tables import SealedTable, digest, stored_values

_FLAG = "key division section kind at station staff_id line train seq entry_day wording blanks"
_OF_THE_CLOCK = Q(kind="clock_step")


class SealedFlags(SealedTable):
    """One seal for all the flags of a report."""

    def digests(self, keys: Collection[Any]) -> dict[str, str]:
        found = self.rows().filter(pk__in=keys).values_list("pk", flat=True)
        return {self.subject(key): next(self._digests_back_in_time(key)) for key in found}

    def excuses(self, key: str, sealed: str) -> bool:
        """The withdrawal is looked for last, because it may be changing the flags at this moment."""
        return sealed in self._digests_back_in_time(key) or Withdrawal.objects.filter(report=int(key)).exists()

    def _digests_back_in_time(self, key: Any) -> Iterator[str]:
        """A clock that is set back flags its step on a day that may have its report. Such a flag has its own seal."""
        division, day = self.rows().values_list("division", "day").get(pk=key)
        flags = Flag.objects.filter(division=division, day=day)
        others = sorted(digest(it) for it in stored_values(flags.exclude(_OF_THE_CLOCK), self.columns))
        steps = stored_values(flags.filter(_OF_THE_CLOCK).order_by("pk"), self.columns)
        for count in range(len(steps), -1, -1):
            yield digest([others, steps[:count]])


register(SealedTable("report", Report, "division day edition issued_at"))
register(SealedFlags("flags of report", Report, _FLAG))
register(SealedTable("clock flag", Flag, _FLAG, only=_OF_THE_CLOCK))
register(SealedTable("withdrawal", Withdrawal, "report at"))
register(SealedTable("exception note", Note, "flag action text staff_id staff_name role at request_id"))
