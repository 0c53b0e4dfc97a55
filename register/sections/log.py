"""A section's log as a kind of log. Its name is the section's id."""

from collections.abc import Iterator

from django.db.models import QuerySet

from register.journal import kinds
from register.models import Entry, Section
from register.sections import verification


@kinds.register
class SectionLog(kinds.LogKind):
    mark = "-"

    def rows(self, name: str) -> QuerySet[Entry]:
        return Entry.objects.filter(section=name)

    def lengths(self) -> dict[str, int]:
        return dict(Section.objects.values_list("id", "seq"))

    def faults(self, processes: int | None = None) -> Iterator[str]:
        return verification.faults(None, processes)
