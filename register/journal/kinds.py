"""The kinds of log. Verify, checkpoints and search go through this list, and a backup copies every table."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any

from django.db.models import QuerySet

from register.journal.chain import Fault, Walk

BATCH = 2000


class LogKind(ABC):
    """Each log of a kind has a name, such as AAA-BBB or AAA.F3. Its checkpoints are kept under that name."""

    mark: str  # what the names of this kind contain, and those of no other kind do
    noun = "entry"

    @abstractmethod
    def rows(self, name: str) -> QuerySet[Any]:
        """One log's records, each with `seq`, `body` and `hash`."""

    @abstractmethod
    def lengths(self) -> dict[str, int]:
        """How many records each log has, by its name."""

    def lengths_to_sign(self) -> dict[str, int]:
        """A kind with very many logs leaves out those that cannot have grown."""
        return self.lengths()

    def faults(self, processes: int | None = None) -> Iterator[str]:
        """A line for each log that does not hold. A kind adds what only it can check, such as a replay."""
        for name, length in sorted(self.lengths().items()):
            try:
                walk(name, Walk(noun=self.noun), length)
            except Fault as fault:
                yield f"{name}: {fault}"


class Log(LogKind):
    """A kind that needs no more than its two queries."""

    def __init__(self, rows: Callable[[str], QuerySet[Any]], lengths: Callable[[], dict[str, int]]) -> None:
        self._rows, self._lengths = rows, lengths

    def rows(self, name: str) -> QuerySet[Any]:
        return self._rows(name)

    def lengths(self) -> dict[str, int]:
        return self._lengths()


KINDS: dict[str, LogKind] = {}


def register(kind: type[LogKind]) -> type[LogKind]:
    if any(kind.mark in mark or mark in kind.mark for mark in KINDS):
        raise ValueError(f"{kind.mark!r} could be taken for the mark of another kind of log")
    KINDS[kind.mark] = kind()
    return kind


def kind_of(name: str) -> LogKind | None:
    return next((kind for mark, kind in KINDS.items() if mark in name), None)


def links(name: str, after: int, through: int) -> Iterator[tuple[int, str, str]]:
    """The number, body and hash of each stored record in a range."""
    if kind := kind_of(name):
        for start in range(after, through, BATCH):
            batch = kind.rows(name).filter(seq__gt=start, seq__lte=min(start + BATCH, through))
            yield from batch.order_by("seq").values_list("seq", "body", "hash")


def walk(name: str, chain: Walk, through: int) -> str:
    """Takes a walk on through the stored records, and gives the hash that it ends at."""
    for record in links(name, chain.seq, through):
        chain.take(*record)
    chain.reaches(through)
    return chain.head


def search(name: str, text: str) -> Iterator[tuple[int, str]]:
    """The number and body of each of a log's records that contains a text, in any case."""
    if kind := kind_of(name):
        yield from kind.rows(name).filter(body__icontains=text).order_by("seq").values_list("seq", "body").iterator()
